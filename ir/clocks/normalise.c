/* Modules are taken children first, so an instance's clock inputs are known by their role. A module
 * whose clocks cannot be told by itself is left for its parents to inline, and only an outermost
 * module is ever at fault. So keeping a module changes no verdict. */
#include "ir/clocks/normalise.h"

#include "ir/build/extract.h"
#include "ir/build/inline.h"
#include "ir/clocks/editing.h"
#include "ir/clocks/ticks.h"
#include "ir/clocks/trace.h"
#include "ir/readers.h"

/* A copy of a module for a clock input that is inverted, or else absent. */
typedef struct Variant {
    uint32_t original, input;
    bool is_inverted;
    uint32_t copy;
} Variant;

typedef struct Normaliser {
    const GemClockJudge *judge;
    GemDesign *design;
    GEM_VECTOR(bool) must_be_inlined; /* for each module */
    GEM_VECTOR(Variant) variants;
} Normaliser;

/* One look at all the clocks of a module. */
typedef struct Survey {
    Normaliser *normaliser;
    GemModule *module;
    bool *inlines;      /* for each module: its instances here stand in the way */
    GemNets sources;    /* the inputs and black boxes' results that are clocks */
    bool is_obstructed; /* `inlines` has something */
    bool is_indirect;   /* some clock is not yet its own source */
    bool is_faulty;
    GemClockFault fault;
} Survey;

typedef struct Origin {
    GemBitOf at;
    const GemModule *module;
    uint32_t instance; /* of the module surveyed, if the origin lies within one; else GEM_NONE */
    bool is_in_model;
} Origin;

static Origin find_origin(const GemDesign *design, const GemModule *module, GemNet clock,
                          bool enters_models)
{
    GemTracer tracer = {design, module, .enters_models = enters_models};
    Origin origin = {.at = gem_trace(&tracer, (GemBitOf){.net = clock})};
    origin.module = tracer.module;
    origin.instance = tracer.path.count ? tracer.path.items[0].instance : GEM_NONE;
    for (uint32_t i = 0; i < tracer.path.count; i++) {
        GemDescent step = tracer.path.items[i];
        origin.is_in_model |= gem_child_of(design, step.parent, step.instance)->is_black_box;
    }
    GEM_RELEASE(design->context, tracer.path);
    return origin;
}

static const GemNode *node_of(Origin origin)
{
    return &origin.module->nodes.items[origin.at.net];
}

static bool is_source(Origin origin)
{
    const GemNode *node = node_of(origin);
    return node->op == GEM_RESULT || (node->op == GEM_INPUT && node->width == 1);
}

static void note_fault(Survey *survey, GemReading reading, Origin origin)
{
    GemDesign *design = survey->normaliser->design;
    if (survey->is_faulty)
        return;
    survey->is_faulty = true;
    survey->fault.kind = origin.is_in_model                 ? GEM_CLOCK_FROM_MODEL
                         : node_of(origin)->op == GEM_INPUT ? GEM_CLOCK_SHARES_PORT
                                                            : GEM_CLOCK_FROM_LOGIC;
    survey->fault.from = gem_end_of_net(design, origin.module, origin.at.net);
    survey->fault.to = gem_end_of_reading(design, survey->module, reading);
}

static void inline_instance(Survey *survey, uint32_t instance)
{
    survey->inlines[survey->module->instances.items[instance].module] = true;
    survey->is_obstructed = true;
}

/* In a test, the clock is whatever the models pass through, so that input must tick. */
static void survey_through_models(Survey *survey, GemReading reading)
{
    Origin origin = find_origin(survey->normaliser->design, survey->module, reading.net, true);
    if (!is_source(origin))
        note_fault(survey, reading, origin);
    else if (node_of(origin)->op == GEM_INPUT)
        GEM_PUSH(survey->normaliser->design->context, survey->sources, origin.at.net);
}

static bool is_direct(const GemModule *module, GemNet clock, GemNet source)
{
    const GemNode *node = &module->nodes.items[clock];
    return clock == source || (node->op == GEM_SLICE && node->a == source);
}

