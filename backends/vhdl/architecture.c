/* One VHDL entity and its architecture: declarations, then logic in the order of the netlist,
 * instances, clocked processes, the outputs and checks. */
#include "backends/vhdl/vhdl.h"

/* Declarations */

static void declare_constructor(HdlLine *line, const HdlConstructor *constructor, size_t column)
{
    hdl_put(line, "constant ");
    hdl_put_text(line, constructor->name);
    hdl_pad(line, strlen("constant ") + column);
    hdl_put(line, " : ");
    vhdl_put_type(line, constructor->width, constructor->width > 1, VHDL_VECTOR);
    hdl_put(line, " := ");
    vhdl_put_digits(line, &(uint64_t){constructor->number}, constructor->width, VHDL_BOUNDED);
    hdl_line(line, ";");
}

static HDL_INLINE void declare(Vhdl *vhdl, GemNet net, bool is_variable)
{
    HdlWriter *writer = &vhdl->hdl;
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
        vhdl_put_first_value(vhdl, &writer->module->registers.items[node->a]);
    } else if (!is_variable) {
        vhdl_put_zero_default(line, node->width > 1);
    }
    hdl_put(line, ";");
    hdl_end_at(writer, hdl_named_at(writer, net));
    if (may_have_attributes(node) && vhdl->keys.next != vhdl->keys.start)
        vhdl_write_attributes(vhdl, GEM_SUBJECT_NET, net, is_variable ? "variable" : "signal");
}

static void declare_sources(Vhdl *vhdl)
{
    HdlWriter *writer = &vhdl->hdl;
    const GemModule *module = writer->module;
    vhdl_declare_memories(vhdl);
    for (uint32_t i = 0; i < module->registers.count; i++)
        declare(vhdl, module->registers.items[i].output, false);
    if (!module->instances.count && !HDL_COUNT(GemNet, writer->private_reads))
        return;
    for (GemNet net = module->inputs.count; net < module->nodes.count; net++)
        if (writer->nodes[net].op != GEM_REGISTER && hdl_is_signal(writer, net) &&
            hdl_is_source(writer, net))
            declare(vhdl, net, false);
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
        HdlTable *table = hdl_table_before(writer, net);
        if (table)
            vhdl_declare_table(vhdl, table);
        declare(vhdl, net, vhdl->uses_variables);
    }
}

/* Statements */

void vhdl_write_logic(Vhdl *vhdl)
{
    for (GemNet net = 0, count = vhdl->hdl.module->nodes.count; net < count; net++) {
        if (is_logic(&vhdl->hdl, net)) {
            vhdl_write_definition(vhdl, net);
            vhdl->hdl.has_body = true;
        }
    }
}

void vhdl_write_outputs(Vhdl *vhdl)
{
    HdlWriter *writer = &vhdl->hdl;
    for (uint32_t i = 0; i < writer->module->outputs.count; i++) {
        const GemPort *port = &writer->module->outputs.items[i];
        if (!i)
            hdl_start_paragraph(writer);
        vhdl_write_assignment(vhdl,
                              (VhdlAssignment){.name = writer->unit->outputs[i],
                                               .meaning = hdl_port_meaning(writer, port),
                                               .position = hdl_output_named_at(writer, port->net),
                                               .is_sequential = vhdl->uses_variables,
                                               .is_element = vhdl_is_one_bit_vector(port)},
                              port->net);
    }
}

static void write_architecture(Vhdl *vhdl, uint32_t index)
{
    HdlWriter *writer = &vhdl->hdl;
    vhdl->uses_variables = vhdl_is_too_deep(writer, index);
    memset(vhdl->library_names, 0, sizeof vhdl->library_names);
    vhdl_declare_components(vhdl);
    if (writer->ops & 1u << GEM_PARITY)
        vhdl->parity =
            vhdl_declare_function(&writer->line, writer->unit->scope, &vhdl_parity_function);
    vhdl_declare_for_checks(vhdl);
    declare_sources(vhdl);
    if (vhdl->uses_variables) {
        vhdl_write_process(vhdl);
    } else {
        vhdl_declare_logic(vhdl);
        vhdl_write_begin(&writer->line);
        vhdl_write_logic(vhdl);
    }
    vhdl_write_instances(vhdl);
    vhdl_write_state(vhdl);
    vhdl_write_drives(vhdl);
    if (!vhdl->uses_variables)
        vhdl_write_outputs(vhdl);
    vhdl_write_checks(vhdl);
}

void vhdl_write_module(Vhdl *vhdl, uint32_t index)
{
    HdlWriter *writer = &vhdl->hdl;
    HdlLine *line = &writer->line;
    vhdl_claim_attributes(vhdl, index);
    hdl_plan(writer, index);
    vhdl_choose_types(writer);
    vhdl_write_libraries(line);
    hdl_end(line);
    hdl_line_format(line, "entity %s is", writer->unit->name.bytes);
    line->indent++;
    vhdl_write_interface(writer, index);
    bool has_own_attributes = gem_attributes_of(writer->module, GEM_SUBJECT_MODULE, 0).count;
    if (has_own_attributes)
        vhdl_declare_attributes(vhdl);
    vhdl_write_attributes(vhdl, GEM_SUBJECT_MODULE, 0, "entity");
    hdl_finish(line, "end entity;");
    hdl_end(line);
    hdl_line_format(line, "architecture %s of %s is", writer->dialect.body_name,
                    writer->unit->name.bytes);
    line->indent++;
    if (!has_own_attributes)
        vhdl_declare_attributes(vhdl);
    hdl_hold_output(writer);
    write_architecture(vhdl, index);
    hdl_release_output(writer, declare_constructor);
    hdl_finish(line, "end architecture;");
}
