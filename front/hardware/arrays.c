#include "front/hardware/arrays.h"

#include "front/hardware/mismatch.h"
#include "front/hardware/packing.h"
#include "front/hardware/show.h"
#include "front/machine/integers.h"

static void copy_elements(Machine *machine, Object *to, uint32_t at, Value array, uint32_t from,
                          uint32_t count)
{
    machine_spend(machine, (uint64_t)count * 4);
    for (uint32_t i = 0; i < count; i++)
        set_element(machine, to, at + i, part_of(machine, array, from + i));
}

Value array_part(Machine *machine, Value array, uint32_t from, uint32_t count)
{
    if (is_wire(array))
        return vector_value(machine, net_slice(machine, net_of(array), from, count),
                            stamp_of(array));
    ShapeId element = value_shape(machine, array)->parts[0];
    Object *part = begin_compound(machine, array_shape(&machine->shapes, element, count));
    copy_elements(machine, part, 0, array, from, count);
    return object_value(part);
}

Value array_concat(Machine *machine, Value low, Value high)
{
    uint32_t low_count = part_count(machine, low), high_count = part_count(machine, high);
    uint32_t count = checked_size(machine, (int64_t)low_count + high_count);
    if (is_wire(low) && is_wire(high) && stamp_of(low) == stamp_of(high))
        return vector_value(machine, net_join(machine, net_of(low), net_of(high)), stamp_of(low));
    ShapeId low_element = value_shape(machine, low)->parts[0],
            high_element = value_shape(machine, high)->parts[0];
    ShapeId element = shape_unify(&machine->shapes, low_element, high_element);
    if (element == NO_SHAPE)
        fail_on_elements(machine, low_element, high_element, low_count);
    Object *joined = begin_compound(machine, array_shape(&machine->shapes, element, count));
    copy_elements(machine, joined, 0, low, 0, low_count);
    copy_elements(machine, joined, low_count, high, 0, high_count);
    finish_array(machine, joined);
    return object_value(joined);
}

/* Generic code may well compute an empty slice, but `a[:3:4:]` is a slip. */
static bool is_computed(const Machine *machine)
{
    const CodeSite *site = current_site(machine);
    const Expr *slice = site ? site->expr : NULL;
    return !slice || slice->slice.high->tag != EXPR_INTEGER ||
           slice->slice.low->tag != EXPR_INTEGER;
}

Value hardware_slice(Machine *machine, Value array, Value high, Value low)
{
    uint32_t length = part_count(machine, array);
    int64_t from = clamped_int(low), end = (int64_t)clamped_int(high) + 1;
    if (from >= 0 && from < end && end <= length)
        return array_part(machine, array, (uint32_t)from, (uint32_t)(end - from));
    bool is_backwards = int_order(machine, high, low) < 0;
    if (is_backwards && from == end && from >= 0 && end <= length && is_computed(machine))
        return array_part(machine, array, (uint32_t)from, 0);
    if (is_backwards)
        FAIL(machine, MSG_SLICE_BACKWARDS, int_text(machine, high), int_text(machine, low));
    fail_on_index(machine, from < 0 ? low : high, "an array", length);
}

static Value as_vector(Value value)
{
    return tag_of(value) == TAG_BIT ? wire_value(TAG_WORD, net_of(value), stamp_of(value)) : value;
}

Value hardware_join(Machine *machine, Value high, Value low)
{
    return array_concat(machine, as_vector(low), as_vector(high));
}

Value hardware_update(Machine *machine, Value bundle, uint32_t index, Value field)
{
    const Shape *shape = value_shape(machine, bundle);
    ShapeId both = shape_unify(&machine->shapes, shape->parts[index], shape_of(machine, field));
    if (both == NO_SHAPE)
        FAIL(machine, MSG_FIELD_SIZE, labels_of(&machine->shapes, shape)->symbols[index]->text,
             shape_text(machine, shape->parts[index]),
             shape_text(machine, shape_of(machine, field)));
    Value *fields = gem_alloc(machine->context, shape->part_count, sizeof *fields);
    memcpy(fields, as_object(bundle)->fields, shape->part_count * sizeof *fields);
    fields[index] = refine(machine, field, both);
    machine_spend(machine, shape->part_count);
    Value updated = new_bundle(machine, shape->number, fields);
    gem_free(machine->context, fields);
    return updated;
}
