/* Binary AIGER. A literal is twice a variable's number, plus one if it is inverted; the variables
 * are the input bits, then the latches, then the AND gates in dependency order.
 *
 * The header needs every literal, so the gates are encoded into memory first. */
#include "backends/common/gates.h"
#include "backends/common/interfaces.h"
#include "backends/common/namer.h"

typedef uint32_t Literal;

typedef struct Graph {
    const GemJob *job;
    const GemModule *module;
    Literal *literals; /* of each net, or of its lowest bit; GEM_NONE for a clock left out */
    uint32_t inputs, variables;
    GemBuffer gates;
} Graph;

static Literal new_variables(Graph *graph, uint32_t count)
{
    if (count >= UINT32_MAX / 2 - graph->variables)
        graph->job->refuse(graph->job, 0, "it has more than 2^31 gates");
    Literal first = 2 * (graph->variables + 1);
    graph->variables += count;
    return first;
}

static Literal literal_of(const Graph *graph, GemNet net, uint32_t index)
{
    Bit bit = bit_of(graph->module, net, index);
    if (graph->literals[bit.net] == GEM_NONE)
        graph->job->refuse(graph->job, graph->module->positions[net],
                           "logic reads the clock, which the option `clock` leaves out");
    return graph->literals[bit.net] + 2 * bit.index;
}

static void put_difference(GemBuffer *output, uint32_t difference)
{
    char *to = gem_buffer_reserve(output, 5);
    for (; difference >= 0x80; difference >>= 7)
        *to++ = (char)(difference | 0x80);
    *to++ = (char)difference;
    output->next = to;
}

static Literal and_of(Graph *graph, Literal a, Literal b)
{
    Literal gate = new_variables(graph, 1), high = a > b ? a : b, low = a > b ? b : a;
    put_difference(&graph->gates, gate - high);
    put_difference(&graph->gates, high - low);
    return gate;
}

static Literal choice_of(Graph *graph, Literal select, Literal if_one, Literal if_zero)
{
    Literal first = and_of(graph, select, if_one);
    Literal second = and_of(graph, select ^ 1, if_zero);
    return and_of(graph, first ^ 1, second ^ 1) ^ 1;
}

static Literal encode_gate(Graph *graph, const GemNode *node)
{
    if (node->op == GEM_CONST)
        return graph->module->words.items[node->a] & 1;
    Literal a = literal_of(graph, node->a, 0);
    if (node->op == GEM_NOT)
        return a ^ 1;
    Literal b = literal_of(graph, node->b, 0);
    switch (node->op) {
    case GEM_AND: return and_of(graph, a, b);
    case GEM_OR: return and_of(graph, a ^ 1, b ^ 1) ^ 1;
    case GEM_XOR: return choice_of(graph, a, b ^ 1, b);
    default: return choice_of(graph, a, b, literal_of(graph, node->c, 0));
    }
}

static void encode(Graph *graph)
{
    const GemModule *module = graph->module;
    bool keeps_clock = graph->job->flag(graph->job, "clock");
    for (uint32_t i = 0; i < module->inputs.count; i++) {
        const GemPort *port = &module->inputs.items[i];
        bool is_kept = keeps_clock || port->role != GEM_PORT_CLOCK;
        graph->literals[port->net] = is_kept ? new_variables(graph, port->width) : GEM_NONE;
    }
    graph->inputs = graph->variables;
    for (uint32_t i = 0; i < module->registers.count; i++)
        graph->literals[module->registers.items[i].output] = new_variables(graph, 1);
    for (GemNet net = module->inputs.count; net < module->nodes.count; net++) {
        const GemNode *node = &module->nodes.items[net];
        if (node->op != GEM_SLICE && node->op != GEM_CONCAT && node->op != GEM_REGISTER)
            graph->literals[net] = encode_gate(graph, node);
    }
}

static void check_expressible(const GemJob *job, const GemModule *module)
{
    if (module->instances.count) {
        const GemInstance *instance = module->instances.items;
        GemString box = job->design->modules.items[instance->module]->name;
        job->refuse(job, instance->position,
                    gem_format(job->context, "`%s` is a black box, and AIGER has none",
                               gem_string(job->design, box)));
    }
    for (uint32_t i = 1; i < module->registers.count; i++)
        if (module->registers.items[i].clock != module->registers.items[0].clock)
            job->refuse(job, module->positions[module->registers.items[i].output],
                        "it has several clocks, and AIGER has one");
}

