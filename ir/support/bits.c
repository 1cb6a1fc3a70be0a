/* Fields and logic are done a word at a time, and arithmetic on whole words, then trimmed. */
#include "ir/support/bits.h"

#include "ir/support/long_arithmetic.h"
#include "ir/support/long_numbers.h"

/* Changes up to 64 bits that lie within one word. */
static void store_field(uint64_t *words, size_t from, uint32_t count, uint64_t field)
{
    uint64_t mask = gem_low_mask(count) << (from % 64);
    words[from / 64] = (words[from / 64] & ~mask) | ((field << (from % 64)) & mask);
}

/* How many of `count` bits, starting at `from`, lie in the first word. */
static uint32_t within_word(size_t from, size_t count)
{
    uint32_t room = 64 - from % 64;
    return count < room ? (uint32_t)count : room;
}

void gem_bits_copy(uint64_t *to, size_t to_bit, const uint64_t *from, size_t from_bit, size_t count)
{
    for (size_t done = 0; done < count;) {
        uint32_t step = within_word(to_bit + done, count - done);
        store_field(to, to_bit + done, step, gem_bits_field(from, from_bit + done, step));
        done += step;
    }
}

void gem_bits_fill(uint64_t *words, size_t from, size_t count, bool value)
{
    for (size_t done = 0; done < count;) {
        uint32_t step = within_word(from + done, count - done);
        store_field(words, from + done, step, value ? UINT64_MAX : 0);
        done += step;
    }
}

void gem_bits_from_number(uint64_t *result, uint64_t number, uint32_t width)
{
    for (uint32_t i = 0; i < gem_word_count(width); i++)
        result[i] = i ? 0 : number;
    gem_bits_trim(result, width);
}

void gem_bits_slice(uint64_t *result, const uint64_t *source, size_t from, uint32_t width)
{
    for (uint32_t done = 0; done < width; done += 64)
        result[done / 64] = gem_bits_field(source, from + done, within_word(0, width - done));
}

bool gem_bits_are_zero(const uint64_t *words, uint32_t width)
{
    for (uint32_t i = 0; i < gem_word_count(width); i++)
        if (words[i])
            return false;
    return true;
}

bool gem_bits_are_ones(const uint64_t *words, uint32_t width)
{
    for (uint32_t done = 0; done < width; done += 64)
        if (words[done / 64] != gem_low_mask(width - done))
            return false;
    return true;
}

bool gem_bits_parity(const uint64_t *words, uint32_t width)
{
    uint64_t sum = 0;
    for (uint32_t i = 0; i < gem_word_count(width); i++)
        sum ^= words[i];
    return gem_word_parity(sum);
}

static inline uint32_t used_words(const uint64_t *words, uint32_t width)
{
    uint32_t count = gem_word_count(width);
    while (count && !words[count - 1])
        count--;
    return count;
}

uint32_t gem_bits_length(const uint64_t *words, uint32_t width)
{
    uint32_t count = used_words(words, width);
    if (!count)
        return 0;
    return count * 64 - (uint32_t)__builtin_clzll(words[count - 1]);
}

uint32_t gem_bits_clamp(const uint64_t *words, uint32_t width, uint32_t limit)
{
    if (!width)
        return 0;
    if (words[0] > limit || (width > 64 && !gem_bits_are_zero(words + 1, width - 64)))
        return limit;
    return (uint32_t)words[0];
}

bool gem_bits_equal(const uint64_t *a, const uint64_t *b, uint32_t width)
{
    for (uint32_t i = 0; i < gem_word_count(width); i++)
        if (a[i] != b[i])
            return false;
    return true;
}

bool gem_bits_less(const uint64_t *a, const uint64_t *b, uint32_t width)
{
    for (uint32_t i = gem_word_count(width); i--;)
        if (a[i] != b[i])
            return a[i] < b[i];
    return false;
}

