#include "ir/evaluate.h"

#include "ir/support/bits.h"

static uint32_t amount_of(const uint64_t *word, uint32_t width)
{
    return *word < width ? (uint32_t)*word : width;
}

void gem_evaluate(GemContext *context, GemOp op, uint64_t *result, const uint64_t *a,
                  const uint64_t *b, uint32_t width)
{
    switch (op) {
    case GEM_NOT: gem_bits_not(result, a, width); break;
    case GEM_NEG: gem_bits_negate(result, a, width); break;
    case GEM_AND: gem_bits_and(result, a, b, width); break;
    case GEM_OR: gem_bits_or(result, a, b, width); break;
    case GEM_XOR: gem_bits_xor(result, a, b, width); break;
    case GEM_ADD: gem_bits_add(result, a, b, width); break;
    case GEM_SUB: gem_bits_subtract(result, a, b, width); break;
    case GEM_MUL: gem_bits_multiply(result, a, b, width); break;
    case GEM_DIV:
        gem_bits_divide(context, result, result + gem_word_count(width), a, b, width);
        break;
    case GEM_MOD:
        gem_bits_divide(context, result + gem_word_count(width), result, a, b, width);
        break;
    case GEM_EQ: *result = gem_bits_equal(a, b, width); break;
    case GEM_LT: *result = gem_bits_less(a, b, width); break;
    case GEM_SLT: *result = gem_bits_less_signed(a, b, width); break;
    case GEM_SHL: gem_bits_shift_left(result, a, amount_of(b, width), width); break;
    case GEM_SHR: gem_bits_shift_right(result, a, amount_of(b, width), width); break;
    case GEM_SRA: gem_bits_shift_right_signed(result, a, amount_of(b, width), width); break;
    case GEM_ALL: *result = gem_bits_are_ones(a, width); break;
    case GEM_ANY: *result = !gem_bits_are_zero(a, width); break;
    default: *result = gem_bits_parity(a, width); break;
    }
}