static void write_graph(const Graph *graph, GemBuffer *output)
{
    const GemModule *module = graph->module;
    uint32_t latches = module->registers.count;
    unsigned long long outputs = 0;
    for (uint32_t i = 0; i < module->outputs.count; i++)
        outputs += module->outputs.items[i].width;
    gem_put_format(output, "aig %u %u %u %llu %u\n", graph->variables, graph->inputs, latches,
                   outputs, graph->variables - graph->inputs - latches);
    for (uint32_t i = 0; i < latches; i++) {
        put_decimal(output, literal_of(graph, module->registers.items[i].next, 0));
        gem_put(output, initial_bit(module, &module->registers.items[i]) ? " 1\n" : "\n");
    }
    for (uint32_t i = 0; i < module->outputs.count; i++)
        for (uint32_t bit = 0; bit < module->outputs.items[i].width; bit++) {
            put_decimal(output, literal_of(graph, module->outputs.items[i].net, bit));
            gem_put_char(output, '\n');
        }
    if (graph->gates.start)
        gem_put_bytes(output, graph->gates.start, (size_t)(graph->gates.next - graph->gates.start));
}

static void start_symbol(GemBuffer *output, char kind, uint32_t number)
{
    gem_put_char(output, kind);
    put_decimal(output, number);
    gem_put_char(output, ' ');
}

static void write_port_symbols(GemBuffer *output, char kind, uint32_t *number, GemText name,
                               uint32_t width)
{
    for (uint32_t bit = 0; bit < width; bit++) {
        start_symbol(output, kind, (*number)++);
        put_bit_name(output, name, width, bit);
        gem_put_char(output, '\n');
    }
}

/* ABC calls the input of latch `x` `x_in`, and refuses a file where something else is. */
static void keep_clear_of(const GemJob *job, GemNames *names, const char *name)
{
    size_t length = strlen(name), suffix = strlen("_in");
    if (length > suffix && !strcmp(name + length - suffix, "_in"))
        names->claim_exactly(names, gem_format(job->context, "%.*s", (int)(length - suffix), name));
}

static Namer latch_namer(const GemJob *job, const GemModule *module, const Interface *own)
{
    for (uint32_t i = 0; i < module->inputs.count; i++)
        keep_clear_of(job, own->inside, own->inputs[i].bytes);
    for (uint32_t i = 0; i < module->outputs.count; i++)
        keep_clear_of(job, own->inside, own->outputs[i].bytes);
    for (uint32_t i = 0; i < module->registers.count; i++)
        keep_clear_of(job, own->inside,
                      gem_string(job->design, module->names[module->registers.items[i].output]));
    Namer namer = namer_new(job);
    namer_enter(&namer, own->inside);
    return namer;
}

static void write_symbols(const Graph *graph, GemBuffer *output)
{
    const GemModule *module = graph->module;
    const Interface *own = &name_interfaces(graph->job)[graph->job->design->top];
    for (uint32_t i = 0, number = 0; i < module->inputs.count; i++)
        if (graph->literals[i] != GEM_NONE)
            write_port_symbols(output, 'i', &number, own->inputs[i], module->inputs.items[i].width);
    Namer namer = latch_namer(graph->job, module, own);
    for (uint32_t i = 0; i < module->registers.count; i++) {
        GemString name = module->names[module->registers.items[i].output];
        start_symbol(output, 'l', i);
        namer_put(output, &namer, name, namer_admit(&namer, name));
        gem_put_char(output, '\n');
    }
    for (uint32_t i = 0, number = 0; i < module->outputs.count; i++)
        write_port_symbols(output, 'o', &number, own->outputs[i], module->outputs.items[i].width);
    gem_put_format(output, "c\nGenerated by Gemini from %s\n", own->name.bytes);
}

static void emit(const GemJob *job)
{
    Graph graph = {.job = job, .module = require_gates(job), .gates.context = job->context};
    check_expressible(job, graph.module);
    graph.literals = gem_alloc(job->context, graph.module->nodes.count, sizeof(Literal));
    encode(&graph);
    write_graph(&graph, job->output);
    write_symbols(&graph, job->output);
}

const GemBackend gem_backend = {GEM_BACKEND_VERSION, emit};
