/* A schematic of one module, for Graphviz, read from left to right.
 *
 * To keep wires few, a constant is drawn beside each use, a slice is a label on a wire, a register
 * that is fed back is named where it is read, and clocks from ports and the default reset are not
 * wired to what holds state. Operations whose operands can be swapped are round; others are boxes
 * with pins. */
#include "backends/common/features.h"
#include "backends/dot/feedback.h"
#include "backends/dot/labels.h"

#include <gemini/backend.h>

#define PORT_COLOUR "#dbeafe"
#define LOGIC_COLOUR "#f8fafc"
#define STATE_COLOUR "#fef3c7"
#define INSTANCE_COLOUR "#dcfce7"
#define NAME_COLOUR "#1d4ed8"
#define DETAIL "<font point-size=\"8\" color=\"#475569\">"

typedef struct Drawing {
    const GemDesign *design;
    const GemModule *module;
    GemBuffer *output;
    Feedback feedback;
    uint32_t tags; /* constants and names of registers, drawn so far */
} Drawing;

/* A Graphviz node is a letter and a number: n for a net, o an output, m a memory, i an instance. */
typedef struct Pin {
    char kind;
    uint32_t number;
    uint32_t index; /* GEM_NONE if the shape has no pins */
} Pin;

static const char *const symbols[GEM_OP_COUNT] = {
    [GEM_NOT] = "not",
    [GEM_NEG] = "&#8722;",
    [GEM_AND] = "and",
    [GEM_OR] = "or",
    [GEM_XOR] = "xor",
    [GEM_ADD] = "+",
    [GEM_SUB] = "a &#8722; b",
    [GEM_MUL] = "&#215;",
    [GEM_EQ] = "=",
    [GEM_LT] = "a &lt; b",
    [GEM_SLT] = "a &lt; b<br/>signed",
    [GEM_SHL] = "a &lt;&lt; b",
    [GEM_SHR] = "a &gt;&gt; b",
    [GEM_SRA] = "a &gt;&gt; b<br/>signed",
    [GEM_ALL] = "all",
    [GEM_ANY] = "any",
    [GEM_PARITY] = "parity",
    [GEM_MUX] = "if",
    [GEM_CONCAT] = "join",
    [GEM_SELECT] = "select",
    [GEM_REGISTER] = "&#9655; register",
    [GEM_READ] = "read",
    [GEM_DIV] = "a &#247; b",
    [GEM_MOD] = "a mod b",
    [GEM_BUFFER] = "wire",
    [GEM_DRIVE] = "drive",
};

static const GemNode *node_of(const Drawing *drawing, GemNet net)
{
    return &drawing->module->nodes.items[net];
}

static void put_name(const Drawing *drawing, const char *before, GemString name)
{
    if (!name)
        return;
    gem_put_format(drawing->output, "%s<font color=\"" NAME_COLOUR "\"><b>", before);
    put_label(drawing->output, gem_string(drawing->design, name));
    gem_put(drawing->output, "</b></font>");
}

static void put_range(GemBuffer *output, uint32_t low, uint32_t width)
{
    if (width > 1)
        gem_put_format(output, "%u:", low + width - 1);
    put_decimal(output, low);
}

/* Wires */

static void put_source(Drawing *drawing, GemNet net, bool is_tag)
{
    GemBuffer *output = drawing->output;
    const GemNode *node = node_of(drawing, net);
    if (is_tag) {
        gem_put_format(output, "    k%u [", ++drawing->tags);
        if (node->op == GEM_CONST) {
            gem_put(output, "shape=plain, style=solid, label=<");
            put_value(output, drawing->module, net);
        } else {
            gem_put(output, "shape=box, height=0.2, color=\"" STATE_COLOUR "\", "
                            "fillcolor=\"" STATE_COLOUR "\", label=<");
        }
        put_name(drawing, " ", drawing->module->names[net]);
        gem_put_format(output, " >];\n    k%u:e", drawing->tags);
    } else if (node->op == GEM_RESULT) {
        gem_put_format(output, "    i%u:r%u:e", node->a, node->b);
    } else {
        gem_put_format(output, "    n%u:e", net);
    }
}

static void put_pin(GemBuffer *output, Pin pin)
{
    gem_put_format(output, " -> %c%u", pin.kind, pin.number);
    if (pin.index != GEM_NONE)
        gem_put_format(output, ":p%u:w", pin.index);
    else if (pin.kind == 'o')
        gem_put(output, ":w");
}

