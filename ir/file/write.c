/* Encodes a design as sections. Strings and positions are numbered afresh as they are first used,
 * which leaves out the rest, so their sections are made last. */
#include "ir/file/file.h"

#include "ir/features.h"
#include "ir/file/writer.h"
#include "ir/layout.h"
#include "ir/support/buffer.h"

/* Nodes */

/* How many nodes from `first` on are exactly as predicted. */
static GEM_NOINLINE uint32_t count_predicted(const GemModule *module, GemNet first, uint32_t period)
{
    const GemNode *nodes = module->nodes.items;
    const GemString *names = module->names;
    const GemPositionId *positions = module->positions;
    size_t net = first;
    for (size_t count = module->nodes.count, near = first - period; net < count; net++, near++) {
        if (names[net] != names[near] || positions[net] != positions[near])
            break;
        GemNode guess;
        if (GEM_UNLIKELY(near < period ||
                         !gir_extrapolate_alike(&nodes[near], &nodes[near - period], &guess)))
            guess = gir_predict_node(nodes, (GemNet)net, period);
        if (memcmp(&guess, &nodes[net], sizeof guess) != 0)
            break;
    }
    return (uint32_t)net - first;
}

/* The GIR_NEW_ flags of what a period gets wrong. */
static GEM_INLINE unsigned find_corrections(const GemModule *module, GemNet net, uint32_t period)
{
    const GemNode *node = &module->nodes.items[net];
    const uint8_t *fields = gem_ops[node->op].fields;
    GirNode guess = gir_predict(module, net, period);
    return (guess.node.op != node->op) * GIR_NEW_OP |
           (guess.node.width != node->width) * GIR_NEW_WIDTH |
           (fields[0] && guess.node.a != node->a) * GIR_NEW_A |
           ((gir_defaults_to_zero(fields[1]) ? 0 : guess.node.b) != node->b) * (GIR_NEW_A << 1) |
           (fields[2] && guess.node.c != node->c) * (GIR_NEW_A << 2) |
           (guess.name != module->names[net]) * GIR_NEW_NAME |
           (guess.position != module->positions[net]) * GIR_NEW_POSITION;
}

static unsigned count_flags(unsigned flags)
{
    flags -= flags >> 1 & 0x55;
    flags = (flags & 0x33) + (flags >> 2 & 0x33);
    return (flags + (flags >> 4)) & 0xf;
}

/* The distance back to the last corrected node like this one, or 0. */
static uint32_t suggest_period(Writer *writer, const GemModule *module, GemNet net)
{
    const GemNode *node = &module->nodes.items[net];
    const uint32_t *numbers = writer->positions.numbers;
    uint32_t before = net ? module->nodes.items[net - 1].op : 0;
    uint32_t shape = numbers[module->positions[net]] << 16 ^ node->width << 10 ^ before << 5;
    GemNet *recent = &writer->recent[(shape ^ node->op) * 0x9e3779b1u >> (32 - RECENT_BITS)];
    uint32_t period = *recent < net ? net - *recent : 0;
    *recent = net;
    return period;
}

static char *encode_fields(char *to, const GemNode *node, GemNet net, unsigned flags)
{
    if (flags & GIR_NEW_OP)
        to = gem_write_varint(to, node->op);
    if (flags & GIR_NEW_WIDTH)
        to = gem_write_varint(to, node->width);
    for (uint32_t i = 0; i < 3; i++) {
        uint32_t field = gem_field(node, i);
        if (flags & GIR_NEW_A << i)
            to = gem_write_varint(to, gem_ops[node->op].fields[i] == GEM_FIELD_NET ? net - field
                                                                                   : field);
    }
    return to;
}

