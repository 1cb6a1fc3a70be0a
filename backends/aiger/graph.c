#include "backends/aiger/graph.h"

#include "backends/common/gates.h"
#include "backends/common/text.h"

enum { MOST_GATES_A_NODE = 3 };

bool fits_in_graph(const GemModule *module)
{
    uint64_t variables = (uint64_t)MOST_GATES_A_NODE * module->nodes.count + module->checks.count;
    for (uint32_t i = 0; i < module->inputs.count; i++)
        variables += module->inputs.items[i].width;
    for (uint32_t i = 0; i < module->outputs.count; i++)
        variables += module->outputs.items[i].width;
    return variables < UINT32_MAX / 2;
}

static Literal new_variables(Graph *graph, uint32_t count)
{
    Literal first = 2 * (graph->variables + 1);
    graph->variables += count;
    return first;
}

Literal literal_of(const Graph *graph, GemNet net, uint32_t bit)
{
    Bit source = bit_of(graph->module, net, bit);
    return graph->literals[source.net] + 2 * source.index;
}

static void put_difference(GemBuffer *output, uint32_t difference)
{
    char *to = gem_buffer_reserve(output, 5);
    for (; difference >= 0x80; difference >>= 7)
        *to++ = (char)(difference | 0x80);
    *to++ = (char)difference;
    output->next = to;
}

Literal and_of(Graph *graph, Literal a, Literal b)
{
    Literal high = a > b ? a : b, low = a > b ? b : a;
    if (low <= LITERAL_TRUE || low == high)
        return low ? high : LITERAL_FALSE;
    Literal gate = new_variables(graph, 1);
    put_difference(&graph->gates, gate - high);
    put_difference(&graph->gates, high - low);
    return gate;
}

Literal choice_of(Graph *graph, Literal select, Literal if_one, Literal if_zero)
{
    Literal first = and_of(graph, select, if_one);
    Literal second = and_of(graph, select ^ 1, if_zero);
    return or_of(graph, first, second);
}

static Literal encode_gate(Graph *graph, const GemNode *node)
{
    if (node->op == GEM_CONST)
        return graph->module->words.items[node->a] & 1;
    Literal a = literal_of(graph, node->a, 0);
    if (node->op == GEM_NOT || node->op == GEM_BUFFER)
        return a ^ (node->op == GEM_NOT);
    Literal b = literal_of(graph, node->b, 0);
    switch (node->op) {
    case GEM_AND: return and_of(graph, a, b);
    case GEM_OR: return or_of(graph, a, b);
    case GEM_XOR: return choice_of(graph, a, b ^ 1, b);
    case GEM_DRIVE: return choice_of(graph, b, literal_of(graph, node->c, 0), a);
    default: return choice_of(graph, a, b, literal_of(graph, node->c, 0));
    }
}

static bool reads_any(const GemModule *module, const GemNode *node, const bool *nets)
{
    for (uint32_t i = 0; i < gem_operand_count(node); i++)
        if (nets[bit_of(module, gem_operand(module, node, i), 0).net])
            return true;
    return false;
}

void encode_gates(Graph *graph, bool *changed)
{
    const GemModule *module = graph->module;
    for (GemNet net = module->inputs.count; net < module->nodes.count; net++) {
        const GemNode *node = &module->nodes.items[net];
        if (node->op == GEM_SLICE || node->op == GEM_CONCAT || node->op == GEM_REGISTER)
            continue;
        if (!changed || (changed[net] = reads_any(module, node, changed)))
            graph->literals[net] = encode_gate(graph, node);
    }
}

Graph start_graph(GemContext *context, const GemModule *module, bool keeps_clocks,
                  uint32_t spare_latches)
{
    Graph graph = {module, gem_alloc(context, module->nodes.count, sizeof(Literal)),
                   .latch_count = module->registers.count + spare_latches,
                   .gates.context = context};
    for (uint32_t i = 0; i < module->inputs.count; i++) {
        const GemPort *port = &module->inputs.items[i];
        bool is_kept = keeps_clocks || port->role != GEM_PORT_CLOCK;
        graph.literals[port->net] = is_kept ? new_variables(&graph, port->width) : GEM_NONE;
    }
    graph.input_count = graph.variables;
    graph.latches = gem_alloc(context, graph.latch_count, sizeof(Latch));
    for (uint32_t i = 0; i < graph.latch_count; i++)
        graph.latches[i].held = new_variables(&graph, 1);
    for (uint32_t i = 0; i < module->registers.count; i++) {
        graph.literals[module->registers.items[i].output] = graph.latches[i].held;
        graph.latches[i].initial = initial_bit(module, &module->registers.items[i]);
    }
    return graph;
}

static void write_literals(GemBuffer *output, Literals literals)
{
    for (uint32_t i = 0; i < literals.count; i++) {
        put_decimal(output, literals.items[i]);
        gem_put_char(output, '\n');
    }
}

void write_graph(GemBuffer *output, const Graph *graph, Literals outputs, Literals bad_states,
                 Literals constraints)
{
    gem_put_format(output, "aig %u %u %u %u %u", graph->variables, graph->input_count,
                   graph->latch_count, outputs.count,
                   graph->variables - graph->input_count - graph->latch_count);
    if (bad_states.count || constraints.count)
        gem_put_format(output, " %u %u", bad_states.count, constraints.count);
    gem_put_char(output, '\n');
    for (uint32_t i = 0; i < graph->latch_count; i++) {
        put_decimal(output, graph->latches[i].next);
        gem_put(output, graph->latches[i].initial ? " 1\n" : "\n");
    }
    write_literals(output, outputs);
    write_literals(output, bad_states);
    write_literals(output, constraints);
    if (graph->gates.start)
        gem_put_bytes(output, graph->gates.start, (size_t)(graph->gates.next - graph->gates.start));
}
