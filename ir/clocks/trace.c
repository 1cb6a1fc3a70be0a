#include "ir/clocks/trace.h"

static GemBitOf part_holding(const GemModule *module, const GemNode *concat, GemBitOf at)
{
    const GemNet *part = module->lists.items + concat->a;
    for (; at.bit >= module->nodes.items[*part].width; part++)
        at.bit -= module->nodes.items[*part].width;
    at.net = *part;
    return at;
}

GemBitOf gem_trace_wiring(const GemModule *module, GemBitOf at)
{
    for (;;) {
        const GemNode *node = &module->nodes.items[at.net];
        switch (node->op) {
        case GEM_NOT: at = (GemBitOf){node->a, at.bit, !at.is_inverted}; break;
        case GEM_SLICE: at = (GemBitOf){node->a, at.bit + node->b, at.is_inverted}; break;
        case GEM_BUFFER: at.net = node->a; break;
        case GEM_CONCAT: at = part_holding(module, node, at); break;
        default: return at;
        }
    }
}

/* What lies behind a result, or null. */
static const GemModule *inside_of(const GemTracer *tracer, const GemNode *result)
{
    const GemModule *child = gem_child_of(tracer->design, tracer->module, result->a);
    if (!child->is_black_box)
        return child;
    return tracer->enters_models && child->has_model ? tracer->design->modules.items[child->model]
                                                     : NULL;
}

GemBitOf gem_trace(GemTracer *tracer, GemBitOf at)
{
    for (;;) {
        at = gem_trace_wiring(tracer->module, at);
        const GemNode *node = &tracer->module->nodes.items[at.net];
        const GemModule *inside = node->op == GEM_RESULT ? inside_of(tracer, node) : NULL;
        if (inside) {
            GEM_PUSH(tracer->design->context, tracer->path, (GemDescent){tracer->module, node->a});
            tracer->module = inside;
            at.net = inside->outputs.items[node->b].net;
        } else if (node->op == GEM_INPUT && tracer->path.count) {
            GemDescent step = GEM_POP(tracer->path);
            tracer->module = step.parent;
            uint32_t inputs = step.parent->instances.items[step.instance].inputs;
            at.net = step.parent->lists.items[inputs + node->a];
        } else {
            return at;
        }
    }
}
