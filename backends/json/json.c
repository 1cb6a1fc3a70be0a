/* The Yosys JSON netlist, with words, memories and hierarchy kept. This file lays out the
 * modules: their ports, and the names of their nets. */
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

static void write_ports(Writer *writer, bool are_inputs, const GemPort *ports, uint32_t count,
                        const GemText *names)
{
    Mapper *mapper = &writer->mapper;
    for (uint32_t i = 0; i < count; i++) {
        start_member(writer);
        put_string(writer->output, names[i]);
        gem_put(writer->output, ": {\"direction\": ");
        put_direction(writer->output, are_inputs ? direction_of_input(&ports[i]) : OUTWARD);
        gem_put(writer->output, ", \"bits\": ");
        put_signal(writer, mapper->module->is_black_box ? new_signal(mapper, ports[i].width)
                                                        : signal_of(mapper, ports[i].net));
        gem_put_char(writer->output, '}');
    }
}

/* Follows the netname's key. */
static void put_netname_bits(Writer *writer, Signal signal, bool is_hidden)
{
    gem_put(writer->output, ": {\"hide_name\": ");
    gem_put_char(writer->output, is_hidden ? '1' : '0');
    gem_put(writer->output, ", \"bits\": ");
    put_signal(writer, signal);
    gem_put(writer->output, ", ");
}

/* Yosys takes a register's initial value from nowhere but its netname. Only one name of a net, its
 * own, has that and its other attributes. */
static void describe_net(Writer *writer, GemNet net, GemPositionId position, bool is_hidden,
                         bool is_own_name)
{
    GemBuffer *output = writer->output;
    const GemModule *module = writer->mapper.module;
    const GemNode *node = &module->nodes.items[net];
    put_netname_bits(writer, signal_of(&writer->mapper, net), is_hidden);
    bool has_any = start_attributes(
        writer, position, is_own_name ? net_attributes(&writer->mapper, net) : (Settings){0});
    if (is_own_name && node->op == GEM_REGISTER) {
        const GemNode *initial = &module->nodes.items[module->registers.items[node->a].initial];
        gem_put(output, has_any ? ", \"init\": \"" : "\"init\": \"");
        put_binary(output, module->words.items + initial->a, initial->width);
        gem_put_char(output, '"');
    }
    gem_put(output, "}}");
}

/* A port that has its net's name stands for that net, which is marked in `is_named`. */
static void name_ports(Writer *writer, const GemPort *ports, uint32_t count, const GemText *names,
                       bool *is_named)
{
    for (uint32_t i = 0; i < count; i++) {
        GemNet net = ports[i].net;
        bool is_same = writer->mapper.module->names[net] == ports[i].name;
        is_named[net] |= is_same;
        start_member(writer);
        put_string(writer->output, names[i]);
        describe_net(writer, net, ports[i].position, false, is_same);
    }
}

static void name_net(Writer *writer, GemNet net)
{
    GemString name = writer->mapper.module->names[net];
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
    describe_net(writer, net, writer->mapper.module->positions[net], !name, true);
}

static void name_samples(Writer *writer, Signal samples)
{
    start_member(writer);
    gem_put(writer->output, "\"$samples\"");
    put_netname_bits(writer, samples, true);
    gem_put(writer->output, "\"attributes\": {\"init\": \"");
    for (uint32_t i = 0; i < samples.width; i++)
        gem_put_char(writer->output, '0');
    gem_put(writer->output, "\"}}");
}

static void write_netnames(Writer *writer)
{
    const GemModule *module = writer->mapper.module;
    const Interface *own = writer->mapper.own;
    GemContext *context = writer->mapper.job->context;
    bool *is_named = gem_alloc(context, module->nodes.count, sizeof *is_named);
    name_ports(writer, module->inputs.items, module->inputs.count, own->inputs, is_named);
    name_ports(writer, module->outputs.items, module->outputs.count, own->outputs, is_named);
    namer_enter(&writer->namer, own->inside);
    for (GemNet net = 0; net < module->nodes.count; net++)
        if (!is_named[net] &&
            (module->names[net] || may_have_attributes(&module->nodes.items[net])))
            name_net(writer, net);
    if (writer->mapper.samples.width)
        name_samples(writer, writer->mapper.samples);
    gem_free(context, is_named);
}

static void write_attributes(Writer *writer, bool is_top)
{
    const GemModule *module = writer->mapper.module;
    gem_put(writer->output, "      ");
    bool has_any =
        start_attributes(writer, module->position,
                         attributes_of(writer->mapper.job, module, GEM_SUBJECT_MODULE, 0, NULL));
    if (is_top || module->is_black_box)
        gem_put_format(writer->output, "%s\"%s\": 1", has_any ? ", " : "",
                       is_top ? "top" : "blackbox");
    gem_put_char(writer->output, '}');
}

static void write_module(Writer *writer, uint32_t index)
{
    enter_module(&writer->mapper, index);
    const GemModule *module = writer->mapper.module;
    const Interface *own = writer->mapper.own;
    writer->cell_count = 0;
    gem_put(writer->output, "    ");
    put_string(writer->output, own->name);
    gem_put(writer->output, ": {\n");
    write_attributes(writer, index == writer->mapper.job->design->top);

    start_object(writer, "ports");
    write_ports(writer, true, module->inputs.items, module->inputs.count, own->inputs);
    write_ports(writer, false, module->outputs.items, module->outputs.count, own->outputs);
    end_object(writer);

    start_object(writer, "cells");
    map_cells(&writer->mapper);
    end_object(writer);

    start_object(writer, "netnames");
    if (!module->is_black_box)
        write_netnames(writer);
    end_object(writer);
    gem_put(writer->output, "\n    }");
    leave_module(&writer->mapper);
}

static void emit(const GemJob *job)
{
    const GemDesign *design = job->design;
    Writer writer = {.mapper = {.job = job, name_interfaces(job), write_cell},
                     .output = job->output,
                     .namer = namer_new(job),
                     .writes_sources = job->flag(job, "src"),
                     .quoted.context = job->context};
    gem_put(job->output, "{\n  \"creator\": \"Gemini\",\n  \"modules\": {\n");
    for (uint32_t i = 0; i < design->top; i++)
        if (!design->modules.items[i]->is_black_box || writer.mapper.interfaces[i].is_declared) {
            write_module(&writer, i);
            gem_put(job->output, ",\n");
        }
    write_module(&writer, design->top);
    gem_put(job->output, "\n  }\n}\n");
}

const GemBackend gem_backend = {GEM_BACKEND_VERSION_2, emit};
const GemFeatures gem_backend_features = CELL_FEATURES;
