#include "front/hardware/probe.h"

#include "front/hardware/annotation.h"
#include "front/hardware/values.h"

Probe *probe_start(Machine *machine)
{
    Probe *probe = GEM_NEW(machine->context, Probe);
    *probe = (Probe){.machine = machine, .suspect = -1, .culprit = -1};
    return machine->hardware->probe = probe;
}

static bool is_settled(const Machine *machine, ProbedInput input)
{
    return shape_at(&machine->shapes, input.shape)->is_sized &&
           (input.annotation != NO_SHAPE || !machine->code.has_delayed_parameters);
}

static Value new_placeholder(Machine *machine, ShapeId shape, int32_t input)
{
    Object *placeholder = new_object(machine, OBJECT_PENDING, shape, 1);
    placeholder->fields[0] = int_value(input);
    *timing_slot(placeholder) = (Timing){.is_loose = true};
    return object_value(placeholder);
}

Value build_records(Machine *machine, ShapeId id, MakeLeaf *make_leaf)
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
    Probe *probe = machine->hardware->probe;
    if (probe->next_input == probe->inputs.count) {
        GEM_PUSH(machine->context, probe->inputs, (ProbedInput){shape, NO_SHAPE});
        probe->unsettled_count += !is_settled(machine, GEM_LAST(probe->inputs));
    }
    uint32_t number = probe->next_input++;
    return new_placeholder(machine, probe->inputs.items[number].shape, (int32_t)number);
}

static Value zeros_leaf(Machine *machine, ShapeId shape)
{
    (void)shape;
    ProbedInput input =
        machine->hardware->probe->inputs.items[machine->hardware->probe->next_input++];
    ShapeId annotation = input.annotation == NO_SHAPE ? HOLE_SHAPE : input.annotation;
    return timed_zeros(machine, input.shape, annotation, FIXED_ORIGIN, true);
}

Value probe_inputs(Machine *machine, ShapeId shape, bool as_zeros)
{
    machine->hardware->probe->next_input = 0;
    return build_records(machine, shape, as_zeros ? zeros_leaf : input_leaf);
}

static void learn(Machine *machine, int32_t number, ProbedInput learned)
{
    Probe *probe = machine->hardware->probe;
    ProbedInput *input = &probe->inputs.items[number];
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
    ProbedInput input = machine->hardware->probe->inputs.items[number];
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
    } else if (number >= 0 &&
               machine->hardware->probe->inputs.items[number].annotation == NO_SHAPE) {
        ShapeId delayed =
            delayed_shape(machine, id, delay < INT32_MAX ? (int32_t)delay : INT32_MAX);
        learn(machine, number,
              (ProbedInput){machine->hardware->probe->inputs.items[number].shape, delayed});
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
    GEM_PUSH(machine->context, machine->hardware->probe->trail, root);
}

void probe_suspect(Machine *machine, Value value)
{
    if (machine->hardware->probe)
        machine->hardware->probe->suspect = input_number(value);
}

void probe_stall(Machine *machine, Value cause)
{
    Probe *probe = machine->hardware->probe;
    if (!probe)
        FAIL(machine, MSG_SIZE_UNKNOWN, "this value");
    if (machine->pc && machine->pc->op == OP_BIND && cause == NO_VALUE)
        probe->culprit = probe->suspect;
    probe->has_stalled = true;
    gem_give_up(machine->context);
}