static void survey_own_clock(Survey *survey, GemReading reading)
{
    Origin origin = find_origin(survey->normaliser->design, survey->module, reading.net, false);
    bool may_be_absent =
        reading.reader == GEM_READER_CHECK || reading.reader == GEM_READER_INSTANCE;
    if (origin.instance != GEM_NONE) {
        inline_instance(survey, origin.instance);
    } else if (node_of(origin)->op == GEM_CONST && may_be_absent) {
        survey->is_indirect = true;
    } else {
        survey->is_indirect |= !is_direct(survey->module, reading.net, origin.at.net);
        if (node_of(origin)->op == GEM_RESULT)
            GEM_PUSH(survey->normaliser->design->context, survey->sources, origin.at.net);
        survey_through_models(survey, reading);
    }
}

/* A black box gets just what it is given, even an inverter, but its model may take that as a clock.
 */
static void survey_model(Survey *survey, uint32_t index)
{
    const GemDesign *design = survey->normaliser->design;
    const GemModule *box = gem_child_of(design, survey->module, index);
    const GemNet *lists = survey->module->lists.items;
    uint32_t first = survey->module->instances.items[index].inputs;
    for (uint32_t i = 0; box->has_model && i < box->inputs.count; i++)
        if (design->modules.items[box->model]->inputs.items[i].role == GEM_PORT_CLOCK)
            survey_through_models(
                survey, (GemReading){lists[first + i], GEM_READER_INSTANCE, index, GEM_USE_CLOCK});
}

static Survey survey_module(Normaliser *normaliser, GemModule *module)
{
    GemDesign *design = normaliser->design;
    Survey survey = {normaliser, module,
                     .inlines = gem_alloc(design->context, design->modules.count, sizeof(bool))};
    for (uint32_t i = 0; i < module->instances.count; i++)
        if (normaliser->must_be_inlined.items[module->instances.items[i].module])
            inline_instance(&survey, i);
    if (survey.is_obstructed)
        return survey;
    GEM_EACH_READING(at, design, module)
        if (at.reading.use == GEM_USE_CLOCK && !gem_goes_to_box(design, module, at.reading))
            survey_own_clock(&survey, at.reading);
    for (uint32_t i = 0; i < module->instances.count; i++)
        survey_model(&survey, i);
    return survey;
}

static void release_survey(Survey *survey)
{
    gem_free(survey->normaliser->design->context, survey->inlines);
    GEM_RELEASE(survey->normaliser->design->context, survey->sources);
}

/* With `chosen` null, every instance. Extraction has shown that there is no loop. */
static void inline_instances(Normaliser *normaliser, GemModule *module, const bool *chosen)
{
    GemModule inlined = gem_inline_some(&normaliser->judge->workshop, module, chosen);
    gem_module_clear(normaliser->design->context, module);
    *module = inlined;
    gem_sweep_logic(normaliser->design, module);
}

static void normalise_inner(Normaliser *normaliser, uint32_t index);

static uint32_t variant_of(Normaliser *normaliser, Variant wanted)
{
    GemContext *context = normaliser->design->context;
    for (uint32_t i = 0; i < normaliser->variants.count; i++) {
        Variant known = normaliser->variants.items[i];
        if (known.original == wanted.original && known.input == wanted.input &&
            known.is_inverted == wanted.is_inverted)
            return known.copy;
    }
    gem_check_stack(context);
    const GemWorkshop *workshop = &normaliser->judge->workshop;
    wanted.copy = gem_clone_module(workshop, wanted.original);
    GEM_PUSH(context, normaliser->must_be_inlined, false);
    GEM_PUSH(context, normaliser->variants, wanted);
    (wanted.is_inverted ? gem_invert_input : gem_remove_input)(
        workshop, normaliser->design->modules.items[wanted.copy], wanted.input);
    normalise_inner(normaliser, wanted.copy);
    return wanted.copy;
}

