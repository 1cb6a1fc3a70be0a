/* Finds the boundary between two stages that the fewest bits cross. */
#ifndef IR_PIPELINE_BOUNDARY_H
#define IR_PIPELINE_BOUNDARY_H

#include "ir/pipeline/schedule.h"

enum { GEM_AFTER, GEM_EITHER, GEM_BEFORE };

/* `sides` has one of those for each group. Settles each GEM_EITHER, so that no group before the
 * boundary reads one after it. Of boundaries that cost the same it takes the latest. */
void gem_choose_boundary(const GemSchedule *schedule, uint8_t *sides);

#endif
