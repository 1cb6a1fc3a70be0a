/* The features that a design behaves the same without. */
#include "ir/build/extract.h"
#include "ir/features.h"
#include "ir/fit/fit.h"
#include "ir/fit/ports.h"
#include "ir/passes/pass.h"

void gem_drop_testcases(GemDesign *design, const bool *is_dropped)
{
    GEM_RETAIN(design->testcases, i, !is_dropped[i]);
    GEM_RETAIN(design->test_details, i, !is_dropped[i]);
}

static void drop_detailed_testcases(GemDesign *design)
{
    bool *is_dropped = gem_alloc(design->context, design->testcases.count, sizeof *is_dropped);
    for (uint32_t i = 0; i < design->test_details.count; i++)
        is_dropped[i] = gem_has_detail(design->test_details.items[i]);
    gem_drop_testcases(design, is_dropped);
    gem_free(design->context, is_dropped);
    gem_order_modules(design);
}

static bool bypass_buffers(GemTask *task)
{
    GemRebuild rebuild = gem_rebuild_begin(&task->workshop, task->module);
    gem_rebuild_without_bare_buffers(&rebuild);
    gem_task_commit(task, &rebuild);
    return true;
}

static void drop_attributes(GemDesign *design)
{
    for (uint32_t index = 0; index < design->modules.count; index++) {
        GemModule *module = design->modules.items[index];
        module->attributes.count = 0;
        GEM_RETAIN(module->kept, i, module->nodes.items[module->kept.items[i]].op == GEM_DRIVE);
    }
    gem_run_on_modules(design, bypass_buffers);
}

static void drop_synchroniser_flags(GemModule *module)
{
    for (uint32_t i = 0; i < module->registers.count; i++)
        gem_clear_register_flag(module, module->registers.items[i].output, GEM_SYNCHRONISER);
}

void gem_drop_unknown(GemDesign *design, GemFeatures known)
{
    GemFeatures unknown = gem_design_features(design) & ~known;
    if (unknown & GEM_FEATURE_TEST_DETAILS)
        drop_detailed_testcases(design);
    if (unknown & (GEM_FEATURE_CHECKS | GEM_FEATURE_MODELS))
        gem_drop_with_ports(design, unknown & GEM_FEATURE_CHECKS, unknown & GEM_FEATURE_MODELS);
    if (unknown & GEM_FEATURE_ATTRIBUTES)
        drop_attributes(design);
    for (uint32_t i = 0; unknown & GEM_FEATURE_SYNCHRONISERS && i < design->modules.count; i++)
        drop_synchroniser_flags(design->modules.items[i]);
    if (unknown & GEM_FEATURE_DECLARED_CLOCKS)
        design->declares_clocks = false;
}
