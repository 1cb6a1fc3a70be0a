/* One Verilog module: ports, then state, then wires in the order of the netlist so that each is
 * declared where it is defined, then instances, clocked blocks and outputs. */
#include "backends/verilog/verilog.h"

/* Icarus limits the size of a literal. */
enum { LONGEST_STRING = 1024 };

void verilog_start_paragraph(Verilog *verilog)
{
    if (verilog->has_body)
        hdl_end(&verilog->hdl.line);
    verilog->has_body = true;
}

static void put_bounds(HdlLine *line, uint32_t width)
{
    hdl_put(line, "[");
    hdl_put_number(line, width - 1);
    hdl_put(line, ":0] ");
}

void verilog_put_width(HdlLine *line, uint32_t width)
{
    if (width > 1)
        put_bounds(line, width);
}

static bool is_procedural(const HdlWriter *writer, GemNet net)
{
    return writer->nodes[net].op == GEM_REGISTER || (writer->flags[net] & HDL_CASE);
}

/* Ports */

static size_t name_column(const Verilog *verilog)
{
    const GemModule *module = verilog->hdl.module;
    uint32_t widest = 0;
    for (uint32_t i = 0; i < module->inputs.count + module->outputs.count; i++) {
        const GemPort *port = hdl_port(module, i);
        if (port->layout && port->width > widest)
            widest = port->width;
    }
    size_t column = strlen(verilog->uses_logic ? "output logic " : "output wire ");
    for (uint32_t top = widest ? widest - 1 : 0; top >= 10; top /= 10)
        column++;
    return widest ? column + strlen("[0:0] ") : column;
}

static void write_port(Verilog *verilog, uint32_t index, size_t column)
{
    HdlWriter *writer = &verilog->hdl;
    HdlLine *line = &writer->line;
    const GemModule *module = writer->module;
    const GemPort *port = hdl_port(module, index);
    bool is_output = index >= module->inputs.count;
    bool is_signal = is_output && hdl_output_is_signal(writer, index - module->inputs.count);
    hdl_put(line, is_output ? "output " : "input  ");
    hdl_put(line, verilog->uses_logic                             ? "logic "
                  : is_signal && is_procedural(writer, port->net) ? "reg  "
                                                                  : "wire ");
    if (port->layout)
        put_bounds(line, port->width);
    hdl_pad(line, column);
    hdl_put_text(line, writer->unit->inputs[index]);
    if (is_signal)
        verilog_put_initial(verilog, port->net);
    hdl_put(line, index + 1 < module->inputs.count + module->outputs.count ? "," : "");
    hdl_end_at(writer,
               is_signal && hdl_is_source(writer, port->net) ? hdl_named_at(writer, port->net) : 0);
    hdl_write_fields(writer, port);
}

static void write_header(Verilog *verilog)
{
    HdlWriter *writer = &verilog->hdl;
    uint32_t count = writer->module->inputs.count + writer->module->outputs.count;
    hdl_put(&writer->line, "module ");
    hdl_put_text(&writer->line, writer->unit->name);
    hdl_begin(&writer->line, count ? " (" : ";");
    if (!count)
        return;
    size_t column = name_column(verilog);
    for (uint32_t i = 0; i < count; i++)
        write_port(verilog, i, column);
    hdl_finish(&writer->line, ");");
    writer->line.indent++;
}

/* Signals */

static HDL_INLINE void put_declaration(Verilog *verilog, GemNet net)
{
    HdlWriter *writer = &verilog->hdl;
    if (verilog->uses_logic)
        hdl_put(&writer->line, "logic ");
    else if (is_procedural(writer, net))
        hdl_put(&writer->line, "reg ");
    else
        hdl_put(&writer->line, "wire ");
    verilog_put_width(&writer->line, writer->nodes[net].width);
    hdl_put_signal(writer, net);
}

static void declare(Verilog *verilog, GemNet net)
{
    put_declaration(verilog, net);
    verilog_put_initial(verilog, net);
    hdl_put(&verilog->hdl.line, ";");
    hdl_end_at(&verilog->hdl, hdl_named_at(&verilog->hdl, net));
}

/* What no expression drives, and every `logic`, since that cannot be defined where it is declared.
 */
static void declare_first(Verilog *verilog)
{
    HdlWriter *writer = &verilog->hdl;
    const GemModule *module = writer->module;
    if (!verilog->uses_logic && !module->registers.count && !module->instances.count)
        return;
    for (int wants_state = 1; wants_state >= 0; wants_state--) {
        for (GemNet net = module->inputs.count; net < module->nodes.count; net++) {
            if ((writer->flags[net] & (HDL_SIGNAL | HDL_OUTPUT)) == HDL_SIGNAL &&
                (writer->nodes[net].op == GEM_REGISTER) == wants_state &&
                (verilog->uses_logic || hdl_is_source(writer, net))) {
                declare(verilog, net);
                verilog->has_body = true;
            }
        }
    }
}

