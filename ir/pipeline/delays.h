/* How long logic takes, in two measures. */
#ifndef IR_PIPELINE_DELAYS_H
#define IR_PIPELINE_DELAYS_H

#include "ir/build/modules.h"

typedef struct GemDelays {
    uint16_t gate, mux;
    uint16_t joined_gate, joined_mux; /* after another of these, whose table it may share */
    uint16_t fanout;                  /* for each doubling of the bits that a select steers */
    uint16_t sum, carry;              /* into a bit of a chain, and on to the next */
    uint16_t lowest_sum, highest_sum, highest_carry;
    uint16_t carry_exit; /* out of a chain, other than as part of a sum */
    uint16_t negation;   /* of what is subtracted, unless a gate or a multiplexer makes it */
    bool has_tree_multipliers;
    uint32_t grain; /* a word is cut only every so many bits */
} GemDelays;

/* On an FPGA, in units of 10 ps. */
extern const GemDelays gem_fpga_delays;
/* In gate levels, and never fewer than gem_measure() counts. */
extern const GemDelays gem_level_delays;

/* Whether it is a sum, a difference or a comparison. */
static inline bool gem_is_carry_chain(unsigned op)
{
    return op == GEM_NEG || op == GEM_ADD || op == GEM_SUB || op == GEM_LT || op == GEM_SLT;
}

/* Whether an operation is timed as a whole, and must be expanded before it can be cut. */
bool gem_is_composite(unsigned op);
/* Its delay, from any input to any output. */
uint64_t gem_composite_delay(const GemDelays *delays, const GemModule *module, const GemNode *node);

#endif
