/* The one table that describes every operation, and quick ways to walk a node's operands.
 * The builder's own operations lie beyond it. */
#ifndef IR_OPS_H
#define IR_OPS_H

#include <gemini/ir.h>

/* What a node's a, b or c holds. */
typedef enum GemField {
    GEM_FIELD_UNUSED,
    GEM_FIELD_NET,
    GEM_FIELD_LIST,     /* an index into `lists`; always a, with its length in b */
    GEM_FIELD_LENGTH,   /* of that list */
    GEM_FIELD_WORDS,    /* an index into `words` */
    GEM_FIELD_BIT,      /* a bit's number */
    GEM_FIELD_FLAGS,    /* a register's */
    GEM_FIELD_INPUT,    /* an index into `inputs` */
    GEM_FIELD_REGISTER, /* into `registers` */
    GEM_FIELD_MEMORY,   /* into `memories` */
    GEM_FIELD_INSTANCE, /* into `instances` */
    GEM_FIELD_OUTPUT    /* into the `outputs` of that instance's module */
} GemField;

/* How a node's width follows from its operands. */
typedef enum GemWidthRule {
    GEM_WIDTH_OF_SOURCE, /* that of the constant, port, register or memory that it stands for */
    GEM_WIDTH_SAME,      /* every operand has the node's width */
    GEM_WIDTH_COMPARE,   /* one bit, from two operands of one width */
    GEM_WIDTH_SHIFT,     /* a has the node's width, b any */
    GEM_WIDTH_REDUCE,    /* one bit, from any width */
    GEM_WIDTH_MUX,       /* a is one bit; b and c have the node's width */
    GEM_WIDTH_SLICE,     /* lies within a */
    GEM_WIDTH_SUM,       /* the list's widths add up to it */
    GEM_WIDTH_SELECT     /* each of the list has the node's width, c any */
} GemWidthRule;

typedef struct GemOpInfo {
    char name[9];
    uint8_t fields[3];  /* the GemField of a, b and c */
    uint8_t net_count;  /* how many of a, b and c, from a on, are nets; 0 when it has a list */
    uint8_t width_rule; /* a GemWidthRule */
    bool has_list;
    bool is_commutative;
} GemOpInfo;

extern const GemOpInfo gem_ops[GEM_OP_COUNT];

/* Whether it does the same to each bit of a word, whatever the other bits are. */
static inline bool gem_is_bitwise(unsigned op)
{
    return op == GEM_NOT || (op >= GEM_AND && op <= GEM_XOR) || op == GEM_MUX || op == GEM_REGISTER;
}

/* Field 0, 1 or 2: a, b or c. */
static inline uint32_t gem_field(const GemNode *node, uint32_t index)
{
    return index == 0 ? node->a : index == 1 ? node->b : node->c;
}

static inline uint32_t *gem_field_slot(GemNode *node, uint32_t index)
{
    return index == 0 ? &node->a : index == 1 ? &node->b : &node->c;
}

/* Operands are the nets that a node reads within the cycle: a, b and c in that order, or the list
 * and then a GEM_SELECT's index. These are gem_operand_count() and gem_operand(), inline. */
static inline uint32_t gem_arity(const GemNode *node)
{
    const GemOpInfo *info = &gem_ops[node->op];
    return info->has_list ? node->b + (node->op == GEM_SELECT) : info->net_count;
}

static inline GemNet gem_operand_at(const GemModule *module, const GemNode *node, uint32_t index)
{
    if (!gem_ops[node->op].has_list)
        return gem_field(node, index);
    return index < node->b ? module->lists.items[node->a + index] : node->c;
}

#ifdef GEM_INTERNAL
/* Where that operand is kept. Two nodes may share a list. */
static inline GemNet *gem_operand_slot(const GemModule *module, GemNode *node, uint32_t index)
{
    if (!gem_ops[node->op].has_list)
        return gem_field_slot(node, index);
    return index < node->b ? &module->lists.items[node->a + index] : &node->c;
}
#endif

/* A loop over the operands of `node`, each in turn named `net`:
 *     GEM_EACH_OPERAND(net, module, node)
 *         live[net] = true; */
#define GEM_EACH_OPERAND(net, module, node) GEM_EACH_OPERAND_FROM(net, module, node, 0)
#define GEM_EACH_OPERAND_FROM(net, module, node, first)                                            \
    for (uint32_t net, net##_at = (first), net##_count = gem_arity(node);                          \
         net##_at < net##_count && ((net) = gem_operand_at(module, node, net##_at), true);         \
         net##_at++)

#endif
