/* Arithmetic on values of any width, kept as <gemini/ir.h> keeps constants: gem_word_count(width)
 * 64-bit words, the lowest first, with zeros above the width. Every function expects that of its
 * operands and leaves it true of its result. A width may be 0. A result may be the same array as
 * an operand unless said. */
#ifndef IR_SUPPORT_BITS_H
#define IR_SUPPORT_BITS_H

#include <gemini/ir.h>

/* A word whose lowest `width` bits are 1, for a width from 0 to 64. */
static inline uint64_t gem_low_mask(uint32_t width)
{
    return width >= 64 ? UINT64_MAX : ((uint64_t)1 << width) - 1;
}

static inline bool gem_word_parity(uint64_t word)
{
    for (unsigned half = 32; half; half /= 2)
        word ^= word >> half;
    return word & 1;
}

/* Clears what lies above the width in the top word. */
static inline void gem_bits_trim(uint64_t *words, uint32_t width)
{
    if (width % 64)
        words[width / 64] &= gem_low_mask(width % 64);
}

static inline void gem_set_bit(uint64_t *words, size_t index, bool value)
{
    uint64_t bit = (uint64_t)1 << (index % 64);
    words[index / 64] = value ? words[index / 64] | bit : words[index / 64] & ~bit;
}

/* The `count` bits from bit `from` up, for a count from 1 to 64. */
static inline uint64_t gem_bits_field(const uint64_t *words, size_t from, uint32_t count)
{
    uint32_t offset = from % 64;
    uint64_t field = words[from / 64] >> offset;
    if (offset && offset + count > 64)
        field |= words[from / 64 + 1] << (64 - offset);
    return field & gem_low_mask(count);
}

/* These two change only the bits named. The ranges of a copy must not overlap. */
void gem_bits_copy(uint64_t *to, size_t to_bit, const uint64_t *from, size_t from_bit,
                   size_t count);
void gem_bits_fill(uint64_t *words, size_t from, size_t count, bool value);

/* `number` modulo 2^width. */
void gem_bits_from_number(uint64_t *result, uint64_t number, uint32_t width);
/* The `width` bits of `source` from bit `from` up. */
void gem_bits_slice(uint64_t *result, const uint64_t *source, size_t from, uint32_t width);

bool gem_bits_are_zero(const uint64_t *words, uint32_t width);
bool gem_bits_are_ones(const uint64_t *words, uint32_t width);
bool gem_bits_parity(const uint64_t *words, uint32_t width);
/* The fewest bits that hold the value: 0 for zero. */
uint32_t gem_bits_length(const uint64_t *words, uint32_t width);
/* The value, or `limit` if that is less: for shift amounts, indices and addresses. */
uint32_t gem_bits_clamp(const uint64_t *words, uint32_t width, uint32_t limit);

bool gem_bits_equal(const uint64_t *a, const uint64_t *b, uint32_t width);
bool gem_bits_less(const uint64_t *a, const uint64_t *b, uint32_t width);
bool gem_bits_less_signed(const uint64_t *a, const uint64_t *b, uint32_t width);

void gem_bits_not(uint64_t *result, const uint64_t *a, uint32_t width);
void gem_bits_and(uint64_t *result, const uint64_t *a, const uint64_t *b, uint32_t width);
void gem_bits_or(uint64_t *result, const uint64_t *a, const uint64_t *b, uint32_t width);
void gem_bits_xor(uint64_t *result, const uint64_t *a, const uint64_t *b, uint32_t width);

/* Modulo 2^width. */
void gem_bits_negate(uint64_t *result, const uint64_t *a, uint32_t width);
void gem_bits_add(uint64_t *result, const uint64_t *a, const uint64_t *b, uint32_t width);
void gem_bits_subtract(uint64_t *result, const uint64_t *a, const uint64_t *b, uint32_t width);
/* The result must not be an operand. */
void gem_bits_multiply(uint64_t *result, const uint64_t *a, const uint64_t *b, uint32_t width);
/* Unsigned. By zero they are all ones and `a`. Neither result may be an operand. */
void gem_bits_divide(GemContext *context, uint64_t *quotient, uint64_t *remainder,
                     const uint64_t *a, const uint64_t *b, uint32_t width);

/* The amount may exceed the width. A signed shift fills with the top bit. */
void gem_bits_shift_left(uint64_t *result, const uint64_t *a, uint32_t amount, uint32_t width);
void gem_bits_shift_right(uint64_t *result, const uint64_t *a, uint32_t amount, uint32_t width);
void gem_bits_shift_right_signed(uint64_t *result, const uint64_t *a, uint32_t amount,
                                 uint32_t width);

typedef enum GemParsed { GEM_PARSED, GEM_NOT_DIGITS, GEM_TOO_WIDE } GemParsed;

/* Reads one or more digits, with no sign or prefix, in a base from 2 to 16. */
GemParsed gem_bits_parse(uint64_t *result, uint32_t width, const char *digits, size_t length,
                         uint32_t base);

/* Every digit that the width needs, the highest first, in lower case and with no prefix. */
void gem_put_binary(GemBuffer *buffer, const uint64_t *words, uint32_t width);
void gem_put_hex(GemBuffer *buffer, const uint64_t *words, uint32_t width);
/* With no leading zeros. */
void gem_put_decimal(GemBuffer *buffer, const uint64_t *words, uint32_t width);

#endif
