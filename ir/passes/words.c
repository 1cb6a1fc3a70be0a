/* Word recovery: what was written a bit at a time comes out as words. This file picks the parts of
 * each concatenation that are worth trying as one; columns.h has the method. */
#include "ir/passes/columns.h"

enum {
    FEWEST_LOOSE_PARTS = 4, /* with fewer, only an exact fit is an improvement */
    SAMPLE = 8,             /* of a long run, so many parts are tried before all are */
    MISSES_PER_STRIDE = 4   /* the search along a run takes longer steps as it keeps failing */
};

static unsigned op_of(const GemWordPlan *plan, GemNet net)
{
    return gem_claim_on(plan, net) ? GEM_LEAF : plan->module->nodes.items[net].op;
}

/* gem_plan_column(), but only if the nets turn out to be an operation. */
static uint32_t plan_operation(GemWordPlan *plan, const GemNet *nets, uint32_t count, GemNet reader,
                               GemFit fit)
{
    uint32_t column = gem_plan_column(plan, nets, count, reader, fit);
    if (column == GEM_NONE || plan->columns.items[column].op != GEM_LEAF)
        return column;
    gem_unplan_column(plan, column);
    return GEM_NONE;
}

static bool would_fit(GemWordPlan *plan, const GemNet *nets, uint32_t count, GemNet reader,
                      GemFit fit)
{
    uint32_t column = plan_operation(plan, nets, count, reader, fit);
    if (column != GEM_NONE)
        gem_unplan_column(plan, column);
    return column != GEM_NONE;
}

/* Plans the longest exact fit at the start of the nets. Returns how many that is, or 1. */
static uint32_t plan_prefix(GemWordPlan *plan, const GemNet *nets, uint32_t count, GemNet reader)
{
    uint32_t fitting = 1;
    uint32_t too_many = count + 1;
    while (fitting + 1 < too_many) {
        uint32_t tried = gem_lesser(2 * fitting, fitting + (too_many - fitting) / 2);
        if (would_fit(plan, nets, tried, reader, GEM_FIT_EXACT))
            fitting = tried;
        else
            too_many = tried;
    }
    if (fitting > 1)
        plan_operation(plan, nets, fitting, reader, GEM_FIT_EXACT);
    return fitting;
}

/* As the elements of one `gen` are. */
static bool come_from_one_place(const GemModule *module, const GemNet *nets, uint32_t count)
{
    for (uint32_t i = 1; i < count; i++)
        if (module->positions[nets[i]] != module->positions[nets[0]])
            return false;
    return true;
}

/* For nets that all do one operation. */
static void plan_run(GemWordPlan *plan, const GemNet *nets, uint32_t count, GemNet reader)
{
    bool is_loose = count >= FEWEST_LOOSE_PARTS && come_from_one_place(plan->module, nets, count);
    GemFit fit = is_loose ? GEM_FIT_SCATTERED : GEM_FIT_EXACT;
    if ((count <= 8 * SAMPLE || would_fit(plan, nets + count / 3, SAMPLE, reader, fit)) &&
        plan_operation(plan, nets, count, reader, fit) != GEM_NONE)
        return;
    for (uint32_t done = 0, misses = 0; count > 2 && done + 1 < count;) {
        uint32_t planned = plan_prefix(plan, nets + done, count - done, reader);
        misses = planned > 1 ? 0 : misses + 1;
        done += planned + misses / MISSES_PER_STRIDE * (misses / MISSES_PER_STRIDE);
    }
}

static uint32_t run_length(const GemWordPlan *plan, const GemNet *nets, uint32_t count)
{
    uint32_t length = 1;
    while (length < count && op_of(plan, nets[length]) == op_of(plan, nets[0]))
        length++;
    return length;
}

static void plan_runs(GemWordPlan *plan, const GemNet *nets, uint32_t count, GemNet reader)
{
    for (uint32_t done = 0, length; done < count; done += length) {
        length = run_length(plan, nets + done, count - done);
        if (length > 1 && gem_is_bitwise(op_of(plan, nets[done])))
            plan_run(plan, nets + done, length, reader);
    }
}

static void plan_concat(GemWordPlan *plan, GemNet net, GemRoots *roots)
{
    const GemNode *concat = &plan->module->nodes.items[net];
    const GemNet *parts = plan->module->lists.items + concat->a;
    uint32_t column = GEM_NONE;
    if (concat->b >= FEWEST_LOOSE_PARTS && run_length(plan, parts, concat->b) < concat->b)
        column = plan_operation(plan, parts, concat->b, net, GEM_FIT_EXACT);
    if (column != GEM_NONE)
        GEM_PUSH(plan->context, *roots, (GemRoot){net, column, GEM_CONCAT, GEM_NONE});
    else
        plan_runs(plan, parts, concat->b, net);
}

/* The values that a wide register takes stand side by side too, and may be registers in turn. */
static void plan_register_inputs(GemWordPlan *plan)
{
    GemNets nexts = {0};
    for (uint32_t index = 0; index < plan->columns.count; index++) {
        GemWordColumn column = plan->columns.items[index];
        if (column.op != GEM_REGISTER)
            continue;
        nexts.count = 0;
        for (uint32_t i = column.first_lane; i < column.first_lane + column.lane_count; i++)
            GEM_PUSH(plan->context, nexts,
                     gem_register_at(plan->module, plan->lanes.items[i].net)->next);
        plan_runs(plan, nexts.items, nexts.count, plan->module->nodes.count);
    }
    GEM_RELEASE(plan->context, nexts);
}

bool gem_recover_words(GemTask *task)
{
    const GemModule *module = task->module;
    GemWordPlan plan = {task->context, module, .design = task->design};
    GemRoots roots = {0};
    const GemNode *nodes = module->nodes.items;
    for (GemNet net = 0, count = module->nodes.count; net < count; net++)
        if (GEM_UNLIKELY(nodes[net].op == GEM_CONCAT))
            plan_concat(&plan, net, &roots);
    gem_plan_reductions(task, &plan, &roots);
    plan_register_inputs(&plan);
    bool found = plan.columns.count;
    if (found)
        gem_build_columns(task, &plan, &roots);
    gem_free(task->context, plan.claims);
    gem_free(task->context, plan.misfits);
    GEM_RELEASE(task->context, plan.columns);
    GEM_RELEASE(task->context, plan.lanes);
    GEM_RELEASE(task->context, plan.scratch);
    GEM_RELEASE(task->context, plan.pending);
    GEM_RELEASE(task->context, roots);
    return found;
}
