#include "backends/dot/feedback.h"

static void lower_to(uint32_t *value, uint32_t bound)
{
    *value = bound < *value ? bound : *value;
}

Feedback find_feedback(const GemDesign *design, const GemModule *module)
{
    uint32_t *first = gem_alloc(design->context, module->nodes.count, sizeof *first);
    uint32_t *namesakes = gem_alloc(design->context, design->strings.count, sizeof *namesakes);
    memset(first, 0xff, module->nodes.count * sizeof *first);
    for (uint32_t i = 0; i < module->registers.count; i++) {
        const GemRegister *flop = &module->registers.items[i];
        namesakes[module->names[flop->output]]++;
        lower_to(&first[flop->next], i);
        if (flop->enable != GEM_NONE)
            lower_to(&first[flop->enable], i);
    }
    for (GemNet net = module->nodes.count; net--;) {
        const GemNode *node = &module->nodes.items[net];
        for (uint32_t i = 0; i < gem_operand_count(node); i++)
            lower_to(&first[gem_operand(module, node, i)], first[net]);
    }
    return (Feedback){module, first, namesakes};
}

bool is_feedback(const Feedback *feedback, GemNet source, GemNet reader)
{
    const GemNode *nodes = feedback->module->nodes.items;
    return nodes[source].op == GEM_REGISTER && nodes[reader].op != GEM_REGISTER &&
           feedback->first_fed[reader] <= nodes[source].a;
}

bool is_named_alone(const Feedback *feedback, GemNet net)
{
    GemString name = feedback->module->names[net];
    return name && feedback->namesakes[name] == 1;
}
