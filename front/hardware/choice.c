#include "front/hardware/choice.h"

#include "front/hardware/combine.h"
#include "front/hardware/coverage.h"
#include "front/hardware/mismatch.h"
#include "front/hardware/packing.h"
#include "front/hardware/show.h"
#include "front/hardware/unions.h"
#include "front/machine/integers.h"

enum { FEW_ARMS = 8 };

static GemNet build_chain(Machine *machine, const Combination *how, const GemNet *nets,
                          uint32_t count)
{
    GemNet chosen = nets[count - 1];
    for (uint32_t i = count - 1; i-- > 0;)
        chosen = gem_build_mux(builder_of(machine), how->controls[i], nets[i], chosen);
    return chosen;
}

static Value choose_among(Machine *machine, const Value *pairs, uint32_t count, Value *values,
                          GemNet *conditions)
{
    Combination how = {.build = build_chain, .controls = conditions, .first_operand = 1};
    uint32_t reachable = 0;
    for (const Value *pair = pairs; pair < pairs + (size_t)2 * count; pair += 2) {
        if (pair[0] == SKIPPED_ARM)
            continue;
        meet(machine, &how.control, pair[0], 0);
        conditions[reachable] = pack(machine, pair[0]);
        values[reachable++] = pair[1];
    }
    if (!reachable)
        FAIL(machine, MSG_NO_MATCH, "this value");
    return reachable == 1 ? values[0] : combine(machine, &how, values, reachable);
}

Value hardware_choose(Machine *machine, const Value *pairs, uint32_t count)
{
    if (count <= FEW_ARMS)
        return choose_among(machine, pairs, count, (Value[FEW_ARMS]){0}, (GemNet[FEW_ARMS]){0});
    Value *values = gem_alloc(machine->context, count, sizeof *values);
    GemNet *conditions = gem_alloc(machine->context, count, sizeof *conditions);
    Value chosen = choose_among(machine, pairs, count, values, conditions);
    gem_free(machine->context, values);
    gem_free(machine->context, conditions);
    return chosen;
}

static GemNet build_select(Machine *machine, const Combination *how, const GemNet *nets,
                           uint32_t count)
{
    GemNet index = how->controls[0];
    return index == GEM_NONE ? nets[0] : gem_build_select(builder_of(machine), index, nets, count);
}

static Value select_element(Machine *machine, Value array, Value index)
{
    GemNet net = pack(machine, index);
    Combination how = {
        .build = build_select, .controls = &net, .first_operand = 1, .needs_size = true};
    meet(machine, &how.control, index, 0);
    uint32_t count = part_count(machine, array);
    if (!count) {
        ShapeId element = value_shape(machine, array)->parts[0];
        require_sized(machine, element);
        return zeros_value(machine, element, how.control.stamp);
    }
    Value *elements = gem_alloc(machine->context, count, sizeof *elements);
    for (uint32_t i = 0; i < count; i++)
        elements[i] = part_of(machine, array, i);
    Value chosen = combine(machine, &how, elements, count);
    gem_free(machine->context, elements);
    return chosen;
}

Value hardware_index(Machine *machine, Value array, Value index)
{
    if (!is_int(index))
        return select_element(machine, array, index);
    uint32_t count = part_count(machine, array);
    if (index >= count)
        FAIL(machine, MSG_INDEX_OUT_OF_RANGE, int_text(machine, index), "an array", count,
             count == 1 ? "" : "s");
    return part_of(machine, array, (uint32_t)index);
}

static Value also_match(Machine *machine, Value so_far, Value subject, GemNet test)
{
    Meeting meeting = {0};
    meet(machine, &meeting, so_far, 0);
    meet(machine, &meeting, subject, 0);
    return bit_value(gem_build_gate(builder_of(machine), GEM_AND, net_of(so_far), test),
                     meeting.stamp);
}

static Value fit_pattern(Machine *machine, Value subject, ShapeId pattern)
{
    ShapeId shape = shape_unify(&machine->shapes, shape_of(machine, subject), pattern);
    if (shape == NO_SHAPE)
        FAIL(machine, MSG_PATTERN_SIZE, shape_at(&machine->shapes, pattern)->number,
             shape_text(machine, shape_of(machine, subject)));
    return refine(machine, subject, shape);
}

Value match_equal(Machine *machine, Value so_far, Value subject, Value constant)
{
    ShapeId shape = shape_of(machine, constant);
    subject = fit_pattern(machine, subject, shape);
    GemNet net = pack(machine, subject), wanted = pack(machine, constant);
    coverage_note_constant(machine, net, wanted);
    return also_match(machine, so_far, subject, nets_equal(machine, shape, net, wanted));
}

Value match_constructor(Machine *machine, Value so_far, Value subject, uint32_t constructor)
{
    const Shape *shape = value_shape(machine, subject);
    GemNet net = pack(machine, subject);
    coverage_note_constructor(machine, shape, net, constructor);
    return also_match(machine, so_far, subject, union_is(machine, shape, net, constructor));
}

Value match_length(Machine *machine, Value array, uint32_t length)
{
    return fit_pattern(machine, array, array_shape(&machine->shapes, HOLE_SHAPE, length));
}
