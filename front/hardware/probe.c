#include "front/hardware/probe.h"

#include "front/eval/show.h"
#include "front/hardware/annotation.h"
#include "front/hardware/ports.h"
#include "front/hardware/static_shape.h"
#include "front/hardware/values.h"

/* A part of the argument that is not a record. */
typedef struct Input {
    ShapeId shape;
    ShapeId annotation; /* the first that it met in a header, for its delays; or NO_SHAPE */
} Input;

typedef struct Probe {
    Machine *machine;
    GEM_VECTOR(Input) inputs;
    uint32_t unsettled_count;
    uint32_t next_input; /* while the argument is being built */
    int32_t suspect, culprit;
    GEM_VECTOR(uint32_t) trail; /* roots, in pairs: a ref and what it held */
    Value callee, argument;
    Activation resume;
    bool has_learned, has_stalled;
} Probe;

static int32_t input_number(Value value)
{
    return is_kind(value, OBJECT_PENDING) ? as_int(as_object(value)->fields[0]) : -1;
}

static bool is_settled(const Machine *machine, Input input)
{
    return shape_at(&machine->shapes, input.shape)->is_sized &&
           (input.annotation != NO_SHAPE || !machine->has_delayed_parameters);
}

static Value new_placeholder(Machine *machine, ShapeId shape, int32_t input)
{
    Object *placeholder = new_object(machine, OBJECT_PENDING, shape, 1);
    placeholder->fields[0] = int_value(input);
    *timing_slot(placeholder) = (Timing){.is_loose = true};
    return object_value(placeholder);
}

typedef Value MakeLeaf(Machine *machine, ShapeId shape);

/* Records must be real, since the interpreter takes their fields without looking. */
static Value build_records(Machine *machine, ShapeId id, MakeLeaf *make_leaf)
{
    const Shape *shape = shape_at(&machine->shapes, id);
    if (shape->kind != SHAPE_RECORD)
        return make_leaf(machine, id);
    machine_descend(machine);
    Value *fields = gem_alloc(machine->context, shape->part_count, sizeof *fields);
    for (uint32_t i = 0; i < shape->part_count; i++)
        fields[i] = build_records(machine, shape->parts[i], make_leaf);
    Value record = new_bundle(machine, shape->number, fields);
    gem_free(machine->context, fields);
    return record;
}

static Value anonymous_leaf(Machine *machine, ShapeId shape)
{
    return new_placeholder(machine, shape, -1);
}

Value probe_placeholder(Machine *machine, ShapeId shape)
{
    return build_records(machine, shape, anonymous_leaf);
}

static Value input_leaf(Machine *machine, ShapeId shape)
{
    Probe *probe = machine->probe;
    if (probe->next_input == probe->inputs.count) {
        GEM_PUSH(machine->context, probe->inputs, (Input){shape, NO_SHAPE});
        probe->unsettled_count += !is_settled(machine, GEM_LAST(probe->inputs));
    }
    uint32_t number = probe->next_input++;
    return new_placeholder(machine, probe->inputs.items[number].shape, (int32_t)number);
}

static Value zeros_leaf(Machine *machine, ShapeId shape)
{
    (void)shape;
    Input input = machine->probe->inputs.items[machine->probe->next_input++];
    ShapeId annotation = input.annotation == NO_SHAPE ? HOLE_SHAPE : input.annotation;
    return timed_zeros(machine, input.shape, annotation, moment_of(UNTIMED + 1), true);
}

static Value build_argument(Machine *machine, ShapeId shape, MakeLeaf *make_leaf)
{
    machine->probe->next_input = 0;
    return build_records(machine, shape, make_leaf);
}

static void learn(Machine *machine, int32_t number, Input learned)
{
    Probe *probe = machine->probe;
    Input *input = &probe->inputs.items[number];
    probe->unsettled_count -= is_settled(machine, learned) - is_settled(machine, *input);
    probe->has_learned |= learned.shape != input->shape;
    *input = learned;
    if (!probe->unsettled_count)
        probe_stall(machine, NO_VALUE);
}

