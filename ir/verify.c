/* Tables are checked before whatever indexes them, and a module's nodes in one pass. Each check
 * returns null or a fixed phrase, and only a failure formats anything. */
#include "ir/verify.h"

#include "ir/layout.h"
#include "ir/ops.h"

#define REQUIRE(condition, fault)                                                                  \
    do {                                                                                           \
        if (GEM_UNLIKELY(!(condition)))                                                            \
            return fault;                                                                          \
    } while (0)

/* Lists and words may be shared, so that a small design could take very long to read. Each item
 * pays for one reading, and this many more are allowed in all. */
#define SHARED_READINGS ((uint64_t)1 << 28)
#define EMPTY_CYCLE 64 /* the readings that a cycle with no values counts as */

typedef struct LayoutSize {
    uint32_t depth;
    uint64_t parts;
} LayoutSize;

typedef struct Verifier {
    const GemDesign *design;
    const GemModule *module; /* the one being checked */
    uint32_t module_index;
    bool *holds_zero; /* for each string; null if none does */
    LayoutSize *layout_sizes;
    bool *is_used; /* for each module */
    uint64_t readings_left;
} Verifier;

typedef const char *Check(Verifier *verifier, uint32_t index);

/* An array, and the check for each of its items. */
typedef struct Part {
    const char *name;
    uint32_t count;
    Check *check;
} Part;

static const char *check_parts(Verifier *verifier, const Part *parts, size_t count)
{
    for (const Part *part = parts; part < parts + count; part++) {
        for (uint32_t i = 0; i < part->count; i++) {
            const char *fault = part->check(verifier, i);
            if (fault)
                return gem_format(verifier->design->context, "%s %u: %s", part->name, i, fault);
        }
    }
    return NULL;
}

static bool is_name(const Verifier *verifier, GemString string)
{
    return string < verifier->design->strings.count &&
           !(verifier->holds_zero && verifier->holds_zero[string]);
}

static const char *check_label(const Verifier *verifier, GemString name, GemPositionId position)
{
    REQUIRE(is_name(verifier, name), "its name is missing or holds a zero byte");
    REQUIRE(position < verifier->design->positions.count, "its position is missing");
    return NULL;
}

static bool may_read(Verifier *verifier, uint64_t items)
{
    if (items > verifier->readings_left)
        return false;
    verifier->readings_left -= items;
    return true;
}

static bool is_padded(const uint64_t *words, uint32_t width)
{
    return width % 64 == 0 || words[width / 64] >> (width % 64) == 0;
}

/* 0 if there is no such net. */
static uint32_t width_of(const GemModule *module, GemNet net)
{
    return net < module->nodes.count ? module->nodes.items[net].width : 0;
}

static bool is_clock(const GemModule *module, GemNet net)
{
    return net < module->inputs.count && module->inputs.items[net].role == GEM_PORT_CLOCK;
}

/* The design's tables */

static const char *check_string(Verifier *verifier, uint32_t index)
{
    const GemDesign *design = verifier->design;
    GemText text = design->strings.items[index];
    REQUIRE(text.bytes && !text.bytes[text.length], "no zero byte follows it");
    REQUIRE(!index == !text.length, "the first string, and no other, must be empty");
    if (strlen(text.bytes) != text.length) {
        if (!verifier->holds_zero)
            verifier->holds_zero = gem_alloc(design->context, design->strings.count, sizeof(bool));
        verifier->holds_zero[index] = true;
    }
    return NULL;
}

static const char *check_position(Verifier *verifier, uint32_t index)
{
    GemPosition position = verifier->design->positions.items[index];
    REQUIRE(is_name(verifier, position.file), "its file name is missing or holds a zero byte");
    REQUIRE(index || !(position.file | position.line | position.column), "it must be nowhere");
    return NULL;
}

static void include_part(LayoutSize *whole, LayoutSize part, uint32_t times)
{
    if (whole->depth <= part.depth)
        whole->depth = part.depth + 1;
    whole->parts += part.parts * times;
}