static void draw_wire(Drawing *drawing, GemNet net, Pin to)
{
    GemBuffer *output = drawing->output;
    const GemNode *node = node_of(drawing, net);
    GemNet source = node->op == GEM_SLICE ? node->a : net;
    bool runs_back = to.kind == 'n' && is_feedback(&drawing->feedback, source, to.number);
    bool is_tag = node_of(drawing, source)->op == GEM_CONST ||
                  (runs_back && is_named_alone(&drawing->feedback, source));
    put_source(drawing, source, is_tag);
    put_pin(output, to);
    gem_put(output, node->width > 1 ? " [penwidth=1.8" : " [penwidth=1");
    gem_put(output, is_tag ? ", weight=8" : runs_back ? ", constraint=false" : "");
    GemString name =
        node->op == GEM_SLICE || node->op == GEM_RESULT ? drawing->module->names[net] : 0;
    if (source != net || name) {
        gem_put(output, ", label=<");
        put_name(drawing, "", name);
        if (source != net) {
            gem_put(output, " &#91;");
            put_range(output, node->b, node->width);
            gem_put(output, "&#93;");
        }
        gem_put_char(output, '>');
    }
    gem_put(output, "];\n");
}

/* Boxes: a table with a row for each pin, whose first row also holds the title. */

static void start_box(const Drawing *drawing, char kind, uint32_t number, const char *colour)
{
    gem_put_format(drawing->output,
                   "    %c%u [shape=plain, style=solid, label=<<table bgcolor=\"%s\" "
                   "cellborder=\"0\" cellspacing=\"0\" cellpadding=\"3\">",
                   kind, number, colour);
}

static void start_pin(GemBuffer *output, uint32_t index)
{
    gem_put_format(output, "\n        <tr><td port=\"p%u\" align=\"left\">" DETAIL, index);
}

static void start_title(GemBuffer *output, uint32_t rows)
{
    /* Graphviz counts a cell's rows in 16 bits. */
    gem_put_format(output, "<td rowspan=\"%u\">", rows < UINT16_MAX ? rows : UINT16_MAX);
}

/* The pins of a register or a write. */
typedef struct StatePins {
    const char *labels[4];
    GemNet nets[4];
    uint32_t count;
} StatePins;

static void add_pin(StatePins *pins, const char *label, GemNet net)
{
    if (net == GEM_NONE)
        return;
    pins->labels[pins->count] = label;
    pins->nets[pins->count++] = net;
}

static bool is_port(const Drawing *drawing, GemNet net, GemPortRole role)
{
    return net < drawing->module->inputs.count && drawing->module->inputs.items[net].role == role;
}

/* A reset that logic drives, or a clock that a black box does, is wired like any other pin. */
static void add_control(const Drawing *drawing, StatePins *pins, GemPortRole role, GemNet net)
{
    if (!is_port(drawing, net, role))
        add_pin(pins, role == GEM_PORT_CLOCK ? "clock" : "reset", net);
}

static StatePins register_pins(const Drawing *drawing, const GemRegister *flop)
{
    StatePins pins = {0};
    add_pin(&pins, "D", flop->next);
    add_pin(&pins, "enable", flop->enable);
    add_control(drawing, &pins, GEM_PORT_RESET, flop->reset);
    add_control(drawing, &pins, GEM_PORT_CLOCK, flop->clock);
    return pins;
}

static StatePins write_pins(const Drawing *drawing, const GemWrite *write)
{
    StatePins pins = {0};
    add_pin(&pins, node_of(drawing, write->enable)->width > 1 ? "lanes" : "write", write->enable);
    add_pin(&pins, "address", write->address);
    add_pin(&pins, "data", write->data);
    add_control(drawing, &pins, GEM_PORT_CLOCK, write->clock);
    return pins;
}

/* Nothing for the rising edge of a design's only clock. */
static void put_clock(const Drawing *drawing, GemNet clock, uint32_t flags)
{
    if (drawing->design->declares_clocks && is_port(drawing, clock, GEM_PORT_CLOCK)) {
        gem_put(drawing->output, ", on ");
        put_label(drawing->output,
                  gem_string(drawing->design, drawing->module->inputs.items[clock].name));
    }
    gem_put(drawing->output, flags & GEM_FALLING_EDGE ? ", falling edge" : "");
}

