/* The whole of a design as text, a line for each thing in it. docs/ir.md has an example. */
#include "backends/common/text.h"

#include <gemini/backend.h>

typedef struct Dump {
    const GemDesign *design;
    const GemModule *module;
    GemBuffer *out;
    bool shows_positions;
    GemNet *first_selects; /* for each place in `lists`: one whose list starts there, or 0 */
} Dump;

static void put_numbered(const Dump *dump, const char *prefix, uint64_t number)
{
    gem_put(dump->out, prefix);
    gem_put_number(dump->out, number);
}

static void put_quoted(const Dump *dump, GemString string)
{
    GemText text = dump->design->strings.items[string];
    gem_put_char(dump->out, '"');
    for (size_t i = 0; i < text.length; i++) {
        unsigned char byte = (unsigned char)text.bytes[i];
        if (byte == '"' || byte == '\\')
            gem_put_char(dump->out, '\\');
        if (byte < ' ' || byte > '~')
            gem_put_format(dump->out, "\\x%02x", byte);
        else
            gem_put_char(dump->out, (char)byte);
    }
    gem_put_char(dump->out, '"');
}

static bool is_plain(char byte)
{
    return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z') ||
           (byte >= '-' && byte <= '9') || byte == '_' || byte == '\'';
}

/* In quotes only if it needs them. */
static void put_name(const Dump *dump, GemString name)
{
    GemText text = dump->design->strings.items[name];
    size_t plain = 0;
    while (is_plain(text.bytes[plain]))
        plain++;
    if (plain && plain == text.length)
        put_text(dump->out, text);
    else
        put_quoted(dump, name);
}

static void end_line(const Dump *dump, GemPositionId id)
{
    if (id && dump->shows_positions) {
        GemPosition position = dump->design->positions.items[id];
        gem_put(dump->out, "  ; ");
        put_name(dump, position.file);
        put_numbered(dump, ":", position.line);
        put_numbered(dump, ":", position.column);
    }
    gem_put_char(dump->out, '\n');
}

static void put_value(const Dump *dump, const uint64_t *words, uint32_t width)
{
    gem_put(dump->out, " 0x");
    put_hex(dump->out, words, width);
}

/* Nothing for GEM_NONE. */
static void put_net(const Dump *dump, const char *label, GemNet net)
{
    if (net == GEM_NONE)
        return;
    gem_put(dump->out, label);
    put_numbered(dump, " %", net);
}

/* Layouts */

static bool is_bits(const GemLayout *layout)
{
    return layout->kind == GEM_LAYOUT_ARRAY && !layout->first;
}

static void put_layout_name(const Dump *dump, GemLayoutId id)
{
    const GemLayout *layout = &dump->design->layouts.items[id];
    if (layout->kind == GEM_LAYOUT_BIT) {
        gem_put(dump->out, "bit");
    } else if (is_bits(layout)) {
        put_numbered(dump, "bit[", layout->count);
        gem_put_char(dump->out, ']');
    } else {
        put_numbered(dump, "$", id);
    }
}

static void put_members(const Dump *dump, const GemLayout *layout)
{
    gem_put(dump->out, " {");
    for (uint32_t i = 0; i < layout->count; i++) {
        GemMember member = dump->design->members.items[layout->first + i];
        gem_put(dump->out, i ? ", " : "");
        put_name(dump, member.name);
        if (member.layout != GEM_NONE) {
            gem_put(dump->out, ": ");
            put_layout_name(dump, member.layout);
        }
    }
    gem_put_char(dump->out, '}');
}

/* Returns whether it needed a line. */
static bool put_layout(const Dump *dump, GemLayoutId id)
{
    const GemLayout *layout = &dump->design->layouts.items[id];
    if (layout->kind == GEM_LAYOUT_BIT || is_bits(layout))
        return false;
    put_numbered(dump, "layout $", id);
    put_numbered(dump, ":", layout->width);
    if (layout->kind == GEM_LAYOUT_ARRAY) {
        gem_put(dump->out, " = ");
        put_layout_name(dump, layout->first);
        put_numbered(dump, "[", layout->count);
        gem_put_char(dump->out, ']');
    } else {
        gem_put(dump->out, layout->kind == GEM_LAYOUT_UNION ? " = union " : " = record");
        if (layout->kind == GEM_LAYOUT_UNION)
            put_name(dump, layout->name);
        put_members(dump, layout);
    }
    end_line(dump, 0);
    return true;
}

/* Modules */

