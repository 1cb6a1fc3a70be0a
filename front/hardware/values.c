#include "front/hardware/values.h"

#include "front/hardware/mismatch.h"
#include "front/hardware/packing.h"
#include "front/hardware/probe.h"
#include "front/hardware/unions.h"
#include "front/hardware/unsized.h"

#include <inttypes.h>

Value vector_value(Machine *machine, GemNet net, Stamp stamp)
{
    if (net != GEM_NONE)
        return wire_value(TAG_WORD, net, stamp);
    return object_value(begin_compound(machine, array_shape(&machine->shapes, BIT_SHAPE, 0)));
}

static GEM_NOINLINE ShapeId find_bundle_shape(Machine *machine, LabelsId labels,
                                              const Value *fields)
{
    uint32_t count = machine->shapes.labels.items[labels].count;
    uint32_t first = machine->hardware->spare_nets.count;
    for (uint32_t i = 0; i < count; i++)
        GEM_PUSH(machine->context, machine->hardware->spare_nets, shape_of(machine, fields[i]));
    ShapeId shape = shape_intern(&machine->shapes, SHAPE_RECORD, labels,
                                 count ? machine->hardware->spare_nets.items + first : NULL, count);
    machine->hardware->spare_nets.count = first;
    machine->shapes.labels.items[labels].latest_shape = shape;
    return shape;
}

Value new_bundle(Machine *machine, LabelsId labels, const Value *fields)
{
    uint32_t count = machine->shapes.labels.items[labels].count;
    ShapeId guess = machine->shapes.labels.items[labels].latest_shape;
    const ShapeId *guessed_parts = shape_at(&machine->shapes, guess)->parts;
    bool is_right = guess != HOLE_SHAPE;
    Object *bundle = new_object(machine, OBJECT_BUNDLE, guess, count);
    Timing timing = {0};
    for (uint32_t i = 0; i < count; i++) {
        bundle->fields[i] = fields[i];
        timing = timing_join(timing, timing_of(fields[i]));
        is_right = is_right && guessed_parts[i] == shape_of(machine, fields[i]);
    }
    *timing_slot(bundle) = timing;
    if (!is_right)
        bundle->detail = find_bundle_shape(machine, labels, fields);
    return object_value(bundle);
}

Value empty_bundle(Machine *machine)
{
    if (GEM_UNLIKELY(machine->hardware->empty_bundle == NO_VALUE)) {
        Value made =
            new_bundle(machine, labels_intern(&machine->shapes, NULL, 0), &(Value){NO_VALUE});
        Object *kept = gem_arena_copy(machine->context, as_object(made),
                                      object_words(OBJECT_BUNDLE, 0) * sizeof(Value));
        kept->is_static = true;
        machine->hardware->empty_bundle = object_value(kept);
    }
    return machine->hardware->empty_bundle;
}

uint32_t checked_size(Machine *machine, int64_t size)
{
    if (size == SIZE_OF_NUMBER)
        require_sized(machine, NUMBER_SHAPE);
    if (size < 0)
        FAIL(machine, MSG_NEGATIVE_SIZE, -size);
    if ((uint64_t)size > machine->limits.array_size)
        FAIL_AT_LIMIT(machine, "--max-array-size", MSG_ARRAY_TOO_LARGE, size,
                      machine->limits.array_size);
    return (uint32_t)size;
}

Object *begin_compound(Machine *machine, ShapeId shape_id)
{
    const Shape *shape = shape_at(&machine->shapes, shape_id);
    bool is_array = shape->kind == SHAPE_ARRAY;
    uint32_t count = is_array ? shape->number : shape->part_count;
    if (count == UNKNOWN_SIZE)
        probe_stall(machine, NO_VALUE);
    machine_spend(machine, (uint64_t)count * 4);
    Object *compound =
        new_object(machine, is_array ? OBJECT_ARRAY : OBJECT_BUNDLE, shape_id, count);
    memset(compound->fields, 0, ((size_t)count + 1) * sizeof(Value));
    return compound;
}

Value begin_array(Machine *machine, uint32_t size)
{
    return object_value(begin_compound(machine, array_shape(&machine->shapes, HOLE_SHAPE, size)));
}

