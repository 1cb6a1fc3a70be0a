/* BLIF: one flat model of small covers and latches, then a model for each black box.
 *
 * It keeps to what both Yosys and ABC read: a comment only above `.model`, no cover without rows
 * but the constant, a buffer before every output, and no index on a one-bit port. */
#include "backends/common/gates.h"
#include "backends/common/interfaces.h"
#include "backends/common/namer.h"

enum { NAMES_PER_LINE = 8 };

typedef struct Writer {
    const GemJob *job;
    GemBuffer *output;
    const GemModule *module;
    const Interface *interfaces, *own;
    Namer namer;
    uint32_t *numbers; /* of each gate and register, in the family of its name */
    GemText **results; /* for each instance, the nets on its outputs */
} Writer;

static void put_bit(const Writer *writer, Bit bit)
{
    const GemNode *node = &writer->module->nodes.items[bit.net];
    if (node->op == GEM_INPUT)
        put_bit_name(writer->output, writer->own->inputs[node->a], node->width, bit.index);
    else if (node->op == GEM_RESULT)
        put_bit_name(writer->output, writer->results[node->a][node->b], node->width, bit.index);
    else
        namer_put(writer->output, &writer->namer, writer->module->names[bit.net],
                  writer->numbers[bit.net]);
}

static void put_net(const Writer *writer, GemNet net)
{
    gem_put_char(writer->output, ' ');
    put_bit(writer, bit_of(writer->module, net, 0));
}

/* A space, or a line break where the line is full. */
static void put_gap(GemBuffer *output, size_t *on_line)
{
    gem_put(output, *on_line && *on_line % NAMES_PER_LINE == 0 ? " \\\n    " : " ");
    ++*on_line;
}

static void write_ports(GemBuffer *output, const char *directive, const GemPort *ports,
                        uint32_t count, const GemText *names)
{
    if (!count)
        return;
    gem_put(output, directive);
    size_t on_line = 0;
    for (uint32_t i = 0; i < count; i++)
        for (uint32_t bit = 0; bit < ports[i].width; bit++) {
            put_gap(output, &on_line);
            put_bit_name(output, names[i], ports[i].width, bit);
        }
    gem_put_char(output, '\n');
}

static void write_heading(GemBuffer *output, const GemModule *module, const Interface *interface)
{
    gem_put_format(output, ".model %s\n", interface->name.bytes);
    write_ports(output, ".inputs", module->inputs.items, module->inputs.count, interface->inputs);
    write_ports(output, ".outputs", module->outputs.items, module->outputs.count,
                interface->outputs);
}

static void write_gate(Writer *writer, GemNet net)
{
    const GemModule *module = writer->module;
    const GemNode *node = &module->nodes.items[net];
    GemBuffer *output = writer->output;
    writer->numbers[net] = namer_admit(&writer->namer, module->names[net]);
    gem_put(output, ".names");
    if (node->op != GEM_CONST)
        put_net(writer, node->a);
    if (node->op != GEM_CONST && node->op != GEM_NOT)
        put_net(writer, node->b);
    if (node->op == GEM_MUX)
        put_net(writer, node->c);
    put_net(writer, net);
    switch (node->op) {
    case GEM_CONST: gem_put(output, module->words.items[node->a] ? "\n1\n" : "\n"); break;
    case GEM_NOT: gem_put(output, "\n0 1\n"); break;
    case GEM_AND: gem_put(output, "\n11 1\n"); break;
    case GEM_OR: gem_put(output, "\n1- 1\n-1 1\n"); break;
    case GEM_XOR: gem_put(output, "\n10 1\n01 1\n"); break;
    default: gem_put(output, "\n11- 1\n0-1 1\n");
    }
}

static void write_gates(Writer *writer)
{
    for (GemNet net = 0; net < writer->module->nodes.count; net++)
        switch (writer->module->nodes.items[net].op) {
        case GEM_INPUT:
        case GEM_RESULT:
        case GEM_SLICE:
        case GEM_CONCAT:
        case GEM_REGISTER: break;
        default: write_gate(writer, net);
        }
}

static void write_latch(const Writer *writer, const GemRegister *flop)
{
    gem_put(writer->output, ".latch");
    put_net(writer, flop->next);
    put_net(writer, flop->output);
    gem_put(writer->output, " re");
    put_net(writer, flop->clock);
    gem_put(writer->output, initial_bit(writer->module, flop) ? " 1\n" : " 0\n");
}

/* BLIF has no escapes, so text that a line cannot hold is given as the bits that it stands for. */
static void write_parameter(const Writer *writer, GemText name, const GemParameter *parameter)
{
    GemBuffer *output = writer->output;
    GemText text = writer->job->design->strings.items[parameter->text];
    gem_put_format(output, ".param %s ", name.bytes);
    if (!parameter->is_text)
        put_binary(output, &(uint64_t){(uint32_t)parameter->number}, 32);
    else if (is_printable(text))
        gem_put_format(output, "\"%s\"", text.bytes);
    else
        put_text_as_binary(output, text);
    gem_put_char(output, '\n');
}