static void put_operand_label(const Drawing *drawing, const GemNode *node, uint32_t index,
                              uint32_t *low)
{
    static const char *const of_mux[] = {"?", "1", "0"};
    static const char *const of_drive[] = {"pin", "enable", "data"};
    GemBuffer *output = drawing->output;
    if (node->op == GEM_CONCAT) {
        uint32_t width = node_of(drawing, drawing->module->lists.items[node->a + index])->width;
        put_range(output, *low, width);
        *low += width;
    } else if (node->op == GEM_SELECT && index) {
        put_decimal(output, index - 1);
    } else {
        gem_put(output, node->op == GEM_MUX      ? of_mux[index]
                        : node->op == GEM_SELECT ? "index"
                        : node->op == GEM_DRIVE  ? of_drive[index]
                        : node->op == GEM_READ   ? "address"
                        : index                  ? "b"
                                                 : "a");
    }
}

static GemNet operand_net(const Drawing *drawing, const GemNode *node, uint32_t index)
{
    if (node->op == GEM_SELECT)
        return index ? drawing->module->lists.items[node->a + index - 1] : node->c;
    return gem_operand(drawing->module, node, index);
}

static void put_title(const Drawing *drawing, GemNet net)
{
    GemBuffer *output = drawing->output;
    const GemNode *node = node_of(drawing, net);
    if (node->op == GEM_SLICE)
        put_range(output, node->b, node->width);
    else
        gem_put(output, symbols[node->op]);
    put_name(drawing, "<br/>", drawing->module->names[net]);
    if (node->op != GEM_REGISTER)
        return;
    const GemRegister *flop = &drawing->module->registers.items[node->a];
    gem_put_format(output, "<br/>" DETAIL "%u bit%s, %s ", node->width, node->width > 1 ? "s" : "",
                   flop->reset == GEM_NONE     ? "starts at"
                   : node->b & GEM_ASYNC_RESET ? "reset at once to"
                                               : "reset to");
    put_value(output, drawing->module, flop->initial);
    put_clock(drawing, flop->clock, node->b);
    gem_put(output, node->b & GEM_SYNCHRONISER ? ", synchroniser</font>" : "</font>");
}

static void draw_box(Drawing *drawing, GemNet net)
{
    GemBuffer *output = drawing->output;
    const GemNode *node = node_of(drawing, net);
    bool holds = node->op == GEM_REGISTER;
    StatePins state =
        holds ? register_pins(drawing, &drawing->module->registers.items[node->a]) : (StatePins){0};
    uint32_t pins = holds ? state.count : gem_operand_count(node);
    start_box(drawing, 'n', net, holds ? STATE_COLOUR : LOGIC_COLOUR);
    for (uint32_t i = 0, low = 0; i < pins; i++) {
        start_pin(output, i);
        if (holds)
            gem_put(output, state.labels[i]);
        else
            put_operand_label(drawing, node, i, &low);
        gem_put(output, "</font></td>");
        if (!i) {
            start_title(output, pins);
            put_title(drawing, net);
            gem_put(output, "</td>");
        }
        gem_put(output, "</tr>");
    }
    gem_put(output, "</table>>];\n");
    for (uint32_t i = 0; i < pins; i++)
        draw_wire(drawing, holds ? state.nets[i] : operand_net(drawing, node, i),
                  (Pin){'n', net, i});
    if (node->op == GEM_READ)
        gem_put_format(output, "    m%u:e -> n%u [style=dashed];\n", node->b, net);
}

static void draw_round(Drawing *drawing, GemNet net)
{
    const GemNode *node = node_of(drawing, net);
    gem_put_format(drawing->output, "    n%u [label=<", net);
    put_title(drawing, net);
    gem_put(drawing->output, ">];\n");
    for (uint32_t i = 0; i < gem_operand_count(node); i++)
        draw_wire(drawing, gem_operand(drawing->module, node, i), (Pin){'n', net, GEM_NONE});
}

