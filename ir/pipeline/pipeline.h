/* Cuts logic that has no state into the stages of a pipeline. docs/pipelines.md has the method. */
#ifndef IR_PIPELINE_PIPELINE_H
#define IR_PIPELINE_PIPELINE_H

#include "ir/passes/pass.h"

/* Each replaces the task's module by one with the same ports, and with a register on every path for
 * each stage but the last. A register comes after its `next`, and has no real clock. */

/* So many stages, at least 1, for the fastest clock. */
void gem_cut_into_stages(GemTask *task, uint32_t stages);

/* The fewest stages that each have at most so many gate levels. Returns how many; or 0 if a bit of
 * some operation takes more, and then changes nothing. */
uint32_t gem_cut_within_levels(GemTask *task, uint32_t levels);

/* No operation needs more levels than this. */
enum { GEM_ENOUGH_LEVELS = 3 };

#endif
