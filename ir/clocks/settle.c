#include "ir/clocks/settle.h"

#include "ir/build/inline.h"
#include "ir/build/live.h"
#include "ir/clocks/crossings.h"
#include "ir/clocks/editing.h"
#include "ir/clocks/normalise.h"
#include "ir/clocks/synchronisers.h"
#include "ir/clocks/trace.h"
#include "ir/lists.h"

/* A larger hierarchy is not flattened for a warning alone. */
enum { MOST_NODES_FOR_WARNING = 1 << 22 };

/* What a module holds at any depth, by which most designs need not be flattened. */
typedef struct Summary {
    uint64_t flat_size;
    bool has_synchroniser, has_derived_clock;
    bool may_read_clock; /* a clock goes somewhere but to a clock input or a black box */
} Summary;

static bool is_clock_input(const GemModule *module, GemNet net)
{
    return net < module->inputs.count && module->inputs.items[net].role == GEM_PORT_CLOCK;
}

static Summary summarise(const GemDesign *design, const GemModule *module, const Summary *known)
{
    Summary summary = {.flat_size = module->nodes.count};
    if (module->is_black_box)
        return summary;
    summary.has_synchroniser = gem_has_register_flag(module, GEM_SYNCHRONISER);
    GEM_EACH_READING(at, design, module) {
        if (gem_goes_to_box(design, module, at.reading))
            continue;
        if (at.reading.use == GEM_USE_CLOCK)
            summary.has_derived_clock |= !is_clock_input(module, at.reading.net);
        else
            summary.may_read_clock |= is_clock_input(module, at.reading.net);
    }
    GemListMemo lists = {0};
    for (GemNet net = 0; net < module->nodes.count; net++)
        GEM_EACH_NEW_OPERAND(operand, module, &module->nodes.items[net], design->context, &lists)
            summary.may_read_clock |= is_clock_input(module, operand);
    gem_list_memo_release(design->context, &lists);
    for (uint32_t i = 0; i < module->instances.count; i++) {
        const Summary *child = &known[module->instances.items[i].module];
        summary.flat_size += summary.flat_size < UINT32_MAX ? 1 + child->flat_size : 0;
        summary.has_synchroniser |= child->has_synchroniser;
        summary.has_derived_clock |= child->has_derived_clock;
        summary.may_read_clock |= child->may_read_clock;
    }
    return summary;
}

static bool has_several_clocks(const GemModule *module, Summary summary)
{
    uint32_t count = 0;
    for (GemNet net = 0; net < module->inputs.count; net++)
        count += is_clock_input(module, net);
    return count > 1 || summary.has_derived_clock;
}

/* Checks may look at any clock's signals, since they are not hardware. */
static GemModule flat_hardware(const GemWorkshop *workshop, const GemModule *module)
{
    GemModule flat = gem_inline_some(workshop, module, NULL);
    flat.checks.count = flat.watches.count = 0;
    gem_sweep_logic(workshop->design, &flat);
    return flat;
}

static void judge_module(const GemClockJudge *judge, const GemModule *module, Summary summary)
{
    bool may_cross = has_several_clocks(module, summary);
    bool is_small =
        summary.flat_size <= gem_lesser(MOST_NODES_FOR_WARNING, judge->workshop.node_limit / 2);
    if (!may_cross && !summary.has_synchroniser && !(summary.may_read_clock && is_small))
        return;
    GemModule flat = flat_hardware(&judge->workshop, module);
    gem_check_synchronisers(judge, &flat);
    if (may_cross)
        gem_check_crossings(judge, &flat);
    gem_check_clocks_as_data(judge, &flat);
    gem_module_clear(judge->workshop.design->context, &flat);
}

/* Returns whether there is a synchroniser. */
static bool judge_design(const GemClockJudge *judge)
{
    GemDesign *design = judge->workshop.design;
    Summary *summaries = gem_alloc(design->context, design->modules.count, sizeof *summaries);
    bool *is_outermost = gem_find_outermost(design, false), has_synchroniser = false;
    for (uint32_t i = 0; i < design->modules.count; i++) {
        summaries[i] = summarise(design, design->modules.items[i], summaries);
        has_synchroniser |= summaries[i].has_synchroniser;
        if (is_outermost[i])
            judge_module(judge, design->modules.items[i], summaries[i]);
    }
    gem_free(design->context, is_outermost);
    gem_free(design->context, summaries);
    return has_synchroniser;
}

static void remove_marks(const GemWorkshop *workshop, GemModule *module)
{
    bool has_unchecked = false;
    for (GemNet net = 0; net < module->nodes.count; net++) {
        if (module->nodes.items[net].op == GEM_REGISTER)
            gem_clear_register_flag(module, net, GEM_RESET_IN_NEXT);
        has_unchecked |= gem_is_bare_buffer(module, net);
    }
    if (!has_unchecked)
        return;
    GemRebuild rebuild = gem_rebuild_begin(workshop, module);
    gem_rebuild_without_bare_buffers(&rebuild);
    gem_commit(&rebuild, module);
}

void gem_settle_clocks(const GemClockJudge *judge)
{
    GemDesign *design = judge->workshop.design;
    if (!gem_normalise_clocks(judge))
        return;
    if (judge_design(judge))
        gem_assert_single_changes(&judge->workshop);
    for (uint32_t i = 0; i < design->modules.count; i++)
        remove_marks(&judge->workshop, design->modules.items[i]);
}
