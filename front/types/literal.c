#include "front/types/literal.h"

#include "ir/support/bits.h"

enum { WORD_BITS = 64 };

uint64_t literal_low_word(const Integer *integer)
{
    return integer->is_negative ? 0 - integer->magnitude[0] : integer->magnitude[0];
}

bool literal_is_zero(const Integer *integer)
{
    return integer->word_count == 1 && !integer->magnitude[0];
}

bool literal_magnitude_bit(const Integer *integer, uint64_t index)
{
    return index / WORD_BITS < integer->word_count && gem_bit(integer->magnitude, index);
}

uint64_t literal_length(const Integer *integer)
{
    uint32_t top = integer->word_count - 1;
    return (uint64_t)top * WORD_BITS + gem_bits_length(&integer->magnitude[top], WORD_BITS);
}

static bool is_power_of_two(const Integer *integer)
{
    uint32_t top = integer->word_count - 1;
    return gem_bits_are_zero(integer->magnitude, top * WORD_BITS) &&
           !(integer->magnitude[top] & (integer->magnitude[top] - 1));
}

uint64_t literal_width(const Integer *integer, Encoding encoding)
{
    uint64_t length = literal_length(integer);
    if (!length || encoding == ENCODING_UNSIGNED)
        return length;
    return length + !(integer->is_negative && is_power_of_two(integer));
}

bool literal_fits(const Integer *integer, uint32_t width, Encoding encoding)
{
    if (encoding == ENCODING_UNSIGNED && integer->is_negative && !literal_is_zero(integer))
        return false;
    return literal_width(integer, encoding) <= width;
}
