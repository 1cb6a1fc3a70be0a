#include "front/types/literal.h"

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
    return index / WORD_BITS < integer->word_count &&
           integer->magnitude[index / WORD_BITS] >> index % WORD_BITS & 1;
}

uint64_t literal_length(const Integer *integer)
{
    uint64_t length = (uint64_t)(integer->word_count - 1) * WORD_BITS;
    for (uint64_t top = integer->magnitude[integer->word_count - 1]; top; top >>= 1)
        length++;
    return length;
}

static uint64_t lowest_set_bit(const Integer *integer)
{
    uint64_t index = 0;
    while (!literal_is_zero(integer) && !literal_magnitude_bit(integer, index))
        index++;
    return index;
}

bool literal_fits(const Integer *integer, uint32_t width, Encoding encoding)
{
    uint64_t length = literal_length(integer);
    if (!length || encoding == ENCODING_UNSIGNED)
        return !length || (!integer->is_negative && length <= width);
    return length < width ||
           (integer->is_negative && length == width && lowest_set_bit(integer) + 1 == width);
}