static const char *check_members(Verifier *verifier, uint32_t index, uint64_t *width)
{
    const GemDesign *design = verifier->design;
    const GemLayout *layout = &design->layouts.items[index];
    bool is_union = layout->kind == GEM_LAYOUT_UNION;
    REQUIRE((uint64_t)layout->first + layout->count <= design->members.count,
            "its members are missing");
    REQUIRE(layout->count || !is_union, "it is a union of nothing");
    REQUIRE(may_read(verifier, layout->count), "its members are shared too often");
    for (uint32_t i = 0; i < layout->count; i++) {
        GemMember member = design->members.items[layout->first + i];
        REQUIRE(is_name(verifier, member.name), "a member's name is missing or holds a zero byte");
        if (is_union && member.layout == GEM_NONE)
            continue;
        REQUIRE(member.layout < index, "a member's layout does not come before it");
        include_part(&verifier->layout_sizes[index], verifier->layout_sizes[member.layout], 1);
        uint32_t part = design->layouts.items[member.layout].width;
        *width = !is_union ? *width + part : part > *width ? part : *width;
    }
    *width += is_union ? gem_tag_width(layout->count) : 0;
    return NULL;
}

static const char *check_layout(Verifier *verifier, uint32_t index)
{
    const GemLayout *layouts = verifier->design->layouts.items, *layout = &layouts[index];
    LayoutSize *size = &verifier->layout_sizes[index];
    uint64_t width = 0;
    *size = (LayoutSize){.depth = 1, .parts = 1};
    REQUIRE((unsigned)layout->kind <= GEM_LAYOUT_UNION, "its kind is unknown");
    REQUIRE(index || layout->kind == GEM_LAYOUT_BIT, "it must be `bit`");
    REQUIRE(is_name(verifier, layout->name), "its name is missing or holds a zero byte");
    if (layout->kind == GEM_LAYOUT_BIT) {
        width = 1;
    } else if (layout->kind == GEM_LAYOUT_ARRAY) {
        REQUIRE(layout->first < index, "its element's layout does not come before it");
        include_part(size, verifier->layout_sizes[layout->first], layout->count);
        width = (uint64_t)layout->count * layouts[layout->first].width;
    } else {
        const char *fault = check_members(verifier, index, &width);
        REQUIRE(!fault, fault);
    }
    REQUIRE(width == layout->width && width <= GEM_MAX_WIDTH, "its width is wrong");
    REQUIRE(size->depth <= GEM_MAX_LAYOUT_DEPTH, "it is nested too deeply");
    REQUIRE(size->parts <= GEM_MAX_LAYOUT_PARTS, "it has too many parts");
    return NULL;
}

/* Nodes */

static const char *check_words(Verifier *verifier, uint32_t first, uint32_t width, uint32_t count)
{
    const GemModule *module = verifier->module;
    size_t stride = gem_word_count(width);
    uint64_t length = (uint64_t)stride * count;
    REQUIRE(first + length <= module->words.count, "its bits are missing");
    REQUIRE(may_read(verifier, length), "its bits are shared too often");
    for (uint32_t i = 0; i < count; i++)
        REQUIRE(is_padded(module->words.items + first + i * stride, width),
                "it has bits set above its width");
    return NULL;
}

/* The width of the port, register or memory that the node stands for; 0 if there is none. */
static uint32_t source_width(const Verifier *verifier, const GemNode *node, GemNet net)
{
    const GemModule *module = verifier->module;
    if (node->op == GEM_INPUT)
        return node->a == net && net < module->inputs.count ? module->inputs.items[net].width : 0;
    if (node->op == GEM_READ)
        return node->b < module->memories.count ? module->memories.items[node->b].width : 0;
    if (node->op == GEM_REGISTER)
        return node->a < module->registers.count && module->registers.items[node->a].output == net
                   ? node->width
                   : 0;
    if (node->a >= module->instances.count)
        return 0;
    const GemModule *child =
        verifier->design->modules.items[module->instances.items[node->a].module];
    return node->b < child->outputs.count ? child->outputs.items[node->b].width : 0;
}