/* The builder's net for the source of one of the original module's clocks, or GEM_NONE if that is a
 * constant. An inverter on the way turns the edge in `flags` round. */
static GemNet rewired(GemRebuild *rebuild, GemNet clock, uint32_t *flags)
{
    if (clock == GEM_NONE)
        return GEM_NONE;
    Origin origin = find_origin(rebuild->builder->design, rebuild->source, clock, false);
    if (node_of(origin)->op == GEM_CONST) {
        *flags = 0;
        return GEM_NONE;
    }
    *flags ^= origin.at.is_inverted ? GEM_FALLING_EDGE : 0;
    gem_rebuild_at(rebuild, origin.at.net);
    return gem_build_slice(rebuild->builder, rebuild->map[origin.at.net], origin.at.bit, 1);
}

/* The last input goes first, so that removing one does not move those still to come. */
static void rewire_instance(Normaliser *normaliser, GemRebuild *rebuild, uint32_t index)
{
    const GemModule *source = rebuild->source;
    const GemModule *child = gem_child_of(normaliser->design, source, index);
    GemInstance *instance = &rebuild->builder->module.instances.items[index];
    for (uint32_t i = child->is_black_box ? 0 : child->inputs.count; i--;) {
        if (child->inputs.items[i].role != GEM_PORT_CLOCK)
            continue;
        uint32_t flags = 0;
        GemNet given = source->lists.items[source->instances.items[index].inputs + i];
        GemNet clock = rewired(rebuild, given, &flags);
        GemNet *slot = rebuild->builder->module.lists.items + instance->inputs + i;
        *slot = clock;
        if (clock == GEM_NONE)
            memmove(slot, slot + 1, (child->inputs.count - i - 1) * sizeof *slot);
        if (clock == GEM_NONE || flags)
            instance->module =
                variant_of(normaliser, (Variant){instance->module, i, flags != 0, 0});
    }
}

static void rewire(Normaliser *normaliser, GemModule *module)
{
    GemRebuild rebuild = gem_rebuild_begin(&normaliser->judge->workshop, module);
    gem_rebuild_rest(&rebuild);
    GemModule *copy = &rebuild.builder->module;
    for (uint32_t i = 0; i < module->registers.count; i++) {
        const GemRegister *reg = &module->registers.items[i];
        uint32_t flags = gem_register_flags(module, reg);
        GemNet clock = rewired(&rebuild, reg->clock, &flags), output = rebuild.map[reg->output];
        gem_register_at(copy, output)->clock = clock;
        gem_set_register_flags(copy, output, flags);
    }
    for (uint32_t i = 0; i < module->writes.count; i++)
        copy->writes.items[i].clock =
            rewired(&rebuild, module->writes.items[i].clock, &copy->writes.items[i].flags);
    for (uint32_t i = 0; i < module->checks.count; i++)
        copy->checks.items[i].clock =
            rewired(&rebuild, module->checks.items[i].clock, &copy->checks.items[i].flags);
    for (uint32_t i = 0; i < module->instances.count; i++)
        rewire_instance(normaliser, &rebuild, i);
    gem_commit(&rebuild, module);
}

/* Goes on until the module's clocks are sources, or one is at fault. */
static Survey straighten(Normaliser *normaliser, GemModule *module)
{
    for (;;) {
        Survey survey = survey_module(normaliser, module);
        if (survey.is_obstructed)
            inline_instances(normaliser, module, survey.inlines);
        else if (survey.is_indirect && !survey.is_faulty)
            rewire(normaliser, module);
        else
            return survey;
        release_survey(&survey);
    }
}

static void give_roles(const Survey *survey, bool is_outermost)
{
    GemModule *module = survey->module;
    for (uint32_t i = 0; i < survey->sources.count; i++) {
        GemNet source = survey->sources.items[i];
        GemPort *port = source < module->inputs.count ? &module->inputs.items[source] : NULL;
        if (port)
            *port = (GemPort){port->name, port->position, 0, GEM_PORT_CLOCK, 1, port->net};
        survey->normaliser->design->declares_clocks |= !port || (is_outermost && port->position);
    }
}