bool gem_bits_less_signed(const uint64_t *a, const uint64_t *b, uint32_t width)
{
    if (width && gem_bit(a, width - 1) != gem_bit(b, width - 1))
        return gem_bit(a, width - 1);
    return gem_bits_less(a, b, width);
}

void gem_bits_not(uint64_t *result, const uint64_t *a, uint32_t width)
{
    for (uint32_t i = 0; i < gem_word_count(width); i++)
        result[i] = ~a[i];
    gem_bits_trim(result, width);
}

void gem_bits_and(uint64_t *result, const uint64_t *a, const uint64_t *b, uint32_t width)
{
    for (uint32_t i = 0; i < gem_word_count(width); i++)
        result[i] = a[i] & b[i];
}

void gem_bits_or(uint64_t *result, const uint64_t *a, const uint64_t *b, uint32_t width)
{
    for (uint32_t i = 0; i < gem_word_count(width); i++)
        result[i] = a[i] | b[i];
}

void gem_bits_xor(uint64_t *result, const uint64_t *a, const uint64_t *b, uint32_t width)
{
    for (uint32_t i = 0; i < gem_word_count(width); i++)
        result[i] = a[i] ^ b[i];
}

/* Returns the carry. */
static uint64_t add_word(uint64_t *words, uint32_t count, uint64_t word)
{
    for (uint32_t i = 0; word && i < count; i++) {
        words[i] += word;
        word = words[i] < word;
    }
    return word;
}

void gem_bits_negate(uint64_t *result, const uint64_t *a, uint32_t width)
{
    gem_bits_not(result, a, width);
    add_word(result, gem_word_count(width), 1);
    gem_bits_trim(result, width);
}

void gem_bits_add(uint64_t *result, const uint64_t *a, const uint64_t *b, uint32_t width)
{
    if (width)
        gem_long_add(result, a, b, gem_word_count(width));
    gem_bits_trim(result, width);
}

void gem_bits_subtract(uint64_t *result, const uint64_t *a, const uint64_t *b, uint32_t width)
{
    if (width)
        gem_long_subtract(result, a, b, gem_word_count(width));
    gem_bits_trim(result, width);
}

/* Row by row, since the whole product would need room of its own. */
void gem_bits_multiply(uint64_t *result, const uint64_t *a, const uint64_t *b, uint32_t width)
{
    uint32_t count = gem_word_count(width);
    uint32_t rows = used_words(a, width), row = used_words(b, width) + 1;
    gem_bits_from_number(result, 0, width);
    for (uint32_t i = 0; i < rows; i++)
        gem_long_add_product(result + i, b, row < count - i ? row : count - i, a[i]);
    gem_bits_trim(result, width);
}

void gem_bits_divide(GemContext *context, uint64_t *quotient, uint64_t *remainder,
                     const uint64_t *a, const uint64_t *b, uint32_t width)
{
    uint32_t length = used_words(b, width);
    gem_bits_from_number(quotient, 0, width);
    gem_bits_from_number(remainder, 0, width);
    if (length) {
        gem_long_divide(context, quotient, remainder, a, gem_word_count(width), b, length);
    } else {
        gem_bits_fill(quotient, 0, width, true);
        gem_bits_copy(remainder, 0, a, 0, width);
    }
}

void gem_bits_shift_left(uint64_t *result, const uint64_t *a, uint32_t amount, uint32_t width)
{
    uint32_t words = amount / 64;
    uint32_t bits = amount % 64;
    for (uint32_t i = gem_word_count(width); i--;) {
        uint64_t high = i >= words ? a[i - words] << bits : 0;
        uint64_t low = bits && i > words ? a[i - words - 1] >> (64 - bits) : 0;
        result[i] = high | low;
    }
    gem_bits_trim(result, width);
}

void gem_bits_shift_right(uint64_t *result, const uint64_t *a, uint32_t amount, uint32_t width)
{
    uint32_t kept = amount < width ? width - amount : 0;
    gem_bits_slice(result, a, amount, kept);
    for (uint32_t i = gem_word_count(kept); i < gem_word_count(width); i++)
        result[i] = 0;
}

