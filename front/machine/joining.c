#include "front/machine/joining.h"

static Value joined_string(Machine *machine, GemText first, GemText second)
{
    Value joined = new_string(machine, NULL, first.length + second.length);
    char *bytes = (char *)as_object(joined)->fields;
    memcpy(bytes, first.bytes, first.length);
    memcpy(bytes + first.length, second.bytes, second.length);
    return joined;
}

Value joined_sequence(Machine *machine, Value first, Value second)
{
    if (is_kind(first, OBJECT_STRING))
        return joined_string(machine, as_string(first), as_string(second));
    Value joined = second;
    for (Value *end = &joined; first != NIL_VALUE; first = tail_of(first)) {
        machine_spend(machine, 2);
        *end = new_cons(machine, head_of(first), second);
        end = &as_object(*end)->fields[1];
    }
    return joined;
}

Value updated_record(Machine *machine, Value record, uint32_t index, Value field)
{
    const Object *original = as_object(record);
    machine_spend(machine, original->count);
    Object *copy = new_object(machine, OBJECT_RECORD, original->detail, original->count);
    memcpy(copy->fields, original->fields, original->count * sizeof(Value));
    copy->fields[index] = field;
    return object_value(copy);
}
