/* The primitives of List and Array. */
#include "front/hardware/meeting.h"
#include "front/hardware/mismatch.h"
#include "front/hardware/packing.h"
#include "front/machine/integers.h"
#include "front/primitives/messages.h"
#include "front/primitives/primitives.h"

Value primitive_list_nth(Machine *machine, const Value *arguments)
{
    Value list = arguments[0];
    uint32_t passed = 0;
    for (; list != NIL_VALUE && passed != arguments[1]; passed++)
        list = tail_of(list);
    machine_spend(machine, passed);
    if (list == NIL_VALUE)
        FAIL(machine, MSG_INDEX_OUT_OF_RANGE, int_text(machine, arguments[1]), "a list", passed,
             passed == 1 ? "" : "s");
    return head_of(list);
}

Value primitive_list_check_count(Machine *machine, const Value *arguments)
{
    uint32_t length = 0;
    for (Value list = arguments[0]; list != NIL_VALUE && length != arguments[1];
         list = tail_of(list))
        length++;
    machine_spend(machine, length);
    if (length != arguments[1])
        FAIL(machine, MSG_RANGE_OUTSIDE, "0", int_text(machine, arguments[1]), "a list", length);
    return UNIT_VALUE;
}

Value primitive_array_length(Machine *machine, const Value *arguments)
{
    return part_count(machine, arguments[0]);
}

Value primitive_array_to_list(Machine *machine, const Value *arguments)
{
    uint32_t count = part_count(machine, arguments[0]);
    machine_spend(machine, (uint64_t)count * 8);
    Value list = NIL_VALUE;
    for (uint32_t i = 0; i < count; i++)
        list = new_cons(machine, part_of(machine, arguments[0], i), list);
    return reverse_in_place(list);
}

Value primitive_array_from_list(Machine *machine, const Value *arguments)
{
    return array_from_list(machine, arguments[0]);
}

static void copy_elements(Machine *machine, Object *to, uint32_t at, Value array, uint32_t from,
                          uint32_t count)
{
    machine_spend(machine, (uint64_t)count * 4);
    for (uint32_t i = 0; i < count; i++)
        set_element(machine, to, at + i, part_of(machine, array, from + i));
}

Value primitive_array_concat(Machine *machine, const Value *arguments)
{
    Value low = arguments[0], high = arguments[1];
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

Value primitive_array_slice(Machine *machine, const Value *arguments)
{
    Value from = arguments[0], count = arguments[1], array = arguments[2];
    uint32_t length = part_count(machine, array);
    if (from + count > length)
        FAIL(machine, MSG_RANGE_OUTSIDE, int_text(machine, from),
             int_text(machine, int_arithmetic(machine, INT_ADD, from, count)), "an array", length);
    if (is_wire(array))
        return vector_value(machine,
                            net_slice(machine, net_of(array), (uint32_t)from, (uint32_t)count),
                            stamp_of(array));
    ShapeId element = value_shape(machine, array)->parts[0];
    Object *part = begin_compound(machine, array_shape(&machine->shapes, element, (uint32_t)count));
    copy_elements(machine, part, 0, array, (uint32_t)from, (uint32_t)count);
    return object_value(part);
}
