/* Instructions in regions. Code is added from the last instruction back, so that a net's readers
 * are known before it is reached. */
#ifndef SIM_INTERPRETER_REGIONS_H
#define SIM_INTERPRETER_REGIONS_H

#include "sim/interpreter/program.h"
#include "sim/machine/regions.h"

typedef struct SimRegions {
    GemContext *context;
    SimRegionTree tree;            /* a mark is where the next instruction goes, counting down */
    SimCode code;                  /* last first; a skip's `to` is the region that it guards */
    GEM_VECTOR(SimRegionId) homes; /* for each of `code` */
} SimRegions;

SimRegions gem_sim_regions_new(GemContext *context);

/* Puts `code` before all that has been added to the region so far, and empties it. */
void gem_sim_region_prepend(SimRegions *regions, SimRegionId region, SimCode *code);

/* The program, in order and ending with SIM_STOP. Frees the rest. */
SimCode gem_sim_regions_finish(SimRegions *regions);

#endif
