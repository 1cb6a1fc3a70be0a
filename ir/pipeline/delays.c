#include "ir/pipeline/delays.h"

#include "ir/layout.h"

/* As nextpnr-ice40 reports paths on an HX8K, routing included. */
const GemDelays gem_fpga_delays = {
    .gate = 110,
    .mux = 110,
    .joined_gate = 50,
    .joined_mux = 100,
    .fanout = 12,
    .sum = 175,
    .carry = 15,
    .lowest_sum = 175,
    .highest_sum = 140,
    .highest_carry = 15,
    .carry_exit = 100,
    .negation = 100,
    .has_tree_multipliers = true,
    .grain = 4,
};

/* As ir/build/lower.c builds them. A bit of a sum counts as late as its carry. */
const GemDelays gem_level_delays = {
    .gate = 1,
    .mux = 2,
    .joined_gate = 1,
    .joined_mux = 2,
    .sum = 3,
    .carry = 2,
    .lowest_sum = 1,
    .highest_sum = 2,
    .highest_carry = 1,
    .grain = 1,
};

bool gem_is_composite(unsigned op)
{
    return op == GEM_MUL || op == GEM_EQ || (op >= GEM_SHL && op <= GEM_PARITY) ||
           op == GEM_SELECT || op == GEM_DIV || op == GEM_MOD;
}

static uint64_t tree_delay(const GemDelays *delays, uint64_t leaves)
{
    uint32_t levels = gem_tag_width((uint32_t)leaves);
    return levels ? delays->gate + (uint64_t)(levels - 1) * delays->joined_gate : 0;
}

/* A multiplexer for each bit of the control that picks, and one for all the rest. */
static uint64_t choice_delay(const GemDelays *delays, uint32_t choices, uint32_t control_width,
                             uint32_t width)
{
    uint32_t levels = gem_lesser(gem_tag_width(choices), control_width);
    uint64_t excess = control_width - levels;
    return (uint64_t)levels * delays->mux + (uint64_t)delays->fanout * gem_tag_width(width) +
           (excess ? delays->mux + (excess - 1) * delays->joined_gate : 0);
}

/* The bits below any zeros that it is extended with. */
static uint32_t factor_width(const GemModule *module, GemNet net)
{
    const GemNode *node = &module->nodes.items[net];
    GemNet top = node->op == GEM_CONCAT ? module->lists.items[node->a + node->b - 1] : net;
    return node->width - (gem_is_zeros(module, top) ? module->nodes.items[top].width : 0);
}

static uint64_t product_delay(const GemDelays *delays, const GemModule *module, const GemNode *node)
{
    uint64_t chain = delays->gate + delays->sum + (uint64_t)delays->carry * node->width;
    if (!delays->has_tree_multipliers)
        return chain + (uint64_t)delays->highest_sum * node->width;
    uint32_t rows = gem_lesser(factor_width(module, node->a), factor_width(module, node->b));
    for (; rows > 2; rows -= rows / 3)
        chain += delays->gate;
    return chain;
}

uint64_t gem_composite_delay(const GemDelays *delays, const GemModule *module, const GemNode *node)
{
    const GemNode *nodes = module->nodes.items;
    uint64_t width = node->width;
    switch (node->op) {
    case GEM_MUL: return product_delay(delays, module, node);
    case GEM_EQ: return tree_delay(delays, 2 * (uint64_t)nodes[node->a].width);
    case GEM_ALL:
    case GEM_ANY:
    case GEM_PARITY: return tree_delay(delays, nodes[node->a].width);
    case GEM_SELECT: return choice_delay(delays, node->b, nodes[node->c].width, node->width);
    case GEM_DIV:
    case GEM_MOD:
        return width * (delays->sum + delays->carry * (width + 1) / 2 + delays->gate + delays->mux);
    default: return choice_delay(delays, node->width, nodes[node->b].width, node->width);
    }
}
