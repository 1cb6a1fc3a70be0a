/* Spreads labels through the logic of one module, bit by bit.
 *
 * A label stands for a user's own record of a register or the like, and belongs to a clock. A bit
 * keeps at most two, of different clocks, which is enough to show that clocks have met there. */
#ifndef IR_CLOCKS_FLOW_H
#define IR_CLOCKS_FLOW_H

#include "ir/build/modules.h"
#include "ir/lists.h"

/* 0 is no label, and `second` is 0 if `first` is. */
typedef struct GemLabels {
    uint32_t first, second;
} GemLabels;

typedef struct GemFlow {
    GemContext *context;
    const GemModule *module;
    bool stops_at_unchecked;
    GemNets clocks;      /* of each label */
    GemLabels *of_nets;  /* those that all of a net's bits have */
    GemLabels **of_bits; /* for a net whose bits differ, those that each has as well; else null */
    GemListMemo lists;   /* for each selection's list, its place in `of_lists` */
    GEM_VECTOR(GemLabels) of_lists; /* those that have gone through all its bits alike */
} GemFlow;

GemFlow gem_flow_begin(GemContext *context, const GemModule *module, bool stops_at_unchecked);
void gem_flow_release(GemFlow *flow);

/* Labels are numbered from 1, in the order made. */
uint32_t gem_flow_new_label(GemFlow *flow, GemNet clock);
void gem_flow_add(GemFlow *flow, GemNet net, uint32_t from, uint32_t width, GemLabels labels);

/* Those of one bit, and those of all of a net's bits together. */
GemLabels gem_flow_at(const GemFlow *flow, GemNet net, uint32_t bit);
GemLabels gem_flow_of(const GemFlow *flow, GemNet net);

/* Gives every label to all the bits that its own are made from within the cycle. */
void gem_flow_backwards(GemFlow *flow);
/* Gives a node the labels of the bits that it is made from. */
void gem_flow_into(GemFlow *flow, GemNet net);

#endif
