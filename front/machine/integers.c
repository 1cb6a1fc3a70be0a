/* What fits in 63 bits is done here, and the rest by GMP. */
#include "front/machine/integers.h"

#include "front/machine/failure.h"
#include "ir/support/bits.h"
#include "ir/support/long_numbers.h"

#include <stdlib.h>

enum {
    MOST_BITS = INT32_MAX - 128, /* so that no count of bits overflows, here or in GMP */
    LONGEST_SHOWN = 512,         /* bits */
    STEPS_FOR_CALL = 60,
    STEPS_FOR_WORD = 4
};

Integer int_parts(Value number, uint64_t *scratch)
{
    if (!is_small(number))
        return (Integer){as_object(number)->fields, as_object(number)->count,
                         as_object(number)->detail};
    *scratch = (uint64_t)llabs(as_int(number));
    return (Integer){scratch, 1, as_int(number) < 0};
}

/* Drops leading zeros. True if what is left is small, and so is in `number`. */
static bool shrink(Integer *parts, Value *number)
{
    while (parts->word_count && !parts->magnitude[parts->word_count - 1])
        parts->word_count--;
    uint64_t low = parts->word_count ? parts->magnitude[0] : 0;
    *number = (uint32_t)(parts->is_negative ? 0 - low : low);
    return parts->word_count <= 1 && low <= (uint64_t)INT32_MAX + parts->is_negative;
}

bool small_literal(Integer parts, Value *number)
{
    return shrink(&parts, number);
}

static Value fill(Object *object, Integer parts)
{
    memcpy(object->fields, parts.magnitude, parts.word_count * sizeof(uint64_t));
    return object_value(object);
}

Value int_from_parts(Machine *machine, Integer parts)
{
    Value number;
    if (shrink(&parts, &number))
        return number;
    return fill(new_object(machine, OBJECT_INTEGER, parts.is_negative, parts.word_count), parts);
}

Value int_constant(GemContext *context, Integer parts)
{
    Value number;
    if (shrink(&parts, &number))
        return number;
    return fill(static_object(context, OBJECT_INTEGER, parts.is_negative, parts.word_count), parts);
}

Value int_from_int64(Machine *machine, int64_t number)
{
    if (number == (int32_t)number)
        return int_value((int32_t)number);
    Object *object = new_object(machine, OBJECT_INTEGER, number < 0, 1);
    object->fields[0] = number < 0 ? 0 - (uint64_t)number : (uint64_t)number;
    return object_value(object);
}

Value int_from_words(Machine *machine, const uint64_t *words, uint32_t width)
{
    machine_spend(machine, gem_word_count(width));
    return int_from_parts(machine, (Integer){words, gem_word_count(width), false});
}

uint32_t int_length(Value number)
{
    uint64_t scratch;
    Integer parts = int_parts(number, &scratch);
    return gem_bits_length(parts.magnitude, parts.word_count * 64);
}

typedef struct View {
    mpz_t number;
    uint64_t scratch;
} View;

/* To be given to gem_gmp_return(). */
static mpz_srcptr view_of(Machine *machine, View *view, Value number)
{
    Integer parts = int_parts(number, &view->scratch);
    return gem_gmp_borrow(machine->context, view->number, parts.magnitude, parts.word_count,
                          parts.is_negative);
}

static uint64_t word_count(Value number)
{
    return is_small(number) ? 1 : as_object(number)->count;
}

static _Noreturn void fail_on_length(Machine *machine)
{
    FAIL(machine, MSG_OVERFLOW, "a number of two thousand million bits");
}

/* Leaves GMP, and clears `result`. */
static Value take_result(Machine *machine, mpz_ptr result)
{
    gem_gmp_leave();
    size_t bits = mpz_sizeinbase(result, 2);
    if (bits > MOST_BITS)
        fail_on_length(machine);
    uint64_t word = 0;
    Object *object = bits <= 64 ? NULL
                                : new_object(machine, OBJECT_INTEGER, mpz_sgn(result) < 0,
                                             gem_word_count((uint32_t)bits));
    bool is_negative = mpz_sgn(result) < 0;
    gem_gmp_enter(machine->context);
    mpz_export(object ? object->fields : &word, NULL, -1, sizeof word, 0, 0, result);
    mpz_clear(result);
    gem_gmp_leave();
    return object ? object_value(object)
                  : int_from_parts(machine, (Integer){&word, 1, is_negative});
}

static uint64_t logarithm(uint64_t number)
{
    return gem_bits_length(&number, 64);
}

/* Quadratic while the shorter factor is short, and then that of a fast Fourier transform. */
static uint64_t product_steps(uint64_t one, uint64_t other)
{
    uint64_t shorter = one < other ? one : other, fast = 8 * logarithm(shorter);
    return (one + other) * (shorter < fast ? shorter : fast);
}

static uint64_t conversion_steps(uint64_t words, int base)
{
    return STEPS_FOR_CALL + 32 * words +
           (base == 10 ? product_steps(words, words) * logarithm(words) / 2 : 0);
}

static void charge(Machine *machine, IntOp op, Value left, Value right)
{
    uint64_t one = word_count(left), other = word_count(right), work = 0;
    uint64_t growth = op == INT_MULTIPLY             ? int_length(right)
                      : op == INT_SHIFT_LEFT && left ? (uint64_t)clamped_int(right)
                                                     : 0;
    if (growth && int_length(left) + growth > MOST_BITS)
        fail_on_length(machine);
    if (op == INT_MULTIPLY)
        work = product_steps(one, other);
    else if ((op == INT_DIVIDE || op == INT_MODULO) && one >= other)
        work = 3 * product_steps(one - other + 1, other);
    machine_spend(machine, STEPS_FOR_CALL + STEPS_FOR_WORD * (one + other + growth / 64) + work);
}

