/* BLIF: one flat model of small covers and latches, then a model for each black box.
 *
 * It keeps to what Yosys, ABC and VPR all read: a comment only above `.model`, no cover without
 * rows but the constant, a buffer before every output, and no index on a one-bit port. */
#include "backends/common/gates.h"
#include "backends/blif/boxes.h"
#include "backends/blif/syntax.h"
#include "backends/common/namer.h"

/* VPR takes these for no net's name in a `.latch`. */
static const char *const latch_words[] = {"re", "fe", "ah", "al", "as", "NIL", "0", "1", "2", "3"};
enum { LATCH_WORD_COUNT = sizeof latch_words / sizeof *latch_words };

typedef struct Writer {
    const GemJob *job;
    GemBuffer *output;
    const GemModule *module;
    const Interface *interfaces, *own;
    Boxes boxes;
    Namer namer;
    GemText *stand_ins; /* for each input, the name by which a latch reads it, if not its own */
    uint32_t *numbers;  /* of each gate and register, in the family of its name */
    GemText **results;  /* for each instance, the nets on its outputs */
    GemText spare;      /* a net of 0 for the pins that an instance lacks, once one does */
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

static bool is_latch_word(GemText name)
{
    for (size_t i = 0; i < LATCH_WORD_COUNT; i++)
        if (!strcmp(name.bytes, latch_words[i]))
            return true;
    return false;
}

/* A port keeps its name, so a latch reads such an input through a buffer. */
static void prepare_for_latch(Writer *writer, GemNet net)
{
    const GemModule *module = writer->module;
    net = bit_of(module, net, 0).net;
    if (net >= module->inputs.count || module->inputs.items[net].width > 1 ||
        writer->stand_ins[net].bytes || !is_latch_word(writer->own->inputs[net]))
        return;
    const char *name = writer->own->inputs[net].bytes;
    writer->stand_ins[net] = writer->own->inside->claim(writer->own->inside, name);
    gem_put_format(writer->output, ".names %s %s\n1 1\n", name, writer->stand_ins[net].bytes);
}

static void put_latch_input(const Writer *writer, GemNet net)
{
    GemNet source = bit_of(writer->module, net, 0).net;
    if (source < writer->module->inputs.count && writer->stand_ins[source].bytes)
        gem_put_format(writer->output, " %s", writer->stand_ins[source].bytes);
    else
        put_net(writer, net);
}

static void write_latch(Writer *writer, const GemRegister *flop)
{
    prepare_for_latch(writer, flop->next);
    prepare_for_latch(writer, flop->clock);
    gem_put(writer->output, ".latch");
    put_latch_input(writer, flop->next);
    put_net(writer, flop->output);
    put_edge(writer->output, gem_register_flags(writer->module, flop));
    put_latch_input(writer, flop->clock);
    gem_put(writer->output, initial_bit(writer->module, flop) ? " 1\n" : " 0\n");
}

/* A recent ABC wants every input of the model connected. */
static void tie_spare_pins(Writer *writer, uint32_t module, size_t *on_line)
{
    for (uint32_t i = 0; i < writer->boxes.port_count; i++) {
        const BoxPort *port = &writer->boxes.ports[i];
        for (uint32_t bit = first_spare_pin(&writer->boxes, module, port); bit < port->width;
             bit++) {
            if (!writer->spare.bytes)
                writer->spare = writer->own->inside->claim(writer->own->inside, "spare");
            put_pin(writer->output, on_line, port->name, port->width, bit);
            put_text(writer->output, writer->spare);
        }
    }
}

static void write_instance(Writer *writer, uint32_t index, GemText name)
{
    const GemInstance *instance = &writer->module->instances.items[index];
    const GemModule *box = writer->job->design->modules.items[instance->module];
    const Interface *pins = &writer->interfaces[instance->module];
    GemBuffer *output = writer->output;
    size_t on_line = 0;
    gem_put_format(output, ".subckt %s", pins->name.bytes);
    for (uint32_t i = 0; i < box->inputs.count; i++) {
        GemNet driver = writer->module->lists.items[instance->inputs + i];
        uint32_t declared = declared_width(&writer->boxes, instance->module, i);
        for (uint32_t bit = 0; bit < box->inputs.items[i].width; bit++) {
            put_pin(output, &on_line, pins->inputs[i], declared, bit);
            put_bit(writer, bit_of(writer->module, driver, bit));
        }
    }
    if (writer->job->flag(writer->job, "black_boxes"))
        tie_spare_pins(writer, instance->module, &on_line);
    for (uint32_t i = 0; i < box->outputs.count; i++) {
        uint32_t declared = declared_width(&writer->boxes, instance->module, box->inputs.count + i);
        for (uint32_t bit = 0, width = box->outputs.items[i].width; bit < width; bit++) {
            put_pin(output, &on_line, pins->outputs[i], declared, bit);
            put_bit_name(output, writer->results[index][i], width, bit);
        }
    }
    gem_put_format(output, "\n.cname %s\n", name.bytes);
    write_settings(output, ".param", parameters_of(writer->job, instance, pins->parameters),
                   FOR_ALL_READERS);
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
    for (size_t i = 0; i < LATCH_WORD_COUNT; i++)
        (void)writer->own->inside->claim_exactly(writer->own->inside, latch_words[i]);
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
    if (writer->spare.bytes)
        gem_put_format(writer->output, ".names %s\n", writer->spare.bytes);
    for (uint32_t i = 0; i < module->outputs.count; i++)
        write_output(writer, i);
    /* ABC stops at a model with nothing in it. */
    if (!module->outputs.count)
        gem_put_format(writer->output, ".names %s\n",
                       writer->own->inside->claim(writer->own->inside, "unused").bytes);
}

static void emit(const GemJob *job)
{
    const GemModule *top = require_gates(job);
    Writer writer = {job, job->output, top, name_interfaces(job), .namer = namer_new(job)};
    writer.own = &writer.interfaces[job->design->top];
    writer.boxes = find_boxes(job, writer.interfaces);
    writer.stand_ins = gem_alloc(job->context, top->inputs.count, sizeof(GemText));
    writer.numbers = gem_alloc(job->context, top->nodes.count, sizeof *writer.numbers);
    writer.results = gem_alloc(job->context, top->instances.count, sizeof(GemText *));
    namer_enter(&writer.namer, writer.own->inside);

    gem_put(job->output, "# Generated by Gemini. In Yosys, read it with read_blif -wideports.\n");
    gem_put_format(job->output, ".model %s\n", writer.own->name.bytes);
    write_ports(job->output, top, writer.own);
    write_body(&writer);
    gem_put(job->output, ".end\n");
    if (job->flag(job, "black_boxes"))
        declare_boxes(job->output, &writer.boxes);
}

const GemBackend gem_backend = {GEM_BACKEND_VERSION_2, emit};
const GemFeatures gem_backend_features =
    GEM_FEATURE_FALLING_EDGES | GEM_FEATURE_DERIVED_CLOCKS | GEM_FEATURE_WIDE_PARAMETERS;
