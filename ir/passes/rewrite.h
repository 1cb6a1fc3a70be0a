/* The frame of a pass that is a set of local rules.
 *
 * A rule is run twice over: on the module as it is, to learn whether it applies anywhere, and then
 * on each node of the rebuild, where it also sees what it made of the operands. It builds through
 * the functions here, which do nothing the first time. */
#ifndef IR_PASSES_REWRITE_H
#define IR_PASSES_REWRITE_H

#include "ir/passes/pass.h"

typedef struct GemRewriter {
    const GemModule *module;
    GemBuilder *builder; /* null while scanning */
} GemRewriter;

/* Gives a simpler net with the same value as the node, or GEM_NONE. */
typedef GemNet GemRule(const GemRewriter *rewriter, GemNode node);

static inline GemNode gem_peek(const GemRewriter *rewriter, GemNet net)
{
    return rewriter->module->nodes.items[net];
}

static inline GemNet gem_make_not(const GemRewriter *rewriter, GemNet a)
{
    return rewriter->builder ? gem_build_unary(rewriter->builder, GEM_NOT, a) : 0;
}

static inline GemNet gem_make_binary(const GemRewriter *rewriter, GemOp op, GemNet a, GemNet b)
{
    return rewriter->builder ? gem_build_binary(rewriter->builder, op, a, b) : 0;
}

static inline GemNet gem_make_mux(const GemRewriter *rewriter, GemNet select, GemNet if_one,
                                  GemNet if_zero)
{
    return rewriter->builder ? gem_build_mux(rewriter->builder, select, if_one, if_zero) : 0;
}

void gem_rewrite(GemTask *task, GemRule *rule);

/* Inline, so that the scan has its rule inlined too. */
static GEM_INLINE bool gem_rewrite_if_needed(GemTask *task, GemRule *rule)
{
    const GemRewriter scanner = {task->module, NULL};
    const GemNode *node = task->module->nodes.items;
    for (const GemNode *end = node + task->module->nodes.count; node < end; node++) {
        if (GEM_UNLIKELY(rule(&scanner, *node) != GEM_NONE)) {
            gem_rewrite(task, rule);
            return true;
        }
    }
    return false;
}

#endif