/* `is_sliced` marks the slices that are sliced again, which need a shape of their own. */
static void draw_node(Drawing *drawing, GemNet net, const bool *is_sliced)
{
    switch (node_of(drawing, net)->op) {
    case GEM_INPUT:
    case GEM_CONST:
    case GEM_RESULT: break;
    case GEM_SLICE:
        if (is_sliced[net])
            draw_round(drawing, net);
        break;
    case GEM_SUB:
    case GEM_LT:
    case GEM_SLT:
    case GEM_SHL:
    case GEM_SHR:
    case GEM_SRA:
    case GEM_DIV:
    case GEM_MOD:
    case GEM_DRIVE:
    case GEM_MUX:
    case GEM_CONCAT:
    case GEM_SELECT:
    case GEM_REGISTER:
    case GEM_READ: draw_box(drawing, net); break;
    default: draw_round(drawing, net);
    }
}

static void put_memory_title(const Drawing *drawing, const GemMemory *memory, GemRun writes)
{
    uint32_t rows = !writes.count;
    for (uint32_t i = 0; i < writes.count; i++)
        rows += write_pins(drawing, &drawing->module->writes.items[writes.first + i]).count;
    start_title(drawing->output, rows);
    gem_put(drawing->output, writes.count ? "&#9655; RAM" : "ROM");
    put_name(drawing, "<br/>", memory->name);
    gem_put_format(drawing->output, "<br/>" DETAIL "%u &#215; %u bits</font></td>", memory->depth,
                   memory->width);
}

static void draw_memory(Drawing *drawing, uint32_t index)
{
    GemBuffer *output = drawing->output;
    GemRun writes = gem_memory_writes(drawing->module, index);
    start_box(drawing, 'm', index, STATE_COLOUR);
    for (uint32_t i = 0, row = 0; !i || i < writes.count; i++) {
        const GemWrite *write =
            writes.count ? &drawing->module->writes.items[writes.first + i] : NULL;
        StatePins pins = write ? write_pins(drawing, write) : (StatePins){{" "}, .count = 1};
        for (uint32_t j = 0; j < pins.count; j++, row++) {
            start_pin(output, row);
            gem_put(output, pins.labels[j]);
            if (write && !j)
                put_clock(drawing, write->clock, write->flags);
            gem_put(output, "</font></td>");
            if (!row)
                put_memory_title(drawing, &drawing->module->memories.items[index], writes);
            gem_put(output, "</tr>");
        }
    }
    gem_put(output, "</table>>];\n");
    for (uint32_t i = 0, row = 0; i < writes.count; i++) {
        StatePins pins = write_pins(drawing, &drawing->module->writes.items[writes.first + i]);
        for (uint32_t j = 0; j < pins.count; j++)
            draw_wire(drawing, pins.nets[j], (Pin){'m', index, row++});
    }
}

static void put_instance_pin(const Drawing *drawing, const char *attributes, uint32_t index,
                             const GemPort *port)
{
    if (!port) {
        gem_put(drawing->output, "<td></td>");
        return;
    }
    gem_put_format(drawing->output, "<td %s%u\">" DETAIL, attributes, index);
    put_label(drawing->output, gem_string(drawing->design, port->name));
    gem_put(drawing->output, "</font></td>");
}

static bool is_wired(const Drawing *drawing, const GemPort *port, GemNet driver)
{
    bool is_plain_clock = port->role == GEM_PORT_CLOCK && !drawing->design->declares_clocks;
    return !((is_plain_clock || port->role == GEM_PORT_RESET) &&
             is_port(drawing, driver, port->role));
}

static void draw_instance(Drawing *drawing, uint32_t index)
{
    GemBuffer *output = drawing->output;
    const GemInstance *instance = &drawing->module->instances.items[index];
    const GemModule *inner = drawing->design->modules.items[instance->module];
    uint32_t inputs = inner->inputs.count, outputs = inner->outputs.count;
    start_box(drawing, 'i', index, inner->is_black_box ? "#e2e8f0" : INSTANCE_COLOUR);
    gem_put(output, "\n        <tr><td colspan=\"2\">");
    put_label(output, gem_string(drawing->design, inner->name));
    put_name(drawing, "<br/>", instance->name == inner->name ? 0 : instance->name);
    gem_put(output, "</td></tr>");
    for (uint32_t i = 0; i < inputs || i < outputs; i++) {
        gem_put(output, "\n        <tr>");
        put_instance_pin(drawing, "align=\"left\" port=\"p", i,
                         i < inputs ? &inner->inputs.items[i] : NULL);
        put_instance_pin(drawing, "align=\"right\" port=\"r", i,
                         i < outputs ? &inner->outputs.items[i] : NULL);
        gem_put(output, "</tr>");
    }
    gem_put(output, "</table>>];\n");
    for (uint32_t i = 0; i < inputs; i++) {
        GemNet driver = drawing->module->lists.items[instance->inputs + i];
        if (is_wired(drawing, &inner->inputs.items[i], driver))
            draw_wire(drawing, driver, (Pin){'i', index, i});
    }
}

