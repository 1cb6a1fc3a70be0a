/* Decodes sections into a design. It checks only what decoding needs: that each number fits, and
 * that each array is within the bytes left and the limit on memory. The verifier does the rest. */
#include "ir/file/file.h"

#include "ir/features.h"
#include "ir/file/messages.h"
#include "ir/file/reader.h"
#include "ir/layout.h"
#include "ir/support/files.h"
#include "ir/support/paths.h"
#include "ir/verify.h"

/* Nodes */

static void correct_fields(Reader *reader, GemNode *node, GemNet net, unsigned flags)
{
    if (flags & GIR_NEW_OP) {
        node->op = get_known(reader, GEM_OP_COUNT - 1, "operation");
        reader->features |= gem_feature_of_operation(node->op);
    }
    if (flags & GIR_NEW_WIDTH)
        node->width = get_up_to(reader, GEM_MAX_WIDTH);
    const uint8_t *fields = gem_ops[node->op].fields;
    for (uint32_t i = 0; i < 3; i++) {
        uint32_t *slot = gem_field_slot(node, i);
        if (flags & GIR_NEW_A << i)
            *slot = fields[i] == GEM_FIELD_NET ? net - get(reader) : get(reader);
        else if (gir_defaults_to_zero(fields[i]))
            *slot = 0;
    }
}

/* Returns the period from here on. */
static uint32_t get_corrected(Reader *reader, GemModule *module, GemNet net, uint32_t period)
{
    unsigned flags = get_byte(reader);
    if (flags & GIR_NEW_PERIOD)
        period = get_up_to(reader, net);
    if (!period)
        refuse(reader, "holds a period of 0");
    GirNode guess = gir_predict(module, net, period);
    correct_fields(reader, &guess.node, net, flags);
    module->nodes.items[net] = guess.node;
    module->names[net] = flags & GIR_NEW_NAME ? get(reader) : guess.name;
    module->positions[net] = flags & GIR_NEW_POSITION ? get(reader) : guess.position;
    return period;
}

/* Repeats the period before `first` up to `end`, in ever larger copies. */
static void repeat(uint32_t *items, GemNet first, GemNet end, uint32_t period)
{
    const uint32_t *start = items + first - period;
    for (uint32_t at = first, size = period; at < end; at += size, size *= 2)
        memcpy(items + at, start, (end - at < size ? end - at : size) * sizeof *items);
}

static GEM_NOINLINE void fill_predicted(GemModule *module, GemNet first, GemNet end,
                                        uint32_t period)
{
    GemNode *nodes = module->nodes.items;
    GemNet net = first;
    for (; net < end && net - period < period; net++)
        nodes[net] = gir_predict_node(nodes, net, period);
    for (GemNode *node = nodes + net; node < nodes + end; node++)
        if (GEM_UNLIKELY(!gir_extrapolate_alike(node - period, node - period - period, node)))
            *node = gir_predict_node(nodes, (GemNet)(node - nodes), period);
    repeat(module->names, first, end, period);
    repeat(module->positions, first, end, period);
}

static void get_nodes(Reader *reader, GemModule *module)
{
    uint32_t count = get_up_to(reader, INT32_MAX), period = 1;
    gem_gir_charge(&reader->file, count, sizeof(GirNode));
    module->nodes.items = allocate(reader, count, sizeof(GemNode));
    module->nodes.count = module->nodes.capacity = count;
    module->names = allocate(reader, count, sizeof(GemString));
    module->positions = allocate(reader, count, sizeof(GemPositionId));
    for (GemNet net = 0; net < count;) {
        period = get_corrected(reader, module, net++, period);
        GemNet end = net + get_up_to(reader, count - net);
        if (end > net)
            fill_predicted(module, net, end, period);
        net = end;
    }
}

/* The other parts of a module */

static void get_ports(Reader *reader, GemPort *ports, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++) {
        ports[i].name = get(reader);
        ports[i].position = get(reader);
        ports[i].layout = get(reader);
        ports[i].role = get_known(reader, GEM_PORT_PIN, "port role");
        ports[i].width = get(reader);
        ports[i].net = get_optional(reader);
    }
}

static void get_parameters(Reader *reader, GemModule *module)
{
    START_ARRAY(reader, module->parameters);
    for (uint32_t i = 0; i < module->parameters.count; i++)
        module->parameters.items[i] = get_parameter(reader);
}

static void get_lists(Reader *reader, GemModule *module)
{
    GemNet previous = 0;
    START_ARRAY(reader, module->lists);
    for (uint32_t i = 0; i < module->lists.count; i++)
        previous = module->lists.items[i] = get_change(reader, previous);
}

