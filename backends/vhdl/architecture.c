/* One VHDL entity and its architecture: declarations, then logic in the order of the netlist,
 * instances, a process for each clock, and the outputs. */
#include "backends/vhdl/vhdl.h"

void vhdl_start_paragraph(Vhdl *vhdl)
{
    if (vhdl->has_body)
        hdl_end(&vhdl->hdl.line);
    vhdl->has_body = true;
}

/* Declarations */

static void declare_parity(Vhdl *vhdl)
{
    HdlLine *line = &vhdl->hdl.line;
    GemNames *scope = vhdl->hdl.unit->scope;
    vhdl->parity = scope->claim(scope, "xor_all");
    const char *bits = scope->claim(scope, "bits").bytes, *odd = scope->claim(scope, "odd").bytes;
    const char *i = scope->claim(scope, "i").bytes;
    hdl_line_format(line, "function %s(%s : std_logic_vector) return std_logic is",
                    vhdl->parity.bytes, bits);
    hdl_line_format(line, "    variable %s : std_logic := '0';", odd);
    hdl_line(line, "begin");
    hdl_line_format(line, "    for %s in %s'range loop", i, bits);
    hdl_line_format(line, "        %s := %s xor %s(%s);", odd, odd, bits, i);
    hdl_line(line, "    end loop;");
    hdl_line_format(line, "    return %s;", odd);
    hdl_line(line, "end function;");
    hdl_end(line);
}

static HDL_INLINE void declare(HdlWriter *writer, GemNet net, bool is_variable)
{
    HdlLine *line = &writer->line;
    const GemNode *node = &writer->nodes[net];
    if (is_variable)
        hdl_put(line, "variable ");
    else
        hdl_put(line, "signal ");
    hdl_put_signal(writer, net);
    hdl_put(line, " : ");
    vhdl_put_type(line, node->width, node->width > 1, vhdl_type_of(writer, net));
    if (node->op == GEM_REGISTER) {
        hdl_break(line, " := ");
        vhdl_put_constant(line, hdl_words(writer, writer->module->registers.items[node->a].initial),
                          node->width, vhdl_type_of(writer, net), VHDL_BOUNDED);
    } else if (!is_variable) {
        vhdl_put_zero_default(line, node->width > 1);
    }
    hdl_put(line, ";");
    hdl_end_at(writer, hdl_named_at(writer, net));
}

static void declare_sources(HdlWriter *writer)
{
    const GemModule *module = writer->module;
    for (uint32_t i = 0; i < module->memories.count; i++)
        vhdl_declare_memory(writer, i);
    for (uint32_t i = 0; i < module->registers.count; i++)
        declare(writer, module->registers.items[i].output, false);
    for (GemNet net = 0; module->instances.count && net < module->nodes.count; net++)
        if (writer->nodes[net].op == GEM_RESULT && hdl_is_source(writer, net))
            declare(writer, net, false);
}

static HDL_INLINE bool is_logic(const HdlWriter *writer, GemNet net)
{
    return hdl_is_signal(writer, net) && !hdl_is_source(writer, net);
}

void vhdl_declare_logic(Vhdl *vhdl)
{
    HdlWriter *writer = &vhdl->hdl;
    for (GemNet net = 0, count = writer->module->nodes.count; net < count; net++) {
        if (!is_logic(writer, net))
            continue;
        if (vhdl_has_table(writer, net))
            vhdl_declare_table(vhdl, net);
        declare(writer, net, vhdl->uses_variables);
    }
}

/* Statements */

void vhdl_write_logic(Vhdl *vhdl)
{
    for (GemNet net = 0, count = vhdl->hdl.module->nodes.count; net < count; net++) {
        if (is_logic(&vhdl->hdl, net)) {
            vhdl_write_definition(vhdl, net);
            vhdl->has_body = true;
        }
    }
}

void vhdl_write_outputs(Vhdl *vhdl)
{
    HdlWriter *writer = &vhdl->hdl;
    for (uint32_t i = 0; i < writer->module->outputs.count; i++) {
        const GemPort *port = &writer->module->outputs.items[i];
        if (!i)
            vhdl_start_paragraph(vhdl);
        vhdl_write_assignment(vhdl,
                              (VhdlAssignment){.name = writer->unit->outputs[i],
                                               .position = hdl_output_named_at(writer, port->net),
                                               .is_sequential = vhdl->uses_variables,
                                               .is_element = vhdl_is_one_bit_vector(port)},
                              port->net);
    }
}

/* Makes sure that what follows is in a process on that clock, or with GEM_NONE in no process. */
static void enter_process(Vhdl *vhdl, GemNet *current, GemNet clock)
{
    HdlLine *line = &vhdl->hdl.line;
    if (*current == clock)
        return;
    if (*current != GEM_NONE) {
        hdl_finish(line, "end if;");
        hdl_finish(line, "end process;");
    }
    *current = clock;
    if (clock == GEM_NONE)
        return;
    vhdl_start_paragraph(vhdl);
    hdl_line_format(line, "process (%s)", vhdl->hdl.unit->inputs[clock].bytes);
    hdl_begin(line, "begin");
    hdl_line_format(line, "if rising_edge(%s) then", vhdl->hdl.unit->inputs[clock].bytes);
    line->indent++;
}

static void write_state(Vhdl *vhdl)
{
    const GemModule *module = vhdl->hdl.module;
    GemNet clock = GEM_NONE;
    for (uint32_t i = 0; i < module->memories.count; i++) {
        enter_process(vhdl, &clock, module->memories.items[i].clock);
        if (clock != GEM_NONE)
            vhdl_write_memory_port(vhdl, i);
    }
    for (uint32_t i = 0; i < module->registers.count; i++) {
        enter_process(vhdl, &clock, module->registers.items[i].clock);
        vhdl_write_register(vhdl, &module->registers.items[i]);
    }
    enter_process(vhdl, &clock, GEM_NONE);
}

static void write_architecture(Vhdl *vhdl, uint32_t index)
{
    HdlWriter *writer = &vhdl->hdl;
    vhdl->uses_variables = vhdl_is_too_deep(writer, index);
    vhdl->has_body = false;
    vhdl->tables.next = vhdl->tables.start;
    vhdl->tables_seen = 0;
    vhdl_declare_components(vhdl);
    if (writer->ops & 1u << GEM_PARITY)
        declare_parity(vhdl);
    declare_sources(writer);
    if (vhdl->uses_variables) {
        vhdl_write_process(vhdl);
    } else {
        vhdl_declare_logic(vhdl);
        vhdl_write_begin(&writer->line);
        vhdl_write_logic(vhdl);
    }
    vhdl_write_instances(vhdl);
    write_state(vhdl);
    if (!vhdl->uses_variables)
        vhdl_write_outputs(vhdl);
}

void vhdl_write_module(Vhdl *vhdl, uint32_t index)
{
    HdlWriter *writer = &vhdl->hdl;
    HdlLine *line = &writer->line;
    hdl_plan(writer, index);
    vhdl_choose_types(writer);
    vhdl_write_libraries(line);
    hdl_end(line);
    hdl_line_format(line, "entity %s is", writer->unit->name.bytes);
    line->indent++;
    vhdl_write_interface(writer, index);
    hdl_finish(line, "end entity;");
    hdl_end(line);
    hdl_line_format(line, "architecture rtl of %s is", writer->unit->name.bytes);
    line->indent++;
    write_architecture(vhdl, index);
    hdl_finish(line, "end architecture;");
}
