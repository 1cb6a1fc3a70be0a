/* Skipping logic whose value will not be looked at.
 *
 * A region is code that matters only under a condition, such as one arm of a multiplexer, and
 * regions nest. Each value is computed in the innermost region that holds all its readers. */
#ifndef SIM_MACHINE_REGIONS_H
#define SIM_MACHINE_REGIONS_H

#include "sim/machine/list.h"

/* A region is numbered after those that hold it. */
typedef uint32_t SimRegionId;

enum { SIM_NO_REGION, SIM_ALWAYS };

enum { SIM_DEEPEST_REGION = 48 }; /* which bounds the time of a join */

typedef struct SimRegion {
    SimRegionId parent;
    uint32_t depth;
    uint32_t size; /* of its code, in the end with that of the regions inside it */
    uint32_t mark; /* for its engine's own use */
} SimRegion;

typedef SIM_LIST(SimRegion) SimRegionTree;

static inline SimRegionTree sim_region_tree_new(GemContext *context)
{
    SimRegionTree tree = {0};
    while (tree.count <= SIM_ALWAYS)
        SIM_PUSH(context, tree, (SimRegion){0});
    return tree;
}

/* A new region inside `parent`; SIM_NO_REGION if that is too deep already. */
static inline SimRegionId sim_region_open(GemContext *context, SimRegionTree *tree,
                                          SimRegionId parent)
{
    uint32_t depth = tree->items[parent].depth + 1;
    if (depth > SIM_DEEPEST_REGION)
        return SIM_NO_REGION;
    SIM_PUSH(context, *tree, (SimRegion){.parent = parent, .depth = depth});
    return tree->count - 1;
}

/* The innermost region that holds both. `first` may be SIM_NO_REGION. */
static inline SimRegionId sim_region_join(const SimRegionTree *tree, SimRegionId first,
                                          SimRegionId second)
{
    if (first == SIM_NO_REGION)
        return second;
    while (first != second && first != SIM_ALWAYS) {
        if (first > second)
            first = tree->items[first].parent;
        else
            second = tree->items[second].parent;
    }
    return first;
}

#endif
