/* The primitives of Int and Real. They need no maths library, whose results vary by machine. */
#include "front/hardware/show.h"
#include "front/machine/failure.h"
#include "front/machine/integers.h"
#include "front/primitives/messages.h"
#include "front/primitives/primitives.h"
#include "front/types/literal.h"
#include "ir/support/bits.h"

#include <ctype.h>

enum { FORMAT_STEPS = 100 };

static Value digits_of(Machine *machine, Value number, int base)
{
    char *digits = int_digits(machine, number, base);
    Value text = new_string(machine, digits, strlen(digits));
    gem_free(machine->context, digits);
    return text;
}

Value primitive_int_to_string(Machine *machine, const Value *arguments)
{
    return digits_of(machine, arguments[0], 10);
}

Value primitive_int_to_hex(Machine *machine, const Value *arguments)
{
    return digits_of(machine, arguments[0], 16);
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
    Value number;
    if (!int_from_digits(machine, (GemText){at, (size_t)(end - at)}, base, &number))
        FAIL(machine, MSG_BAD_ARGUMENT, "Int.fromString", value_summary(machine, arguments[0]),
             "it is not a whole number");
    return is_negative ? int_arithmetic(machine, INT_SUBTRACT, 0, number) : number;
}

static Value bitwise(Machine *machine, IntOp op, const Value *arguments, Value if_small)
{
    return is_small(arguments[0] | arguments[1])
               ? if_small
               : int_arithmetic(machine, op, arguments[0], arguments[1]);
}

Value primitive_int_and(Machine *machine, const Value *arguments)
{
    return bitwise(machine, INT_AND, arguments, arguments[0] & arguments[1]);
}

Value primitive_int_or(Machine *machine, const Value *arguments)
{
    return bitwise(machine, INT_OR, arguments, arguments[0] | arguments[1]);
}

Value primitive_int_xor(Machine *machine, const Value *arguments)
{
    return bitwise(machine, INT_XOR, arguments, arguments[0] ^ arguments[1]);
}

/* Only the low 32 bits stay, as a signed number. */
Value primitive_int_shift_left(Machine *machine, const Value *arguments)
{
    if (int_is_negative(arguments[1]))
        FAIL(machine, MSG_NEGATIVE_SHIFT, int_text(machine, arguments[1]));
    uint64_t scratch;
    Integer parts = int_parts(arguments[0], &scratch);
    uint64_t low = literal_low_word(&parts);
    return (uint32_t)(low << gem_lesser((uint32_t)clamped_int(arguments[1]), 32));
}

Value primitive_int_shift_right(Machine *machine, const Value *arguments)
{
    return int_arithmetic(machine, INT_SHIFT_RIGHT, arguments[0], arguments[1]);
}

Value primitive_int_length(Machine *machine, const Value *arguments)
{
    (void)machine;
    return int_length(arguments[0]);
}

/* From 2^52 up, every real is whole. */
static bool may_have_fraction(double real)
{
    return real > -0x1p52 && real < 0x1p52;
}

static Value large_int(Machine *machine, Value value)
{
    double real = as_real(value);
    uint64_t bits;
    memcpy(&bits, &real, sizeof bits);
    int32_t exponent = (int32_t)(bits >> DOUBLE_FRACTION_BITS) & DOUBLE_TOP_EXPONENT;
    if (exponent == DOUBLE_TOP_EXPONENT)
        FAIL(machine, MSG_OVERFLOW, value_summary(machine, value));
    uint64_t significand =
        (bits & gem_low_mask(DOUBLE_FRACTION_BITS)) | (uint64_t)1 << DOUBLE_FRACTION_BITS;
    return int_arithmetic(machine, INT_SHIFT_LEFT,
                          int_from_parts(machine, (Integer){&significand, 1, real < 0}),
                          int_value(exponent - DOUBLE_BIAS - DOUBLE_FRACTION_BITS));
}

typedef enum Rounding { DOWN, UP, TO_NEAREST } Rounding;

static Value round_real(Machine *machine, Value value, Rounding rounding)
{
    double real = as_real(value);
    if (!may_have_fraction(real))
        return large_int(machine, value);
    int64_t below = (int64_t)real;
    below -= (double)below > real;
    double halfway = (double)below + 0.5;
    bool goes_up = rounding == TO_NEAREST ? real > halfway || (real == halfway && below % 2)
                                          : rounding == UP && (double)below < real;
    return int_from_int64(machine, below + goes_up);
}

Value primitive_real_floor(Machine *machine, const Value *arguments)
{
    return round_real(machine, arguments[0], DOWN);
}

Value primitive_real_ceil(Machine *machine, const Value *arguments)
{
    return round_real(machine, arguments[0], UP);
}

Value primitive_real_round(Machine *machine, const Value *arguments)
{
    return round_real(machine, arguments[0], TO_NEAREST);
}

/* The top 63 bits are converted, and the lowest of them also tells of any 1 below. */
Value primitive_real_from_int(Machine *machine, const Value *arguments)
{
    if (is_small(arguments[0]))
        return real_value(as_int(arguments[0]));
    uint64_t scratch;
    Integer parts = int_parts(arguments[0], &scratch);
    uint32_t length = int_length(arguments[0]), dropped = length > 63 ? length - 63 : 0;
    uint64_t top = gem_bits_field(parts.magnitude, dropped, length - dropped);
    dropped = gem_lesser(dropped, DOUBLE_TOP_EXPONENT);
    machine_spend(machine, 2 * (uint64_t)dropped);
    for (uint32_t i = 0; i < dropped; i++)
        top |= gem_bit(parts.magnitude, i);
    double real = (double)(int64_t)top;
    while (dropped--)
        real *= 2;
    return real_value(parts.is_negative ? -real : real);
}

Value primitive_real_to_string(Machine *machine, const Value *arguments)
{
    char text[NUMBER_TEXT_SIZE];
    machine_spend(machine, (uint64_t)4 * FORMAT_STEPS);
    format_real(text, as_real(arguments[0]));
    return new_string(machine, text, strlen(text));
}