static void put_ports(const Dump *dump, const char *direction, const GemPort *ports, uint32_t count)
{
    static const char *const roles[] = {"", " clock", " reset", " pin"};
    for (uint32_t i = 0; i < count; i++) {
        gem_put(dump->out, direction);
        put_name(dump, ports[i].name);
        gem_put(dump->out, ": ");
        put_layout_name(dump, ports[i].layout);
        gem_put(dump->out, roles[ports[i].role]);
        put_net(dump, " =", ports[i].net);
        end_line(dump, ports[i].position);
    }
}

static void put_setting(const Dump *dump, const GemParameter *parameter)
{
    static const char *const kinds[] = {"", "", "real ", "", "0b"};
    GemParameterKind kind = gem_parameter_kind(parameter);
    put_name(dump, parameter->name);
    gem_put(dump->out, " = ");
    gem_put(dump->out, kinds[kind]);
    if (kind == GEM_PARAMETER_INT)
        gem_put_format(dump->out, "%ld", (long)parameter->number);
    else if (kind == GEM_PARAMETER_TEXT)
        put_quoted(dump, parameter->text);
    else
        gem_put(dump->out, gem_string(dump->design, parameter->text));
}

static void put_parameter(const Dump *dump, const GemParameter *parameter)
{
    gem_put(dump->out, "  parameter ");
    put_setting(dump, parameter);
    end_line(dump, 0);
}

static void put_attributes(const Dump *dump, GemSubject subject, uint32_t index)
{
    GemRun run = gem_attributes_of(dump->module, subject, index);
    for (uint32_t i = run.first; i < run.first + run.count; i++) {
        gem_put(dump->out, " [@");
        put_setting(dump, &dump->module->attributes.items[i].value);
        gem_put_char(dump->out, ']');
    }
}

static void put_clock(const Dump *dump, GemNet clock, uint32_t flags)
{
    put_net(dump, flags & GEM_FALLING_EDGE ? " falling clock" : " clock", clock);
}

static void put_register(const Dump *dump, const GemRegister *reg)
{
    uint32_t flags = gem_register_flags(dump->module, reg);
    gem_put(dump->out, flags & GEM_SYNCHRONISER ? " synchroniser" : "");
    put_net(dump, " next", reg->next);
    put_net(dump, " initial", reg->initial);
    put_clock(dump, reg->clock, flags);
    put_net(dump, flags & GEM_ASYNC_RESET ? " asynchronous reset" : " reset", reg->reset);
    put_net(dump, " enable", reg->enable);
}

/* A long list that selections share is spelled out once. Returns how many operands that saves. */
static uint32_t put_known_list(const Dump *dump, const GemNode *node)
{
    enum { LONGEST_REPEATED = 16 };
    if (node->op != GEM_SELECT || node->b <= LONGEST_REPEATED)
        return 0;
    const GemNode *nodes = dump->module->nodes.items;
    GemNet *first = &dump->first_selects[node->a];
    if (!*first || nodes[*first].b != node->b) {
        *first = (GemNet)(node - nodes);
        return 0;
    }
    put_net(dump, " as", *first);
    return node->b;
}

static void put_operands(const Dump *dump, const GemNode *node)
{
    const GemModule *module = dump->module;
    for (uint32_t i = put_known_list(dump, node), count = gem_operand_count(node); i < count; i++)
        put_net(dump, node->op == GEM_SELECT && i == node->b ? " by" : "",
                gem_operand(module, node, i));
    switch (node->op) {
    case GEM_CONST: put_value(dump, module->words.items + node->a, node->width); break;
    case GEM_INPUT: put_numbered(dump, " ", node->a); break;
    case GEM_SLICE: put_numbered(dump, " from ", node->b); break;
    case GEM_REGISTER: put_register(dump, &module->registers.items[node->a]); break;
    case GEM_READ: put_numbered(dump, " of memory ", node->b); break;
    case GEM_RESULT:
        put_numbered(dump, " ", node->b);
        put_numbered(dump, " of instance ", node->a);
        break;
    default: break;
    }
}

static void put_node(const Dump *dump, GemNet net)
{
    const GemNode *node = &dump->module->nodes.items[net];
    put_numbered(dump, "  %", net);
    put_numbered(dump, ":", node->width);
    if (dump->module->names[net]) {
        gem_put_char(dump->out, ' ');
        put_name(dump, dump->module->names[net]);
    }
    gem_put(dump->out, " = ");
    gem_put(dump->out, gem_op_name(node->op));
    put_operands(dump, node);
    if (gem_net_type(dump->module, net) != GEM_NONE) {
        gem_put(dump->out, " as ");
        put_layout_name(dump, gem_net_type(dump->module, net));
    }
    put_attributes(dump, GEM_SUBJECT_NET, net);
    end_line(dump, dump->module->positions[net]);
}

