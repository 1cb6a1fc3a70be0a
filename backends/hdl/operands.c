/* Finds the first reader of each run of choices, in one pass when a walk meets a long one. */
#include "backends/hdl/operands.h"

enum { MOST_CHOICES_TO_REVISIT = 16 };

GemNet hdl_stand_in(HdlOperands *operands, GemNet select)
{
    const GemModule *module = operands->module;
    const GemNode *nodes = module->nodes.items;
    if (nodes[select].b <= MOST_CHOICES_TO_REVISIT)
        return GEM_NONE;
    if (!operands->firsts) {
        operands->firsts = gem_alloc(operands->context, module->lists.count, sizeof(GemNet));
        for (GemNet net = module->nodes.count; net-- > 0;)
            if (nodes[net].op == GEM_SELECT)
                operands->firsts[nodes[net].a] = net + 1;
    }
    GemNet first = operands->firsts[nodes[select].a] - 1;
    return first != select && nodes[first].b == nodes[select].b ? first : GEM_NONE;
}