/* Returns the period from here on. */
static uint32_t put_corrected(Writer *writer, const GemModule *module, GemNet net, uint32_t period)
{
    uint32_t name = renumber(writer, &writer->strings, module->names[net]);
    uint32_t position = renumber(writer, &writer->positions, module->positions[net]);
    unsigned flags = find_corrections(module, net, period);
    uint32_t other = suggest_period(writer, module, net);
    if (other && other != period) {
        unsigned other_flags = find_corrections(module, net, other);
        if (count_flags(other_flags) < count_flags(flags)) {
            flags = other_flags | GIR_NEW_PERIOD;
            period = other;
        }
    }
    /* A predicted node has the operation of an earlier one. */
    writer->features |= gem_feature_of_operation(module->nodes.items[net].op);
    char *to = gem_buffer_reserve(writer->out, LONGEST_NODE);
    *to++ = (char)flags;
    if (flags & GIR_NEW_PERIOD)
        to = gem_write_varint(to, period);
    to = encode_fields(to, &module->nodes.items[net], net, flags);
    if (flags & GIR_NEW_NAME)
        to = gem_write_varint(to, name);
    if (flags & GIR_NEW_POSITION)
        to = gem_write_varint(to, position);
    writer->out->next = to;
    return period;
}

static void put_nodes(Writer *writer, const GemModule *module)
{
    put(writer, module->nodes.count);
    uint32_t period = 1;
    for (GemNet net = 0; net < module->nodes.count;) {
        period = put_corrected(writer, module, net++, period);
        uint32_t predicted = count_predicted(module, net, period);
        put(writer, predicted);
        net += predicted;
    }
}

/* The other parts of a module */

static void put_ports(Writer *writer, const GemPort *ports, uint32_t count)
{
    put(writer, count);
    for (uint32_t i = 0; i < count; i++) {
        put_label(writer, ports[i].name, ports[i].position);
        put(writer, ports[i].layout);
        put(writer, ports[i].role);
        put(writer, ports[i].width);
        put_optional(writer, ports[i].net);
    }
}

static void put_parameters(Writer *writer, const GemModule *module)
{
    put(writer, module->parameters.count);
    for (uint32_t i = 0; i < module->parameters.count; i++)
        put_parameter(writer, &module->parameters.items[i]);
}

static void put_lists(Writer *writer, const GemModule *module)
{
    put(writer, module->lists.count);
    for (uint32_t i = 0; i < module->lists.count; i++)
        put_change(writer, module->lists.items[i], i ? module->lists.items[i - 1] : 0);
}

static void put_registers(Writer *writer, const GemModule *module)
{
    GemRegister previous = {0};
    put(writer, module->registers.count);
    for (uint32_t i = 0; i < module->registers.count; i++) {
        GemRegister reg = module->registers.items[i];
        put_change(writer, reg.output, previous.output);
        put_change(writer, reg.next, previous.next);
        put_change(writer, reg.initial, previous.initial);
        put_change(writer, reg.clock, previous.clock);
        put_change(writer, reg.reset, previous.reset);
        put_change(writer, reg.enable, previous.enable);
        previous = reg;
    }
}

static void put_memories(Writer *writer, const GemModule *module)
{
    put(writer, module->memories.count);
    for (uint32_t i = 0; i < module->memories.count; i++) {
        GemMemory memory = module->memories.items[i];
        gem_repeat_write(&memory, gir_plain_write(module, i));
        put_label(writer, memory.name, memory.position);
        put(writer, memory.width);
        put(writer, memory.depth);
        put_optional(writer, memory.initial);
        put_optional(writer, memory.clock);
        put_optional(writer, memory.write_enable);
        put_optional(writer, memory.write_address);
        put_optional(writer, memory.write_data);
    }
}

static void put_instances(Writer *writer, const GemModule *module)
{
    put(writer, module->instances.count);
    for (uint32_t i = 0; i < module->instances.count; i++) {
        const GemInstance *instance = &module->instances.items[i];
        put_label(writer, instance->name, instance->position);
        put(writer, instance->module);
        put_change(writer, instance->inputs, i ? instance[-1].inputs : 0);
    }
}

/* Sections */

static void put_modules(Writer *writer)
{
    const GemDesign *design = writer->design;
    put(writer, design->top);
    put(writer, design->modules.count);
    for (uint32_t i = 0; i < design->modules.count; i++) {
        const GemModule *module = design->modules.items[i];
        put_label(writer, module->name, module->position);
        put(writer, module->is_black_box);
        put_ports(writer, module->inputs.items, module->inputs.count);
        put_ports(writer, module->outputs.items, module->outputs.count);
        put_parameters(writer, module);
        put_nodes(writer, module);
        put_lists(writer, module);
        put_words(writer, module->words.items, module->words.count);
        put_registers(writer, module);
        put_memories(writer, module);
        put_instances(writer, module);
    }
}