void gem_bits_shift_right_signed(uint64_t *result, const uint64_t *a, uint32_t amount,
                                 uint32_t width)
{
    bool is_negative = width && gem_bit(a, width - 1);
    uint32_t kept = amount < width ? width - amount : 0;
    gem_bits_shift_right(result, a, amount, width);
    if (is_negative)
        gem_bits_fill(result, kept, width - kept, true);
}

/* 16 or more for a character that is no digit. */
static uint32_t digit_value(char digit)
{
    if (digit >= '0' && digit <= '9')
        return (uint32_t)(digit - '0');
    if (digit >= 'a' && digit <= 'f')
        return (uint32_t)(digit - 'a' + 10);
    return digit >= 'A' && digit <= 'F' ? (uint32_t)(digit - 'A' + 10) : 16;
}

/* For a base of 2 to the power `digit_bits`, in linear time. */
static GemParsed place_digits(uint64_t *result, uint32_t width, const char *digits, size_t length,
                              uint32_t digit_bits)
{
    for (size_t i = 0; i < length; i++) {
        size_t bit = (length - 1 - i) * digit_bits;
        for (uint32_t value = digit_value(digits[i]); value; value >>= 1, bit++) {
            if (bit >= width)
                return GEM_TOO_WIDE;
            gem_set_bit(result, bit, value & 1);
        }
    }
    return GEM_PARSED;
}

static GemParsed accumulate_digits(uint64_t *result, uint32_t width, const char *digits,
                                   size_t length, uint32_t base)
{
    uint32_t used = 0;
    for (size_t i = 0; i < length;) {
        uint64_t scale = 1, carry = 0;
        for (; i < length && scale <= UINT64_MAX / 16; i++, scale *= base)
            carry = carry * base + digit_value(digits[i]);
        uint64_t high = used ? gem_long_add_product(result, result, used, scale - 1) : 0;
        high += add_word(result, used, carry);
        if (high && used == gem_word_count(width))
            return GEM_TOO_WIDE;
        if (high)
            result[used++] = high;
    }
    return gem_bits_length(result, width) > width ? GEM_TOO_WIDE : GEM_PARSED;
}

GemParsed gem_bits_parse(uint64_t *result, uint32_t width, const char *digits, size_t length,
                         uint32_t base)
{
    gem_bits_from_number(result, 0, width);
    if (!length)
        return GEM_NOT_DIGITS;
    for (size_t i = 0; i < length; i++)
        if (digit_value(digits[i]) >= base)
            return GEM_NOT_DIGITS;
    for (uint32_t digit_bits = 1; digit_bits <= 4; digit_bits++)
        if (base == 1U << digit_bits)
            return place_digits(result, width, digits, length, digit_bits);
    return accumulate_digits(result, width, digits, length, base);
}

void gem_put_binary(GemBuffer *buffer, const uint64_t *words, uint32_t width)
{
    while (width--)
        gem_put_char(buffer, gem_bit(words, width) ? '1' : '0');
}

void gem_put_hex(GemBuffer *buffer, const uint64_t *words, uint32_t width)
{
    for (size_t digit = (width + 3) / 4; digit--;)
        gem_put_char(buffer, "0123456789abcdef"[gem_bits_field(words, digit * 4, 4)]);
}

void gem_put_decimal(GemBuffer *buffer, const uint64_t *words, uint32_t width)
{
    uint32_t count = used_words(words, width);
    if (count <= 1) {
        gem_put_number(buffer, count ? words[0] : 0);
        return;
    }
    mpz_t view;
    gem_gmp_borrow(buffer->context, view, words, count, false);
    char *digits = gem_gmp_text(buffer->context, view, 10);
    gem_gmp_return(buffer->context, view);
    gem_put(buffer, digits);
    gem_free(buffer->context, digits);
}
