/* Decodes sections into a design. It checks only what decoding needs: that each number fits, and
 * that each array is within the bytes left and the limit on memory. The verifier does the rest. */
#include "ir/file/file.h"

#include "ir/file/format.h"
#include "ir/file/messages.h"
#include "ir/layout.h"
#include "ir/support/files.h"
#include "ir/verify.h"

typedef struct Reader {
    GirFile file;
    GemText bytes;
    GemDesign *design;
    const char *tag; /* of the section being read */
    const unsigned char *next, *end;
} Reader;

_Noreturn static void refuse_design(const Reader *reader, const char *fault)
{
    gem_error_in(reader->file.context, (GemPlace){.path = reader->file.path}, MSG_GIR_INVALID,
                 fault);
    gem_give_up(reader->file.context);
}

_Noreturn static void refuse(const Reader *reader, const char *fault)
{
    refuse_design(reader, gem_format(reader->file.context, "section %s %s", reader->tag, fault));
}

static GEM_INLINE unsigned get_byte(Reader *reader)
{
    if (GEM_UNLIKELY(reader->next == reader->end))
        refuse(reader, "ends too soon");
    return *reader->next++;
}

static uint64_t get_word(Reader *reader)
{
    uint64_t number = 0;
    for (unsigned shift = 0;; shift += 7) {
        uint64_t byte = get_byte(reader);
        if (shift == 63 && byte > 1)
            refuse(reader, "holds a number that is out of range");
        number |= (byte & 0x7f) << shift;
        if (byte < 0x80)
            return number;
    }
}

static GEM_INLINE uint32_t get_up_to(Reader *reader, uint32_t most)
{
    bool is_short = reader->next < reader->end && *reader->next < 0x80;
    uint64_t number = GEM_LIKELY(is_short) ? *reader->next++ : get_word(reader);
    if (GEM_UNLIKELY(number > most))
        refuse(reader, "holds a number that is out of range");
    return (uint32_t)number;
}

static uint32_t get(Reader *reader)
{
    return get_up_to(reader, UINT32_MAX);
}

static uint32_t get_optional(Reader *reader)
{
    return get(reader) - 1;
}

static uint32_t get_change(Reader *reader, uint32_t previous)
{
    return previous + gir_unfold_sign(get(reader));
}

/* One of an enumeration that later releases may extend. */
static uint32_t get_known(Reader *reader, uint32_t last, const char *what)
{
    uint32_t number = get(reader);
    if (number > last)
        gem_gir_refuse_newer(&reader->file,
                             gem_format(reader->file.context, "it uses %s %u", what, number));
    return number;
}

/* A number of items that each take a byte of the section at least, and `size` of memory. */
static uint32_t get_count(Reader *reader, size_t size)
{
    uint32_t count = get_up_to(reader, INT32_MAX);
    if (count > (size_t)(reader->end - reader->next))
        refuse(reader, "ends too soon");
    gem_gir_charge(&reader->file, count, size);
    return count;
}

static void *allocate(const Reader *reader, uint32_t count, size_t size)
{
    return count ? gem_resize(reader->file.context, NULL, count, size) : NULL;
}

/* Reads an array's count and allocates it, leaving the items to be filled in. */
#define START_ARRAY(reader, array)                                                                 \
    ((array).count = (array).capacity = get_count(reader, sizeof *(array).items),                  \
     (void)((array).items = allocate(reader, (array).count, sizeof *(array).items)))

/* Nodes */

static void correct_fields(Reader *reader, GemNode *node, GemNet net, unsigned flags)
{
    if (flags & GIR_NEW_OP)
        node->op = get_known(reader, GEM_OP_COUNT - 1, "operation");
    if (flags & GIR_NEW_WIDTH)
        node->width = get_up_to(reader, GEM_MAX_WIDTH);
    const uint8_t *fields = gem_ops[node->op].fields;
    for (uint32_t i = 0; i < 3; i++) {
        uint32_t *slot = gem_field_slot(node, i);
        if (flags & GIR_NEW_A << i)
            *slot = fields[i] == GEM_FIELD_NET ? net - get(reader) : get(reader);
        else if (fields[i] == GEM_FIELD_UNUSED)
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
        ports[i].role = get_known(reader, GEM_PORT_RESET, "port role");
        ports[i].width = get(reader);
        ports[i].net = get_optional(reader);
    }
}

static void get_parameters(Reader *reader, GemModule *module)
{
    START_ARRAY(reader, module->parameters);
    for (uint32_t i = 0; i < module->parameters.count; i++) {
        GemParameter parameter = {.name = get(reader)};
        parameter.is_text = get_known(reader, 1, "parameter kind");
        if (parameter.is_text)
            parameter.text = get(reader);
        else
            parameter.number = (int32_t)get_change(reader, 0);
        module->parameters.items[i] = parameter;
    }
}

static void get_lists(Reader *reader, GemModule *module)
{
    GemNet previous = 0;
    START_ARRAY(reader, module->lists);
    for (uint32_t i = 0; i < module->lists.count; i++)
        previous = module->lists.items[i] = get_change(reader, previous);
}

static void get_words(Reader *reader, uint64_t *words, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++)
        words[i] = get_word(reader);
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
    const char *fault = gem_verify(reader->design);
    if (fault)
        refuse_design(reader, fault);
}

GemDesign *gem_design_read(GemContext *context, const char *path, GemText bytes,
                           size_t inflate_limit)
{
    Reader reader = {.file = {context, path, inflate_limit, inflate_limit}, .bytes = bytes};
    if (gem_try(context, read_design, &reader))
        return reader.design;
    if (context->stop != GEM_STOPPED_BY_ERROR && context->escape)
        gem_stop(context, context->stop);
    return NULL;
}

GemDesign *gem_design_open(GemContext *context, const char *path, size_t inflate_limit)
{
    const char *shown = strcmp(path, "-") ? gem_arena_text(context, path, strlen(path)) : "<stdin>";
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

typedef struct Load {
    GemContext *context;
    const char *path;
    const GemDesign *design;
} Load;

static void load(void *data)
{
    Load *job = data;
    job->design = gem_design_open(job->context, job->path, GEM_DEFAULT_INFLATE_LIMIT);
}

const GemDesign *gem_design_load(GemContext *context, const char *path)
{
    Load job = {context, path, NULL};
    return gem_try(context, load, &job) ? job.design : NULL;
}