static const char *check_list(Verifier *verifier, const GemNode *node, GemNet net)
{
    const GemModule *module = verifier->module;
    REQUIRE(node->b && (uint64_t)node->a + node->b <= module->lists.count,
            "its list is empty or missing");
    REQUIRE(may_read(verifier, node->b), "its list is shared too often");
    uint64_t total = 0;
    for (uint32_t i = 0; i < node->b; i++) {
        GemNet part = module->lists.items[node->a + i];
        REQUIRE(part < net, "an operand does not come before it");
        uint32_t width = module->nodes.items[part].width;
        REQUIRE(node->op == GEM_CONCAT || width == node->width, "an operand has the wrong width");
        total += width;
    }
    REQUIRE(node->op != GEM_CONCAT || total == node->width, "an operand has the wrong width");
    return NULL;
}

static bool widths_agree(const GemNode *nodes, const GemNode *node)
{
    const GemOpInfo *info = &gem_ops[node->op];
    uint32_t width = node->width, a = nodes[node->a].width;
    switch (info->width_rule) {
    case GEM_WIDTH_SAME: return a == width && (info->net_count < 2 || nodes[node->b].width == a);
    case GEM_WIDTH_COMPARE: return width == 1 && nodes[node->b].width == a;
    case GEM_WIDTH_SHIFT: return a == width;
    case GEM_WIDTH_REDUCE: return width == 1;
    case GEM_WIDTH_MUX:
        return a == 1 && nodes[node->b].width == width && nodes[node->c].width == width;
    default: return (uint64_t)node->b + width <= a;
    }
}

static GEM_NOINLINE const char *check_node(Verifier *verifier, GemNet net)
{
    const GemNode *nodes = verifier->module->nodes.items, *node = &nodes[net];
    REQUIRE(node->op < GEM_OP_COUNT, "its operation is unknown");
    REQUIRE(node->width, "its width is 0");
    const GemOpInfo *info = &gem_ops[node->op];
    for (uint32_t i = 0; i < 3; i++) {
        uint32_t field = gem_field(node, i);
        REQUIRE(info->fields[i] != GEM_FIELD_UNUSED || !field, "an unused field is not 0");
        REQUIRE(info->fields[i] != GEM_FIELD_NET || field < net,
                "an operand does not come before it");
    }
    if (info->has_list)
        return check_list(verifier, node, net);
    if (node->op == GEM_CONST)
        return check_words(verifier, node->a, node->width, 1);
    if (info->width_rule == GEM_WIDTH_OF_SOURCE)
        REQUIRE(source_width(verifier, node, net) == node->width,
                "what it stands for is missing or has another width");
    else
        REQUIRE(widths_agree(nodes, node), "an operand has the wrong width");
    return NULL;
}

/* Settles the nodes that large designs are made of, with few branches. */
static GEM_INLINE bool is_valid_gate(const GemNode *nodes, const GemNode *node, size_t net)
{
    uint32_t op = node->op, width = node->width;
    if (op - GEM_AND <= GEM_MUL - GEM_AND)
        return node->a < net && node->b < net && !node->c && nodes[node->a].width == width &&
               nodes[node->b].width == width;
    if (op == GEM_MUX)
        return node->a < net && node->b < net && node->c < net && nodes[node->a].width == 1 &&
               nodes[node->b].width == width && nodes[node->c].width == width;
    if (op == GEM_NOT)
        return node->a < net && !(node->b | node->c) && nodes[node->a].width == width;
    return op == GEM_SLICE && node->a < net && !node->c && width &&
           (uint64_t)node->b + width <= nodes[node->a].width;
}