/* VHDL would have to copy such a clock through a signal, and so make it late. */
static bool exports_own_clock(const Survey *survey)
{
    const GemModule *module = survey->module;
    for (uint32_t i = 0; i < survey->sources.count; i++) {
        GemNet source = survey->sources.items[i];
        for (uint32_t j = 0; source >= module->inputs.count && j < module->outputs.count; j++) {
            GemBitOf output = {.net = module->outputs.items[j].net};
            if (module->nodes.items[source].width == 1 &&
                gem_trace_wiring(module, output).net == source)
                return true;
        }
    }
    return false;
}

static void normalise_inner(Normaliser *normaliser, uint32_t index)
{
    Survey survey = straighten(normaliser, normaliser->design->modules.items[index]);
    if (survey.is_faulty || exports_own_clock(&survey))
        normaliser->must_be_inlined.items[index] = true;
    else
        give_roles(&survey, false);
    release_survey(&survey);
}

static bool normalise_outermost(Normaliser *normaliser, uint32_t index)
{
    GemModule *module = normaliser->design->modules.items[index];
    Survey survey = straighten(normaliser, module);
    if (survey.is_faulty) {
        /* A constant from an instance may yet fold the logic away. */
        release_survey(&survey);
        inline_instances(normaliser, module, NULL);
        survey = straighten(normaliser, module);
    }
    if (survey.is_faulty) {
        normaliser->judge->report(normaliser->judge->data, &survey.fault);
    } else {
        GemModule before = gem_module_shell(normaliser->design->context, module);
        give_roles(&survey, true);
        gem_move_ticks(normaliser->design, index, &before);
        gem_module_clear(normaliser->design->context, &before);
    }
    release_survey(&survey);
    return !survey.is_faulty;
}

/* A copy keeps its original's name unless the design holds both. */
static void name_variants(const Normaliser *normaliser, GemModule *const *unordered)
{
    GemDesign *design = normaliser->design;
    for (uint32_t i = 0; i < normaliser->variants.count; i++) {
        Variant variant = normaliser->variants.items[i];
        bool has_original = false;
        for (uint32_t j = 0; variant.is_inverted && j <= design->top; j++)
            has_original |= design->modules.items[j] == unordered[variant.original];
        if (!has_original)
            continue;
        const char *name = gem_format(design->context, "%s_falling",
                                      gem_string(design, unordered[variant.original]->name));
        unordered[variant.copy]->name = gem_intern_string(design, name);
    }
}

static void finish_design(const Normaliser *normaliser)
{
    GemDesign *design = normaliser->design;
    GemModule **unordered = gem_alloc(design->context, design->modules.count, sizeof(GemModule *));
    memcpy(unordered, design->modules.items, design->modules.count * sizeof(GemModule *));
    gem_order_modules(design);
    name_variants(normaliser, unordered);
    gem_free(design->context, unordered);
}

bool gem_normalise_clocks(const GemClockJudge *judge)
{
    GemDesign *design = judge->workshop.design;
    Normaliser normaliser = {.judge = judge, .design = design};
    uint32_t count = design->modules.count;
    bool *stands_alone = gem_find_outermost(design, true);
    for (uint32_t i = 0; i < count; i++)
        GEM_PUSH(design->context, normaliser.must_be_inlined, false);
    bool is_sound = true;
    for (uint32_t i = 0; is_sound && i < count; i++) {
        GemModule *module = design->modules.items[i];
        if (stands_alone[i])
            is_sound = normalise_outermost(&normaliser, i);
        else if (!module->is_black_box)
            normalise_inner(&normaliser, i);
    }
    if (is_sound)
        finish_design(&normaliser);
    gem_free(design->context, stands_alone);
    GEM_RELEASE(design->context, normaliser.must_be_inlined);
    GEM_RELEASE(design->context, normaliser.variants);
    return is_sound;
}
