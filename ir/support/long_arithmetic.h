/* Arithmetic on `count` whole 64-bit words, the lowest first, for a count of 1 or more. */
#ifndef IR_SUPPORT_LONG_ARITHMETIC_H
#define IR_SUPPORT_LONG_ARITHMETIC_H

#include "ir/support/context.h"

/* These drop the carry. The result may be an operand. */
void gem_long_add(uint64_t *result, const uint64_t *a, const uint64_t *b, uint32_t count);
void gem_long_subtract(uint64_t *result, const uint64_t *a, const uint64_t *b, uint32_t count);

/* Adds a * factor, and returns the word that is carried out. The result may be `a`. */
uint64_t gem_long_add_product(uint64_t *result, const uint64_t *a, uint32_t count, uint64_t factor);

/* `b` has `b_count` words, at most `count`, and its top one is not 0. The results must be all zeros
 * beforehand. */
void gem_long_divide(GemContext *context, uint64_t *quotient, uint64_t *remainder,
                     const uint64_t *a, uint32_t count, const uint64_t *b, uint32_t b_count);

#endif
