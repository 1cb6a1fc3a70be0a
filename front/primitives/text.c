/* The primitives of Core and String. */
#include "front/primitives/text.h"

#include "front/hardware/mismatch.h"
#include "front/hardware/show.h"
#include "front/machine/failure.h"
#include "front/machine/integers.h"
#include "front/primitives/messages.h"
#include "front/primitives/primitives.h"
#include "ir/support/buffer.h"
#include "ir/support/files.h"

/* Steps to charge for a system call. */
enum { SYSTEM_STEPS = 1000 };

Value primitive_print(Machine *machine, const Value *arguments)
{
    GemText text = as_string(arguments[0]);
    machine_spend(machine, SYSTEM_STEPS + text.length);
    if (!machine->hardware->probe) {
        gem_put_bytes(machine->printed, text.bytes, text.length);
        gem_buffer_flush(machine->printed);
    }
    return UNIT_VALUE;
}

GemText read_data(Machine *machine, Value name)
{
    GemText path = as_string(name), contents;
    machine_spend(machine, (uint64_t)10 * SYSTEM_STEPS);
    const char *fault =
        strlen(path.bytes) != path.length
            ? "a path cannot hold a zero byte"
            : program_read_file(machine->program, blamed_span(machine), path.bytes, &contents);
    if (fault)
        FAIL(machine, MSG_CANNOT_READ_DATA, value_summary(machine, name), fault);
    return contents;
}

static Value read_file(Machine *machine, Value name, bool is_text)
{
    GemText contents = read_data(machine, name);
    GemText decoded = is_text ? gem_decode_text(machine->context, contents) : contents;
    Value text = new_string(machine, decoded.bytes, decoded.length);
    gem_free(machine->context, (void *)contents.bytes);
    return text;
}

Value primitive_read(Machine *machine, const Value *arguments)
{
    return read_file(machine, arguments[0], false);
}

Value primitive_read_text(Machine *machine, const Value *arguments)
{
    return read_file(machine, arguments[0], true);
}

Value primitive_fail(Machine *machine, const Value *arguments)
{
    FAIL(machine, MSG_FAILED, as_string(arguments[0]).bytes);
}

Value primitive_string_size(Machine *machine, const Value *arguments)
{
    (void)machine;
    return as_object(arguments[0])->count;
}

Value primitive_string_substring(Machine *machine, const Value *arguments)
{
    GemText text = as_string(arguments[0]);
    Value from = arguments[1], to = arguments[2];
    if (from > to || to > text.length)
        FAIL(machine, MSG_RANGE_OUTSIDE, int_text(machine, from), int_text(machine, to), "a string",
             (unsigned)text.length);
    return new_string(machine, text.bytes + from, to - from);
}

Value primitive_string_concat(Machine *machine, const Value *arguments)
{
    size_t length = 0;
    machine_spend(machine, (uint64_t)4 * list_length(machine, arguments[0]));
    for (Value rest = arguments[0]; rest != NIL_VALUE; rest = tail_of(rest))
        length += as_string(head_of(rest)).length;
    Value joined = new_string(machine, NULL, length);
    char *to = (char *)as_object(joined)->fields;
    for (Value rest = arguments[0]; rest != NIL_VALUE; rest = tail_of(rest)) {
        GemText piece = as_string(head_of(rest));
        memcpy(to, piece.bytes, piece.length);
        to += piece.length;
    }
    return joined;
}

Value primitive_string_split(Machine *machine, const Value *arguments)
{
    GemText text = as_string(arguments[0]), delimiter = as_string(arguments[1]);
    if (!delimiter.length)
        FAIL(machine, MSG_BAD_ARGUMENT, "String.split", "\"\" as its delimiter",
             "`String.explode` splits into bytes");
    Value pieces = NIL_VALUE;
    size_t start = 0;
    for (size_t at = 0; at + delimiter.length <= text.length; at++) {
        if (text.bytes[at] != delimiter.bytes[0])
            continue;
        machine_spend(machine, 8 + delimiter.length / 16);
        if (memcmp(text.bytes + at, delimiter.bytes, delimiter.length) != 0)
            continue;
        pieces = new_cons(machine, new_string(machine, text.bytes + start, at - start), pieces);
        start = at + delimiter.length;
        at = start - 1;
    }
    machine_spend(machine, text.length / 2);
    return reverse_in_place(
        new_cons(machine, new_string(machine, text.bytes + start, text.length - start), pieces));
}

Value primitive_string_code(Machine *machine, const Value *arguments)
{
    GemText text = as_string(arguments[0]);
    if (arguments[1] >= text.length)
        fail_on_index(machine, arguments[1], "a string", (uint32_t)text.length);
    return (unsigned char)text.bytes[arguments[1]];
}

Value primitive_string_from_code(Machine *machine, const Value *arguments)
{
    if (arguments[0] > UINT8_MAX)
        FAIL(machine, MSG_BAD_ARGUMENT, "String.fromCode", int_text(machine, arguments[0]),
             "a byte is from 0 to 255");
    char byte = (char)arguments[0];
    return new_string(machine, &byte, 1);
}
