/* The primitives of List and Array. */
#include "front/hardware/arrays.h"
#include "front/hardware/mismatch.h"
#include "front/hardware/values.h"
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
        fail_on_index(machine, arguments[1], "a list", passed);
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

Value primitive_array_concat(Machine *machine, const Value *arguments)
{
    return array_concat(machine, arguments[0], arguments[1]);
}

Value primitive_array_slice(Machine *machine, const Value *arguments)
{
    Value from = arguments[0], count = arguments[1], array = arguments[2];
    uint32_t length = part_count(machine, array);
    if (from + count > length)
        FAIL(machine, MSG_RANGE_OUTSIDE, int_text(machine, from),
             int_text(machine, int_arithmetic(machine, INT_ADD, from, count)), "an array", length);
    return array_part(machine, array, (uint32_t)from, (uint32_t)count);
}
