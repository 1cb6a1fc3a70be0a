/* The best that can be done is found with every operation expanded and every word cut. The plan
 * that is built is the one that leaves most whole and does about as well. */
#include "ir/pipeline/pipeline.h"

#include "ir/pipeline/expand.h"
#include "ir/pipeline/stages.h"

/* The delay model is no better than this, so periods this close count as equal. */
enum { TOLERANCE_PERCENT = 4 };

/* It holds its own address, so it stays where it was begun. */
typedef struct Plan {
    GemModule module;
    GemCells cells;
    GemSchedule schedule;
} Plan;

static void begin_plan(Plan *plan, const GemTask *task, const GemDelays *delays,
                       uint64_t longest_whole)
{
    plan->module = gem_expanded(task, delays, longest_whole);
    plan->cells = gem_find_cells(task, &plan->module, delays);
    plan->schedule = gem_schedule_begin(&plan->cells, true);
}

static void release_plan(Plan *plan)
{
    gem_schedule_release(&plan->schedule);
    gem_module_clear(plan->cells.context, &plan->module);
    gem_cells_release(&plan->cells);
}

static bool build_if_it_fits(GemTask *task, GemSchedule *schedule, uint32_t period, uint32_t stages)
{
    if (gem_count_stages(schedule, period, stages) == GEM_NONE)
        return false;
    gem_place_cells(schedule, period, stages);
    GemModule staged = gem_build_stages(task, schedule, stages);
    gem_module_clear(task->context, task->module);
    *task->module = staged;
    return true;
}

static bool try_plan(GemTask *task, Plan *plan, uint32_t period, uint32_t stages)
{
    GemSchedule of_words = gem_schedule_begin(&plan->cells, false);
    bool is_built = build_if_it_fits(task, &of_words, period, stages);
    gem_schedule_release(&of_words);
    is_built = is_built || build_if_it_fits(task, &plan->schedule, period, stages);
    release_plan(plan);
    return is_built;
}

/* The finest plan fits. Releases it. */
static void build_gentlest(GemTask *task, Plan *finest, uint32_t period, uint32_t stages)
{
    const GemDelays *delays = finest->cells.delays;
    uint32_t most = gem_count_expanded(task->module, delays, 0);
    uint32_t tried = GEM_NONE;
    for (uint32_t longest_whole = period; longest_whole; longest_whole /= 2) {
        uint32_t count = gem_count_expanded(task->module, delays, longest_whole);
        if (count == tried || count == most)
            continue;
        tried = count;
        Plan plan;
        begin_plan(&plan, task, delays, longest_whole);
        if (try_plan(task, &plan, period, stages)) {
            release_plan(finest);
            return;
        }
    }
    try_plan(task, finest, period, stages);
}

void gem_cut_into_stages(GemTask *task, uint32_t stages)
{
    Plan finest;
    begin_plan(&finest, task, &gem_fpga_delays, 0);
    uint32_t period = gem_shortest_period(&finest.schedule, stages);
    build_gentlest(task, &finest, period + (uint32_t)((uint64_t)period * TOLERANCE_PERCENT / 100),
                   stages);
}

uint32_t gem_cut_within_levels(GemTask *task, uint32_t levels)
{
    Plan finest;
    begin_plan(&finest, task, &gem_level_delays, 0);
    uint32_t stages = gem_count_stages(&finest.schedule, levels, GEM_NONE);
    if (stages == GEM_NONE) {
        release_plan(&finest);
        return 0;
    }
    build_gentlest(task, &finest, levels, stages);
    return stages;
}
