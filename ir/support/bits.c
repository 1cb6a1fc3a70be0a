/* Schoolbook arithmetic, a word at a time. */
#include "ir/support/bits.h"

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
    for (uint32_t shift = 32; shift; shift /= 2)
        sum ^= sum >> shift;
    return sum & 1;
}

uint32_t gem_bits_length(const uint64_t *words, uint32_t width)
{
    uint32_t count = gem_word_count(width);
    while (count && !words[count - 1])
        count--;
    if (!count)
        return 0;
    uint32_t length = (count - 1) * 64;
    for (uint64_t top = words[count - 1]; top; top >>= 1)
        length++;
    return length;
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

static uint64_t add_with_carry(uint64_t a, uint64_t b, uint64_t *carry)
{
    uint64_t partial = a + b;
    uint64_t sum = partial + *carry;
    *carry = partial < a || sum < partial;
    return sum;
}

void gem_bits_negate(uint64_t *result, const uint64_t *a, uint32_t width)
{
    uint64_t carry = 1;
    for (uint32_t i = 0; i < gem_word_count(width); i++)
        result[i] = add_with_carry(0, ~a[i], &carry);
    gem_bits_trim(result, width);
}

void gem_bits_add(uint64_t *result, const uint64_t *a, const uint64_t *b, uint32_t width)
{
    uint64_t carry = 0;
    for (uint32_t i = 0; i < gem_word_count(width); i++)
        result[i] = add_with_carry(a[i], b[i], &carry);
    gem_bits_trim(result, width);
}

void gem_bits_subtract(uint64_t *result, const uint64_t *a, const uint64_t *b, uint32_t width)
{
    uint64_t carry = 1;
    for (uint32_t i = 0; i < gem_word_count(width); i++)
        result[i] = add_with_carry(a[i], ~b[i], &carry);
    gem_bits_trim(result, width);
}

/* The low word of a * b + *carry, leaving the high word in *carry. */
static uint64_t multiply_with_carry(uint64_t a, uint64_t b, uint64_t *carry)
{
    uint64_t a_low = a & UINT32_MAX;
    uint64_t b_low = b & UINT32_MAX;
    uint64_t low = a_low * b_low + (*carry & UINT32_MAX);
    uint64_t first = (a >> 32) * b_low + (low >> 32) + (*carry >> 32);
    uint64_t second = a_low * (b >> 32) + (first & UINT32_MAX);
    *carry = (a >> 32) * (b >> 32) + (first >> 32) + (second >> 32);
    return second << 32 | (low & UINT32_MAX);
}

void gem_bits_multiply(uint64_t *result, const uint64_t *a, const uint64_t *b, uint32_t width)
{
    uint32_t count = gem_word_count(width);
    uint32_t b_count = gem_word_count(gem_bits_length(b, width));
    gem_bits_from_number(result, 0, width);
    for (uint32_t i = 0; i < count; i++) {
        uint64_t carry = 0;
        for (uint32_t j = 0; a[i] && j <= b_count && i + j < count; j++) {
            uint64_t product = multiply_with_carry(a[i], b[j], &carry);
            result[i + j] += product;
            carry += result[i + j] < product;
        }
    }
    gem_bits_trim(result, width);
}

void gem_bits_divide(uint64_t *quotient, uint64_t *remainder, const uint64_t *a, const uint64_t *b,
                     uint32_t width)
{
    uint32_t length = gem_bits_length(b, width);
    gem_bits_from_number(quotient, 0, width);
    gem_bits_from_number(remainder, 0, width);
    if (!length) {
        gem_bits_fill(quotient, 0, width, true);
        gem_bits_copy(remainder, 0, a, 0, width);
    } else if (width <= 64) {
        *quotient = *a / *b;
        *remainder = *a % *b;
    } else {
        /* The remainder never needs more than one bit beyond the divisor's. */
        uint32_t span = length < width ? length + 1 : width;
        for (uint32_t bit = gem_bits_length(a, width); bit--;) {
            gem_bits_shift_left(remainder, remainder, 1, span);
            *remainder |= gem_bit(a, bit);
            if (!gem_bits_less(remainder, b, span)) {
                gem_bits_subtract(remainder, remainder, b, span);
                gem_set_bit(quotient, bit, true);
            }
        }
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
        uint64_t scale = 1;
        uint64_t carry = 0;
        for (; i < length && scale <= UINT64_MAX / 16; i++, scale *= base)
            carry = carry * base + digit_value(digits[i]);
        for (uint32_t j = 0; j < used; j++)
            result[j] = multiply_with_carry(result[j], scale, &carry);
        if (carry && used == gem_word_count(width))
            return GEM_TOO_WIDE;
        if (carry)
            result[used++] = carry;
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

enum { GROUP_DIGITS = 9, GROUP = 1000000000 };

/* Divides in place, and returns the remainder. */
static uint32_t divide_by_group(uint64_t *words, uint32_t count)
{
    uint64_t rest = 0;
    while (count--) {
        uint64_t high = rest << 32 | words[count] >> 32;
        uint64_t low = (high % GROUP) << 32 | (words[count] & UINT32_MAX);
        words[count] = (high / GROUP) << 32 | low / GROUP;
        rest = low % GROUP;
    }
    return (uint32_t)rest;
}

void gem_put_decimal(GemBuffer *buffer, const uint64_t *words, uint32_t width)
{
    uint32_t count = gem_word_count(gem_bits_length(words, width));
    if (count <= 1) {
        gem_put_number(buffer, count ? words[0] : 0);
        return;
    }
    /* A word makes at most 20 digits. They are written backwards, after a copy of the value. */
    size_t size = count * (sizeof *words + 20) + GROUP_DIGITS;
    uint64_t *rest = gem_alloc(buffer->context, size, 1);
    char *end = (char *)rest + size;
    char *first = end;
    memcpy(rest, words, count * sizeof *words);
    while (count) {
        uint32_t group = divide_by_group(rest, count);
        for (int i = 0; i < GROUP_DIGITS; i++, group /= 10)
            *--first = (char)('0' + group % 10);
        count -= !rest[count - 1];
    }
    while (*first == '0')
        first++;
    gem_put_bytes(buffer, first, (size_t)(end - first));
    gem_free(buffer->context, rest);
}
