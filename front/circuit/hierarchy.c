/* An elaboration is remembered under its key: the routine, what its closure captured, its
 * parameter, the shapes and relative delays of its argument, and what its context offers. */
#include "front/circuit/hierarchy.h"

#include "front/circuit/attributes.h"
#include "front/circuit/black_box.h"
#include "front/circuit/context.h"
#include "front/circuit/passage.h"
#include "front/circuit/ports.h"
#include "front/hardware/annotation.h"
#include "front/hardware/meeting.h"
#include "front/hardware/names.h"
#include "front/hardware/packing.h"
#include "front/hardware/scopes.h"
#include "front/machine/compare.h"
#include "ir/lookup.h"

typedef struct Elaboration {
    const Routine *routine;
    uint32_t hash;
    /* Roots. The first two are lists; of the last two only shapes and delays matter. */
    uint32_t software, arguments, result;
    Passage delays; /* as its body saw them */
    ContextSignals offer;
    uint32_t module;
    ContextUse context;
} Elaboration;

/* One whose body is running, with what it must put back. */
typedef struct OpenModule {
    Elaboration elaboration;
    Passage given_delays;
    PortWalk inputs;
    const char *parameter_suffix;
    uint64_t first_ref, outer_watched_refs;
    uint32_t outer_owner, first_kept, call_site;
    GemString outer_scope;
    OpenContext context;
    bool is_reusable;
} OpenModule;

/* In proportion to their time, so that an endless loop of them is refused as soon as any other. */
enum { INSTANCE_STEPS = 400, MODULE_STEPS = 4000 };

typedef struct Hierarchy {
    Definitions definitions;
    GEM_VECTOR(Elaboration) elaborations;
    GemTable index;
    GEM_VECTOR(OpenModule) open;
    GEM_VECTOR(uint32_t) kept_instances;
    uint32_t owner_count;
    Elaboration model; /* of the black box that is about to be instantiated */
} Hierarchy;

static Hierarchy *hierarchy_of(Machine *machine)
{
    if (!machine->circuit->hierarchy)
        machine->circuit->hierarchy = GEM_NEW(machine->context, Hierarchy);
    return machine->circuit->hierarchy;
}

void hierarchy_touch_ref(Machine *machine, Value ref)
{
    Hierarchy *hierarchy = machine->circuit->hierarchy;
    for (uint32_t i = hierarchy->open.count; i-- > 0;) {
        OpenModule *open = &hierarchy->open.items[i];
        if (open->first_ref <= as_object(ref)->fields[1])
            break;
        open->is_reusable = false;
        machine_spend(machine, 1);
    }
}

static Value port_values(Machine *machine, const Routine *routine)
{
    Value values = NIL_VALUE;
    for (uint32_t i = routine->ports.count; i-- > 0;)
        values = new_cons(machine, machine->frame[routine->ports.items[i].at], values);
    return values;
}

static uint32_t parameter_register_count(const Routine *routine)
{
    return routine->parameter_count < 2 ? 0 : routine->spreads[0] ? routine->spreads[0] : 1;
}

static Value software_values(Machine *machine, const Routine *routine)
{
    Value values = NIL_VALUE;
    if (routine->capture_count)
        values = new_cons(machine, machine->frame[CLOSURE_REGISTER], values);
    for (uint32_t i = parameter_register_count(routine); i-- > 0;)
        values = new_cons(machine, machine->frame[FIRST_ARGUMENT + i], values);
    return values;
}

static bool same_shapes(Machine *machine, Value before, Value now)
{
    for (; now != NIL_VALUE; before = tail_of(before), now = tail_of(now))
        if (shape_of(machine, head_of(before)) != shape_of(machine, head_of(now)))
            return false;
    return true;
}

static uint32_t key_hash(Machine *machine, const Routine *routine, Value software, Value arguments)
{
    uint32_t hash = gem_hash_mix(value_hash(software), routine->id);
    for (; arguments != NIL_VALUE; arguments = tail_of(arguments))
        hash = gem_hash_mix(hash, shape_of(machine, head_of(arguments)));
    return hash;
}

