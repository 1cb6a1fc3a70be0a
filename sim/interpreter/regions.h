/* Skipping logic whose value will not be looked at.
 *
 * A region is code that matters only under a condition, such as one arm of a multiplexer, and
 * regions nest. Each net is computed in the innermost region that holds all its readers. Code is
 * added from the last instruction back, so that a net's readers are known before it is reached. */
#ifndef SIM_INTERPRETER_REGIONS_H
#define SIM_INTERPRETER_REGIONS_H

#include "sim/interpreter/program.h"

typedef uint32_t SimRegionId;

enum { SIM_NO_REGION, SIM_ALWAYS };

typedef struct SimRegion {
    SimRegionId parent;
    uint32_t depth;
    uint32_t size; /* in instructions, with those of the regions inside it */
    uint32_t end;  /* where its next instruction goes, counting down */
} SimRegion;

typedef struct SimRegions {
    GemContext *context;
    GEM_VECTOR(SimRegion) regions;
    SimCode code;                  /* last first; a skip's `to` is the region that it guards */
    GEM_VECTOR(SimRegionId) homes; /* for each of `code` */
} SimRegions;

SimRegions gem_sim_regions_new(GemContext *context);

/* A new region inside `parent`; SIM_NO_REGION if that is too deep already. */
SimRegionId gem_sim_region_open(SimRegions *regions, SimRegionId parent);

/* The innermost region that holds both. `first` may be SIM_NO_REGION. */
SimRegionId gem_sim_region_join(const SimRegions *regions, SimRegionId first, SimRegionId second);

/* Puts `code` before all that has been added to the region so far, and empties it. */
void gem_sim_region_prepend(SimRegions *regions, SimRegionId region, SimCode *code);

/* The program, in order and ending with SIM_STOP. Frees the rest. */
SimCode gem_sim_regions_finish(SimRegions *regions);

#endif
