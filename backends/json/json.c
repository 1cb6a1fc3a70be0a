/* The Yosys JSON netlist, with words, memories and hierarchy kept. This file lays out the
 * modules: their ports, their instances, and the names of their nets. */
#include "backends/json/writer.h"

static void start_object(Writer *writer, const char *name)
{
    gem_put_format(writer->output, ",\n      \"%s\": {", name);
    writer->has_members = false;
}

static void end_object(const Writer *writer)
{
    gem_put(writer->output, writer->has_members ? "\n      }" : "}");
}

static void write_ports(Writer *writer, const char *direction, const GemPort *ports, uint32_t count,
                        const GemText *names)
{
    for (uint32_t i = 0; i < count; i++) {
        start_member(writer);
        put_string(writer->output, names[i]);
        gem_put_format(writer->output, ": {\"direction\": \"%s\", \"bits\": ", direction);
        put_signal(writer, writer->module->is_black_box ? new_signal(writer, ports[i].width)
                                                        : signal_of(writer, ports[i].net));
        gem_put_char(writer->output, '}');
    }
}

static void put_key(GemBuffer *output, bool is_first, GemText name)
{
    gem_put(output, is_first ? "" : ", ");
    put_string(output, name);
    gem_put(output, ": ");
}

static void write_instance(Writer *writer, GemNames *names, uint32_t index)
{
    GemBuffer *output = writer->output;
    const GemInstance *instance = &writer->module->instances.items[index];
    const GemModule *inner = writer->job->design->modules.items[instance->module];
    const Interface *pins = &writer->interfaces[instance->module];
    uint32_t inputs = inner->inputs.count, ports = inputs + inner->outputs.count;
    GemText name = claim_instance_name(writer->job->design, names, instance);
    start_cell(writer, &name, pins->name, instance->position);
    for (uint32_t i = 0; i < inner->parameters.count; i++) {
        put_key(output, !i, pins->parameters[i]);
        put_parameter_value(writer, &inner->parameters.items[i]);
    }
    gem_put(output, "}, \"port_directions\": {");
    for (uint32_t i = 0; i < ports; i++) {
        put_key(output, !i, i < inputs ? pins->inputs[i] : pins->outputs[i - inputs]);
        gem_put(output, i < inputs ? "\"input\"" : "\"output\"");
    }
    gem_put(output, "}, \"connections\": {");
    for (uint32_t i = 0; i < inputs; i++) {
        put_key(output, !i, pins->inputs[i]);
        put_signal(writer, signal_of(writer, writer->module->lists.items[instance->inputs + i]));
    }
    for (uint32_t i = 0; i < inner->outputs.count; i++) {
        put_key(output, !inputs && !i, pins->outputs[i]);
        put_signal(writer, (Signal){writer->results[index][i], inner->outputs.items[i].width});
    }
    gem_put(output, "}}");
}

/* Follows the netname's key. Yosys takes a register's initial value from nowhere else. */
static void describe_net(Writer *writer, GemNet net, GemPositionId position, bool is_hidden,
                         const GemRegister *flop)
{
    GemBuffer *output = writer->output;
    gem_put(output, ": {\"hide_name\": ");
    gem_put_char(output, is_hidden ? '1' : '0');
    gem_put(output, ", \"bits\": ");
    put_signal(writer, signal_of(writer, net));
    gem_put(output, ", \"attributes\": {");
    bool has_source = put_source(writer, position);
    if (flop) {
        const GemNode *initial = &writer->module->nodes.items[flop->initial];
        gem_put(output, has_source ? ", \"init\": \"" : "\"init\": \"");
        put_binary(output, writer->module->words.items + initial->a, initial->width);
        gem_put_char(output, '"');
    }
    gem_put(output, "}}");
}

static const GemRegister *register_of(const GemModule *module, GemNet net)
{
    const GemNode *node = &module->nodes.items[net];
    return node->op == GEM_REGISTER ? &module->registers.items[node->a] : NULL;
}

