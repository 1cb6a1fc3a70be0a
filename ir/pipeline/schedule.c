/* Placing every group as early as it can go shows whether a period can be kept. Placing each as
 * late as it can go as well shows which groups may stand on either side of a boundary, and any
 * boundary among those keeps the period. */
#include "ir/pipeline/schedule.h"

#include "ir/pipeline/boundary.h"

enum { LONGEST_TIME = 1 << 30 }; /* so that no sum of times overflows */

/* A cut in a carry chain takes time of its own, so the last group of one is long enough to be worth
 * that: a chain that fits in a stage then has room for a cut after any of its groups. */
static void add_groups(GemSchedule *schedule, uint32_t first, uint32_t end, bool is_whole)
{
    const GemCells *cells = schedule->cells;
    const GemDelays *delays = cells->delays;
    uint32_t shortest = end > first + 1 && cells->all.items[first + 1].has_carry
                            ? delays->carry_exit / delays->carry + 1
                            : 1;
    for (uint32_t cell = first; cell < end; cell += delays->grain)
        if (cell == first || (!is_whole && end - cell >= shortest))
            GEM_PUSH(cells->context, schedule->group_starts, cell);
}

/* What must follow the last cell of a group, should the stage end there. */
static uint32_t exit_delay(const GemSchedule *schedule, uint32_t group)
{
    const GemCells *cells = schedule->cells;
    uint32_t end = schedule->group_starts.items[group + 1];
    return end < cells->all.count && cells->all.items[end].has_carry ? cells->delays->carry_exit
                                                                     : 0;
}

GemSchedule gem_schedule_begin(const GemCells *cells, bool cuts_words)
{
    const GemModule *module = cells->module;
    GemSchedule schedule = {.cells = cells};
    schedule.moments = gem_alloc(cells->context, cells->all.count, sizeof(GemMoment));
    for (GemNet net = module->inputs.count; net < module->nodes.count; net++)
        add_groups(&schedule, cells->first_cells[net], cells->first_cells[net + 1],
                   !cuts_words || gem_is_composite(module->nodes.items[net].op));
    GEM_PUSH(cells->context, schedule.group_starts, cells->all.count);
    return schedule;
}

void gem_schedule_release(GemSchedule *schedule)
{
    GEM_RELEASE(schedule->cells->context, schedule->group_starts);
    gem_free(schedule->cells->context, schedule->moments);
}

/* Forwards */

/* Returns the latest time in the group, or UINT32_MAX if it reads a later stage. */
static GEM_INLINE uint32_t try_in_stage(GemSchedule *schedule, uint32_t group, uint32_t stage)
{
    const GemCell *cells = schedule->cells->all.items;
    GemMoment *moments = schedule->moments;
    uint32_t latest = 0;
    for (uint32_t at = schedule->group_starts.items[group],
                  end = schedule->group_starts.items[group + 1];
         at < end; at++) {
        uint32_t time = cells[at].least_delay;
        for (uint32_t slot = 0; slot < GEM_CELL_INPUTS; slot++) {
            GemMoment input = moments[cells[at].inputs[slot]];
            if (input.stage > stage)
                return UINT32_MAX;
            time =
                gem_greater(time, input.stage == stage ? input.time + cells[at].delays[slot] : 0);
        }
        time = gem_lesser(time, LONGEST_TIME);
        moments[at] = (GemMoment){stage, time};
        latest = gem_greater(latest, time);
    }
    uint32_t last = schedule->group_starts.items[group + 1] - 1;
    return gem_greater(latest, moments[last].time + exit_delay(schedule, group));
}

static GEM_INLINE uint32_t latest_input(const GemSchedule *schedule, uint32_t group)
{
    const GemCell *cells = schedule->cells->all.items;
    uint32_t first = schedule->group_starts.items[group];
    uint32_t stage = 0;
    for (uint32_t at = first; at < schedule->group_starts.items[group + 1]; at++)
        for (uint32_t slot = 0; slot < GEM_CELL_INPUTS; slot++)
            if (cells[at].inputs[slot] < first)
                stage = gem_greater(stage, schedule->moments[cells[at].inputs[slot]].stage);
    return stage;
}

uint32_t gem_count_stages(GemSchedule *schedule, uint32_t period, uint32_t most)
{
    uint32_t last = 0;
    for (uint32_t group = 0; group < gem_group_count(schedule); group++) {
        uint32_t stage = latest_input(schedule, group);
        if (try_in_stage(schedule, group, stage) > period &&
            (++stage >= most || try_in_stage(schedule, group, stage) > period))
            return GEM_NONE;
        last = gem_greater(last, stage);
    }
    return last + 1;
}

uint32_t gem_shortest_period(GemSchedule *schedule, uint32_t stages)
{
    uint32_t enough = 0;
    for (uint32_t group = 0; group < gem_group_count(schedule); group++)
        enough = gem_greater(enough, try_in_stage(schedule, group, 0));
    uint32_t least = enough / stages;
    /* The answer is seldom far above an even share, so the search starts there. */
    for (uint32_t step = least / 64 + 1; least + least / 100 < enough; step *= 2) {
        step = gem_lesser(step, (enough - least) / 2 + 1);
        uint32_t tried = least + step - 1;
        if (gem_count_stages(schedule, tried, stages) == GEM_NONE)
            least = tried + 1;
        else
            enough = tried;
    }
    return enough;
}

/* Backwards: a moment counts the stages and the time that must follow a cell. */

static void require(GemMoment *need, uint32_t stage, uint32_t time)
{
    if (stage > need->stage || (stage == need->stage && time > need->time))
        *need = (GemMoment){stage, time};
}

