/* Ints of any size. One that fits in 32 bits is always a TAG_INT, so equal small ints are equal
 * values; any other is an OBJECT_INTEGER. Work on those is charged by their size, before it is
 * done. */
#ifndef FRONT_MACHINE_INTEGERS_H
#define FRONT_MACHINE_INTEGERS_H

#include "front/machine/machine.h"

static inline bool is_int(Value value)
{
    return tag_of(value) == TAG_INT || is_kind(value, OBJECT_INTEGER);
}

/* These take an int. */
static inline bool is_small(Value number)
{
    return number <= UINT32_MAX;
}

static inline bool int_is_negative(Value number)
{
    return is_small(number) ? as_int(number) < 0 : as_object(number)->detail;
}

/* The nearest that 32 bits hold. */
static inline int32_t clamped_int(Value number)
{
    return is_small(number) ? as_int(number) : int_is_negative(number) ? INT32_MIN : INT32_MAX;
}

_Noreturn void fail_on_large_int(Machine *machine, Value number, const char *what);

/* For a number that must be small. `what` is like "a size". */
static inline int32_t small_int(Machine *machine, Value number, const char *what)
{
    if (GEM_UNLIKELY(!is_small(number)))
        fail_on_large_int(machine, number, what);
    return as_int(number);
}

/* Its sign and magnitude, which lies in `scratch` or on the heap. */
Integer int_parts(Value number, uint64_t *scratch);
Value int_from_parts(Machine *machine, Integer parts);
Value int_from_int64(Machine *machine, int64_t number);
/* From unsigned bits, kept as <gemini/ir.h> keeps constants. */
Value int_from_words(Machine *machine, const uint64_t *words, uint32_t width);
/* True, with the value, if it is small. */
bool small_literal(Integer parts, Value *number);
/* Outside the heap, so that code may hold it. */
Value int_constant(GemContext *context, Integer parts);

typedef enum IntOp {
    INT_ADD,
    INT_SUBTRACT,
    INT_MULTIPLY,
    INT_DIVIDE, /* rounds down */
    INT_MODULO,
    INT_AND,
    INT_OR,
    INT_XOR,
    INT_SHIFT_LEFT,
    INT_SHIFT_RIGHT
} IntOp;

static inline int64_t floor_quotient(int64_t dividend, int64_t divisor)
{
    return dividend / divisor - (dividend % divisor != 0 && (dividend < 0) != (divisor < 0));
}

static inline int64_t floor_remainder(int64_t dividend, int64_t divisor)
{
    int64_t remainder = dividend % divisor;
    return remainder && (remainder < 0) != (divisor < 0) ? remainder + divisor : remainder;
}

Value int_arithmetic(Machine *machine, IntOp op, Value left, Value right);
/* -1, 0 or 1, as `left` is less, equal or greater. */
int int_order(Machine *machine, Value left, Value right);
/* The bits of its magnitude. */
uint32_t int_length(Value number);

/* False unless they are one or more digits of the base, which is at most 16. */
bool int_from_digits(Machine *machine, GemText digits, uint32_t base, Value *number);
/* With `~` for minus, in a block from gem_alloc(). */
char *int_digits(Machine *machine, Value number, int base);
/* These two last as long as the context. The first has `-` for minus; the second is for a message,
 * and only describes a very long number. */
const char *int_decimal(Machine *machine, Value number);
const char *int_text(Machine *machine, Value number);

#endif
