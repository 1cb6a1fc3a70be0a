/* Builds scheduled logic, with the registers between its stages. */
#ifndef IR_PIPELINE_STAGES_H
#define IR_PIPELINE_STAGES_H

#include "ir/pipeline/schedule.h"

/* A module with the ports of the scheduled one, and `stages` - 1 registers on every path. Each
 * register comes after its `next`, and has no real clock. */
GemModule gem_build_stages(const GemTask *task, const GemSchedule *schedule, uint32_t stages);

#endif