/* The first node from `first` on that needs a closer look, or the number of nodes. */
static GEM_NOINLINE GemNet skip_valid_gates(const Verifier *verifier, GemNet first)
{
    const GemModule *module = verifier->module;
    const GemNode *nodes = module->nodes.items;
    const GemString *names = module->names;
    const GemPositionId *positions = module->positions;
    /* A design with a zero byte in some string has every name looked at. */
    uint32_t plain_names = verifier->holds_zero ? 1 : verifier->design->strings.count;
    uint32_t position_count = verifier->design->positions.count;
    size_t net = first, count = module->nodes.count;
    while (net < count && names[net] < plain_names && positions[net] < position_count &&
           is_valid_gate(nodes, &nodes[net], net))
        net++;
    return (GemNet)net;
}

static const char *check_nodes(Verifier *verifier)
{
    const GemModule *module = verifier->module;
    REQUIRE(!module->nodes.count || (module->names && module->positions),
            "its nodes have no names or positions");
    for (GemNet net = 0; (net = skip_valid_gates(verifier, net)) < module->nodes.count; net++) {
        const char *fault = check_label(verifier, module->names[net], module->positions[net]);
        if (!fault)
            fault = check_node(verifier, net);
        if (fault)
            return gem_format(verifier->design->context, "node %u: %s", net, fault);
    }
    return NULL;
}

/* The other parts of a module */

static const char *check_port(const Verifier *verifier, const GemPort *port)
{
    const GemDesign *design = verifier->design;
    REQUIRE(port->layout < design->layouts.count, "its layout is missing");
    REQUIRE(port->width && port->width == design->layouts.items[port->layout].width,
            "its width is 0 or not that of its layout");
    REQUIRE((unsigned)port->role <= GEM_PORT_RESET, "its role is unknown");
    REQUIRE(port->role == GEM_PORT_DATA || !port->layout, "a clock or reset must be a `bit`");
    if (verifier->module->is_black_box)
        REQUIRE(port->net == GEM_NONE, "it has a net, in a black box");
    else
        REQUIRE(width_of(verifier->module, port->net) == port->width,
                "its net is missing or has another width");
    return check_label(verifier, port->name, port->position);
}

static const char *check_input(Verifier *verifier, uint32_t index)
{
    const GemModule *module = verifier->module;
    const char *fault = check_port(verifier, &module->inputs.items[index]);
    REQUIRE(!fault, fault);
    REQUIRE(module->is_black_box || (module->inputs.items[index].net == index &&
                                     module->nodes.items[index].op == GEM_INPUT),
            "the node of its number is not this input");
    return NULL;
}

static const char *check_output(Verifier *verifier, uint32_t index)
{
    const GemPort *port = &verifier->module->outputs.items[index];
    REQUIRE(port->role == GEM_PORT_DATA, "only an input can be a clock or reset");
    return check_port(verifier, port);
}

static const char *check_parameter(Verifier *verifier, uint32_t index)
{
    const GemParameter *parameter = &verifier->module->parameters.items[index];
    REQUIRE(verifier->module->is_black_box, "only a black box has parameters");
    REQUIRE(parameter->is_text <= 1, "its kind is unknown");
    REQUIRE(parameter->text < verifier->design->strings.count, "its text is missing");
    return check_label(verifier, parameter->name, 0);
}

static const char *check_register(Verifier *verifier, uint32_t index)
{
    const GemModule *module = verifier->module;
    const GemRegister *reg = &module->registers.items[index];
    uint32_t width = width_of(module, reg->output);
    REQUIRE(width && module->nodes.items[reg->output].op == GEM_REGISTER &&
                module->nodes.items[reg->output].a == index,
            "its output is not its own node");
    REQUIRE(width_of(module, reg->next) == width, "its next value is missing or has another width");
    REQUIRE(width_of(module, reg->initial) == width &&
                module->nodes.items[reg->initial].op == GEM_CONST,
            "its initial value is not a constant of its width");
    REQUIRE(is_clock(module, reg->clock), "its clock is not a clock input");
    REQUIRE(reg->reset == GEM_NONE || width_of(module, reg->reset) == 1, "its reset is not a bit");
    REQUIRE(reg->enable == GEM_NONE || width_of(module, reg->enable) == 1,
            "its enable is not a bit");
    return NULL;
}