/* Passes the needs on within the group, or else out of it. Returns the longest path from it. */
static uint32_t pass_needs(const GemSchedule *schedule, GemMoment *needs, uint32_t group,
                           uint32_t stage, bool is_within)
{
    const GemCell *cells = schedule->cells->all.items;
    uint32_t first = schedule->group_starts.items[group];
    uint32_t longest = 0;
    require(&needs[schedule->group_starts.items[group + 1] - 1], stage,
            exit_delay(schedule, group));
    for (uint32_t at = schedule->group_starts.items[group + 1]; at-- > first;) {
        require(&needs[at], stage, 0);
        longest = gem_greater(longest, needs[at].time + cells[at].least_delay);
        for (uint32_t slot = 0; slot < GEM_CELL_INPUTS; slot++)
            if ((cells[at].inputs[slot] >= first) == is_within)
                require(&needs[cells[at].inputs[slot]], stage,
                        needs[at].time + cells[at].delays[slot]);
    }
    return longest;
}

/* For each group, the last stage that it can be in. The caller frees the array. */
static uint32_t *find_deadlines(const GemSchedule *schedule, uint32_t period, uint32_t stages)
{
    GemContext *context = schedule->cells->context;
    const uint32_t *starts = schedule->group_starts.items;
    GemMoment *needs = gem_alloc(context, schedule->cells->all.count, sizeof *needs);
    uint32_t *deadlines = gem_alloc(context, gem_group_count(schedule), sizeof *deadlines);
    for (uint32_t group = gem_group_count(schedule); group--;) {
        uint32_t following = 0;
        for (uint32_t at = starts[group]; at < starts[group + 1]; at++)
            following = gem_greater(following, needs[at].stage);
        if (pass_needs(schedule, needs, group, following, true) > period)
            pass_needs(schedule, needs, group, ++following, true);
        pass_needs(schedule, needs, group, following, false);
        deadlines[group] = stages - 1 - following;
    }
    gem_free(context, needs);
    return deadlines;
}

/* Placing */

static void set_stage(GemSchedule *schedule, uint32_t group, uint32_t stage)
{
    const uint32_t *starts = schedule->group_starts.items;
    for (uint32_t at = starts[group]; at < starts[group + 1]; at++)
        schedule->moments[at].stage = stage;
}

/* `sides` has GEM_BEFORE for the groups of earlier stages, and gains those of this one. */
static void fill_stage(GemSchedule *schedule, uint32_t stage, uint32_t period,
                       const uint32_t *deadlines, uint8_t *sides)
{
    for (uint32_t group = 0; group < gem_group_count(schedule); group++) {
        if (sides[group] == GEM_BEFORE)
            continue;
        bool fits = try_in_stage(schedule, group, stage) <= period;
        sides[group] = !fits ? GEM_AFTER : deadlines[group] > stage ? GEM_EITHER : GEM_BEFORE;
        if (!fits)
            set_stage(schedule, group, stage + 1);
    }
    gem_choose_boundary(schedule, sides);
    for (uint32_t group = 0; group < gem_group_count(schedule); group++)
        if (sides[group] == GEM_AFTER)
            set_stage(schedule, group, stage + 1);
}

uint32_t *gem_last_uses(const GemSchedule *schedule, uint32_t stages)
{
    const GemCells *cells = schedule->cells;
    uint32_t *last_uses = gem_alloc(cells->context, cells->all.count, sizeof *last_uses);
    for (uint32_t at = GEM_FIRST_CELL; at < cells->all.count; at++) {
        const GemCell *cell = &cells->all.items[at];
        last_uses[at] = cell->is_output ? stages - 1 : 0;
        for (uint32_t slot = 0; slot < (cell->has_carry ? GEM_CARRY_INPUT : GEM_CELL_INPUTS);
             slot++)
            last_uses[cell->inputs[slot]] =
                gem_greater(last_uses[cell->inputs[slot]], schedule->moments[at].stage);
    }
    return last_uses;
}

/* The stage before which the fewest bits cross; `stages` if that is after the last. */
static uint32_t find_narrowest(const GemSchedule *schedule, uint32_t stages)
{
    const GemCells *cells = schedule->cells;
    uint32_t *last_uses = gem_last_uses(schedule, stages + 1);
    int64_t *changes = gem_alloc(cells->context, (size_t)stages + 2, sizeof *changes);
    for (uint32_t at = GEM_FIRST_CELL; at < cells->all.count; at++) {
        uint32_t first = at < cells->first_logic ? 0 : schedule->moments[at].stage + 1;
        if (cells->all.items[at].is_live && first <= last_uses[at]) {
            changes[first]++;
            changes[last_uses[at] + 1]--;
        }
    }
    uint32_t narrowest = 0;
    for (uint32_t stage = 1; stage <= stages; stage++) {
        changes[stage] += changes[stage - 1];
        narrowest = changes[stage] <= changes[narrowest] ? stage : narrowest;
    }
    gem_free(cells->context, changes);
    gem_free(cells->context, last_uses);
    return narrowest;
}

void gem_place_cells(GemSchedule *schedule, uint32_t period, uint32_t stages)
{
    const GemCells *cells = schedule->cells;
    uint32_t needed = gem_count_stages(schedule, period, stages);
    uint32_t *deadlines = find_deadlines(schedule, period, needed);
    uint8_t *sides = gem_alloc(cells->context, gem_group_count(schedule), sizeof *sides);
    for (uint32_t stage = 0; stage + 1 < needed; stage++)
        fill_stage(schedule, stage, period, deadlines, sides);
    gem_free(cells->context, sides);
    gem_free(cells->context, deadlines);
    uint32_t first_moved = needed < stages ? find_narrowest(schedule, needed) : stages;
    for (uint32_t at = cells->first_logic; at < cells->all.count; at++)
        if (schedule->moments[at].stage >= first_moved)
            schedule->moments[at].stage += stages - needed;
}
