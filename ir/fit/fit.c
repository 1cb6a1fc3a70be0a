/* Refusing and lowering. drop.c has the features that can just be left out. */
#include "ir/fit/fit.h"

#include "ir/build/extract.h"
#include "ir/features.h"
#include "ir/passes/pass.h"

/* For each module, something that it or one under it lacks. The caller frees the array. */
static GemLack *find_lacks(const GemDesign *design, GemFeatures lacking)
{
    GemLack *lacks = gem_alloc(design->context, design->modules.count, sizeof *lacks);
    for (uint32_t index = 0; index < design->modules.count; index++) {
        const GemModule *module = design->modules.items[index];
        GemFeatureUses uses = {0};
        gem_find_features(design, module, &uses);
        if (uses.set & lacking) {
            uint32_t first = gem_first_feature(uses.set & lacking);
            lacks[index] = (GemLack){(GemFeatures)1 << first, uses.first[first]};
        } else if (module->has_model) {
            lacks[index] = lacks[module->model];
        }
        for (uint32_t i = 0; i < module->instances.count && !lacks[index].feature; i++)
            lacks[index] = lacks[module->instances.items[i].module];
    }
    return lacks;
}

/* What only a testcase lacks costs just that testcase. */
static GemLack judge(GemDesign *design, GemFeatures lacking)
{
    GemLack *lacks = find_lacks(design, lacking);
    GemLack lack = lacks[design->top];
    bool *is_dropped = gem_alloc(design->context, design->testcases.count, sizeof *is_dropped);
    for (uint32_t i = 0; i < design->testcases.count; i++)
        is_dropped[i] = lacks[design->testcases.items[i].module].feature;
    gem_drop_testcases(design, is_dropped);
    gem_order_modules(design);
    gem_free(design->context, is_dropped);
    gem_free(design->context, lacks);
    return lack;
}

static bool lower_second_writes(GemTask *task)
{
    return gem_lower_memories(task, gem_has_several_writes);
}

/* One write cannot read what another stores at the same edge. */
static bool has_lanes_and_several_writes(const GemModule *module, GemRun writes)
{
    return gem_has_several_writes(module, writes) && gem_has_lanes(module, writes);
}

static bool lower_lanes(GemTask *task)
{
    bool changed = gem_lower_memories(task, has_lanes_and_several_writes);
    return gem_lower_lanes(task) || changed;
}

static void repeat_writes(GemModule *module)
{
    for (uint32_t i = 0; i < module->memories.count; i++) {
        GemRun run = gem_memory_writes(module, i);
        gem_repeat_write(&module->memories.items[i],
                         run.count == 1 ? &module->writes.items[run.first] : NULL);
    }
}

GemLack gem_fit_design(GemDesign *design, GemFeatures known)
{
    GemFeatures unknown = gem_design_features(design) & ~known;
    GemFeatures lacking = unknown & GEM_ESSENTIAL_FEATURES;
    GemLack lack = lacking ? judge(design, lacking) : (GemLack){0};
    if (lack.feature)
        return lack;
    if (unknown & GEM_FEATURE_DIVISION)
        gem_run_on_modules(design, gem_lower_division);
    if (unknown & (GEM_FEATURE_WRITE_PORTS | GEM_FEATURE_LANES))
        gem_expose_write_clocks(design);
    if (unknown & GEM_FEATURE_WRITE_PORTS)
        gem_run_on_modules(design, lower_second_writes);
    if (unknown & GEM_FEATURE_LANES)
        gem_run_on_modules(design, lower_lanes);
    for (uint32_t i = 0; !known && i < design->modules.count; i++)
        repeat_writes(design->modules.items[i]);
    return lack;
}