static void put_heading(const Dump *dump, const char *what, uint32_t index, GemString name)
{
    put_numbered(dump, what, index);
    gem_put_char(dump->out, ' ');
    put_name(dump, name);
}

static void put_write(const Dump *dump, const GemWrite *write)
{
    put_clock(dump, write->clock, write->flags);
    put_net(dump, " enable", write->enable);
    put_net(dump, " address", write->address);
    put_net(dump, " data", write->data);
}

/* A write that has no line of its own in the source has none here. */
static void put_writes(const Dump *dump, uint32_t memory)
{
    const GemModule *module = dump->module;
    GemRun run = gem_memory_writes(module, memory);
    GemPositionId position = module->memories.items[memory].position;
    for (uint32_t i = run.first; i < run.first + run.count; i++) {
        if (run.count > 1 || module->writes.items[i].position != position) {
            end_line(dump, position);
            gem_put(dump->out, "    write");
        }
        put_write(dump, &module->writes.items[i]);
        position = module->writes.items[i].position;
    }
    end_line(dump, position);
}

static void put_memory(const Dump *dump, uint32_t index)
{
    enum { WORDS_ON_A_LINE = 8 };
    const GemMemory *memory = &dump->module->memories.items[index];
    put_heading(dump, "  memory ", index, memory->name);
    put_numbered(dump, " width ", memory->width);
    put_numbered(dump, " depth ", memory->depth);
    put_attributes(dump, GEM_SUBJECT_MEMORY, index);
    put_writes(dump, index);
    for (size_t i = 0; memory->initial != GEM_NONE && i < memory->depth; i++) {
        const uint64_t *words = dump->module->words.items + memory->initial;
        if (i % WORDS_ON_A_LINE == 0) {
            put_numbered(dump, "    ", i);
            gem_put_char(dump->out, ':');
        }
        put_value(dump, words + i * gem_word_count(memory->width), memory->width);
        if ((i + 1) % WORDS_ON_A_LINE == 0 || i + 1 == memory->depth)
            end_line(dump, 0);
    }
}

static void put_instance(const Dump *dump, uint32_t index)
{
    const GemInstance *instance = &dump->module->instances.items[index];
    const GemModule *child = dump->design->modules.items[instance->module];
    put_heading(dump, "  instance ", index, instance->name);
    put_heading(dump, " of module ", instance->module, child->name);
    for (uint32_t i = 0; i < child->inputs.count; i++)
        put_net(dump, "", dump->module->lists.items[instance->inputs + i]);
    put_attributes(dump, GEM_SUBJECT_INSTANCE, index);
    end_line(dump, instance->position);
}

static void put_check(const Dump *dump, const GemCheck *check)
{
    static const char *const kinds[] = {"  assert ", "  assume ", "  cover ", "  print "};
    gem_put(dump->out, kinds[check->kind]);
    put_quoted(dump, check->text);
    put_net(dump, "", check->condition);
    put_clock(dump, check->clock, check->flags);
    put_net(dump, " enable", check->enable);
    if (check->scope) {
        gem_put(dump->out, " in ");
        put_name(dump, check->scope);
    }
    end_line(dump, check->position);
    for (uint32_t i = check->first_watch; i < check->first_watch + check->watch_count; i++) {
        const GemWatch *watch = &dump->module->watches.items[i];
        gem_put(dump->out, "    watch ");
        put_name(dump, watch->name);
        gem_put(dump->out, ": ");
        put_layout_name(dump, watch->layout);
        put_net(dump, " =", watch->net);
        end_line(dump, 0);
    }
}

static void put_effects(const Dump *dump)
{
    const GemModule *module = dump->module;
    for (uint32_t i = 0; i < module->kept.count; i++)
        put_net(dump, i ? "" : "  kept", module->kept.items[i]);
    if (module->kept.count)
        end_line(dump, 0);
    for (uint32_t i = 0; i < module->checks.count; i++)
        put_check(dump, &module->checks.items[i]);
}

