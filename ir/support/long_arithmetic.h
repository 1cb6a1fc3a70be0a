/* Arithmetic on `count` whole 64-bit words, the lowest first, for a count of 1 or more. GMP works
 * on the words in place where it can. Elsewhere only a division is worth a copy. */
#ifndef IR_SUPPORT_LONG_ARITHMETIC_H
#define IR_SUPPORT_LONG_ARITHMETIC_H

#include "ir/support/long_numbers.h"

#if GEM_LIMBS_ARE_WORDS

#define GEM_LIMBS(words) ((mp_limb_t *)(words))

/* These two drop the carry. The result may be an operand. */
static inline void gem_long_add(uint64_t *result, const uint64_t *a, const uint64_t *b,
                                uint32_t count)
{
    mpn_add_n(GEM_LIMBS(result), GEM_LIMBS(a), GEM_LIMBS(b), count);
}

static inline void gem_long_subtract(uint64_t *result, const uint64_t *a, const uint64_t *b,
                                     uint32_t count)
{
    mpn_sub_n(GEM_LIMBS(result), GEM_LIMBS(a), GEM_LIMBS(b), count);
}

/* Adds a * factor, and returns the word that is carried out. The result may be `a`. */
static inline uint64_t gem_long_add_product(uint64_t *result, const uint64_t *a, uint32_t count,
                                            uint64_t factor)
{
    return mpn_addmul_1(GEM_LIMBS(result), GEM_LIMBS(a), count, factor);
}

/* `b` has `b_count` words, at most `count`, and its top one is not 0. The results must be all zeros
 * beforehand. */
static inline void gem_long_divide(GemContext *context, uint64_t *quotient, uint64_t *remainder,
                                   const uint64_t *a, uint32_t count, const uint64_t *b,
                                   uint32_t b_count)
{
    gem_gmp_enter(context);
    mpn_tdiv_qr(GEM_LIMBS(quotient), GEM_LIMBS(remainder), 0, GEM_LIMBS(a), count, GEM_LIMBS(b),
                b_count);
    gem_gmp_leave();
}

#else

static inline void gem_long_add(uint64_t *result, const uint64_t *a, const uint64_t *b,
                                uint32_t count)
{
    bool carry = false;
    for (uint32_t i = 0; i < count; i++) {
        uint64_t sum = a[i] + b[i] + carry;
        carry = sum == a[i] ? carry : sum < a[i];
        result[i] = sum;
    }
}

static inline void gem_long_subtract(uint64_t *result, const uint64_t *a, const uint64_t *b,
                                     uint32_t count)
{
    bool borrow = false;
    for (uint32_t i = 0; i < count; i++) {
        uint64_t difference = a[i] - b[i] - borrow;
        borrow = a[i] == b[i] ? borrow : a[i] < b[i];
        result[i] = difference;
    }
}

/* By halves: a product of two, plus two more, just fits in a word. */
static inline uint64_t gem_long_add_product(uint64_t *result, const uint64_t *a, uint32_t count,
                                            uint64_t factor)
{
    uint64_t carry = 0, factor_low = (uint32_t)factor, factor_high = factor >> 32;
    for (uint32_t i = 0; i < count; i++) {
        uint64_t low = (uint32_t)a[i], high = a[i] >> 32;
        uint64_t bottom = low * factor_low + (uint32_t)result[i] + (uint32_t)carry;
        uint64_t left = high * factor_low + (bottom >> 32) + (result[i] >> 32);
        uint64_t right = low * factor_high + (uint32_t)left + (carry >> 32);
        result[i] = right << 32 | (uint32_t)bottom;
        carry = high * factor_high + (left >> 32) + (right >> 32);
    }
    return carry;
}

static inline void gem_long_divide(GemContext *context, uint64_t *quotient, uint64_t *remainder,
                                   const uint64_t *a, uint32_t count, const uint64_t *b,
                                   uint32_t b_count)
{
    mpz_t dividend, divisor, whole, rest;
    gem_gmp_borrow(context, dividend, a, count, false);
    gem_gmp_borrow(context, divisor, b, b_count, false);
    gem_gmp_enter(context);
    mpz_inits(whole, rest, NULL);
    mpz_tdiv_qr(whole, rest, dividend, divisor);
    mpz_export(quotient, NULL, -1, sizeof *quotient, 0, 0, whole);
    mpz_export(remainder, NULL, -1, sizeof *remainder, 0, 0, rest);
    mpz_clears(whole, rest, NULL);
    gem_gmp_leave();
    gem_gmp_return(context, dividend);
    gem_gmp_return(context, divisor);
}

#endif

#endif
