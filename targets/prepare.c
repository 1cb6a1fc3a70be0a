#include "targets/prepare.h"

#include "ir/features.h"
#include "ir/fit/fit.h"
#include "ir/passes/passes.h"
#include "ir/support/buffer.h"
#include "targets/messages.h"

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
    const char *assertions = gem_setting(settings, "assertions");
    if (assertions && !strcmp(assertions, "true"))
        return plugin->features;
    return plugin->features & ~(GemFeatures)GEM_FEATURE_CHECKS;
}

void gem_prepare_design(const GemTargetTable *table, const GemPlaces *places,
                        const GemPlugin *plugin, const GemSettings *settings, GemDesign *design)
{
    GemFeatures known = features_wanted(plugin, settings);
    const GemYaml *passes = settings->row->keys.passes;
    gem_drop_unknown(design, known);
    for (uint32_t i = 0; passes && i < passes->count; i++)
        gem_find_pass(passes->items[i]->text)->run(design);
    GemLack lack = gem_fit_design(design, known);
    if (!lack.feature)
        return;
    GemDiagnostic *error =
        gem_error_in(design->context, gem_position_place(design, lack.position), MSG_TARGET_REFUSES,
                     settings->row->name->text,
                     gem_format(design->context, "it has %s", gem_feature_name(lack.feature)));
    note_able_targets(error, table, places, design);
    gem_give_up(design->context);
}
