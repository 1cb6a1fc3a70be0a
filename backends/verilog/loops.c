/* Finds loops that exist only between whole words. A design has no loop bit by bit, but some bits
 * of an instance's output may feed other bits of its input. Verilator follows whole signals and
 * warns, and no way of writing a kept module avoids that, so such a file gets a waiver.
 *
 * The search takes every output that some input reaches as reached by all of them. */
#include "backends/verilog/verilog.h"

enum { UNSEEN, OPEN, CLOSED, CLOSED_AND_REACHED };

typedef struct Visit {
    GemNet net;
    uint32_t next;
    bool is_reached; /* by an input */
} Visit;

typedef struct Search {
    const GemDesign *design;
    const GemModule *module;
    HdlOperands operands;
    bool **passes_through; /* for each output of each module so far */
    uint8_t *states;
    GemBuffer stack;
    bool has_loop;
} Search;

/* GEM_NONE after the last. */
static GemNet operand(Search *search, GemNet net, uint32_t index)
{
    const GemModule *module = search->module;
    const GemNode *node = &module->nodes.items[net];
    if (node->op != GEM_RESULT)
        return index < hdl_operand_count(&search->operands, net)
                   ? hdl_operand(&search->operands, net, index)
                   : GEM_NONE;
    const GemInstance *instance = &module->instances.items[node->a];
    bool has_path = search->passes_through[instance->module][node->b];
    return has_path && index < search->design->modules.items[instance->module]->inputs.count
               ? module->lists.items[instance->inputs + index]
               : GEM_NONE;
}

static void push(Search *search, GemNet net)
{
    search->states[net] = OPEN;
    Visit visit = {net, 0, net < search->module->inputs.count};
    gem_put_bytes(&search->stack, &visit, sizeof visit);
}

static bool is_reached(Search *search, GemNet root)
{
    if (search->states[root] == UNSEEN)
        push(search, root);
    while (search->stack.next != search->stack.start) {
        Visit *visit = (Visit *)(void *)search->stack.next - 1;
        GemNet next = operand(search, visit->net, visit->next);
        if (next == GEM_NONE) {
            search->states[visit->net] = visit->is_reached ? CLOSED_AND_REACHED : CLOSED;
            search->stack.next -= sizeof *visit;
        } else if (search->states[next] == UNSEEN) {
            push(search, next);
        } else {
            search->has_loop |= search->states[next] == OPEN;
            visit->is_reached |= search->states[next] == CLOSED_AND_REACHED;
            visit->next++;
        }
    }
    return search->states[root] == CLOSED_AND_REACHED;
}

static void search_module(Search *search, uint32_t index)
{
    const GemModule *module = search->module = search->design->modules.items[index];
    GemContext *context = search->design->context;
    search->passes_through[index] = gem_alloc(context, module->outputs.count, sizeof(bool));
    if (module->is_black_box)
        return;
    search->operands = (HdlOperands){context, module, NULL};
    search->states = gem_alloc(context, module->nodes.count, 1);
    for (uint32_t i = 0; i < module->outputs.count; i++)
        search->passes_through[index][i] = is_reached(search, module->outputs.items[i].net);
    for (GemNet net = 0; net < module->nodes.count; net++)
        if (module->nodes.items[net].op == GEM_RESULT)
            (void)is_reached(search, net);
    gem_free(context, search->states);
    gem_free(context, search->operands.firsts);
}

VerilogPaths verilog_find_paths(const GemDesign *design, uint32_t module_count)
{
    Search search = {design, .stack.context = design->context,
                     .passes_through = gem_alloc(design->context, module_count, sizeof(bool *))};
    for (uint32_t i = 0; module_count > 1 && i < module_count; i++)
        search_module(&search, i);
    gem_free(design->context, search.stack.start);
    return (VerilogPaths){search.passes_through, search.has_loop};
}

VerilogSpan verilog_find_feedback(const HdlWriter *writer, const VerilogPaths *paths)
{
    const GemModule *module = writer->module;
    VerilogSpan span = {GEM_NONE, 0};
    for (uint32_t i = 0; i < module->instances.count; i++) {
        const GemInstance *instance = &module->instances.items[i];
        const GemModule *child = writer->design->modules.items[instance->module];
        GemNet first = GEM_NONE;
        for (uint32_t k = 0; k < child->outputs.count; k++)
            if ((child->is_black_box || paths->passes_through[instance->module][k]) &&
                hdl_result(writer, i, k) < first)
                first = hdl_result(writer, i, k);
        for (uint32_t k = 0; k < child->inputs.count; k++) {
            GemNet input = module->lists.items[instance->inputs + k];
            if (input > first)
                span = (VerilogSpan){first < span.first ? first : span.first,
                                     input > span.last ? input : span.last};
        }
    }
    return span;
}
