/* The primitives of Int and Real. They need no maths library, whose results vary by machine. */
#include "front/hardware/show.h"
#include "front/machine/failure.h"
#include "front/primitives/messages.h"
#include "front/primitives/primitives.h"
#include "ir/support/bits.h"

#include <ctype.h>

enum { FORMAT_STEPS = 100 };

Value primitive_int_to_string(Machine *machine, const Value *arguments)
{
    char text[NUMBER_TEXT_SIZE];
    machine_spend(machine, FORMAT_STEPS);
    format_int(text, as_int(arguments[0]));
    return new_string(machine, text, strlen(text));
}

/* Skips a prefix for the base, if there is one. */
static uint32_t take_base(const char **digits, const char *end)
{
    const char *at = *digits;
    if (end - at < 3 || at[0] != '0')
        return 10;
    int letter = tolower((unsigned char)at[1]);
    uint32_t base = letter == 'x' ? 16 : letter == 'o' ? 8 : letter == 'b' ? 2 : 10;
    *digits += base == 10 ? 0 : 2;
    return base;
}

Value primitive_int_from_string(Machine *machine, const Value *arguments)
{
    GemText text = as_string(arguments[0]);
    const char *at = text.bytes, *end = at + text.length;
    machine_spend(machine, 4 * text.length);
    while (at < end && isspace((unsigned char)*at))
        at++;
    while (at < end && isspace((unsigned char)end[-1]))
        end--;
    bool is_negative = *at == '~' || *at == '-';
    at += at < end && (is_negative || *at == '+');
    uint32_t base = take_base(&at, end);
    uint64_t magnitude = 0;
    GemParsed parsed = gem_bits_parse(&magnitude, 32, at, (size_t)(end - at), base);
    if (parsed != GEM_PARSED || magnitude > (uint64_t)INT32_MAX + is_negative)
        FAIL(machine, MSG_BAD_ARGUMENT, "Int.fromString", value_summary(machine, arguments[0]),
             parsed == GEM_NOT_DIGITS ? "it is not a whole number" : "it would overflow an `int`");
    return (uint32_t)(is_negative ? 0 - magnitude : magnitude);
}

Value primitive_int_and(Machine *machine, const Value *arguments)
{
    (void)machine;
    return arguments[0] & arguments[1];
}

Value primitive_int_or(Machine *machine, const Value *arguments)
{
    (void)machine;
    return arguments[0] | arguments[1];
}

Value primitive_int_xor(Machine *machine, const Value *arguments)
{
    (void)machine;
    return arguments[0] ^ arguments[1];
}

static uint32_t shift_amount(Machine *machine, Value amount)
{
    if (as_int(amount) < 0)
        FAIL(machine, MSG_NEGATIVE_AMOUNT, "shift", -(int64_t)as_int(amount));
    return gem_lesser((uint32_t)amount, 32);
}

Value primitive_int_shift_left(Machine *machine, const Value *arguments)
{
    return (uint32_t)(arguments[0] << shift_amount(machine, arguments[1]));
}

Value primitive_int_shift_right(Machine *machine, const Value *arguments)
{
    return (uint32_t)((uint64_t)(int64_t)as_int(arguments[0]) >>
                      shift_amount(machine, arguments[1]));
}

/* The greatest whole number not above it, while that is near the range of an int. */
static int64_t floor_of(Machine *machine, Value value)
{
    double real = as_real(value);
    if (!(real > 2.0 * INT32_MIN && real < 2.0 * INT32_MAX))
        FAIL(machine, MSG_OVERFLOW, value_summary(machine, value));
    int64_t whole = (int64_t)real;
    return whole - ((double)whole > real);
}

static Value checked_int(Machine *machine, int64_t whole)
{
    if (whole != (int32_t)whole)
        FAIL(machine, MSG_OVERFLOW, number_text(machine, whole));
    return int_value((int32_t)whole);
}

Value primitive_real_floor(Machine *machine, const Value *arguments)
{
    return checked_int(machine, floor_of(machine, arguments[0]));
}

Value primitive_real_ceil(Machine *machine, const Value *arguments)
{
    int64_t below = floor_of(machine, arguments[0]);
    return checked_int(machine, below + ((double)below < as_real(arguments[0])));
}

Value primitive_real_round(Machine *machine, const Value *arguments)
{
    int64_t below = floor_of(machine, arguments[0]);
    double real = as_real(arguments[0]), halfway = (double)below + 0.5;
    return checked_int(machine, below + (real > halfway || (real == halfway && below % 2)));
}

Value primitive_real_from_int(Machine *machine, const Value *arguments)
{
    (void)machine;
    return real_value(as_int(arguments[0]));
}

Value primitive_real_to_string(Machine *machine, const Value *arguments)
{
    char text[NUMBER_TEXT_SIZE];
    machine_spend(machine, (uint64_t)4 * FORMAT_STEPS);
    format_real(text, as_real(arguments[0]));
    return new_string(machine, text, strlen(text));
}
