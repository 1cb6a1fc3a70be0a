/* Puts logic in a form that can be cut anywhere. */
#ifndef IR_PIPELINE_EXPAND_H
#define IR_PIPELINE_EXPAND_H

#include "ir/passes/pass.h"
#include "ir/pipeline/delays.h"

/* A copy of the task's module, in which chains are trees, and each composite operation that takes
 * longer than `longest_whole` is made of gates, multiplexers and sums. The module has no state or
 * instance; the copy has no ROM or buffer either. */
GemModule gem_expanded(const GemTask *task, const GemDelays *delays, uint64_t longest_whole);

/* How many operations that would expand. */
uint32_t gem_count_expanded(const GemModule *module, const GemDelays *delays,
                            uint64_t longest_whole);

#endif