static void put_module(Dump *dump, uint32_t index)
{
    const GemModule *module = dump->module = dump->design->modules.items[index];
    put_heading(dump, "module ", index, module->name);
    gem_put(dump->out, module->is_black_box ? " black box" : "");
    gem_put(dump->out, index == dump->design->top ? " top" : "");
    gem_put(dump->out,
            index == dump->design->top && dump->design->declares_clocks ? " declares clocks" : "");
    if (module->has_model) {
        put_numbered(dump, " model ", module->model);
        put_numbered(dump, " with inputs ", module->model_inputs);
    }
    put_attributes(dump, GEM_SUBJECT_MODULE, 0);
    end_line(dump, module->position);
    for (uint32_t i = 0; i < module->parameters.count; i++)
        put_parameter(dump, &module->parameters.items[i]);
    put_ports(dump, "  input ", module->inputs.items, module->inputs.count);
    put_ports(dump, "  output ", module->outputs.items, module->outputs.count);
    dump->first_selects = gem_alloc(dump->design->context, module->lists.count, sizeof(GemNet));
    for (GemNet net = 0; net < module->nodes.count; net++)
        put_node(dump, net);
    gem_free(dump->design->context, dump->first_selects);
    for (uint32_t i = 0; i < module->memories.count; i++)
        put_memory(dump, i);
    for (uint32_t i = 0; i < module->instances.count; i++)
        put_instance(dump, i);
    put_effects(dump);
}

/* Testcases */

/* Returns the values that follow. */
static const uint64_t *put_row(const Dump *dump, const GemPort *ports, uint32_t count,
                               const uint64_t *values)
{
    for (uint32_t i = 0; i < count; i++) {
        if (!gem_role_has_value(ports[i].role))
            continue;
        put_value(dump, values, ports[i].width);
        values += gem_word_count(ports[i].width);
    }
    return values;
}

/* What is left of a testcase's details. */
typedef struct DetailRows {
    const uint64_t *controls, *cares;
} DetailRows;

/* Puts a cycle's controls and masks, and moves on to the next. */
static void put_detail(const Dump *dump, const GemModule *module, DetailRows *detail)
{
    uint32_t count = 0;
    for (uint32_t i = 0; detail->controls && i < module->inputs.count; i++) {
        if (gem_role_has_value(module->inputs.items[i].role))
            continue;
        gem_put(dump->out, count ? "" : " controls ");
        gem_put_char(dump->out, gem_bit(detail->controls, count++) ? '1' : '0');
    }
    if (detail->controls)
        detail->controls += gem_word_count(count);
    if (detail->cares) {
        gem_put(dump->out, " cares");
        const uint64_t *row = detail->cares;
        detail->cares += put_row(dump, module->outputs.items, module->outputs.count, row) - row;
    }
}

static void put_testcase(const Dump *dump, const GemTestcase *testcase, GemTestDetail detail)
{
    const GemModule *module = dump->design->modules.items[testcase->module];
    const uint64_t *values = testcase->values;
    DetailRows rows = {detail.controls, detail.cares};
    gem_put(dump->out, "\ntestcase ");
    put_quoted(dump, testcase->name);
    put_heading(dump, " of module ", testcase->module, module->name);
    put_numbered(dump, " cycles ", testcase->cycles);
    gem_put(dump->out, detail.kind == GEM_TEST_ANY_INPUT ? " any input" : "");
    end_line(dump, testcase->position);
    for (uint32_t cycle = 0; (values || detail.controls) && cycle < testcase->cycles; cycle++) {
        put_numbered(dump, "  ", cycle);
        gem_put_char(dump->out, ':');
        const uint64_t *row = values;
        values = put_row(dump, module->inputs.items, module->inputs.count, values);
        gem_put(dump->out, " ->");
        values = put_row(dump, module->outputs.items, module->outputs.count, values);
        put_detail(dump, module, &rows);
        end_line(dump, 0);
        if (values == row && !detail.controls)
            break; /* with no ports, any number of cycles are all alike */
    }
}

static void emit(const GemJob *job)
{
    const GemDesign *design = job->design;
    Dump dump = {design, .out = job->output, .shows_positions = job->flag(job, "positions")};
    bool has_written = false;
    for (GemLayoutId id = 0; id < design->layouts.count; id++)
        has_written |= put_layout(&dump, id);
    for (uint32_t i = 0; i < design->modules.count; i++) {
        gem_put(dump.out, has_written || i ? "\n" : "");
        put_module(&dump, i);
    }
    for (uint32_t i = 0; i < design->testcases.count; i++)
        put_testcase(&dump, &design->testcases.items[i], gem_test_detail(design, i));
}

const GemBackend gem_backend = {GEM_BACKEND_VERSION_2, emit};
/* It comes with the library, and shows whatever that knows. */
const GemFeatures gem_backend_features = UINT64_MAX;