Value probe_learn_shape(Machine *machine, Value placeholder, ShapeId shape)
{
    int32_t number = input_number(placeholder);
    if (number < 0)
        return probe_placeholder(machine, shape);
    Input input = machine->probe->inputs.items[number];
    input.shape = shape_unify(&machine->shapes, input.shape, shape);
    /* If two uses disagree, the first stands and the real run reports the second. */
    if (input.shape != NO_SHAPE)
        learn(machine, number, input);
    return new_placeholder(machine, shape, number);
}

static void learn_delays(Machine *machine, Value value, ShapeId id, int64_t delay)
{
    machine_descend(machine);
    const Shape *annotation = shape_at(&machine->shapes, id);
    int32_t number = input_number(value);
    if (annotation->kind == SHAPE_DELAYED) {
        learn_delays(machine, value, annotation->parts[0], delay + annotation->number);
    } else if (is_kind(value, OBJECT_BUNDLE)) {
        for (uint32_t i = 0; i < as_object(value)->count; i++)
            learn_delays(machine, as_object(value)->fields[i],
                         id == HOLE_SHAPE ? id : annotation->parts[i], delay);
    } else if (number >= 0 && machine->probe->inputs.items[number].annotation == NO_SHAPE) {
        ShapeId delayed =
            delayed_shape(machine, id, delay < INT32_MAX ? (int32_t)delay : INT32_MAX);
        learn(machine, number, (Input){machine->probe->inputs.items[number].shape, delayed});
    }
}

void probe_learn_delays(Machine *machine, Value value, ShapeId annotation)
{
    learn_delays(machine, value, annotation, 0);
}

void probe_touch_ref(Machine *machine, Value ref)
{
    if (machine->pc->op != OP_ASSIGN)
        return;
    uint32_t root = machine_keep(machine, ref);
    machine_keep(machine, as_object(ref)->fields[0]);
    GEM_PUSH(machine->context, machine->probe->trail, root);
}

static void undo_assignments(Machine *machine)
{
    while (machine->probe->trail.count) {
        const Value *pair = machine->roots.items + GEM_POP(machine->probe->trail);
        as_object(pair[0])->fields[0] = pair[1];
    }
}

void probe_suspect(Machine *machine, Value value)
{
    if (machine->probe)
        machine->probe->suspect = input_number(value);
}

void probe_stall(Machine *machine, Value cause)
{
    Probe *probe = machine->probe;
    if (!probe)
        FAIL(machine, MSG_SIZE_UNKNOWN, "this value");
    if (machine->pc && machine->pc->op == OP_BIND && cause == NO_VALUE)
        probe->culprit = probe->suspect;
    probe->has_stalled = true;
    gem_give_up(machine->context);
}

/* Skips the innermost piece of work whose result a placeholder can stand for. */
static bool skip_stalled_work(Machine *machine)
{
    machine->spare_values.count = machine->spare_nets.count = 0;
    machine->coverage = NULL;
    for (Activation at = current_activation(machine); at.pc;
         at = caller_of(at), machine->depth_left++) {
        const Expr *expr = machine->sites.items[at.pc->site].expr;
        if (!expr ||
            (expr->kind != KIND_HARDWARE && type_view(machine->context, expr->type).tag != TYPE_SW))
            continue;
        bool is_vague = false;
        ShapeId shape = shape_from_type(machine, expr->type, &is_vague);
        if (is_vague)
            continue;
        at.frame[at.pc->a] = probe_placeholder(machine, shape);
        machine->probe->resume = (Activation){at.pc + 1, at.frame};
        return true;
    }
    return false;
}

static void start_or_resume(void *data)
{
    Probe *probe = data;
    if (probe->resume.pc)
        interpret(probe->machine, probe->resume.pc, probe->resume.frame);
    else
        machine_apply(probe->machine, probe->callee, probe->argument);
}

static void run_once(Machine *machine)
{
    Probe *probe = machine->probe;
    probe->resume = (Activation){0};
    machine->watched_refs = machine->ref_serial + 1;
    do {
        probe->has_stalled = false;
        if (!gem_try(machine->context, start_or_resume, probe) && !probe->has_stalled)
            gem_stop(machine->context, machine->context->stop);
    } while (probe->has_stalled && probe->unsettled_count && skip_stalled_work(machine));
    machine->spare_values.count = machine->spare_nets.count = 0;
    machine->coverage = NULL;
    machine->pc = NULL;
    machine->watched_refs = 0;
    undo_assignments(machine);
}