static void get_registers(Reader *reader, GemModule *module)
{
    GemRegister reg = {0};
    START_ARRAY(reader, module->registers);
    for (uint32_t i = 0; i < module->registers.count; i++) {
        reg.output = get_change(reader, reg.output);
        reg.next = get_change(reader, reg.next);
        reg.initial = get_change(reader, reg.initial);
        reg.clock = get_change(reader, reg.clock);
        reg.reset = get_change(reader, reg.reset);
        reg.enable = get_change(reader, reg.enable);
        module->registers.items[i] = reg;
    }
}

static void get_memories(Reader *reader, GemModule *module)
{
    START_ARRAY(reader, module->memories);
    for (uint32_t i = 0; i < module->memories.count; i++) {
        GemMemory *memory = &module->memories.items[i];
        memory->name = get(reader);
        memory->position = get(reader);
        memory->width = get(reader);
        memory->depth = get(reader);
        memory->initial = get_optional(reader);
        memory->clock = get_optional(reader);
        memory->write_enable = get_optional(reader);
        memory->write_address = get_optional(reader);
        memory->write_data = get_optional(reader);
        GemWrite write = gem_repeated_write(memory, i);
        if ((write.clock & write.enable & write.address & write.data) != GEM_NONE) {
            gem_gir_charge(&reader->file, 1, sizeof write);
            GEM_PUSH(reader->file.context, module->writes, write);
        }
        gem_repeat_write(memory, NULL);
        /* Zeros take no room here, but some targets write out every bit. */
        gem_gir_charge(&reader->file, (uint64_t)memory->width * memory->depth, 1);
    }
}

static void get_instances(Reader *reader, GemModule *module)
{
    START_ARRAY(reader, module->instances);
    for (uint32_t i = 0; i < module->instances.count; i++) {
        GemInstance *instance = &module->instances.items[i];
        instance->name = get(reader);
        instance->position = get(reader);
        instance->module = get(reader);
        instance->inputs = get_change(reader, i ? instance[-1].inputs : 0);
    }
}

static GemModule *get_module(Reader *reader)
{
    gem_gir_charge(&reader->file, 1, sizeof(GemModule));
    GemModule *module = gem_module_new(reader->file.context);
    module->name = get(reader);
    module->position = get(reader);
    module->is_black_box = get_known(reader, 1, "module kind");
    START_ARRAY(reader, module->inputs);
    get_ports(reader, module->inputs.items, module->inputs.count);
    START_ARRAY(reader, module->outputs);
    get_ports(reader, module->outputs.items, module->outputs.count);
    get_parameters(reader, module);
    get_nodes(reader, module);
    get_lists(reader, module);
    START_ARRAY(reader, module->words);
    get_words(reader, module->words.items, module->words.count);
    get_registers(reader, module);
    get_memories(reader, module);
    get_instances(reader, module);
    return module;
}

/* Sections */

static void get_strings(Reader *reader)
{
    /* A string's entry, its slots in the index, and its padding. */
    uint32_t count = get_count(reader, 3 * sizeof(GemText));
    GEM_RESERVE(reader->file.context, reader->design->strings, count);
    for (GemString id = 1; id <= count; id++) {
        uint32_t length = get_count(reader, 1);
        if (gem_intern(reader->design, (const char *)reader->next, length) != id)
            refuse(reader, "holds a string twice");
        reader->next += length;
    }
}

static void get_positions(Reader *reader)
{
    GemPosition position = {0};
    uint32_t count = get_count(reader, sizeof position);
    GEM_RESERVE(reader->file.context, reader->design->positions, count);
    for (uint32_t i = 0; i < count; i++) {
        position.file = get(reader);
        position.line = get_change(reader, position.line);
        position.column = get(reader);
        GEM_PUSH(reader->file.context, reader->design->positions, position);
    }
}

static void get_members(Reader *reader, GemLayout *layout)
{
    layout->first = reader->design->members.count;
    layout->count = get_count(reader, sizeof(GemMember));
    for (uint32_t i = 0; i < layout->count; i++) {
        GemMember member = {.name = get(reader)};
        member.layout = get_optional(reader);
        GEM_PUSH(reader->file.context, reader->design->members, member);
    }
}

static void get_layouts(Reader *reader)
{
    for (uint32_t count = get_count(reader, sizeof(GemLayout)); count; count--) {
        GemLayout layout = {.kind = get_known(reader, GEM_LAYOUT_UNION, "layout kind")};
        layout.name = get(reader);
        layout.width = get(reader);
        if (layout.kind == GEM_LAYOUT_ARRAY) {
            layout.count = get(reader);
            layout.first = get(reader);
        } else if (layout.kind != GEM_LAYOUT_BIT) {
            get_members(reader, &layout);
        }
        GEM_PUSH(reader->file.context, reader->design->layouts, layout);
    }
}

