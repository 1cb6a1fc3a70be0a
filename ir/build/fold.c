/* Logic, arithmetic and choice, folded as they are built. Every rule here looks at no more than a
 * node's own operands; what needs a wider view is in ir/passes. A rule gives GEM_NONE when it does
 * not apply. */
#include "ir/build/share.h"
#include "ir/evaluate.h"
#include "ir/ops.h"
#include "ir/support/bits.h"

static bool is_const(const GemBuilder *builder, GemNet net)
{
    return gem_node(builder, net)->op == GEM_CONST;
}

static GemNet truth(bool value)
{
    return value ? GEM_ONE : GEM_ZERO;
}

/* Of constants, for anything but a shift. A unary operation has its operand twice. */
static GemNet compute(GemBuilder *builder, GemOp op, GemNet a, GemNet b)
{
    uint32_t width = gem_width(builder, a);
    uint64_t *result =
        gem_begin_const(builder, op >= GEM_DIV ? 2 * 64 * gem_word_count(width) : width);
    gem_evaluate(builder->context, op, result, gem_constant_words(builder, a),
                 gem_constant_words(builder, b), width);
    return gem_finish_const(builder, gem_ops[op].width_rule == GEM_WIDTH_SAME ? width : 1);
}

GemNet gem_build_unary(GemBuilder *builder, GemOp op, GemNet a)
{
    GemNode operand = *gem_node(builder, a);
    bool reduces = op != GEM_NOT && op != GEM_NEG;
    if (operand.width == 1 && op != GEM_NOT)
        return a;
    if (operand.op == GEM_CONST)
        return compute(builder, op, a, a);
    if (operand.op == op)
        return operand.a;
    GemNode node = {.op = op, .width = reduces ? 1 : operand.width, .a = a};
    return gem_share_pair(builder, node, a, false);
}

static GemNet combine_with_filled(GemBuilder *builder, GemOp op, GemNet net, GemNet filled,
                                  bool bit)
{
    if (op == GEM_XOR)
        return bit ? gem_build_unary(builder, GEM_NOT, net) : net;
    return bit == (op == GEM_AND) ? net : filled;
}

static GEM_INLINE bool are_inverses(const GemBuilder *builder, GemNet a, GemNet b)
{
    return gem_is_inverse_of(&builder->module, gem_greater(a, b), gem_lesser(a, b));
}

GemNet gem_build_gate(GemBuilder *builder, GemOp op, GemNet a, GemNet b)
{
    GemNet older = gem_lesser(a, b);
    GemNet newer = gem_greater(a, b);
    if (older <= GEM_ONE)
        return combine_with_filled(builder, op, newer, older, older == GEM_ONE);
    if (GEM_UNLIKELY(a == b))
        return op == GEM_XOR ? GEM_ZERO : a;
    const GemNode *inner = gem_node(builder, newer);
    if (GEM_UNLIKELY(inner->a == older || inner->b == older)) {
        GemNet absorbed =
            inner->op == GEM_NOT ? truth(op != GEM_AND) : gem_absorb(op, older, newer, *inner);
        if (absorbed != GEM_NONE)
            return absorbed;
    }
    return gem_share_pair(builder, (GemNode){.op = op, .width = 1, .a = a, .b = b}, newer, true);
}

static GemNet fold_bitwise(GemBuilder *builder, GemOp op, GemNet a, GemNet b)
{
    uint32_t width = gem_width(builder, a);
    if (gem_is_zeros(&builder->module, b))
        return combine_with_filled(builder, op, a, b, false);
    if (gem_is_ones(&builder->module, b))
        return combine_with_filled(builder, op, a, b, true);
    if (a == b)
        return op == GEM_XOR ? gem_build_filled(builder, width, false) : a;
    if (are_inverses(builder, a, b))
        return gem_build_filled(builder, width, op != GEM_AND);
    return GEM_NONE;
}

static GemNet shift_by_number(GemBuilder *builder, GemOp op, GemNet a, uint32_t amount)
{
    uint32_t width = gem_width(builder, a);
    if (op == GEM_SRA)
        amount = gem_lesser(amount, width - 1);
    if (!amount)
        return a;
    if (amount >= width)
        return gem_build_filled(builder, width, false);
    if (op != GEM_SHL) {
        GemNet kept = gem_build_slice(builder, a, amount, width - amount);
        return gem_build_extend(builder, kept, width, op == GEM_SRA);
    }
    GemNet parts[2];
    parts[0] = gem_build_filled(builder, amount, false);
    parts[1] = gem_build_slice(builder, a, 0, width - amount);
    return gem_build_concat(builder, parts, 2);
}

static GemNet fold_shift(GemBuilder *builder, GemOp op, GemNet a, GemNet b)
{
    uint32_t width = gem_width(builder, a);
    const uint64_t *amount = gem_constant_words(builder, b);
    if (amount)
        return shift_by_number(builder, op, a,
                               gem_bits_clamp(amount, gem_width(builder, b), width));
    if (gem_is_zeros(&builder->module, a) ||
        (op == GEM_SRA && (width == 1 || gem_is_ones(&builder->module, a))))
        return a;
    return GEM_NONE;
}

static GemNet fold_sum(GemBuilder *builder, GemOp op, GemNet a, GemNet b)
{
    if (gem_is_zeros(&builder->module, b))
        return a;
    if (op == GEM_SUB && a == b)
        return gem_build_filled(builder, gem_width(builder, a), false);
    if (op == GEM_SUB && gem_is_zeros(&builder->module, a))
        return gem_build_unary(builder, GEM_NEG, b);
    return GEM_NONE;
}

