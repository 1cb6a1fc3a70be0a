/* A back end for the ISCAS .bench format, which test-pattern generators and ABC read.
 *
 * Its row in targets.yaml runs `flatten` and `gates` first, so the top module holds only one-bit
 * gates and registers, slices of its inputs, and the concatenations that drive its outputs. */
#include <gemini/backend.h>

typedef struct Bench {
    const GemJob *job;
    const GemModule *top;
    const char **inputs; /* the name of each input port */
    const char *net;     /* with a number after it, the name of a node */
    const char *helper;  /* likewise, of a gate that a node needs besides its own */
} Bench;

static const char *bit_name(const Bench *bench, const char *port, uint32_t width, uint32_t bit)
{
    return width == 1 ? port : gem_format(bench->job->context, "%s[%u]", port, bit);
}

static const char *declare_port(const Bench *bench, GemNames *names, const char *direction,
                                const GemPort *port)
{
    const char *name = names->claim(names, gem_string(bench->job->design, port->name)).bytes;
    for (uint32_t bit = 0; bit < port->width; bit++)
        gem_put_format(bench->job->output, "%s(%s)\n", direction,
                       bit_name(bench, name, port->width, bit));
    return name;
}

/* A DFF starts at 0, so a register that starts at 1 is stored inverted. */
static void write_register(const Bench *bench, GemNet net, const GemRegister *flop)
{
    const char *n = bench->net, *h = bench->helper;
    if (bench->top->words.items[bench->top->nodes.items[flop->initial].a] == 0)
        gem_put_format(bench->job->output, "DFF(%s%u)\n", n, flop->next);
    else
        gem_put_format(bench->job->output, "NOT(%s%u)\n%s%u = DFF(%s%u)\n%s%u = NOT(%s%u)\n", h,
                       2 * net, h, 2 * net, h, 2 * net + 1, h, 2 * net + 1, n, flop->next);
}

/* s ? b : c is c ^ (s & (b ^ c)). */
static void write_mux(const Bench *bench, GemNet net, const GemNode *mux)
{
    const char *n = bench->net, *h = bench->helper;
    GemBuffer *output = bench->job->output;
    gem_put_format(output, "XOR(%s%u, %s%u)\n", n, mux->c, h, 2 * net);
    gem_put_format(output, "%s%u = AND(%s%u, %s%u)\n", h, 2 * net, n, mux->a, h, 2 * net + 1);
    gem_put_format(output, "%s%u = XOR(%s%u, %s%u)\n", h, 2 * net + 1, n, mux->b, n, mux->c);
}

static void write_node(const Bench *bench, GemNet net)
{
    const GemModule *top = bench->top;
    const GemNode *node = &top->nodes.items[net];
    GemBuffer *output = bench->job->output;
    const char *n = bench->net;
    if (node->op == GEM_CONCAT || (node->op == GEM_INPUT && node->width > 1))
        return;
    gem_put_format(output, "%s%u = ", n, net);
    switch (node->op) {
    case GEM_CONST: gem_put(output, top->words.items[node->a] ? "vdd\n" : "gnd\n"); break;
    case GEM_INPUT: gem_put_format(output, "BUFF(%s)\n", bench->inputs[node->a]); break;
    case GEM_SLICE:
        gem_put_format(output, "BUFF(%s[%u])\n", bench->inputs[node->a], node->b);
        break;
    case GEM_NOT: gem_put_format(output, "NOT(%s%u)\n", n, node->a); break;
    case GEM_AND: gem_put_format(output, "AND(%s%u, %s%u)\n", n, node->a, n, node->b); break;
    case GEM_OR: gem_put_format(output, "OR(%s%u, %s%u)\n", n, node->a, n, node->b); break;
    case GEM_XOR: gem_put_format(output, "XOR(%s%u, %s%u)\n", n, node->a, n, node->b); break;
    case GEM_MUX: write_mux(bench, net, node); break;
    case GEM_REGISTER: write_register(bench, net, &top->registers.items[node->a]); break;
    default: bench->job->refuse(bench->job, top->positions[net], "it is not lowered to gates");
    }
}

static void write_output(const Bench *bench, const char *name, const GemPort *port)
{
    const GemNode *driver = &bench->top->nodes.items[port->net];
    for (uint32_t bit = 0; bit < port->width; bit++)
        gem_put_format(bench->job->output, "%s = BUFF(%s%u)\n",
                       bit_name(bench, name, port->width, bit), bench->net,
                       driver->op == GEM_CONCAT ? gem_operand(bench->top, driver, bit) : port->net);
}

static void emit(const GemJob *job)
{
    const GemModule *top = job->design->modules.items[job->design->top];
    if (top->instances.count)
        job->refuse(job, top->position, "the .bench format has no black boxes");

    /* Ports are claimed first, so that they keep their names. */
    GemNames *names = job->new_names(job);
    const char **outputs = gem_alloc(job->context, top->outputs.count, sizeof *outputs);
    Bench bench = {job, top, gem_alloc(job->context, top->inputs.count, sizeof *outputs), "", ""};
    for (uint32_t i = 0; i < top->inputs.count; i++)
        bench.inputs[i] = declare_port(&bench, names, "INPUT", &top->inputs.items[i]);
    for (uint32_t i = 0; i < top->outputs.count; i++)
        outputs[i] = declare_port(&bench, names, "OUTPUT", &top->outputs.items[i]);
    bench.net = names->claim_series(names, job->option(job, "prefix")).bytes;
    bench.helper = names->claim_series(names, "H").bytes;

    for (GemNet net = 0; net < top->nodes.count; net++)
        write_node(&bench, net);
    for (uint32_t i = 0; i < top->outputs.count; i++)
        write_output(&bench, outputs[i], &top->outputs.items[i]);
}

const GemBackend gem_backend = {GEM_BACKEND_VERSION, emit};
