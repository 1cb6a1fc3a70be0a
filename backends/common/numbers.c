/* Reads binary and decimal text. */
#include "backends/common/numbers.h"

enum { DIGITS_IN_A_LIMB = 9 };

static WideNumber from_binary(GemContext *context, GemText text)
{
    WideNumber bits = {.width = (uint32_t)text.length};
    bits.words = gem_alloc(context, gem_word_count(bits.width), sizeof *bits.words);
    for (uint32_t i = 0; i < bits.width; i++)
        bits.words[i / 64] |= (uint64_t)(text.bytes[bits.width - 1 - i] == '1') << i % 64;
    return bits;
}

/* Returns how many limbs the magnitude has. */
static uint32_t read_decimal(const char *digits, uint32_t *limbs)
{
    uint32_t count = 1;
    while (*digits) {
        uint64_t carry = 0, scale = 1;
        for (int i = 0; i < DIGITS_IN_A_LIMB && *digits; i++, scale *= 10)
            carry = carry * 10 + (uint64_t)(*digits++ - '0');
        for (uint32_t i = 0; i < count; i++, carry >>= 32) {
            carry += limbs[i] * scale;
            limbs[i] = (uint32_t)carry;
        }
        if (carry)
            limbs[count++] = (uint32_t)carry;
    }
    return count;
}

static uint32_t negate(uint32_t *limbs, uint32_t count)
{
    bool carry = true;
    for (uint32_t i = 0; i <= count; i++) {
        limbs[i] = ~limbs[i] + carry;
        carry = carry && !limbs[i];
    }
    return limbs[count - 1] >> 31 ? count : count + 1;
}

WideNumber wide_number(GemContext *context, GemParameterKind kind, GemText text)
{
    if (kind == GEM_PARAMETER_BITS)
        return from_binary(context, text);
    WideNumber bits = {.is_negative = text.bytes[0] == '-'};
    uint32_t *limbs = gem_alloc(context, text.length / DIGITS_IN_A_LIMB + 3, sizeof *limbs);
    uint32_t count = read_decimal(text.bytes + bits.is_negative, limbs);
    if (bits.is_negative)
        count = negate(limbs, count);
    bits.width = count * 32;
    bits.words = gem_alloc(context, gem_word_count(bits.width), sizeof *bits.words);
    for (uint32_t i = 0; i < count; i++)
        bits.words[i / 2] |= (uint64_t)limbs[i] << i % 2 * 32;
    gem_free(context, limbs);
    return bits;
}
