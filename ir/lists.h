/* Selections from one array share one list. So that n of them cost n and not n squared, code that
 * walks their operands remembers what it has done for each list. */
#ifndef IR_LISTS_H
#define IR_LISTS_H

#include "ir/ops.h"
#include "ir/support/table.h"
#include "ir/support/vector.h"

/* All zeros is an empty one. */
typedef struct GemListMemo {
    GemTable index;
    GEM_VECTOR(struct GemListEntry) entries;
} GemListMemo;

/* A number to keep for a node's list, which is GEM_NONE at first. Valid until the next call. */
uint32_t *gem_list_memo(GemContext *context, GemListMemo *memo, const GemNode *node);
void gem_list_memo_release(GemContext *context, GemListMemo *memo);

/* How many times this has been called for the node's list before. */
static inline uint32_t gem_earlier_visits(GemContext *context, GemListMemo *memo,
                                          const GemNode *node)
{
    return ++*gem_list_memo(context, memo, node);
}

/* GEM_EACH_OPERAND(), but leaving out a selection's list if it has been visited. */
#define GEM_EACH_NEW_OPERAND(net, module, node, context, memo)                                     \
    GEM_EACH_OPERAND_FROM(                                                                         \
        net, module, node,                                                                         \
        (node)->op == GEM_SELECT && gem_earlier_visits(context, memo, node) ? (node)->b : 0)

#endif
