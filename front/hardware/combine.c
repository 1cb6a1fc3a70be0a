#include "front/hardware/combine.h"

#include "front/hardware/layouts.h"
#include "front/hardware/names.h"
#include "front/hardware/packing.h"
#include "front/hardware/unsized.h"

/* The operands lie on the machine's spare stack, which may move. */
typedef struct Operands {
    uint32_t first, count;
    Stamp *own; /* of all the state that they make and no timed wire feeds, once there is some */
} Operands;

static Value operand_at(const Machine *machine, Operands operands, uint32_t index)
{
    return machine->hardware->spare_values.items[operands.first + index];
}

static Operands push_parts(Machine *machine, Operands operands, uint32_t part)
{
    Operands parts = {machine->hardware->spare_values.count, operands.count, operands.own};
    for (uint32_t i = 0; i < operands.count; i++) {
        Value value = part_of(machine, operand_at(machine, operands, i), part);
        GEM_PUSH(machine->context, machine->hardware->spare_values, value);
    }
    return parts;
}

static Stamp result_stamp(Machine *machine, const Combination *how, Operands operands)
{
    if (how->is_untimed)
        return UNTIMED;
    Meeting meeting = how->control;
    for (uint32_t i = 0; i < operands.count; i++)
        meet(machine, &meeting, operand_at(machine, operands, i), how->first_operand + i);
    if (how->is_state && meeting.stamp == UNTIMED && *operands.own == UNTIMED)
        *operands.own = own_stamp(machine, GRADE_LAX);
    Stamp stamp = meeting.stamp == UNTIMED ? *operands.own
                                           : later_stamp(machine, meeting.stamp, how->latency);
    return how->is_strict ? graded_stamp(machine, stamp, GRADE_STRICT) : stamp;
}

static bool result_is_uniform(const Machine *machine, const Combination *how, Operands operands)
{
    if (how->is_untimed || is_plain(how->control.stamp))
        return true;
    bool all_uniform = true;
    for (uint32_t i = 0; i < operands.count; i++) {
        Timing timing = timing_of(operand_at(machine, operands, i));
        if (is_uniform(timing) && is_plain(timing.latest))
            return true;
        all_uniform &= is_uniform(timing);
    }
    return all_uniform;
}

static GemNet build_net(Machine *machine, const Combination *how, Operands operands)
{
    uint32_t first = machine->hardware->spare_nets.count;
    for (uint32_t i = 0; i < operands.count; i++) {
        GemNet net = pack(machine, operand_at(machine, operands, i));
        GEM_PUSH(machine->context, machine->hardware->spare_nets, net);
    }
    machine->hardware->spare_nets.count = first;
    const GemNet *nets = machine->hardware->spare_nets.items + first;
    if (nets[0] == GEM_NONE)
        return GEM_NONE;
    checked_width(machine, gem_width(builder_of(machine), nets[0]));
    GemNet built = how->build(machine, how, nets, operands.count);
    if (how->is_state && !how->latency)
        GEM_PUSH(machine->context, machine->hardware->timeline->holders, built);
    return built;
}

/* A vector is one operation even when its bits have delays of their own. */
static Value combine_leaf(Machine *machine, const Combination *how, ShapeId shape,
                          Operands operands)
{
    if (!is_vector_shape(shape_at(&machine->shapes, shape)) ||
        result_is_uniform(machine, how, operands)) {
        Stamp stamp = result_stamp(machine, how, operands);
        Value result = unpack(machine, shape, build_net(machine, how, operands), stamp);
        if (how->is_state && is_kind(result, OBJECT_UNION))
            hint_type(machine, result);
        return result;
    }
    GemNet net = build_net(machine, how, operands);
    Object *bits = begin_compound(machine, shape);
    for (uint32_t i = 0; i < bits->count; i++) {
        Operands parts = push_parts(machine, operands, i);
        Stamp stamp = result_stamp(machine, how, parts);
        machine->hardware->spare_values.count = parts.first;
        set_part(bits, i, bit_value(net_slice(machine, net, i, 1), stamp));
    }
    Timing timing = *timing_slot(bits);
    return is_uniform(timing) ? vector_value(machine, net, timing.latest) : object_value(bits);
}

static Value finish_combination(Machine *machine, const Work *work, Value *operands, uint32_t count,
                                ShapeId shape)
{
    for (uint32_t i = 0; i < count; i++)
        operands[i] = refine(machine, operands[i], shape);
    return combine(machine, &work->how, operands, count);
}

static Value combine_later(Machine *machine, const Combination *how, ShapeId shape,
                           Operands operands)
{
    Stamp stamp = result_stamp(machine, how, operands);
    Work work = {.finish = finish_combination, .how = *how};
    work.how.is_untimed = true;
    return await_size(machine, &work, machine->hardware->spare_values.items + operands.first,
                      operands.count, shape, stamp);
}

static Value combine_shape(Machine *machine, const Combination *how, ShapeId id, Operands operands)
{
    machine_descend(machine);
    machine_spend(machine, (uint64_t)operands.count * 8);
    const Shape *shape = shape_at(&machine->shapes, id);
    if (id == NUMBER_SHAPE || (shape->kind == SHAPE_UNION && shape->has_numbers))
        return combine_later(machine, how, id, operands);
    if (how->needs_size && !shape->is_sized && !shape->has_numbers)
        require_sized(machine, id);
    if (is_signal_shape(shape))
        return combine_leaf(machine, how, id, operands);
    Object *compound = begin_compound(machine, id);
    for (uint32_t i = 0; i < compound->count; i++) {
        Operands parts = push_parts(machine, operands, i);
        set_part(compound, i, combine_shape(machine, how, part_shape(shape, i), parts));
        machine->hardware->spare_values.count = parts.first;
    }
    return object_value(compound);
}

Value combine(Machine *machine, const Combination *how, const Value *values, uint32_t count)
{
    Operands operands = {machine->hardware->spare_values.count, count, &(Stamp){UNTIMED}};
    for (uint32_t i = 0; i < count; i++)
        GEM_PUSH(machine->context, machine->hardware->spare_values, values[i]);
    ShapeId shape = unify_values(machine, machine->hardware->spare_values.items + operands.first,
                                 count, how->first_operand);
    const Shape *common = shape_at(&machine->shapes, shape);
    if (!common->has_values && !common->has_numbers)
        pack(machine, values[0]); /* which says why not */
    Value result = combine_shape(machine, how, shape, operands);
    machine->hardware->spare_values.count = operands.first;
    if (how->is_state)
        name_registers(machine, result);
    return result;
}