static void get_modules(Reader *reader)
{
    GemDesign *design = reader->design;
    design->top = get(reader);
    for (uint32_t count = get_count(reader, sizeof(void *)); count; count--) {
        GemModule *module = get_module(reader);
        GEM_PUSH(design->context, design->modules, module);
    }
}

static void get_testcases(Reader *reader)
{
    GemDesign *design = reader->design;
    START_ARRAY(reader, design->testcases);
    for (uint32_t i = 0; i < design->testcases.count; i++) {
        GemTestcase *testcase = &design->testcases.items[i];
        testcase->name = get(reader);
        testcase->position = get(reader);
        testcase->module = get(reader);
        testcase->cycles = get(reader);
        uint32_t count = get_count(reader, sizeof(uint64_t));
        if (testcase->module >= design->modules.count)
            refuse(reader, "names a module that is missing");
        /* Its ports are about to be counted, which is work to be bounded too. */
        const GemModule *module = design->modules.items[testcase->module];
        gem_gir_charge(&reader->file, (uint64_t)module->inputs.count + module->outputs.count, 8);
        uint64_t row_words = gem_row_words(module);
        if (row_words > UINT32_MAX || row_words * testcase->cycles != count)
            refuse(reader, "does not hold a row for each cycle");
        testcase->values = allocate(reader, count, sizeof(uint64_t));
        get_words(reader, testcase->values, count);
    }
}

static void read_section(Reader *reader, const GirSection *section, void (*decode)(Reader *reader))
{
    reader->tag = section->tag;
    if (!section->contents.bytes)
        refuse(reader, "is missing");
    reader->next = (const unsigned char *)section->contents.bytes;
    reader->end = reader->next + section->contents.length;
    decode(reader);
    if (reader->next != reader->end)
        refuse(reader, "has bytes left over");
    gem_free(reader->file.context, (void *)section->contents.bytes);
}

static void hold_to_version_1(const Reader *reader)
{
    GemFeatures features = reader->features | gem_features_beyond_operations(reader->design);
    if (features)
        refuse_design(reader, gem_format(reader->file.context, "it has %s, which version 1 lacks",
                                         gem_feature_name(features)));
    reader->design->is_version_1 = true;
}

static void read_design(void *data)
{
    Reader *reader = data;
    GirSection sections[] = GIR_SECTIONS;
    gem_gir_unpack(&reader->file, reader->bytes, sections, GIR_SECTION_COUNT);
    reader->design = gem_design_new(reader->file.context);
    read_section(reader, &sections[GIR_STRINGS], get_strings);
    read_section(reader, &sections[GIR_POSITIONS], get_positions);
    read_section(reader, &sections[GIR_LAYOUTS], get_layouts);
    read_section(reader, &sections[GIR_MODULES], get_modules);
    if (sections[GIR_TESTCASES].contents.bytes)
        read_section(reader, &sections[GIR_TESTCASES], get_testcases);
    if (reader->file.version > 1 || sections[GIR_ADDITIONS].contents.bytes)
        read_section(reader, &sections[GIR_ADDITIONS], gem_gir_get_additions);
    if (sections[GIR_HINTS].contents.bytes)
        read_section(reader, &sections[GIR_HINTS], gem_gir_get_hints);
    const char *fault = gem_verify(reader->design);
    if (fault)
        refuse_design(reader, fault);
    if (reader->file.version == 1)
        hold_to_version_1(reader);
}

GemDesign *gem_design_read(GemContext *context, const char *path, GemText bytes,
                           size_t inflate_limit)
{
    Reader reader = {.file = {context, path, inflate_limit, inflate_limit, 0}, .bytes = bytes};
    if (gem_try(context, read_design, &reader))
        return reader.design;
    if (context->stop != GEM_STOPPED_BY_ERROR && context->escape)
        gem_stop(context, context->stop);
    return NULL;
}

GemDesign *gem_design_open(GemContext *context, const char *path, size_t inflate_limit)
{
    const char *shown = gem_format(context, "%s", gem_input_name(path));
    GemText bytes;
    int failure = gem_read_file(context, path, &bytes);
    if (failure) {
        gem_error(context, GEM_NO_SPAN, MSG_CANNOT_READ_INPUT, shown, strerror(failure));
        return NULL;
    }
    GemDesign *design = gem_design_read(context, shown, bytes, inflate_limit);
    gem_free(context, (void *)bytes.bytes);
    return design;
}
