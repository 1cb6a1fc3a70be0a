/* For back ends that write a flat netlist of one-bit gates. */
#ifndef BACKENDS_COMMON_GATES_H
#define BACKENDS_COMMON_GATES_H

#include <gemini/backend.h>

/* The top module. Refuses the design unless it is as the passes `flatten` and `gates` leave it,
 * which a row that extends the target may have left out. */
const GemModule *require_gates(const GemJob *job);

/* One bit of a net: a one-bit gate or register, or a bit of an INPUT or a RESULT. */
typedef struct Bit {
    GemNet net;
    uint32_t index;
} Bit;

static inline Bit bit_of(const GemModule *module, GemNet net, uint32_t index)
{
    const GemNode *node = &module->nodes.items[net];
    if (node->op == GEM_CONCAT) {
        net = module->lists.items[node->a + index];
        node = &module->nodes.items[net];
        index = 0;
    }
    return node->op == GEM_SLICE ? (Bit){node->a, node->b} : (Bit){net, index};
}

static inline bool initial_bit(const GemModule *module, const GemRegister *flop)
{
    return module->words.items[module->nodes.items[flop->initial].a] & 1;
}

#endif