static void write_combinational_case(Verilog *verilog, GemNet net)
{
    HdlWriter *writer = &verilog->hdl;
    bool is_output = writer->flags[net] & HDL_OUTPUT;
    if (!is_output && !verilog->uses_logic)
        declare(verilog, net);
    hdl_put(&writer->line, verilog->uses_always_comb ? "always_comb" : "always @*");
    hdl_end_at(writer, is_output ? hdl_named_at(writer, net) : 0);
    writer->line.indent++;
    verilog_write_case(verilog, net, net, " = ");
    writer->line.indent--;
}

static HDL_INLINE void write_wire(Verilog *verilog, GemNet net)
{
    HdlWriter *writer = &verilog->hdl;
    bool is_output = writer->flags[net] & HDL_OUTPUT;
    if (verilog->uses_logic || is_output) {
        hdl_put(&writer->line, "assign ");
        hdl_put_signal(writer, net);
    } else {
        put_declaration(verilog, net);
    }
    hdl_put(&writer->line, " = ");
    verilog_put_definition(writer, net);
    hdl_put(&writer->line, ";");
    hdl_end_at(writer, verilog->uses_logic && !is_output ? 0 : hdl_named_at(writer, net));
}

static void write_signals(Verilog *verilog)
{
    HdlWriter *writer = &verilog->hdl;
    bool starts_paragraph = true;
    for (GemNet net = writer->module->inputs.count, end = writer->module->nodes.count; net < end;
         net++) {
        uint8_t flags = writer->flags[net];
        if (!(flags & HDL_SIGNAL) || hdl_is_source(writer, net))
            continue;
        if (starts_paragraph || (flags & HDL_CASE))
            verilog_start_paragraph(verilog);
        starts_paragraph = flags & HDL_CASE;
        if (flags & HDL_CASE)
            write_combinational_case(verilog, net);
        else
            write_wire(verilog, net);
    }
}

/* Instances */

void verilog_put_string(HdlLine *line, GemText text)
{
    hdl_put(line, text.length > LONGEST_STRING ? "{\"" : "\"");
    for (size_t i = 0; i < text.length; i++) {
        unsigned char byte = (unsigned char)text.bytes[i];
        if (i && i % LONGEST_STRING == 0) {
            hdl_put(line, "\",");
            hdl_break(line, " \"");
        }
        /* Tools that look for comments and macros do not all know a string when they see one. */
        bool starts_comment = i && text.bytes[i - 1] == '/' && (byte == '/' || byte == '*');
        if (byte < ' ' || byte > '~' || byte == '`' || starts_comment)
            gem_put_format(&line->text, "\\%03o", byte);
        else
            gem_put_format(&line->text, byte == '"' || byte == '\\' ? "\\%c" : "%c", byte);
    }
    hdl_put(line, text.length > LONGEST_STRING ? "\"}" : "\"");
}

void verilog_open_connection(HdlLine *line, uint32_t index, GemText formal)
{
    if (index) {
        hdl_put(line, ",");
        hdl_break_arm(line);
    } else {
        hdl_break_to_open(line);
    }
    hdl_put(line, ".");
    hdl_put_text(line, formal);
    hdl_open(line, "(");
}

static void put_parameters(HdlWriter *writer, const GemModule *child, const HdlUnit *unit)
{
    HdlLine *line = &writer->line;
    if (!child->parameters.count)
        return;
    hdl_put(line, "#(");
    for (uint32_t i = 0; i < child->parameters.count; i++) {
        const GemParameter *parameter = &child->parameters.items[i];
        verilog_open_connection(line, i, unit->parameters[i]);
        if (parameter->is_text)
            verilog_put_string(line, writer->design->strings.items[parameter->text]);
        else
            gem_put_format(&line->text, "%d", parameter->number);
        hdl_close(line, ")");
    }
    hdl_break_to_close(line);
    hdl_put(line, ") ");
}

/* An output that nothing reads gets a wire whose name tells a linter so. */
static GemText *declare_spare_wires(Verilog *verilog, uint32_t index, const GemModule *child)
{
    HdlWriter *writer = &verilog->hdl;
    GemText *names = gem_alloc(writer->context, child->outputs.count, sizeof *names);
    for (uint32_t i = 0; i < child->outputs.count; i++) {
        if (hdl_result(writer, index, i) != GEM_NONE)
            continue;
        const GemPort *port = &child->outputs.items[i];
        names[i] = hdl_claim_beside(
            writer, writer->instance_labels[index],
            gem_format(writer->context, "_unused_%s", gem_string(writer->design, port->name)));
        hdl_put(&writer->line, verilog->uses_logic ? "logic " : "wire ");
        verilog_put_width(&writer->line, port->width);
        hdl_put_text(&writer->line, names[i]);
        hdl_line(&writer->line, ";");
    }
    return names;
}

