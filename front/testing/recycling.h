/* Freeing the constants that a bench has done with. Each is a node of the builder, so a long bench
 * would otherwise grow for ever. */
#ifndef FRONT_TESTING_RECYCLING_H
#define FRONT_TESTING_RECYCLING_H

#include "front/hardware/hardware.h"

typedef struct Recycler {
    GemNet first; /* nodes before it stay */
    GemNet due;   /* at this count of nodes */
} Recycler;

Recycler start_recycling(const Machine *machine);

/* Collects the heap, as machine_visit_values() does. */
void recycle_constants(Machine *machine, Recycler *recycler);

#endif
