/* Adding finished modules to the design: each distinct one once, under a legible name. */
#ifndef FRONT_CIRCUIT_DEFINITIONS_H
#define FRONT_CIRCUIT_DEFINITIONS_H

#include "front/circuit/circuit.h"
#include "ir/build/extract.h"

typedef struct Definition {
    const Routine *routine;       /* null for an outermost module */
    const char *parameter_suffix; /* "_16" for <:16:>, or empty */
    const char *size_suffix;      /* "_8" for an argument bit[8] */
    const char *context_suffix;   /* "_en" under an enable */
    bool has_effects;             /* an instance matters although nothing reads it */
} Definition;

/* Beside design->modules. All zeros is none. */
typedef struct Definitions {
    GEM_VECTOR(Definition) all;
    GemTable index;
    uint32_t named_count;
} Definitions;

/* Cuts the module out of the builder, or fails on a loop or another module's wire. */
GemModule *extract_module(Machine *machine, const GemOutline *outline);

/* Returns the module's index: that of an earlier one, if the same routine made the same. */
uint32_t define_module(Machine *machine, Definitions *definitions, GemModule *module,
                       Definition definition);

/* Tells apart the copies of each module defined since the last call. Earlier names stay. */
void name_definitions(Machine *machine, Definitions *definitions);

const char *parameter_suffix(Machine *machine, const Value *values, uint32_t count);
const char *size_suffix(Machine *machine, const GemPort *ports, uint32_t count);

#endif
