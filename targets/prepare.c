#include "targets/prepare.h"

#include "ir/features.h"
#include "ir/fit/fit.h"
#include "ir/passes/passes.h"
#include "ir/support/buffer.h"
#include "targets/messages.h"

#include <stdlib.h>

static void note_able_targets(GemDiagnostic *error, const GemTargetTable *table,
                              const GemPlaces *places, const GemDesign *design)
{
    GemFeatures needed = gem_design_features(design) & GEM_ESSENTIAL_FEATURES;
    GemBuffer names = {.context = design->context};
    for (uint32_t i = 0; i < gem_target_count(table); i++) {
        const GemRow *row = gem_target_row(table, i);
        if (!(needed & ~gem_bundled_features(design->context, places, row)))
            gem_put_format(&names, "%s`%s`", names.start ? ", " : "", row->name->text);
    }
    if (names.start)
        gem_note(error, GEM_NO_SPAN, "these targets can: %s", gem_buffer_text(&names).bytes);
}

static GemFeatures features_wanted(const GemPlugin *plugin, const GemSettings *settings)
{
    if (gem_setting_is_true(settings, "assertions"))
        return plugin->features;
    return plugin->features & ~(GemFeatures)GEM_FEATURE_CHECKS;
}

typedef GEM_VECTOR(GemMemory) Memories;

/* For a row that makes gates of memories, and has the option. */
static Memories find_large_memories(const GemSettings *settings, const GemDesign *design)
{
    const char *option = gem_setting(settings, "large_memory");
    uint64_t least = option ? strtoull(option, NULL, 10) : 0;
    Memories large = {0};
    for (uint32_t i = 0; least && i <= design->top; i++) {
        const GemModule *module = design->modules.items[i];
        for (uint32_t j = 0; j < module->memories.count; j++) {
            const GemMemory *memory = &module->memories.items[j];
            if ((uint64_t)memory->width * memory->depth >= least &&
                gem_memory_writes(module, j).count)
                GEM_PUSH(design->context, large, *memory);
        }
    }
    return large;
}

static void warn_of_memories(const GemSettings *settings, const GemDesign *design, Memories large)
{
    for (uint32_t i = 0; i < large.count; i++) {
        const GemMemory *memory = &large.items[i];
        gem_note(gem_warning_in(design->context, gem_position_place(design, memory->position),
                                MSG_LARGE_MEMORY, settings->row->name->text, memory->depth,
                                (unsigned long long)memory->width * memory->depth),
                 GEM_NO_SPAN, "for block RAM in Yosys, use the target `blif-yosys`");
    }
}

void gem_prepare_design(const GemTargetTable *table, const GemPlaces *places,
                        const GemPlugin *plugin, const GemSettings *settings, GemDesign *design)
{
    GemFeatures known = features_wanted(plugin, settings);
    const GemYaml *passes = settings->row->keys.passes;
    gem_drop_unknown(design, known);
    Memories large = find_large_memories(settings, design);
    for (uint32_t i = 0; passes && i < passes->count; i++)
        gem_find_pass(passes->items[i]->text)->run(design);
    GemLack lack = gem_fit_design(design, known);
    if (!lack.feature) {
        warn_of_memories(settings, design, large);
        return;
    }
    GemDiagnostic *error =
        gem_error_in(design->context, gem_position_place(design, lack.position), MSG_TARGET_REFUSES,
                     settings->row->name->text,
                     gem_format(design->context, "it has %s", gem_feature_name(lack.feature)));
    note_able_targets(error, table, places, design);
    gem_give_up(design->context);
}
