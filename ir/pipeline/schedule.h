/* Gives each cell a stage, counted from 0. */
#ifndef IR_PIPELINE_SCHEDULE_H
#define IR_PIPELINE_SCHEDULE_H

#include "ir/pipeline/cells.h"

typedef struct GemMoment {
    uint32_t stage, time;
} GemMoment;

/* A group is some neighbouring cells of one operation, which stay in one stage. */
typedef struct GemSchedule {
    const GemCells *cells;
    GEM_VECTOR(uint32_t) group_starts; /* and the end of the last */
    GemMoment *moments;                /* for each cell: when its value is ready */
} GemSchedule;

GemSchedule gem_schedule_begin(const GemCells *cells, bool cuts_words);
void gem_schedule_release(GemSchedule *schedule);

static inline uint32_t gem_group_count(const GemSchedule *schedule)
{
    return schedule->group_starts.count - 1;
}

/* The fewest stages that each take no longer than `period`; GEM_NONE if that is more than `most`.
 */
uint32_t gem_count_stages(GemSchedule *schedule, uint32_t period, uint32_t most);

/* The shortest period for so many stages, to within a hundredth. */
uint32_t gem_shortest_period(GemSchedule *schedule, uint32_t stages);

/* Settles each cell's stage, for a period that so many stages can keep. Each boundary in turn goes
 * where the fewest bits cross it. */
void gem_place_cells(GemSchedule *schedule, uint32_t period, uint32_t stages);

/* For each cell, the last stage that reads its value. The caller frees the array. */
uint32_t *gem_last_uses(const GemSchedule *schedule, uint32_t stages);

#endif
