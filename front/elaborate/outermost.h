/* Elaborating a module that nothing applies: the top, or the subject of a testcase. */
#ifndef FRONT_ELABORATE_OUTERMOST_H
#define FRONT_ELABORATE_OUTERMOST_H

#include "front/circuit/ports.h"

typedef struct Outermost {
    uint32_t root; /* of the module value */
    Type *type;
    const char *name;
    ShapeId input, output; /* what is known beforehand, and afterwards their whole shapes */
    bool is_last;          /* nothing will be built afterwards */
    /* The rest is known afterwards. */
    uint32_t index;                     /* in the design */
    ShapeId argument;                   /* `input` has a bit, its level, for each pin of this */
    uint32_t made_inputs, made_outputs; /* the last ports, which `Port` made and no test names */
} Outermost;

typedef GEM_VECTOR(Outermost) Outermosts;

/* A module that has been elaborated for the same types is not run again, so that a testcase of the
 * top tests the design itself. */
void elaborate_outermost(Machine *machine, Outermosts *done, Outermost *module);

#endif