static const Elaboration *find_elaboration(Machine *machine, const Elaboration *wanted,
                                           Value software, Value arguments, const Passage *delays)
{
    Hierarchy *hierarchy = hierarchy_of(machine);
    GemProbe probe = gem_table_probe(&hierarchy->index, wanted->hash);
    for (uint32_t at; gem_table_next(&hierarchy->index, &probe, &at);) {
        const Elaboration *known = &hierarchy->elaborations.items[at];
        if (known->routine == wanted->routine && known->offer == wanted->offer &&
            same_shapes(machine, machine->roots.items[known->arguments], arguments) &&
            passages_match(&known->delays, delays) &&
            values_identical(machine, machine->roots.items[known->software], software))
            return known;
    }
    return NULL;
}

/* A persistent module's records are always split: that reads better, and keeps a field that feeds
 * another through the instance from looking like a loop. */
static PortWalk walk_of(Machine *machine, const Routine *routine, PortVisitor *visit)
{
    PortWalk walk = port_walk(machine, routine->function, visit);
    walk.splits_records |= !routine->function->is_extern;
    return walk;
}

typedef struct ResultWalk {
    uint32_t instance, next_output;
} ResultWalk;

static Value take_result(PortWalk *walk, GemString name, Value part)
{
    (void)name;
    ResultWalk *results = walk->data;
    GemNet net =
        gem_build_result(builder_of(walk->machine), results->instance, results->next_output++);
    return unpack_like(walk->machine, part, net);
}

static PortWalk walk_arguments(Machine *machine, const Routine *routine, Value arguments)
{
    PortWalk walk = walk_of(machine, routine, add_driven_port);
    for (uint32_t i = 0; arguments != NIL_VALUE; arguments = tail_of(arguments))
        walk_parameter(&walk, routine->ports.items[i++].pattern, head_of(arguments));
    return walk;
}

/* `like` has the shape and the delays of the result. Releases `given`. */
static Value instantiate(Machine *machine, uint32_t index, ContextUse context, PortWalk *given,
                         Value like)
{
    Hierarchy *hierarchy = machine->circuit->hierarchy;
    const Definition *definition = &hierarchy->definitions.all.items[index];
    const GemModule *module = design_of(machine)->modules.items[index];
    GemNet *inputs = gem_alloc(machine->context, module->inputs.count, sizeof *inputs);
    for (uint32_t i = 0, first = connect_context(machine, context, inputs); i < given->ports.count;
         i++)
        inputs[first + i] = given->ports.items[i].net;
    ResultWalk results = {0};
    results.instance = gem_build_instance(builder_of(machine), index,
                                          instance_name(machine, definition->routine), inputs);
    gem_free(machine->context, inputs);
    release_ports(given);
    machine_spend(machine, INSTANCE_STEPS);
    if (definition->has_effects)
        GEM_PUSH(machine->context, hierarchy->kept_instances, results.instance);
    PortWalk walk = walk_of(machine, definition->routine, take_result);
    walk.data = &results;
    Value result = walk_result(&walk, like);
    offer_to_attributes(machine, GEM_SUBJECT_INSTANCE, results.instance, result);
    return result;
}

/* A model is only noted, for the black box that follows. Releases `delays`. */
static Value use_elaboration(Machine *machine, const Elaboration *elaboration, Value arguments,
                             Passage delays, uint32_t call_site)
{
    const Routine *routine = elaboration->routine;
    if (routine->function->is_extern) {
        machine->circuit->hierarchy->model = *elaboration;
        for (uint32_t i = 0; arguments != NIL_VALUE; arguments = tail_of(arguments))
            machine->frame[routine->ports.items[i++].at] = head_of(arguments);
        passage_release(machine, &delays);
        return UNIT_VALUE;
    }
    builder_of(machine)->position = call_site;
    PortWalk given = walk_arguments(machine, routine, arguments);
    Value like = pass_outwards(machine, &elaboration->delays, &delays,
                               machine->roots.items[elaboration->result], call_site);
    passage_release(machine, &delays);
    return instantiate(machine, elaboration->module, elaboration->context, &given, like);
}