/* A port that has its net's name stands for that net, which is marked in `is_named`. */
static void name_ports(Writer *writer, const GemPort *ports, uint32_t count, const GemText *names,
                       bool *is_named)
{
    for (uint32_t i = 0; i < count; i++) {
        GemNet net = ports[i].net;
        bool is_same = writer->module->names[net] == ports[i].name;
        is_named[net] |= is_same;
        start_member(writer);
        put_string(writer->output, names[i]);
        describe_net(writer, net, ports[i].position, false,
                     is_same ? register_of(writer->module, net) : NULL);
    }
}

static void name_net(Writer *writer, GemNet net)
{
    GemString name = writer->module->names[net];
    uint32_t number = name ? namer_admit(&writer->namer, name) : net;
    start_member(writer);
    gem_put_char(writer->output, '"');
    if (name)
        put_escaped(writer->output, namer_stem(&writer->namer, name, number));
    else
        gem_put(writer->output, "$q");
    if (number)
        put_decimal(writer->output, number);
    gem_put_char(writer->output, '"');
    describe_net(writer, net, writer->module->positions[net], !name,
                 register_of(writer->module, net));
}

static void write_netnames(Writer *writer, const Interface *own)
{
    const GemModule *module = writer->module;
    bool *is_named = gem_alloc(writer->job->context, module->nodes.count, sizeof *is_named);
    name_ports(writer, module->inputs.items, module->inputs.count, own->inputs, is_named);
    name_ports(writer, module->outputs.items, module->outputs.count, own->outputs, is_named);
    namer_enter(&writer->namer, own->inside);
    for (GemNet net = 0; net < module->nodes.count; net++)
        if (!is_named[net] && (module->names[net] || register_of(module, net)))
            name_net(writer, net);
    gem_free(writer->job->context, is_named);
}

static void write_attributes(Writer *writer, bool is_top)
{
    gem_put(writer->output, "      \"attributes\": {");
    bool has_source = put_source(writer, writer->module->position);
    if (is_top || writer->module->is_black_box)
        gem_put_format(writer->output, "%s\"%s\": 1", has_source ? ", " : "",
                       is_top ? "top" : "blackbox");
    gem_put_char(writer->output, '}');
}

static void write_module(Writer *writer, uint32_t index)
{
    const GemModule *module = writer->module = writer->job->design->modules.items[index];
    const Interface *own = &writer->interfaces[index];
    writer->cell_count = 0;
    number_bits(writer);
    gem_put(writer->output, "    ");
    put_string(writer->output, own->name);
    gem_put(writer->output, ": {\n");
    write_attributes(writer, index == writer->job->design->top);

    start_object(writer, "ports");
    write_ports(writer, "input", module->inputs.items, module->inputs.count, own->inputs);
    write_ports(writer, "output", module->outputs.items, module->outputs.count, own->outputs);
    end_object(writer);

    start_object(writer, "cells");
    for (uint32_t i = 0; i < module->instances.count; i++)
        write_instance(writer, own->inside, i);
    write_memories(writer, own->inside);
    write_cells(writer);
    end_object(writer);

    start_object(writer, "netnames");
    if (!module->is_black_box)
        write_netnames(writer, own);
    end_object(writer);
    gem_put(writer->output, "\n    }");
    release_bits(writer);
}

static void emit(const GemJob *job)
{
    const GemDesign *design = job->design;
    Writer writer = {.job = job,
                     .output = job->output,
                     .interfaces = name_interfaces(job),
                     .namer = namer_new(job),
                     .writes_sources = job->flag(job, "src"),
                     .quoted.context = job->context};
    gem_put(job->output, "{\n  \"creator\": \"Gemini\",\n  \"modules\": {\n");
    for (uint32_t i = 0; i < design->top; i++)
        if (!design->modules.items[i]->is_black_box || writer.interfaces[i].is_declared) {
            write_module(&writer, i);
            gem_put(job->output, ",\n");
        }
    write_module(&writer, design->top);
    gem_put(job->output, "\n  }\n}\n");
}

const GemBackend gem_backend = {GEM_BACKEND_VERSION, emit};