static const char *check_write_port(const GemModule *module, const GemMemory *memory)
{
    if ((memory->clock & memory->write_enable & memory->write_address & memory->write_data) ==
        GEM_NONE)
        return NULL;
    REQUIRE(is_clock(module, memory->clock), "its clock is not a clock input");
    REQUIRE(width_of(module, memory->write_enable) == 1, "its write enable is not a bit");
    REQUIRE(width_of(module, memory->write_address), "its write address is missing");
    REQUIRE(width_of(module, memory->write_data) == memory->width,
            "its write data is missing or has another width");
    return NULL;
}

static const char *check_memory(Verifier *verifier, uint32_t index)
{
    const GemMemory *memory = &verifier->module->memories.items[index];
    REQUIRE(memory->width && memory->width <= GEM_MAX_WIDTH, "its width is out of range");
    REQUIRE(memory->depth && memory->depth <= INT32_MAX, "its depth is out of range");
    const char *fault = check_write_port(verifier->module, memory);
    if (!fault && memory->initial != GEM_NONE)
        fault = check_words(verifier, memory->initial, memory->width, memory->depth);
    return fault ? fault : check_label(verifier, memory->name, memory->position);
}

static const char *check_instance(Verifier *verifier, uint32_t index)
{
    const GemModule *module = verifier->module;
    const GemInstance *instance = &module->instances.items[index];
    REQUIRE(instance->module < verifier->module_index, "its module does not come before this one");
    const GemModule *child = verifier->design->modules.items[instance->module];
    REQUIRE((uint64_t)instance->inputs + child->inputs.count <= module->lists.count,
            "its inputs are missing");
    REQUIRE(may_read(verifier, child->inputs.count), "its inputs are shared too often");
    for (uint32_t i = 0; i < child->inputs.count; i++) {
        GemNet net = module->lists.items[instance->inputs + i];
        REQUIRE(width_of(module, net) == child->inputs.items[i].width,
                "an input is missing or has the wrong width");
        REQUIRE(child->inputs.items[i].role != GEM_PORT_CLOCK || is_clock(module, net),
                "its clock is not a clock input");
    }
    return check_label(verifier, instance->name, instance->position);
}

static const char *check_module(Verifier *verifier, uint32_t index)
{
    const GemModule *module = verifier->design->modules.items[index];
    verifier->module = module;
    verifier->module_index = index;
    verifier->readings_left += (uint64_t)module->lists.count + module->words.count;
    REQUIRE(!module->is_black_box || !(module->nodes.count | module->registers.count |
                                       module->memories.count | module->instances.count),
            "it is a black box with contents");
    const Part parts[] = {{"input", module->inputs.count, check_input},
                          {"output", module->outputs.count, check_output},
                          {"parameter", module->parameters.count, check_parameter},
                          {"register", module->registers.count, check_register},
                          {"memory", module->memories.count, check_memory},
                          {"instance", module->instances.count, check_instance}};
    const char *fault = check_label(verifier, module->name, module->position);
    if (!fault)
        fault = check_parts(verifier, parts, GEM_COUNT_OF(parts));
    return fault ? fault : check_nodes(verifier);
}

/* Testcases, and the order of modules */

static bool are_padded(const GemPort *ports, uint32_t count, const uint64_t **words)
{
    for (uint32_t i = 0; i < count; i++) {
        if (ports[i].role != GEM_PORT_DATA)
            continue;
        if (!is_padded(*words, ports[i].width))
            return false;
        *words += gem_word_count(ports[i].width);
    }
    return true;
}

