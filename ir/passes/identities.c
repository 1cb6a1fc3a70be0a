/* Algebraic and multiplexer identities that look one node beyond the builder's folding. None adds
 * logic, and one that would only bypass a net leaves it alone if it has a name. */
#include "ir/passes/rewrite.h"

static bool is_const(const GemRewriter *rewriter, GemNet net)
{
    return gem_peek(rewriter, net).op == GEM_CONST;
}

static bool is_unnamed(const GemRewriter *rewriter, GemNet net, GemOp op)
{
    return gem_peek(rewriter, net).op == op && !rewriter->module->names[net];
}

/* (x + 1) + 2 is x + 3, and likewise for the other associative operations. */
static GEM_NOINLINE GemNet join_constants(const GemRewriter *rewriter, GemNode node)
{
    GemNode inner = gem_peek(rewriter, node.a);
    if (!is_const(rewriter, node.b) || !is_unnamed(rewriter, node.a, node.op) ||
        !is_const(rewriter, inner.b))
        return GEM_NONE;
    return gem_make_binary(rewriter, node.op, inner.a,
                           gem_make_binary(rewriter, node.op, inner.b, node.b));
}

static GEM_INLINE GemNet simplify_bitwise(const GemRewriter *rewriter, GemNode node)
{
    GemNet older = gem_lesser(node.a, node.b);
    GemNet newer = gem_greater(node.a, node.b);
    const GemNode *inner = &rewriter->module->nodes.items[newer];
    if (GEM_UNLIKELY(inner->a == older || inner->b == older)) {
        GemNet absorbed = gem_absorb(node.op, older, newer, *inner);
        if (absorbed != GEM_NONE)
            return absorbed;
    }
    return join_constants(rewriter, node);
}

/* x + -y is x - y, and x + (y - x) is y. */
static GemNet simplify_addend(const GemRewriter *rewriter, GemNet x, GemNet addend)
{
    GemNode inner = gem_peek(rewriter, addend);
    if (is_unnamed(rewriter, addend, GEM_NEG))
        return gem_make_binary(rewriter, GEM_SUB, x, inner.a);
    return inner.op == GEM_SUB && inner.b == x ? inner.a : GEM_NONE;
}

static GemNet simplify_sum(const GemRewriter *rewriter, GemNode node)
{
    GemNet simpler = simplify_addend(rewriter, node.a, node.b);
    if (simpler == GEM_NONE)
        simpler = simplify_addend(rewriter, node.b, node.a);
    return simpler != GEM_NONE ? simpler : join_constants(rewriter, node);
}

static GemNet simplify_difference(const GemRewriter *rewriter, GemNode node)
{
    GemNode left = gem_peek(rewriter, node.a);
    GemNode right = gem_peek(rewriter, node.b);
    if (left.op == GEM_ADD && (left.a == node.b || left.b == node.b))
        return left.a ^ left.b ^ node.b;
    if (right.op == GEM_SUB && right.a == node.a)
        return right.b;
    if (is_unnamed(rewriter, node.b, GEM_NEG))
        return gem_make_binary(rewriter, GEM_ADD, node.a, right.a);
    return GEM_NONE;
}

/* Whether any bits differ, or all agree, is an equality. */
static GemNet simplify_reduction(const GemRewriter *rewriter, GemNode node)
{
    GemNet differences = node.a;
    if (node.op == GEM_ALL && !is_unnamed(rewriter, node.a, GEM_NOT))
        return GEM_NONE;
    if (node.op == GEM_ALL)
        differences = gem_peek(rewriter, node.a).a;
    if (!is_unnamed(rewriter, differences, GEM_XOR))
        return GEM_NONE;
    GemNode xor = gem_peek(rewriter, differences);
    GemNet equal = gem_make_binary(rewriter, GEM_EQ, xor.a, xor.b);
    return node.op == GEM_ALL ? equal : gem_make_not(rewriter, equal);
}

/* What an arm comes to, given the value of `select`. */
static GemNet arm_given(const GemRewriter *rewriter, GemNet arm, GemNet select, bool value)
{
    GemNode inner = gem_peek(rewriter, arm);
    if (inner.op != GEM_MUX)
        return arm;
    if (inner.a == select)
        return value ? inner.b : inner.c;
    if (gem_is_inverse_of(rewriter->module, inner.a, select) ||
        gem_is_inverse_of(rewriter->module, select, inner.a))
        return value ? inner.c : inner.b;
    return arm;
}

/* An inverted comparison is left, since it is written as `!=` or `>=`. */
static bool is_plain_inversion(const GemRewriter *rewriter, GemNet net)
{
    if (!is_unnamed(rewriter, net, GEM_NOT))
        return false;
    unsigned op = gem_peek(rewriter, gem_peek(rewriter, net).a).op;
    return op != GEM_EQ && op != GEM_LT && op != GEM_SLT;
}

static GemNet simplify_mux(const GemRewriter *rewriter, GemNode node)
{
    GemNet if_one = arm_given(rewriter, node.b, node.a, true);
    GemNet if_zero = arm_given(rewriter, node.c, node.a, false);
    if (if_one != node.b || if_zero != node.c)
        return gem_make_mux(rewriter, node.a, if_one, if_zero);
    if (is_plain_inversion(rewriter, node.a))
        return gem_make_mux(rewriter, gem_peek(rewriter, node.a).a, node.c, node.b);
    return GEM_NONE;
}

static GEM_NOINLINE GemNet simplify_word(const GemRewriter *rewriter, GemNode node)
{
    switch (node.op) {
    case GEM_ADD: return simplify_sum(rewriter, node);
    case GEM_SUB: return simplify_difference(rewriter, node);
    case GEM_MUL: return join_constants(rewriter, node);
    case GEM_ALL:
    case GEM_ANY: return simplify_reduction(rewriter, node);
    case GEM_MUX: return simplify_mux(rewriter, node);
    default: return GEM_NONE;
    }
}

static GEM_INLINE GemNet simplify(const GemRewriter *rewriter, GemNode node)
{
    if (node.op >= GEM_AND && node.op <= GEM_XOR) /* the builder has seen to single bits */
        return node.width > 1 ? simplify_bitwise(rewriter, node) : GEM_NONE;
    return node.op >= GEM_ADD && node.op <= GEM_MUX ? simplify_word(rewriter, node) : GEM_NONE;
}

bool gem_apply_identities(GemTask *task)
{
    return gem_rewrite_if_needed(task, simplify);
}