/* Its exponent, if a net is a constant power of two; else GEM_NONE. */
static uint32_t exponent_of(const GemBuilder *builder, GemNet net)
{
    const uint64_t *words = gem_constant_words(builder, net);
    uint32_t length = words ? gem_bits_length(words, gem_width(builder, net)) : 0;
    for (uint32_t bit = 0; bit + 1 < length; bit++)
        if (gem_bit(words, bit))
            return GEM_NONE;
    return length - 1;
}

static GemNet fold_product(GemBuilder *builder, GemNet a, GemNet b)
{
    if (gem_is_zeros(&builder->module, b))
        return b;
    if (gem_is_ones(&builder->module, b))
        return gem_build_unary(builder, GEM_NEG, a);
    uint32_t exponent = exponent_of(builder, b);
    return exponent == GEM_NONE ? GEM_NONE : shift_by_number(builder, GEM_SHL, a, exponent);
}

static GemNet fold_division(GemBuilder *builder, GemOp op, GemNet a, GemNet b)
{
    uint32_t width = gem_width(builder, a);
    if (gem_is_zeros(&builder->module, b))
        return op == GEM_DIV ? gem_build_filled(builder, width, true) : a;
    uint32_t exponent = exponent_of(builder, b);
    if (op == GEM_DIV)
        return exponent == GEM_NONE ? GEM_NONE : shift_by_number(builder, GEM_SHR, a, exponent);
    if (!exponent || a == b || gem_is_zeros(&builder->module, a))
        return gem_build_filled(builder, width, false);
    if (exponent == GEM_NONE)
        return GEM_NONE;
    return gem_build_extend(builder, gem_build_slice(builder, a, 0, exponent), width, false);
}

static GemNet fold_equality(GemBuilder *builder, GemNet a, GemNet b)
{
    if (a == b || are_inverses(builder, a, b))
        return truth(a == b);
    if (b <= GEM_ONE)
        return b == GEM_ONE ? a : gem_build_unary(builder, GEM_NOT, a);
    return GEM_NONE;
}

/* Whether a net is the greatest constant of its width, or the least. */
static bool is_extreme(const GemBuilder *builder, GemNet net, bool is_signed, bool greatest)
{
    const uint64_t *words = gem_constant_words(builder, net);
    uint32_t top = gem_width(builder, net) - 1;
    if (!words || gem_bit(words, top) != (greatest != is_signed))
        return false;
    for (uint32_t bit = 0; bit < top; bit++)
        if (gem_bit(words, bit) != greatest)
            return false;
    return true;
}

static GemNet fold_order(GemBuilder *builder, bool is_signed, GemNet a, GemNet b)
{
    if (a == b || is_extreme(builder, a, is_signed, true) ||
        is_extreme(builder, b, is_signed, false))
        return GEM_ZERO;
    return GEM_NONE;
}

static GemNet fold_binary(GemBuilder *builder, GemOp op, GemNet a, GemNet b)
{
    if (gem_ops[op].width_rule == GEM_WIDTH_SHIFT)
        return fold_shift(builder, op, a, b);
    if (is_const(builder, a) && is_const(builder, b))
        return compute(builder, op, a, b);
    switch (op) {
    case GEM_DIV:
    case GEM_MOD: return fold_division(builder, op, a, b);
    case GEM_ADD:
    case GEM_SUB: return fold_sum(builder, op, a, b);
    case GEM_MUL: return fold_product(builder, a, b);
    case GEM_EQ: return fold_equality(builder, a, b);
    case GEM_LT:
    case GEM_SLT: return fold_order(builder, op == GEM_SLT, a, b);
    default: return fold_bitwise(builder, op, a, b);
    }
}

/* The gate that an operation comes to on one bit. */
static GemNet build_on_bits(GemBuilder *builder, GemOp op, GemNet a, GemNet b)
{
    if (op >= GEM_DIV)
        return gem_build_gate(builder, op == GEM_DIV ? GEM_OR : GEM_AND, a,
                              gem_build_unary(builder, GEM_NOT, b));
    if (op == GEM_ADD || op == GEM_SUB)
        return gem_build_gate(builder, GEM_XOR, a, b);
    return gem_build_gate(builder, op == GEM_MUL ? GEM_AND : op, a, b);
}

GemNet gem_build_binary(GemBuilder *builder, GemOp op, GemNet a, GemNet b)
{
    const GemOpInfo *info = &gem_ops[op];
    GemNode node = {.op = op, .width = gem_width(builder, a), .a = a, .b = b};
    if (node.width == 1 && info->width_rule == GEM_WIDTH_SAME)
        return build_on_bits(builder, op, a, b);
    if (info->is_commutative && is_const(builder, a)) {
        node.a = b;
        node.b = a;
    }
    GemNet folded = fold_binary(builder, op, node.a, node.b);
    if (folded != GEM_NONE)
        return folded;
    if (info->width_rule == GEM_WIDTH_COMPARE)
        node.width = 1;
    return gem_share_pair(builder, node, gem_greater(a, b), info->is_commutative);
}

GemNet gem_build_mux(GemBuilder *builder, GemNet select, GemNet if_one, GemNet if_zero)
{
    if (select == GEM_ONE || if_one == if_zero)
        return if_one;
    if (select == GEM_ZERO)
        return if_zero;
    GemNet newer_arm = gem_greater(if_one, if_zero);
    if (newer_arm == GEM_ONE)
        return if_one == GEM_ONE ? select : gem_build_unary(builder, GEM_NOT, select);
    GemNode node = {GEM_MUX, gem_width(builder, if_one), select, if_one, if_zero};
    return gem_share_node(builder, node, gem_greater(select, newer_arm));
}