static void open_module(Machine *machine, Elaboration elaboration, Passage delays)
{
    Hierarchy *hierarchy = machine->circuit->hierarchy;
    const Routine *routine = elaboration.routine;
    machine_spend(machine, MODULE_STEPS);
    OpenModule open = {
        .elaboration = elaboration,
        .given_delays = delays,
        .inputs = walk_of(machine, routine, add_input_port),
        .parameter_suffix = parameter_suffix(machine, machine->frame + FIRST_ARGUMENT,
                                             parameter_register_count(routine)),
        .first_ref = machine->ref_serial + 1,
        .outer_watched_refs = machine->watched_refs,
        .outer_owner = builder_of(machine)->owner,
        .first_kept = hierarchy->kept_instances.count,
        .call_site = blamed_site(machine),
        .outer_scope = machine->hardware->scope,
        .is_reusable = true,
    };
    machine->watched_refs = open.first_ref;
    builder_of(machine)->owner = ++hierarchy->owner_count;
    machine->hardware->scope = 0;
    machine->hardware->scope_is_unused = true;
    open.context = open_context(machine, elaboration.offer);
    for (uint32_t i = 0; i < routine->ports.count; i++) {
        RoutinePort port = routine->ports.items[i];
        Value given = pass_inwards(machine, &delays, &elaboration.delays, machine->frame[port.at]);
        machine->frame[port.at] = walk_parameter(&open.inputs, port.pattern, given);
    }
    GEM_PUSH(machine->context, hierarchy->open, open);
}

/* The outermost module is one already, and probing builds nothing that lasts. */
static bool is_inlined(const Machine *machine, const Routine *routine)
{
    return machine->hardware->probe || machine->is_in_bench ||
           (machine->frame == machine->stack + machine->global_count &&
            !routine->function->is_extern);
}

Value enter_module(Machine *machine, const Routine *routine)
{
    bool is_model = routine->function->is_extern;
    if (is_inlined(machine, routine))
        return is_model ? UNIT_VALUE : NO_VALUE;
    Value software = software_values(machine, routine), arguments = port_values(machine, routine);
    /* No enable reaches into the real module, so none may stop its model. */
    Elaboration elaboration = {routine, key_hash(machine, routine, software, arguments),
                               .offer = context_offer(machine, !is_model)};
    Passage delays = passage_of(machine, arguments);
    const Elaboration *known =
        find_elaboration(machine, &elaboration, software, arguments, &delays);
    if (known)
        return use_elaboration(machine, known, arguments, delays, blamed_site(machine));
    elaboration.delays = inner_passage(machine, &delays);
    elaboration.software = machine_keep(machine, software);
    elaboration.arguments = machine_keep(machine, arguments);
    open_module(machine, elaboration, delays);
    return NO_VALUE;
}

static GemModule *extract_with_kept(Machine *machine, GemOutline outline, uint32_t first_kept)
{
    Hierarchy *hierarchy = hierarchy_of(machine);
    outline.owner = builder_of(machine)->owner;
    outline.kept_instance_count = hierarchy->kept_instances.count - first_kept;
    if (outline.kept_instance_count)
        outline.kept_instances = hierarchy->kept_instances.items + first_kept;
    hierarchy->kept_instances.count = first_kept;
    return extract_module(machine, &outline);
}

static GemString name_of_open_module(Machine *machine, const Function *function)
{
    const char *text = function->name.symbol->text;
    if (function->is_extern)
        return intern_text(machine, gem_format(machine->context, "%s_model", text));
    GemString name = apply_module_attributes(machine, &machine->circuit->inner_attributes, NULL);
    return name ? name : intern_text(machine, text);
}

