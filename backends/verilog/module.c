/* One Verilog module: ports, then state, then wires in the order of the netlist so that each is
 * declared where it is defined, then instances, clocked blocks, outputs and checks. */
#include "backends/verilog/verilog.h"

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

static void put_attribute(HdlWriter *writer, const HdlAttribute *attribute)
{
    GemNames *empty = writer->job->new_names(writer->job);
    const char *key = empty->claim_exactly(empty, attribute->key)
                          ? attribute->key
                          : verilog_escape(writer->context, attribute->key);
    if (!key)
        hdl_refuse_attribute(writer, attribute);
    else
        hdl_put(&writer->line, key);
    if (attribute->kind == GEM_PARAMETER_INT && !strcmp(attribute->value.bytes, "1"))
        return;
    hdl_put(&writer->line, " = ");
    verilog_put_setting(writer, attribute->kind, attribute->value);
}

void verilog_put_attributes(HdlWriter *writer, GemSubject subject, uint32_t index)
{
    uint32_t count;
    const HdlAttribute *all = hdl_attributes(writer, writer->module, subject, index, &count);
    for (uint32_t i = 0; i < count; i++) {
        hdl_put(&writer->line, i ? ", " : "(* ");
        put_attribute(writer, all + i);
    }
    hdl_put(&writer->line, count ? " *) " : "");
}

static void declare_constructor(HdlLine *line, const HdlConstructor *constructor, size_t column)
{
    hdl_put(line, "localparam ");
    put_bounds(line, constructor->width);
    column += HDL_COUNT_BYTES(line->text);
    hdl_put_text(line, constructor->name);
    hdl_pad(line, column);
    hdl_put(line, " = ");
    verilog_put_number(line, constructor->number, constructor->width);
    hdl_line(line, ";");
}

/* Ports */

static size_t name_column(const Verilog *verilog)
{
    const GemModule *module = verilog->hdl.module;
    uint32_t widest = 0;
    for (uint32_t i = 0; i < port_count(module); i++) {
        const GemPort *port = port_at(module, i);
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
    const GemPort *port = port_at(module, index);
    bool is_output = index >= module->inputs.count;
    bool is_signal = is_output && hdl_output_is_signal(writer, index - module->inputs.count);
    bool is_pin = !is_output && port->role == GEM_PORT_PIN;
    if (is_signal)
        verilog_put_attributes(writer, GEM_SUBJECT_NET, port->net);
    column += HDL_COUNT_BYTES(line->text);
    hdl_put(line, is_output ? "output " : is_pin ? "inout  " : "input  ");
    hdl_put(line, verilog->uses_logic && !is_pin                  ? "logic "
                  : is_signal && is_procedural(writer, port->net) ? "reg  "
                                                                  : "wire ");
    if (port->layout)
        put_bounds(line, port->width);
    hdl_pad(line, column);
    hdl_put_text(line, writer->unit->inputs[index]);
    if (is_signal)
        verilog_put_initial(verilog, port->net);
    hdl_put(line, index + 1 < port_count(module) ? "," : "");
    hdl_end_at(writer,
               is_signal && hdl_is_source(writer, port->net) ? hdl_named_at(writer, port->net) : 0);
    hdl_write_fields(writer, port);
}

static void write_header(Verilog *verilog)
{
    HdlWriter *writer = &verilog->hdl;
    uint32_t count = port_count(writer->module);
    verilog_put_attributes(writer, GEM_SUBJECT_MODULE, 0);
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
    if (may_have_attributes(&writer->nodes[net]))
        verilog_put_attributes(writer, GEM_SUBJECT_NET, net);
    if (verilog->uses_logic)
        hdl_put(&writer->line, "logic ");
    else if (is_procedural(writer, net))
        hdl_put(&writer->line, "reg ");
    else
        hdl_put(&writer->line, "wire ");
    verilog_put_width(&writer->line, writer->nodes[net].width);
    hdl_put_signal(writer, net);
}

void verilog_declare(Verilog *verilog, GemNet net)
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
                verilog_declare(verilog, net);
                writer->has_body = true;
            }
        }
    }
}