Value fit_element(Machine *machine, Object *array, uint32_t index, Value element)
{
    ShapeId before = shape_at(&machine->shapes, array->detail)->parts[0];
    ShapeId shape = shape_unify(&machine->shapes, before, shape_of(machine, element));
    if (shape == NO_SHAPE)
        fail_on_elements(machine, before, shape_of(machine, element), index);
    array->detail = array_shape(&machine->shapes, shape, array->count);
    if (shape != before && shape_at(&machine->shapes, before)->has_numbers)
        for (uint32_t i = 0; i < index; i++)
            array->fields[i] = refine(machine, array->fields[i], shape);
    return value_shape(machine, element)->has_numbers ? refine(machine, element, shape) : element;
}

void finish_array(Machine *machine, Object *array)
{
    ShapeId element = shape_at(&machine->shapes, array->detail)->parts[0];
    const Shape *shape = shape_at(&machine->shapes, element);
    /* Only a union or an inner array can have had a hole. */
    if (shape->has_unions || shape->has_sizes)
        for (uint32_t i = 0; i < array->count; i++)
            array->fields[i] = refine(machine, array->fields[i], element);
}

Value array_from_list(Machine *machine, Value list)
{
    Object *array =
        as_object(begin_array(machine, checked_size(machine, list_length(machine, list))));
    for (uint32_t i = 0; list != NIL_VALUE; list = tail_of(list))
        set_element(machine, array, i++, head_of(list));
    finish_array(machine, array);
    return object_value(array);
}

uint32_t part_count(Machine *machine, Value compound)
{
    if (tag_of(compound) == TAG_WORD)
        return gem_width(builder_of(machine), net_of(compound));
    if (as_object(compound)->kind == OBJECT_UNSIZED)
        require_no_unsized(machine, compound);
    if (!is_kind(compound, OBJECT_PENDING))
        return as_object(compound)->count;
    uint32_t size = value_shape(machine, compound)->number;
    if (size == UNKNOWN_SIZE)
        probe_stall(machine, compound);
    return size;
}

Value part_of(Machine *machine, Value compound, uint32_t index)
{
    if (tag_of(compound) == TAG_WORD)
        return bit_value(gem_build_slice(builder_of(machine), net_of(compound), index, 1),
                         stamp_of(compound));
    if (is_kind(compound, OBJECT_PENDING))
        return probe_placeholder(machine, value_shape(machine, compound)->parts[0]);
    Value part = as_object(compound)->fields[index];
    if (part == NO_VALUE) {
        GemDiagnostic *error = ERROR_HERE(machine, MSG_ELEMENT_NOT_MADE, index);
        gem_note(error, GEM_NO_SPAN,
                 "`gen` makes elements in rising order; for feedback, use `val rec`");
        fail_with(machine, error);
    }
    return part;
}

Value refine(Machine *machine, Value value, ShapeId shape_id)
{
    if (shape_of(machine, value) == shape_id)
        return value;
    machine_descend(machine);
    if (is_kind(value, OBJECT_PENDING))
        return probe_learn_shape(machine, value, shape_id);
    if (is_kind(value, OBJECT_UNSIZED))
        return refine_unsized(machine, value, shape_id);
    if (is_kind(value, OBJECT_UNION))
        return refine_union(machine, value, shape_id);
    const Shape *shape = shape_at(&machine->shapes, shape_id);
    Object *refined = begin_compound(machine, shape_id);
    for (uint32_t i = 0; i < refined->count; i++)
        set_part(refined, i, refine(machine, part_of(machine, value, i), part_shape(shape, i)));
    return object_value(refined);
}

ShapeId unify_values(Machine *machine, Value *values, uint32_t count, uint32_t first_operand)
{
    ShapeId first = shape_of(machine, values[0]), common = first;
    bool differ = false;
    for (uint32_t i = 1; i < count; i++) {
        ShapeId next = shape_of(machine, values[i]);
        if (next == first)
            continue;
        ShapeId both = shape_unify(&machine->shapes, common, next);
        if (both == NO_SHAPE)
            fail_on_shapes(machine, common, first_operand, next, first_operand + i);
        common = both;
        differ = true;
    }
    for (uint32_t i = 0; differ && i < count; i++)
        values[i] = refine(machine, values[i], common);
    return common;
}