static const char *check_testcase(Verifier *verifier, uint32_t index)
{
    const GemDesign *design = verifier->design;
    const GemTestcase *testcase = &design->testcases.items[index];
    REQUIRE(testcase->name < design->strings.count, "its name is missing");
    REQUIRE(testcase->module < design->modules.count, "its module is missing");
    const GemModule *module = design->modules.items[testcase->module];
    REQUIRE(!module->is_black_box, "its module is a black box");
    uint64_t ports = (uint64_t)module->inputs.count + module->outputs.count;
    REQUIRE(may_read(verifier, ports + 1), "there are too many testcases");
    uint64_t row_words = gem_row_words(module);
    REQUIRE(testcase->values || !row_words || !testcase->cycles, "its values are missing");
    /* A cycle is work even where it has no values to pay for it. */
    uint64_t unpaid = !row_words ? EMPTY_CYCLE + ports : ports > row_words ? ports - row_words : 0;
    REQUIRE(may_read(verifier, unpaid * testcase->cycles), "it has too many cycles");
    const uint64_t *words = testcase->values;
    for (uint32_t cycle = 0; row_words && cycle < testcase->cycles; cycle++)
        REQUIRE(are_padded(module->inputs.items, module->inputs.count, &words) &&
                    are_padded(module->outputs.items, module->outputs.count, &words),
                "a value has bits set above its width");
    return check_label(verifier, 0, testcase->position);
}

/* Marks what the modules marked so far use. Returns a module up to `last` that is left unmarked,
 * or GEM_NONE. */
static uint32_t find_unused(Verifier *verifier, uint32_t last)
{
    for (uint32_t index = last + 1; index--;) {
        const GemModule *module = verifier->design->modules.items[index];
        if (!verifier->is_used[index])
            return index;
        for (uint32_t i = 0; i < module->instances.count; i++)
            verifier->is_used[module->instances.items[i].module] = true;
    }
    return GEM_NONE;
}

static const char *check_uses(Verifier *verifier)
{
    const GemDesign *design = verifier->design;
    REQUIRE(!design->modules.items[design->top]->is_black_box, "the top module is a black box");
    verifier->is_used = gem_alloc(design->context, design->modules.count, sizeof(bool));
    verifier->is_used[design->top] = true;
    uint32_t unused = find_unused(verifier, design->top);
    if (unused != GEM_NONE)
        return gem_format(design->context, "module %u: the top module does not use it", unused);
    for (uint32_t i = 0; i < design->testcases.count; i++)
        verifier->is_used[design->testcases.items[i].module] = true;
    unused = find_unused(verifier, design->modules.count - 1);
    if (unused != GEM_NONE)
        return gem_format(design->context, "module %u: no testcase uses it", unused);
    return NULL;
}

static const char *check_design(Verifier *verifier)
{
    const GemDesign *design = verifier->design;
    REQUIRE(design->strings.count && design->positions.count && design->layouts.count,
            "string 0, position 0 or layout 0 is missing");
    REQUIRE(design->top < design->modules.count, "the top module is missing");
    verifier->layout_sizes = gem_alloc(design->context, design->layouts.count, sizeof(LayoutSize));
    const Part parts[] = {{"string", design->strings.count, check_string},
                          {"position", design->positions.count, check_position},
                          {"layout", design->layouts.count, check_layout},
                          {"module", design->modules.count, check_module},
                          {"testcase", design->testcases.count, check_testcase}};
    const char *fault = check_parts(verifier, parts, GEM_COUNT_OF(parts));
    return fault ? fault : check_uses(verifier);
}

const char *gem_verify(const GemDesign *design)
{
    Verifier verifier = {.design = design, .readings_left = SHARED_READINGS};
    const char *fault = check_design(&verifier);
    gem_free(design->context, verifier.holds_zero);
    gem_free(design->context, verifier.layout_sizes);
    gem_free(design->context, verifier.is_used);
    return fault;
}
