/* A node's operands, for a walk that asks only what depends on what. A SELECT that shares a long
 * run of choices with an earlier one seems to read that one in their place, which keeps the walk
 * linear where n selections share n choices. */
#ifndef BACKENDS_HDL_OPERANDS_H
#define BACKENDS_HDL_OPERANDS_H

#include <gemini/ir.h>

/* Start one with a context and a module, and free `firsts` after the walk. */
typedef struct HdlOperands {
    GemContext *context;
    const GemModule *module;
    GemNet *firsts; /* for each place in `lists`, once needed: one more than its first reader */
} HdlOperands;

/* The earlier SELECT, or GEM_NONE. */
GemNet hdl_stand_in(HdlOperands *operands, GemNet select);

static inline uint32_t hdl_operand_count(HdlOperands *operands, GemNet net)
{
    const GemNode *node = &operands->module->nodes.items[net];
    bool is_shared = node->op == GEM_SELECT && hdl_stand_in(operands, net) != GEM_NONE;
    return is_shared ? 2 : gem_operand_count(node);
}

static inline GemNet hdl_operand(HdlOperands *operands, GemNet net, uint32_t index)
{
    const GemNode *node = &operands->module->nodes.items[net];
    GemNet stand_in = node->op == GEM_SELECT ? hdl_stand_in(operands, net) : GEM_NONE;
    return stand_in == GEM_NONE ? gem_operand(operands->module, node, index)
           : index              ? stand_in
                                : node->c;
}

#endif
