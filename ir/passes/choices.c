/* A one-bit multiplexer with a constant arm, or an arm that is its own select, is a gate. This
 * hides the shapes that enable and word recovery look for, so it comes after them. */
#include "ir/passes/rewrite.h"

static GemNet as_gate(const GemRewriter *rewriter, GemNode mux)
{
    const GemModule *module = rewriter->module;
    GemNode select = gem_peek(rewriter, mux.a);
    /* This may be an arm of a `case`. */
    if (select.op == GEM_EQ && gem_peek(rewriter, select.b).op == GEM_CONST)
        return GEM_NONE;
    if (mux.c == mux.a || gem_is_zeros(module, mux.c))
        return gem_make_binary(rewriter, GEM_AND, mux.a, mux.b);
    if (mux.b == mux.a || gem_is_ones(module, mux.b))
        return gem_make_binary(rewriter, GEM_OR, mux.a, mux.c);
    if (gem_is_zeros(module, mux.b))
        return gem_make_binary(rewriter, GEM_AND, gem_make_not(rewriter, mux.a), mux.c);
    if (gem_is_ones(module, mux.c))
        return gem_make_binary(rewriter, GEM_OR, gem_make_not(rewriter, mux.a), mux.b);
    return GEM_NONE;
}

static inline GemNet simplify(const GemRewriter *rewriter, GemNode node)
{
    return node.op == GEM_MUX && node.width == 1 ? as_gate(rewriter, node) : GEM_NONE;
}

bool gem_choices_to_gates(GemTask *task)
{
    return gem_rewrite_if_needed(task, simplify);
}