static HDL_INLINE void write_wire(Verilog *verilog, GemNet net)
{
    HdlWriter *writer = &verilog->hdl;
    bool is_output = writer->flags[net] & HDL_OUTPUT;
    /* Icarus drops the attributes of a wire that is defined where it is declared. */
    bool is_apart = verilog->uses_logic || writer->nodes[net].op == GEM_BUFFER;
    if (is_apart && !is_output && !verilog->uses_logic)
        verilog_declare(verilog, net);
    if (is_apart || is_output) {
        hdl_put(&writer->line, "assign ");
        hdl_put_signal(writer, net);
    } else {
        put_declaration(verilog, net);
    }
    hdl_put(&writer->line, " = ");
    verilog_put_definition(writer, net);
    hdl_put(&writer->line, ";");
    hdl_end_at(writer, is_apart && !is_output ? 0 : hdl_named_at(writer, net));
}

static void write_signals(Verilog *verilog)
{
    HdlWriter *writer = &verilog->hdl;
    bool starts_paragraph = true;
    for (GemNet net = writer->module->inputs.count, end = writer->module->nodes.count; net < end;
         net++) {
        uint8_t flags = writer->flags[net];
        if ((flags & (HDL_SIGNAL | HDL_MARK)) != HDL_SIGNAL || hdl_is_source(writer, net))
            continue;
        HdlTable *table = hdl_table_before(writer, net);
        if (table)
            verilog_write_table(verilog, table);
        else if (starts_paragraph || (flags & HDL_CASE))
            hdl_start_paragraph(writer);
        starts_paragraph = flags & HDL_CASE;
        if (flags & HDL_CASE)
            verilog_write_case_block(verilog, net);
        else
            write_wire(verilog, net);
    }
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
            hdl_start_paragraph(writer);
        is_first = false;
        hdl_put(&writer->line, "assign ");
        hdl_put_text(&writer->line, writer->unit->outputs[i]);
        hdl_put(&writer->line, " = ");
        verilog_put_meant(writer, net, HDL_QUANTITY,
                          hdl_port_meaning(writer, &writer->module->outputs.items[i]));
        hdl_put(&writer->line, ";");
        hdl_end_at(writer, hdl_output_named_at(writer, net));
    }
}

static bool has_combinational_case(const HdlWriter *writer)
{
    if (writer->ops & (1u << GEM_MUX | 1u << GEM_SELECT))
        for (GemNet net = 0; net < writer->module->nodes.count; net++)
            if (hdl_is_case_signal(writer, net))
                return true;
    return false;
}

/* Verilator makes C++ names of the top module's ports. */
static bool has_cpp_port(const HdlWriter *writer, uint32_t index)
{
    uint32_t count = port_count(writer->module);
    for (uint32_t i = 0; index == writer->design->top && i < count; i++)
        if (verilog_is_cpp_word(writer->unit->inputs[i].bytes))
            return true;
    return false;
}

static void write_body(Verilog *verilog)
{
    const GemModule *module = verilog->hdl.module;
    declare_first(verilog);
    for (uint32_t i = 0; i < module->memories.count; i++)
        verilog_write_memory(verilog, i);
    write_signals(verilog);
    verilog_write_instances(verilog);
    for (uint32_t i = 0; i < module->memories.count; i++)
        verilog_write_memory_ports(verilog, i);
    verilog_write_registers(verilog);
    verilog_write_drives(verilog);
    write_outputs(verilog);
    verilog_write_checks(verilog);
    verilog_write_unused(verilog);
}

void verilog_write_module(Verilog *verilog, uint32_t index)
{
    HdlWriter *writer = &verilog->hdl;
    hdl_plan(writer, index);
    bool is_in_vain = verilog_may_compare_in_vain(writer);
    const VerilogWaiver waivers[] = {{"SYMRSVDWORD", has_cpp_port(writer, index)},
                                     {"MULTIDRIVEN", verilog_has_two_clock_memory(writer->module)},
                                     {"UNSIGNED", is_in_vain},
                                     {"CMPCONST", is_in_vain},
                                     {0}};
    verilog->has_always_star = !verilog->uses_always_comb && writer->module->registers.count &&
                               has_combinational_case(writer);
    verilog->feedback = verilog_find_feedback(writer, &verilog->paths);
    verilog->counter = NULL;
    hdl_end(&writer->line);
    verilog_waive(&writer->line, waivers, "off");
    write_header(verilog);
    hdl_hold_output(writer);
    write_body(verilog);
    hdl_release_output(writer, declare_constructor);
    hdl_finish(&writer->line, "endmodule");
    verilog_waive(&writer->line, waivers, "on");
}