static void define_open_module(Machine *machine, OpenModule *open, Value result)
{
    Hierarchy *hierarchy = machine->circuit->hierarchy;
    const Routine *routine = open->elaboration.routine;
    PortWalk outputs = walk_of(machine, routine, add_driven_port);
    outputs.position = position_of(machine, routine->function->name.span);
    walk_result(&outputs, result);
    GemContextReads reads;
    GemOutline outline = {.name = name_of_open_module(machine, routine->function),
                          .position = outputs.position,
                          .inputs = open->inputs.ports.items,
                          .input_count = open->inputs.ports.count,
                          .outputs = outputs.ports.items,
                          .output_count = outputs.ports.count,
                          .context = open->context.ports,
                          .context_count = CONTEXT_SIGNAL_COUNT,
                          .context_reads = &reads};
    Definition definition = {routine, open->parameter_suffix,
                             size_suffix(machine, outline.inputs, outline.input_count),
                             .has_effects = hierarchy->kept_instances.count > open->first_kept};
    GemModule *module = extract_with_kept(machine, outline, open->first_kept);
    release_ports(&open->inputs);
    release_ports(&outputs);
    open->elaboration.context = close_context(machine, &open->context, reads);
    definition.context_suffix = context_suffix(machine, open->elaboration.context);
    definition.has_effects |= gem_has_own_effect(design_of(machine), module);
    open->elaboration.module = define_module(machine, &hierarchy->definitions, module, definition);
}

Value leave_module(Machine *machine, Value result)
{
    if (is_inlined(machine, current_site(machine)->routine))
        return result;
    Hierarchy *hierarchy = machine->circuit->hierarchy;
    OpenModule open = GEM_POP(hierarchy->open);
    define_open_module(machine, &open, result);
    Elaboration elaboration = open.elaboration;
    elaboration.result = machine_keep(machine, result);
    if (open.is_reusable) {
        gem_table_add(machine->context, &hierarchy->index, elaboration.hash,
                      hierarchy->elaborations.count);
        GEM_PUSH(machine->context, hierarchy->elaborations, elaboration);
    }
    machine->watched_refs = open.outer_watched_refs;
    builder_of(machine)->owner = open.outer_owner;
    machine->hardware->scope = open.outer_scope;
    return use_elaboration(machine, &elaboration, machine->roots.items[elaboration.arguments],
                           open.given_delays, open.call_site);
}

static bool acts_beyond_outputs(const GemModule *box)
{
    for (uint32_t i = 0; i < box->inputs.count; i++)
        if (box->inputs.items[i].role == GEM_PORT_PIN)
            return true;
    return !box->outputs.count;
}

Value instantiate_extern(Machine *machine, const Routine *routine, ShapeId result, Value parameters)
{
    ShapeId shape = shape_at(&machine->shapes, result)->untimed;
    Value moment = machine->frame[routine->moment_register];
    if (moment == NO_MOMENT)
        moment = own_stamp(machine, GRADE_LAX);
    Value like = timed_zeros(machine, shape, result, moment, true);
    if (machine->hardware->probe)
        return like;
    if (machine->is_in_bench)
        FAIL(machine, MSG_EXTERN_IN_BENCH);
    Hierarchy *hierarchy = hierarchy_of(machine);
    Elaboration model =
        routine->function->body ? hierarchy->model : (Elaboration){.module = GEM_NONE};
    StateUse *use = &model.context.state;
    *use = (StateUse){use->clock || model.context.ports ? GIVEN_TO_MODEL : UNUSED,
                      use->reset ? GIVEN_TO_MODEL : UNUSED};
    builder_of(machine)->position = blamed_site(machine);
    PortWalk given = walk_arguments(machine, routine, port_values(machine, routine));
    GemModule *box = new_black_box(machine, routine, &given, like, parameters, model.module);
    Definition definition = {.routine = routine, .has_effects = acts_beyond_outputs(box)};
    uint32_t index = define_module(machine, &hierarchy->definitions, box, definition);
    return instantiate(machine, index, model.context, &given, like);
}

uint32_t define_outermost(Machine *machine, GemOutline outline)
{
    GemModule *module = extract_with_kept(machine, outline, 0);
    Definitions *definitions = &machine->circuit->hierarchy->definitions;
    uint32_t index = define_module(machine, definitions, module, (Definition){0});
    name_definitions(machine, definitions);
    forget_scopes(machine);
    return index;
}