static void put_layouts(Writer *writer)
{
    const GemDesign *design = writer->design;
    put(writer, design->layouts.count - 1);
    for (uint32_t i = 1; i < design->layouts.count; i++) {
        const GemLayout *layout = &design->layouts.items[i];
        put(writer, layout->kind);
        put_string(writer, layout->name);
        put(writer, layout->width);
        if (layout->kind == GEM_LAYOUT_BIT)
            continue;
        put(writer, layout->count);
        if (layout->kind == GEM_LAYOUT_ARRAY) {
            put(writer, layout->first);
            continue;
        }
        for (uint32_t member = layout->first; member < layout->first + layout->count; member++) {
            put_string(writer, design->members.items[member].name);
            put_optional(writer, design->members.items[member].layout);
        }
    }
}

static void put_testcases(Writer *writer)
{
    const GemDesign *design = writer->design;
    if (!design->testcases.count)
        return;
    put(writer, design->testcases.count);
    for (uint32_t i = 0; i < design->testcases.count; i++) {
        const GemTestcase *testcase = &design->testcases.items[i];
        put_label(writer, testcase->name, testcase->position);
        put(writer, testcase->module);
        put(writer, testcase->cycles);
        put_words(writer, testcase->values,
                  testcase->cycles * gem_row_words(design->modules.items[testcase->module]));
    }
}

static void put_positions(Writer *writer)
{
    uint32_t line = 0;
    put(writer, writer->positions.used.count);
    for (uint32_t i = 0; i < writer->positions.used.count; i++) {
        GemPosition position = writer->design->positions.items[writer->positions.used.items[i]];
        put_string(writer, position.file);
        put_change(writer, position.line, line);
        put(writer, position.column);
        line = position.line;
    }
}

static void put_strings(Writer *writer)
{
    put(writer, writer->strings.used.count);
    for (uint32_t i = 0; i < writer->strings.used.count; i++) {
        GemText text = writer->design->strings.items[writer->strings.used.items[i]];
        put(writer, text.length);
        gem_put_bytes(writer->out, text.bytes, text.length);
    }
}

static GemText make_section(Writer *writer, void (*fill)(Writer *writer))
{
    GemBuffer contents = {.context = writer->design->context};
    writer->out = &contents;
    fill(writer);
    writer->out = NULL;
    return (GemText){contents.start, gem_buffer_length(&contents)};
}

void gem_design_write(const GemDesign *design, GemBuffer *output)
{
    GemContext *context = design->context;
    Writer writer = {.design = design};
    writer.strings.numbers = gem_alloc(context, design->strings.count, sizeof(uint32_t));
    writer.positions.numbers = gem_alloc(context, design->positions.count, sizeof(uint32_t));
    GirSection sections[] = GIR_SECTIONS;
    sections[GIR_MODULES].contents = make_section(&writer, put_modules);
    sections[GIR_LAYOUTS].contents = make_section(&writer, put_layouts);
    sections[GIR_TESTCASES].contents = make_section(&writer, put_testcases);
    uint32_t version = writer.features | gem_features_beyond_operations(design) ? 2 : 1;
    if (version > 1)
        sections[GIR_ADDITIONS].contents = make_section(&writer, gem_gir_put_additions);
    sections[GIR_HINTS].contents = make_section(&writer, gem_gir_put_hints);
    sections[GIR_POSITIONS].contents = make_section(&writer, put_positions);
    sections[GIR_STRINGS].contents = make_section(&writer, put_strings);
    gem_gir_pack(context, version, sections, GIR_SECTION_COUNT, output);
    for (size_t i = 0; i < GIR_SECTION_COUNT; i++)
        gem_free(context, (void *)sections[i].contents.bytes);
    gem_free(context, writer.strings.numbers);
    gem_free(context, writer.positions.numbers);
    GEM_RELEASE(context, writer.strings.used);
    GEM_RELEASE(context, writer.positions.used);
}