static void draw_ports(Drawing *drawing, char kind, const GemPort *ports, uint32_t count)
{
    GemBuffer *output = drawing->output;
    gem_put_format(output,
                   "    {\n        rank=%s;\n        node [shape=cds, height=0.4, "
                   "margin=\"0.14,0.08\", fillcolor=\"" PORT_COLOUR "\"];\n",
                   kind == 'o' ? "sink" : "source");
    for (uint32_t i = 0; i < count; i++) {
        gem_put_format(output, "        %c%u [label=<", kind, i);
        put_label(output, gem_string(drawing->design, ports[i].name));
        if (ports[i].layout) {
            gem_put(output, "&#91;");
            put_range(output, 0, ports[i].width);
            gem_put(output, "&#93;");
        }
        gem_put(output, ports[i].role == GEM_PORT_PIN ? " &#8596;>];\n" : ">];\n");
    }
    gem_put(output, "    }\n");
}

static void draw_body(Drawing *drawing)
{
    const GemModule *module = drawing->module;
    drawing->feedback = find_feedback(drawing->design, module);
    bool *is_sliced = gem_alloc(drawing->design->context, module->nodes.count, sizeof *is_sliced);
    for (GemNet net = 0; net < module->nodes.count; net++)
        if (module->nodes.items[net].op == GEM_SLICE)
            is_sliced[module->nodes.items[net].a] = true;
    for (GemNet net = 0; net < module->nodes.count; net++)
        draw_node(drawing, net, is_sliced);
    for (uint32_t i = 0; i < module->memories.count; i++)
        draw_memory(drawing, i);
    for (uint32_t i = 0; i < module->instances.count; i++)
        draw_instance(drawing, i);
    for (uint32_t i = 0; i < module->outputs.count; i++)
        draw_wire(drawing, module->outputs.items[i].net, (Pin){'o', i, GEM_NONE});
}

static const GemModule *choose_module(const GemJob *job)
{
    const GemDesign *design = job->design;
    const char *wanted = job->option(job, "module");
    GemBuffer all = {.context = job->context};
    for (uint32_t i = design->top + 1; i--;) {
        const char *name = gem_string(design, design->modules.items[i]->name);
        if (!wanted || !*wanted || !strcmp(name, wanted))
            return design->modules.items[i];
        gem_put_format(&all, "%s%s", all.start ? ", " : "", name);
    }
    gem_put_char(&all, '\0');
    job->refuse(job, 0,
                gem_format(job->context, "it has no module `%s`, only: %s", wanted, all.start));
    return NULL;
}

static void emit(const GemJob *job)
{
    const GemModule *module = choose_module(job);
    Drawing drawing = {.design = job->design, .module = module, .output = job->output};
    gem_put(job->output, "// Generated by Gemini. Draw it with: dot -Tsvg\n"
                         "digraph schematic {\n"
                         "    graph [rankdir=LR, nodesep=0.25, ranksep=0.5, pad=0.2, "
                         "fontname=Helvetica, fontsize=14, labelloc=t, label=<<b>");
    put_label(job->output, gem_string(job->design, module->name));
    gem_put(job->output,
            "</b>>];\n"
            "    node [fontname=Helvetica, fontsize=10, color=\"#334155\", style=filled, "
            "fillcolor=\"" LOGIC_COLOUR "\", width=0.4, height=0.4, margin=0.03];\n"
            "    edge [fontname=Helvetica, fontsize=8, color=\"#475569\", arrowsize=0.5];\n");
    draw_ports(&drawing, 'n', module->inputs.items, module->inputs.count);
    draw_ports(&drawing, 'o', module->outputs.items, module->outputs.count);
    if (!module->is_black_box)
        draw_body(&drawing);
    gem_put(job->output, "}\n");
}

const GemBackend gem_backend = {GEM_BACKEND_VERSION_2, emit};
const GemFeatures gem_backend_features = CIRCUIT_FEATURES;