static GEM_NOINLINE Value long_arithmetic(Machine *machine, IntOp op, Value left, Value right)
{
    static void (*const functions[])(mpz_ptr, mpz_srcptr, mpz_srcptr) = {
        mpz_add, mpz_sub, mpz_mul, mpz_fdiv_q, mpz_fdiv_r, mpz_and, mpz_ior, mpz_xor};
    charge(machine, op, left, right);
    View one, other;
    mpz_srcptr a = view_of(machine, &one, left), b = view_of(machine, &other, right);
    mpz_t result;
    gem_gmp_enter(machine->context);
    mpz_init(result);
    if (op < INT_SHIFT_LEFT)
        functions[op](result, a, b);
    else
        (op == INT_SHIFT_LEFT ? mpz_mul_2exp : mpz_fdiv_q_2exp)(result, a,
                                                                (mp_bitcnt_t)clamped_int(right));
    gem_gmp_leave();
    gem_gmp_return(machine->context, one.number);
    gem_gmp_return(machine->context, other.number);
    return take_result(machine, result);
}

static inline bool as_int64(Value number, int64_t *whole)
{
    if (is_small(number)) {
        *whole = as_int(number);
        return true;
    }
    const Object *object = as_object(number);
    *whole = (int64_t)(object->fields[0] & INT64_MAX) * (object->detail ? -1 : 1);
    return object->count == 1 && object->fields[0] <= INT64_MAX;
}

/* False if the result does not fit. */
static bool short_arithmetic(IntOp op, int64_t a, int64_t b, int64_t *result)
{
    switch (op) {
    case INT_ADD: return !__builtin_add_overflow(a, b, result);
    case INT_SUBTRACT: return !__builtin_sub_overflow(a, b, result);
    case INT_MULTIPLY: return !__builtin_mul_overflow(a, b, result);
    case INT_SHIFT_LEFT: return b < 63 && !__builtin_mul_overflow(a, (int64_t)1 << b, result);
    case INT_SHIFT_RIGHT: *result = a >> (b < 63 ? b : 63); break;
    case INT_DIVIDE: *result = floor_quotient(a, b); break;
    case INT_MODULO: *result = floor_remainder(a, b); break;
    case INT_AND: *result = a & b; break;
    case INT_OR: *result = a | b; break;
    case INT_XOR: *result = a ^ b; break;
    }
    return true;
}

Value int_arithmetic(Machine *machine, IntOp op, Value left, Value right)
{
    if ((op == INT_DIVIDE || op == INT_MODULO) && !right)
        FAIL(machine, MSG_DIVISION_BY_ZERO);
    if (op >= INT_SHIFT_LEFT && int_is_negative(right))
        FAIL(machine, MSG_NEGATIVE_SHIFT, int_text(machine, right));
    int64_t a, b, result = 0;
    if (as_int64(left, &a) && as_int64(right, &b) && short_arithmetic(op, a, b, &result))
        return int_from_int64(machine, result);
    return long_arithmetic(machine, op, left, right);
}

int int_order(Machine *machine, Value left, Value right)
{
    int64_t a, b;
    if (as_int64(left, &a) && as_int64(right, &b))
        return (a > b) - (a < b);
    machine_spend(machine, word_count(left) == word_count(right) ? word_count(left) : 1);
    View one, other;
    int order = mpz_cmp(view_of(machine, &one, left), view_of(machine, &other, right));
    gem_gmp_return(machine->context, one.number);
    gem_gmp_return(machine->context, other.number);
    return (order > 0) - (order < 0);
}

bool int_from_digits(Machine *machine, GemText digits, uint32_t base, Value *number)
{
    uint64_t word;
    GemParsed parsed = gem_bits_parse(&word, 64, digits.bytes, digits.length, base);
    if (parsed != GEM_TOO_WIDE) {
        *number = int_from_words(machine, &word, 64);
        return parsed == GEM_PARSED;
    }
    if (digits.length > MOST_BITS / 4)
        fail_on_length(machine);
    machine_spend(machine, conversion_steps(digits.length / 16 + 1, (int)base));
    char *text =
        memcpy(gem_alloc(machine->context, digits.length + 1, 1), digits.bytes, digits.length);
    mpz_t result;
    gem_gmp_enter(machine->context);
    mpz_init_set_str(result, text, (int)base);
    *number = take_result(machine, result);
    gem_free(machine->context, text);
    return true;
}

char *int_digits(Machine *machine, Value number, int base)
{
    machine_spend(machine, conversion_steps(word_count(number), base));
    View view;
    char *text = gem_gmp_text(machine->context, view_of(machine, &view, number), base);
    gem_gmp_return(machine->context, view.number);
    if (*text == '-')
        *text = '~';
    return text;
}

const char *int_decimal(Machine *machine, Value number)
{
    char *text = int_digits(machine, number, 10);
    if (*text == '~')
        *text = '-';
    return text;
}

const char *int_text(Machine *machine, Value number)
{
    if (int_length(number) <= LONGEST_SHOWN)
        return int_digits(machine, number, 10);
    return gem_format(machine->context, "a %snumber of %u bits",
                      int_is_negative(number) ? "negative " : "", int_length(number));
}

void fail_on_large_int(Machine *machine, Value number, const char *what)
{
    FAIL(machine, MSG_INT_TOO_LARGE, int_text(machine, number), what);
}
