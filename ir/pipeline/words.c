#include "ir/pipeline/words.h"

static bool is_wiring(const GemBuilder *builder, GemNet net)
{
    return gem_node(builder, net)->op == GEM_CONCAT || gem_node(builder, net)->op == GEM_CONST;
}

GemExtent gem_extent_of(GemBuilder *builder, GemNet net)
{
    uint32_t width = gem_width(builder, net);
    if (!is_wiring(builder, net))
        return (GemExtent){width, width};
    GemNet top = gem_build_slice(builder, net, width - 1, 1);
    uint32_t below = width - 1;
    while (below && gem_build_slice(builder, net, below - 1, 1) == top)
        below--;
    return (GemExtent){top == GEM_ZERO ? below : width, below + 1};
}

static uint32_t count_low_zeros(GemBuilder *builder, GemNet net)
{
    uint32_t count = 0;
    while (is_wiring(builder, net) && count + 1 < gem_width(builder, net) &&
           gem_build_slice(builder, net, count, 1) == GEM_ZERO)
        count++;
    return count;
}

/* The bits of a result that must be computed, and how the rest follow from them. */
typedef struct Span {
    uint32_t end;
    bool is_signed;
} Span;

static Span span_of(GemBuilder *builder, GemOp op, GemNet a, GemNet b)
{
    GemExtent x = gem_extent_of(builder, a);
    GemExtent y = gem_extent_of(builder, b);
    uint32_t growth = op == GEM_ADD || op == GEM_SUB;
    uint32_t length = (op == GEM_AND ? gem_lesser : gem_greater)(x.length, y.length) + growth;
    uint32_t signed_length = gem_greater(x.signed_length, y.signed_length) + growth;
    bool is_signed = op == GEM_SUB || signed_length < length;
    uint32_t end = gem_greater(is_signed ? signed_length : length, 1);
    return (Span){gem_lesser(end, gem_width(builder, a)), is_signed};
}

GemNet gem_build_trimmed(GemBuilder *builder, GemOp op, GemNet a, GemNet b)
{
    Span span = span_of(builder, op, a, b);
    /* Below the other's lowest bit, one operand passes through. */
    uint32_t under_b = op == GEM_AND ? 0 : count_low_zeros(builder, b);
    uint32_t under_a = op == GEM_AND || op == GEM_SUB ? 0 : count_low_zeros(builder, a);
    uint32_t from = gem_lesser(gem_greater(under_a, under_b), span.end - 1);
    GemNet high_a = gem_build_slice(builder, a, from, span.end - from);
    GemNet high_b = gem_build_slice(builder, b, from, span.end - from);
    GemNet result = gem_build_binary(builder, op, high_a, high_b);
    if (from) {
        GemNet parts[] = {gem_build_slice(builder, under_a > under_b ? b : a, 0, from), result};
        result = gem_build_concat(builder, parts, 2);
    }
    return gem_build_extend(builder, result, gem_width(builder, a), span.is_signed);
}

GemNet gem_build_trimmed_mux(GemBuilder *builder, GemNet select, GemNet if_one, GemNet if_zero)
{
    Span span = span_of(builder, GEM_MUX, if_one, if_zero);
    GemNet low_one = gem_build_slice(builder, if_one, 0, span.end);
    GemNet low_zero = gem_build_slice(builder, if_zero, 0, span.end);
    return gem_build_extend(builder, gem_build_mux(builder, select, low_one, low_zero),
                            gem_width(builder, if_one), span.is_signed);
}

GemNet gem_build_shifted(GemBuilder *builder, GemOp op, GemNet net, uint32_t amount)
{
    return gem_build_binary(builder, op, net, gem_build_number(builder, 32, amount));
}