static void write_instance(Verilog *verilog, uint32_t index)
{
    HdlWriter *writer = &verilog->hdl;
    HdlLine *line = &writer->line;
    const GemInstance *instance = &writer->module->instances.items[index];
    const GemModule *child = writer->design->modules.items[instance->module];
    const HdlUnit *unit = &writer->units[instance->module];
    GemText *spare = declare_spare_wires(verilog, index, child);
    hdl_put_text(line, unit->name);
    hdl_put(line, " ");
    put_parameters(writer, child, unit);
    hdl_put_label(writer, writer->instance_labels[index]);
    hdl_put(line, " (");
    for (uint32_t i = 0; i < child->inputs.count + child->outputs.count; i++) {
        uint32_t output = i - child->inputs.count;
        verilog_open_connection(line, i, unit->inputs[i]);
        if (i < child->inputs.count)
            verilog_put_value(writer, writer->module->lists.items[instance->inputs + i],
                              HDL_QUANTITY);
        else if (spare[output].bytes)
            hdl_put_text(line, spare[output]);
        else
            hdl_put_signal(writer, hdl_result(writer, index, output));
        hdl_close(line, ")");
    }
    hdl_break_to_close(line);
    hdl_put(line, ");");
    hdl_end_at(writer, instance->position);
    gem_free(writer->context, spare);
}

static void write_outputs(Verilog *verilog)
{
    HdlWriter *writer = &verilog->hdl;
    bool is_first = true;
    for (uint32_t i = 0; i < writer->module->outputs.count; i++) {
        GemNet net = writer->module->outputs.items[i].net;
        if (hdl_output_is_signal(writer, i))
            continue;
        if (is_first)
            verilog_start_paragraph(verilog);
        is_first = false;
        hdl_put(&writer->line, "assign ");
        hdl_put_text(&writer->line, writer->unit->outputs[i]);
        hdl_put(&writer->line, " = ");
        verilog_put_value(writer, net, HDL_QUANTITY);
        hdl_put(&writer->line, ";");
        hdl_end_at(writer, hdl_output_named_at(writer, net));
    }
}

static bool has_combinational_case(const HdlWriter *writer)
{
    enum { CASE_SIGNAL = HDL_CASE | HDL_SIGNAL };
    if (writer->ops & (1u << GEM_MUX | 1u << GEM_SELECT))
        for (GemNet net = 0; net < writer->module->nodes.count; net++)
            if ((writer->flags[net] & CASE_SIGNAL) == CASE_SIGNAL)
                return true;
    return false;
}

/* Verilator makes C++ names of the top module's ports. */
static bool has_cpp_port(const HdlWriter *writer, uint32_t index)
{
    uint32_t count = writer->module->inputs.count + writer->module->outputs.count;
    for (uint32_t i = 0; index == writer->design->top && i < count; i++)
        if (verilog_is_cpp_word(writer->unit->inputs[i].bytes))
            return true;
    return false;
}

void verilog_write_module(Verilog *verilog, uint32_t index)
{
    HdlWriter *writer = &verilog->hdl;
    hdl_plan(writer, index);
    const GemModule *module = writer->module;
    bool has_cpp_name = has_cpp_port(writer, index);
    verilog->has_always_star =
        !verilog->uses_always_comb && module->registers.count && has_combinational_case(writer);
    verilog->has_body = false;
    verilog->counter = NULL;
    hdl_end(&writer->line);
    verilog_waive(&writer->line, has_cpp_name, "lint_off SYMRSVDWORD");
    write_header(verilog);
    declare_first(verilog);
    for (uint32_t i = 0; i < module->memories.count; i++)
        verilog_write_memory(verilog, i);
    write_signals(verilog);
    if (module->instances.count)
        verilog_start_paragraph(verilog);
    for (uint32_t i = 0; i < module->instances.count; i++)
        write_instance(verilog, i);
    for (uint32_t i = 0; i < module->memories.count; i++)
        verilog_write_memory_port(verilog, i);
    verilog_write_registers(verilog);
    write_outputs(verilog);
    verilog_write_unused(verilog);
    hdl_finish(&writer->line, "endmodule");
    verilog_waive(&writer->line, has_cpp_name, "lint_on SYMRSVDWORD");
}
