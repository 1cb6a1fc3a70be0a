#include "ir/features.h"

#include "ir/lookup.h"
#include "ir/readers.h"

uint32_t gem_first_feature(GemFeatures features)
{
    uint32_t number = 0;
    while (!(features >> number & 1))
        number++;
    return number;
}

const char *gem_feature_name(GemFeatures features)
{
    static const char *const names[GEM_FEATURE_COUNT] = {"division",
                                                         "an attribute",
                                                         "a two-way pin",
                                                         "a falling clock edge",
                                                         "an asynchronous reset",
                                                         "a synchroniser",
                                                         "a clock that comes from an extern module",
                                                         "a declared clock",
                                                         "a memory with lanes",
                                                         "a memory with several write ports",
                                                         "a check",
                                                         "a real, large or bit-vector parameter",
                                                         "a model of an extern module",
                                                         "a testcase with more than values"};
    return names[gem_first_feature(features)];
}

static void note(GemFeatureUses *uses, GemFeatures feature, bool is_used, GemPositionId position)
{
    if (GEM_LIKELY(!is_used) || uses->set & feature)
        return;
    uses->set |= feature;
    uses->first[gem_first_feature(feature)] = position;
}

static void note_edge(GemFeatureUses *uses, const GemModule *module, GemNet clock, uint32_t flags,
                      GemPositionId position)
{
    bool is_derived = clock != GEM_NONE && clock >= module->inputs.count;
    note(uses, GEM_FEATURE_DERIVED_CLOCKS, is_derived, position);
    note(uses, GEM_FEATURE_FALLING_EDGES, flags & GEM_FALLING_EDGE, position);
    note(uses, GEM_FEATURE_ASYNC_RESETS, flags & GEM_ASYNC_RESET, position);
    note(uses, GEM_FEATURE_SYNCHRONISERS, flags & GEM_SYNCHRONISER, position);
}

static void find_in_state(const GemDesign *design, const GemModule *module, GemFeatureUses *uses)
{
    for (uint32_t i = 0; i < module->registers.count; i++) {
        const GemRegister *reg = &module->registers.items[i];
        note_edge(uses, module, reg->clock, gem_register_flags(module, reg),
                  module->positions[reg->output]);
    }
    for (uint32_t i = 0; i < module->writes.count; i++) {
        const GemWrite *write = &module->writes.items[i];
        note_edge(uses, module, write->clock, write->flags, write->position);
        note(uses, GEM_FEATURE_LANES, gem_lane_count(module, write) > 1, write->position);
        note(uses, GEM_FEATURE_WRITE_PORTS, i && write[-1].memory == write->memory,
             write->position);
    }
    for (uint32_t i = 0; i < module->checks.count; i++) {
        const GemCheck *check = &module->checks.items[i];
        note_edge(uses, module, check->clock, check->flags, check->position);
        note(uses, GEM_FEATURE_CHECKS, true, check->position);
    }
    GEM_EACH_READING_BY(at, design, module, GEM_READER_INSTANCE, 0, module->instances.count)
        if (at.reading.use == GEM_USE_CLOCK)
            note_edge(uses, module, at.reading.net, 0,
                      module->instances.items[at.reading.index].position);
}

static void find_in_interface(const GemModule *module, GemFeatureUses *uses)
{
    for (uint32_t i = 0; i < module->inputs.count; i++)
        note(uses, GEM_FEATURE_PINS, module->inputs.items[i].role == GEM_PORT_PIN,
             module->inputs.items[i].position);
    for (uint32_t i = 0; i < module->parameters.count; i++)
        note(uses, GEM_FEATURE_WIDE_PARAMETERS,
             gem_parameter_kind(&module->parameters.items[i]) > GEM_PARAMETER_TEXT,
             module->position);
    for (uint32_t i = 0; i < module->kept.count; i++)
        note(uses, GEM_FEATURE_ATTRIBUTES,
             module->nodes.items[module->kept.items[i]].op != GEM_DRIVE,
             module->positions[module->kept.items[i]]);
    note(uses, GEM_FEATURE_ATTRIBUTES, module->attributes.count, module->position);
    note(uses, GEM_FEATURE_MODELS, module->has_model, module->position);
}

static void find_in_operations(const GemModule *module, GemFeatureUses *uses)
{
    for (GemNet net = 0; net < module->nodes.count; net++) {
        GemFeatures feature = gem_feature_of_operation(module->nodes.items[net].op);
        if (feature)
            note(uses, feature, true, module->positions[net]);
    }
}

void gem_find_features(const GemDesign *design, const GemModule *module, GemFeatureUses *uses)
{
    find_in_interface(module, uses);
    find_in_state(design, module, uses);
    find_in_operations(module, uses);
}

GemFeatures gem_features_beyond_operations(const GemDesign *design)
{
    GemFeatureUses uses = {0};
    note(&uses, GEM_FEATURE_DECLARED_CLOCKS, design->declares_clocks, 0);
    for (uint32_t i = 0; i < design->test_details.count; i++)
        note(&uses, GEM_FEATURE_TEST_DETAILS, gem_has_detail(design->test_details.items[i]), 0);
    for (uint32_t i = 0; i < design->modules.count; i++) {
        find_in_interface(design->modules.items[i], &uses);
        find_in_state(design, design->modules.items[i], &uses);
    }
    return uses.set;
}

GemFeatures gem_design_features(const GemDesign *design)
{
    if (design->is_version_1)
        return 0;
    GemFeatureUses uses = {.set = gem_features_beyond_operations(design)};
    for (uint32_t i = 0; i < design->modules.count; i++)
        find_in_operations(design->modules.items[i], &uses);
    return uses.set;
}
