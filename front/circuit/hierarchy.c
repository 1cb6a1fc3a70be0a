/* An elaboration is remembered under its key: the routine, what its closure captured, its
 * parameter, and the shapes and relative delays of its argument. */
#include "front/circuit/hierarchy.h"

#include "front/circuit/black_box.h"
#include "front/circuit/passage.h"
#include "front/circuit/ports.h"
#include "front/hardware/annotation.h"
#include "front/hardware/meeting.h"
#include "front/hardware/names.h"
#include "front/hardware/packing.h"
#include "front/hardware/scopes.h"
#include "front/machine/compare.h"

typedef struct Elaboration {
    const Routine *routine;
    uint32_t hash;
    /* Roots. The first two are lists; of the last two only shapes and delays matter. */
    uint32_t software, arguments, result;
    Passage delays; /* as its body saw them */
    uint32_t module;
    StateUse state_use;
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
    StateUse outer_state_use;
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

static const Elaboration *find_elaboration(Machine *machine, const Routine *routine, uint32_t hash,
                                           Value software, Value arguments, const Passage *delays)
{
    Hierarchy *hierarchy = hierarchy_of(machine);
    GemProbe probe = gem_table_probe(&hierarchy->index, hash);
    for (uint32_t at; gem_table_next(&hierarchy->index, &probe, &at);) {
        const Elaboration *known = &hierarchy->elaborations.items[at];
        if (known->routine == routine &&
            same_shapes(machine, machine->roots.items[known->arguments], arguments) &&
            passages_match(&known->delays, delays) &&
            values_identical(machine, machine->roots.items[known->software], software))
            return known;
    }
    return NULL;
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

static PortWalk walk_arguments(Machine *machine, const Routine *routine, Value arguments,
                               bool splits)
{
    PortWalk walk = {.machine = machine, .splits_records = splits, .visit = add_driven_port};
    for (uint32_t i = 0; arguments != NIL_VALUE; arguments = tail_of(arguments))
        walk_parameter(&walk, routine->ports.items[i++].pattern, head_of(arguments));
    return walk;
}

/* `like` has the shape and the delays of the result. Releases `given`. */
static Value instantiate(Machine *machine, uint32_t index, PortWalk *given, Value like)
{
    Hierarchy *hierarchy = machine->circuit->hierarchy;
    const Definition *definition = &hierarchy->definitions.all.items[index];
    const GemModule *module = design_of(machine)->modules.items[index];
    GemNet *inputs = gem_alloc(machine->context, module->inputs.count, sizeof *inputs);
    for (uint32_t i = 0, next = 0; i < module->inputs.count; i++) {
        GemPortRole role = module->inputs.items[i].role;
        inputs[i] = role == GEM_PORT_CLOCK   ? GEM_CLOCK_NET
                    : role == GEM_PORT_RESET ? GEM_RESET_NET
                                             : given->ports.items[next++].net;
    }
    ResultWalk results = {0};
    results.instance = gem_build_instance(builder_of(machine), index,
                                          instance_name(machine, definition->routine), inputs);
    gem_free(machine->context, inputs);
    release_ports(given);
    machine_spend(machine, INSTANCE_STEPS);
    if (definition->has_effects)
        GEM_PUSH(machine->context, hierarchy->kept_instances, results.instance);
    PortWalk walk = {machine, given->splits_records, take_result, .data = &results};
    return walk_result(&walk, like);
}

/* A persistent module's records are always split: that reads better, and keeps a field that feeds
 * another through the instance from looking like a loop. */
static Value instantiate_elaborated(Machine *machine, const Elaboration *elaboration,
                                    Value arguments, Passage delays, uint32_t call_site)
{
    machine->circuit->state_use.clock |= elaboration->state_use.clock;
    machine->circuit->state_use.reset |= elaboration->state_use.reset;
    builder_of(machine)->position = call_site;
    PortWalk given = walk_arguments(machine, elaboration->routine, arguments, true);
    Value like = pass_outwards(machine, &elaboration->delays, &delays,
                               machine->roots.items[elaboration->result], call_site);
    passage_release(machine, &delays);
    return instantiate(machine, elaboration->module, &given, like);
}

static void open_module(Machine *machine, Elaboration elaboration, Passage delays)
{
    Hierarchy *hierarchy = machine->circuit->hierarchy;
    const Routine *routine = elaboration.routine;
    machine_spend(machine, MODULE_STEPS);
    OpenModule open = {
        .elaboration = elaboration,
        .given_delays = delays,
        .inputs = {.machine = machine, .splits_records = true, .visit = add_input_port},
        .parameter_suffix = parameter_suffix(machine, machine->frame + FIRST_ARGUMENT,
                                             parameter_register_count(routine)),
        .first_ref = machine->ref_serial + 1,
        .outer_watched_refs = machine->watched_refs,
        .outer_owner = builder_of(machine)->owner,
        .first_kept = hierarchy->kept_instances.count,
        .call_site = blamed_site(machine),
        .outer_scope = machine->hardware->scope,
        .outer_state_use = machine->circuit->state_use,
        .is_reusable = true,
    };
    machine->watched_refs = open.first_ref;
    builder_of(machine)->owner = ++hierarchy->owner_count;
    machine->hardware->scope = 0;
    machine->hardware->scope_is_unused = true;
    machine->circuit->state_use = (StateUse){0};
    for (uint32_t i = 0; i < routine->ports.count; i++) {
        RoutinePort port = routine->ports.items[i];
        Value given = pass_inwards(machine, &delays, &elaboration.delays, machine->frame[port.at]);
        machine->frame[port.at] = walk_parameter(&open.inputs, port.pattern, given);
    }
    GEM_PUSH(machine->context, hierarchy->open, open);
}

/* The outermost module is one already, and probing builds nothing that lasts. */
static bool is_inlined(const Machine *machine)
{
    return machine->hardware->probe || machine->frame == machine->stack + machine->global_count;
}

Value enter_module(Machine *machine, const Routine *routine)
{
    if (is_inlined(machine))
        return NO_VALUE;
    Value software = software_values(machine, routine), arguments = port_values(machine, routine);
    uint32_t hash = key_hash(machine, routine, software, arguments);
    Passage delays = passage_of(machine, arguments);
    const Elaboration *known =
        find_elaboration(machine, routine, hash, software, arguments, &delays);
    if (known)
        return instantiate_elaborated(machine, known, arguments, delays, blamed_site(machine));
    Elaboration elaboration = {
        .routine = routine, .hash = hash, .delays = inner_passage(machine, &delays)};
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

static uint32_t define_open_module(Machine *machine, OpenModule *open, Value result)
{
    Hierarchy *hierarchy = machine->circuit->hierarchy;
    const Routine *routine = open->elaboration.routine;
    Name name = routine->function->name;
    PortWalk outputs = {machine, true, add_driven_port,
                        .position = position_of(machine, name.span)};
    walk_result(&outputs, result);
    GemOutline outline = {.name = intern_text(machine, name.symbol->text),
                          .position = outputs.position,
                          .inputs = open->inputs.ports.items,
                          .input_count = open->inputs.ports.count,
                          .outputs = outputs.ports.items,
                          .output_count = outputs.ports.count};
    Definition definition = {routine, open->parameter_suffix,
                             size_suffix(machine, outline.inputs, outline.input_count),
                             hierarchy->kept_instances.count > open->first_kept};
    GemModule *module = extract_with_kept(machine, outline, open->first_kept);
    release_ports(&open->inputs);
    release_ports(&outputs);
    return define_module(machine, &hierarchy->definitions, module, definition);
}

Value leave_module(Machine *machine, Value result)
{
    if (is_inlined(machine))
        return result;
    Hierarchy *hierarchy = machine->circuit->hierarchy;
    OpenModule open = GEM_POP(hierarchy->open);
    Elaboration elaboration = open.elaboration;
    elaboration.module = define_open_module(machine, &open, result);
    elaboration.result = machine_keep(machine, result);
    elaboration.state_use = machine->circuit->state_use;
    if (open.is_reusable) {
        gem_table_add(machine->context, &hierarchy->index, elaboration.hash,
                      hierarchy->elaborations.count);
        GEM_PUSH(machine->context, hierarchy->elaborations, elaboration);
    }
    machine->watched_refs = open.outer_watched_refs;
    builder_of(machine)->owner = open.outer_owner;
    machine->hardware->scope = open.outer_scope;
    machine->circuit->state_use = open.outer_state_use;
    return instantiate_elaborated(machine, &elaboration,
                                  machine->roots.items[elaboration.arguments], open.given_delays,
                                  open.call_site);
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
    bool splits = machine->program->options->split_ports;
    builder_of(machine)->position = blamed_site(machine);
    PortWalk given = walk_arguments(machine, routine, port_values(machine, routine), splits);
    GemModule *module = new_black_box(machine, routine, &given, like, parameters);
    Definition definition = {.routine = routine, .has_effects = !module->outputs.count};
    uint32_t index =
        define_module(machine, &hierarchy_of(machine)->definitions, module, definition);
    return instantiate(machine, index, &given, like);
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
