#include "backends/common/gates.h"

static bool joins_single_bits(const GemModule *module, const GemNode *node)
{
    for (uint32_t i = 0; i < node->b; i++)
        if (module->nodes.items[module->lists.items[node->a + i]].op == GEM_CONCAT)
            return false;
    return node->b == node->width;
}

static bool is_port(const GemNode *node)
{
    return node->op == GEM_INPUT || node->op == GEM_RESULT;
}

static bool is_gate(const GemModule *module, const GemNode *node)
{
    switch (node->op) {
    case GEM_CONST:
    case GEM_NOT:
    case GEM_AND:
    case GEM_OR:
    case GEM_XOR:
    case GEM_MUX: return node->width == 1;
    case GEM_REGISTER:
        return node->width == 1 && module->registers.items[node->a].reset == GEM_NONE &&
               module->registers.items[node->a].enable == GEM_NONE;
    case GEM_SLICE: return node->width == 1 && is_port(&module->nodes.items[node->a]);
    case GEM_CONCAT: return joins_single_bits(module, node);
    default: return is_port(node);
    }
}

const GemModule *require_gates(const GemJob *job)
{
    static const char reason[] = "the target's row must have the passes `flatten` and `gates`";
    const GemDesign *design = job->design;
    const GemModule *top = design->modules.items[design->top];
    for (uint32_t i = 0; i < top->instances.count; i++)
        if (!design->modules.items[top->instances.items[i].module]->is_black_box)
            job->refuse(job, top->instances.items[i].position, reason);
    for (GemNet net = 0; net < top->nodes.count; net++)
        if (!is_gate(top, &top->nodes.items[net]))
            job->refuse(job, top->positions[net], reason);
    return top;
}