static void put_pin(GemBuffer *output, size_t *on_line, GemText name, uint32_t width, uint32_t bit)
{
    put_gap(output, on_line);
    put_bit_name(output, name, width, bit);
    gem_put_char(output, '=');
}

static void write_instance(const Writer *writer, uint32_t index, GemText name)
{
    const GemInstance *instance = &writer->module->instances.items[index];
    const GemModule *box = writer->job->design->modules.items[instance->module];
    const Interface *pins = &writer->interfaces[instance->module];
    GemBuffer *output = writer->output;
    size_t on_line = 0;
    gem_put_format(output, ".subckt %s", pins->name.bytes);
    for (uint32_t i = 0; i < box->inputs.count; i++) {
        GemNet driver = writer->module->lists.items[instance->inputs + i];
        for (uint32_t bit = 0, width = box->inputs.items[i].width; bit < width; bit++) {
            put_pin(output, &on_line, pins->inputs[i], width, bit);
            put_bit(writer, bit_of(writer->module, driver, bit));
        }
    }
    for (uint32_t i = 0; i < box->outputs.count; i++)
        for (uint32_t bit = 0, width = box->outputs.items[i].width; bit < width; bit++) {
            put_pin(output, &on_line, pins->outputs[i], width, bit);
            put_bit_name(output, writer->results[index][i], width, bit);
        }
    gem_put_format(output, "\n.cname %s\n", name.bytes);
    for (uint32_t i = 0; i < box->parameters.count; i++)
        write_parameter(writer, pins->parameters[i], &box->parameters.items[i]);
}

static void write_output(const Writer *writer, uint32_t index)
{
    const GemPort *port = &writer->module->outputs.items[index];
    for (uint32_t bit = 0; bit < port->width; bit++) {
        gem_put(writer->output, ".names ");
        put_bit(writer, bit_of(writer->module, port->net, bit));
        gem_put_char(writer->output, ' ');
        put_bit_name(writer->output, writer->own->outputs[index], port->width, bit);
        gem_put(writer->output, "\n1 1\n");
    }
}

/* Returns the instance's name. */
static GemText name_instance(Writer *writer, uint32_t index)
{
    const GemJob *job = writer->job;
    const GemInstance *instance = &writer->module->instances.items[index];
    uint32_t count = job->design->modules.items[instance->module]->outputs.count;
    const GemText *pins = writer->interfaces[instance->module].outputs;
    GemNames *names = writer->own->inside;
    GemText name = claim_instance_name(job->design, names, instance);
    writer->results[index] = gem_alloc(job->context, count, sizeof(GemText));
    for (uint32_t i = 0; i < count; i++)
        writer->results[index][i] =
            names->claim(names, gem_format(job->context, "%s.%s", name.bytes, pins[i].bytes));
    return name;
}

static void write_body(Writer *writer)
{
    const GemModule *module = writer->module;
    GemText *instances = gem_alloc(writer->job->context, module->instances.count, sizeof(GemText));
    for (uint32_t i = 0; i < module->instances.count; i++)
        instances[i] = name_instance(writer, i);
    for (uint32_t i = 0; i < module->registers.count; i++) {
        GemNet net = module->registers.items[i].output;
        writer->numbers[net] = namer_admit(&writer->namer, module->names[net]);
    }
    write_gates(writer);
    for (uint32_t i = 0; i < module->registers.count; i++)
        write_latch(writer, &module->registers.items[i]);
    for (uint32_t i = 0; i < module->instances.count; i++)
        write_instance(writer, i, instances[i]);
    for (uint32_t i = 0; i < module->outputs.count; i++)
        write_output(writer, i);
}

static void emit(const GemJob *job)
{
    const GemDesign *design = job->design;
    const GemModule *top = require_gates(job);
    Writer writer = {job, job->output, top, name_interfaces(job), NULL, namer_new(job), NULL, NULL};
    writer.own = &writer.interfaces[design->top];
    writer.numbers = gem_alloc(job->context, top->nodes.count, sizeof *writer.numbers);
    writer.results = gem_alloc(job->context, top->instances.count, sizeof(GemText *));
    namer_enter(&writer.namer, writer.own->inside);

    gem_put(job->output, "# Generated by Gemini. In Yosys, read it with read_blif -wideports.\n");
    write_heading(job->output, top, writer.own);
    write_body(&writer);
    gem_put(job->output, ".end\n");
    for (uint32_t i = 0; i < design->top; i++)
        if (writer.interfaces[i].is_declared) {
            gem_put_char(job->output, '\n');
            write_heading(job->output, design->modules.items[i], &writer.interfaces[i]);
            gem_put(job->output, ".blackbox\n.end\n");
        }
}

const GemBackend gem_backend = {GEM_BACKEND_VERSION, emit};
