/* The primitives of BitArray and HW. */
#include "front/circuit/align.h"
#include "front/circuit/state.h"
#include "front/hardware/meeting.h"
#include "front/hardware/operators.h"
#include "front/hardware/packing.h"
#include "front/hardware/probe.h"
#include "front/hardware/show.h"
#include "front/machine/integers.h"
#include "front/primitives/messages.h"
#include "front/primitives/primitives.h"

static Value extend(Machine *machine, const Value *arguments, bool is_signed)
{
    uint32_t width = checked_size(machine, small_int(machine, arguments[0], "a size"));
    Value vector = arguments[1];
    if (width < part_count(machine, vector))
        FAIL(machine, MSG_BAD_ARGUMENT,
             gem_format(machine->context, "BitArray.%sExtend <:%u:>", is_signed ? "sign" : "zero",
                        width),
             shape_text(machine, shape_of(machine, vector)),
             "it is wider already; `Array.slice` cuts");
    GemNet net = pack(machine, vector);
    net = net == GEM_NONE || !is_signed
              ? net_pad(machine, net, width)
              : gem_build_extend(builder_of(machine), net, checked_width(machine, width), true);
    return vector_value(machine, net, sole_stamp(machine, vector));
}

Value primitive_zero_extend(Machine *machine, const Value *arguments)
{
    return extend(machine, arguments, false);
}

Value primitive_sign_extend(Machine *machine, const Value *arguments)
{
    return extend(machine, arguments, true);
}

Value primitive_less_signed(Machine *machine, const Value *arguments)
{
    return hardware_less(machine, GEM_SLT, arguments[0], arguments[1]);
}

/* Gives each bit of `bits` from `at` on the delay that it has in `value`. Returns where it ended.
 */
static uint32_t spread_bits(Machine *machine, Object *bits, uint32_t at, Value value, GemNet packed)
{
    machine_descend(machine);
    if (!is_uniform(timing_of(value))) {
        for (uint32_t i = 0; i < part_count(machine, value); i++)
            at = spread_bits(machine, bits, at, part_of(machine, value, i), packed);
        return at;
    }
    for (uint32_t end = at + value_shape(machine, value)->width; at < end; at++)
        set_part(bits, at, bit_value(net_slice(machine, packed, at, 1), timing_of(value).latest));
    return at;
}

/* Packing only groups wires, so each keeps its own delay. */
Value primitive_to_bits(Machine *machine, const Value *arguments)
{
    Value value = arguments[0];
    require_sized(machine, shape_of(machine, value));
    GemNet net = pack(machine, value);
    if (is_uniform(timing_of(value)))
        return vector_value(machine, net, timing_of(value).latest);
    Object *bits = begin_compound(
        machine, array_shape(&machine->shapes, BIT_SHAPE, value_shape(machine, value)->width));
    spread_bits(machine, bits, 0, value, net);
    return object_value(bits);
}

static Value gather_bits(Machine *machine, ShapeId id, Value bits, uint32_t from)
{
    machine_descend(machine);
    const Shape *shape = shape_at(&machine->shapes, id);
    Value own = primitive_array_slice(machine, (Value[]){from, shape->width, bits});
    if (is_uniform(timing_of(own)) || shape->kind == SHAPE_UNION)
        return unpack(machine, id, pack(machine, own), sole_stamp(machine, own));
    Object *compound = begin_compound(machine, id);
    for (uint32_t i = 0; i < compound->count; i++) {
        set_part(compound, i, gather_bits(machine, part_shape(shape, i), bits, from));
        from += shape_width(machine, part_shape(shape, i));
    }
    return object_value(compound);
}

Value primitive_from_bits(Machine *machine, const Value *arguments)
{
    ShapeId shape = shape_of(machine, arguments[0]);
    require_sized(machine, shape);
    uint32_t width = checked_width(machine, shape_width(machine, shape));
    ShapeId packed = array_shape(&machine->shapes, BIT_SHAPE, width);
    if (is_kind(arguments[1], OBJECT_UNSIZED))
        return gather_bits(machine, shape, refine(machine, arguments[1], packed), 0);
    if (part_count(machine, arguments[1]) != width)
        FAIL(machine, MSG_WRONG_SIZE, shape_text(machine, packed),
             shape_text(machine, shape_of(machine, arguments[1])));
    return gather_bits(machine, shape, arguments[1], 0);
}

Value primitive_zeros(Machine *machine, const Value *arguments)
{
    require_sized(machine, shape_of(machine, arguments[0]));
    return zeros_value(machine, shape_of(machine, arguments[0]), UNTIMED);
}

Value primitive_dff(Machine *machine, const Value *arguments)
{
    return delay_value(machine, arguments[0], 1);
}

Value primitive_delay(Machine *machine, const Value *arguments)
{
    int32_t cycles = small_int(machine, arguments[0], "a delay");
    if (cycles < 0)
        FAIL(machine, MSG_NEGATIVE_AMOUNT, "delay", -(int64_t)cycles);
    return delay_value(machine, arguments[1], (uint32_t)cycles);
}

Value primitive_align(Machine *machine, const Value *arguments)
{
    if (machine->hardware->probe)
        machine->hardware->probe->has_guessed_delays = true;
    return align_value(machine, arguments[0]);
}

Value primitive_untimed(Machine *machine, const Value *arguments)
{
    return untimed_value(machine, arguments[0]);
}

Value primitive_at_own_delay(Machine *machine, const Value *arguments)
{
    return with_stamp(machine, arguments[0], own_stamp(machine, GRADE_STRICT));
}

/* 0 if the first suits any delay; else ~1 unless the second counts from the same origin. */
Value primitive_cycles_between(Machine *machine, const Value *arguments)
{
    Time from = time_of(machine, sole_stamp(machine, arguments[0]));
    Time to = time_of(machine, sole_stamp(machine, arguments[1]));
    if (from.origin == UNTIMED)
        return int_value(0);
    return int_from_int64(machine, from.origin == to.origin ? to.cycles - from.cycles : -1);
}