/* The smallest named part of the parameter that holds input `number`. */
static const Pattern *pattern_of_input(Machine *machine, const Pattern *pattern, Value argument,
                                       int32_t number)
{
    machine_descend(machine);
    if (!is_kind(argument, OBJECT_BUNDLE))
        return input_number(argument) == number ? pattern : NULL;
    const Pattern *bare = without_annotations(pattern);
    Labels labels = *labels_of(&machine->shapes, value_shape(machine, argument));
    for (uint32_t i = 0; i < labels.count; i++) {
        const Pattern *part = pattern;
        uint32_t at = i;
        if (bare->tag == PATTERN_RECORD) {
            part = bare->record.fields.items[i];
            at = labels_find(labels.symbols, labels.count, bare->record.labels.items[i].symbol);
        }
        const Pattern *found =
            pattern_of_input(machine, part, as_object(argument)->fields[at], number);
        if (found)
            return found;
    }
    return NULL;
}

static _Noreturn void fail_on_input(Machine *machine, Value module, int32_t number)
{
    const Pattern *parameter = module_parameter(machine, module);
    const Pattern *pattern = without_annotations(
        parameter ? pattern_of_input(machine, parameter, machine->probe->argument, number) : NULL);
    const char *name =
        pattern && pattern->tag == PATTERN_NAME ? pattern->variable.name.symbol->text : "data";
    ShapeId shape = machine->probe->inputs.items[number].shape;
    bool is_written = pattern && !gem_source_at(machine->context, pattern->span.start)->is_library;
    GemSpan span = is_written ? pattern->span : machine->origin;
    GemDiagnostic *error = gem_error(machine->context, span, MSG_INPUT_UNKNOWN, name);
    if (shape != HOLE_SHAPE)
        gem_label(error, span, "%s", shape_text(machine, shape));
    gem_note(error, GEM_NO_SPAN,
             "ports need fixed sizes: annotate it, as in `(%s: bit[8])`, or apply "
             "this module from one that does",
             name);
    fail_with(machine, error);
}

static bool is_sized_input(const Machine *machine, int32_t number)
{
    return shape_at(&machine->shapes, machine->probe->inputs.items[number].shape)->is_sized;
}

static int32_t unsized_input(const Machine *machine)
{
    const Probe *probe = machine->probe;
    if (probe->culprit >= 0 && !is_sized_input(machine, probe->culprit))
        return probe->culprit;
    for (int32_t i = 0; i < (int32_t)probe->inputs.count; i++)
        if (!is_sized_input(machine, i))
            return i;
    return -1;
}

static bool has_hole(Machine *machine, ShapeId id)
{
    machine_descend(machine);
    const Shape *shape = shape_at(&machine->shapes, id);
    for (uint32_t i = 0; !shape->is_sized && i < shape->part_count; i++)
        if (has_hole(machine, shape->parts[i]))
            return true;
    return id == HOLE_SHAPE;
}

/* A hole may be a record whose fields the program takes, so no placeholder can stand for it. */
static bool can_probe(Machine *machine, bool is_vague)
{
    Probe *probe = machine->probe;
    for (uint32_t i = 0; is_vague && probe->culprit < 0 && i < probe->inputs.count; i++)
        if (has_hole(machine, probe->inputs.items[i].shape))
            probe->culprit = (int32_t)i;
    return probe->culprit < 0;
}

Value probe_argument(Machine *machine, uint32_t root, ShapeId known, bool is_vague)
{
    Probe *probe = GEM_NEW(machine->context, Probe);
    *probe = (Probe){.machine = machine, .suspect = -1, .culprit = -1};
    machine->probe = probe;
    StateUse state_use = machine->state_use;
    probe->argument = build_argument(machine, known, input_leaf);
    for (probe->has_learned = can_probe(machine, is_vague);
         probe->has_learned && probe->unsettled_count;) {
        probe->has_learned = false;
        probe->callee = machine->roots.items[root];
        run_once(machine);
        machine->scope = 0;
        probe->argument = build_argument(machine, known, input_leaf);
    }
    if (unsized_input(machine) >= 0)
        fail_on_input(machine, machine->roots.items[root], unsized_input(machine));
    Value argument = build_argument(machine, known, zeros_leaf);
    machine->state_use = state_use;
    machine->probe = NULL;
    return argument;
}
