/* Instances, and the pins that a module drives. */
#include "backends/hdl/routes.h"
#include "backends/verilog/verilog.h"

void verilog_open_connection(HdlLine *line, uint32_t index, GemText formal)
{
    hdl_start_item(line, index);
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
        verilog_put_setting(writer, gem_parameter_kind(parameter),
                            hdl_setting_text(writer, parameter));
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

typedef struct Pins {
    HdlWriter *writer;
    HdlRoute route;
} Pins;

static void put_pins(void *data, uint32_t index)
{
    const Pins *pins = data;
    verilog_put_range(pins->writer, pins->route.pieces[index].range);
}

static void put_actual(HdlWriter *writer, uint32_t index, uint32_t input)
{
    const GemInstance *instance = &writer->module->instances.items[index];
    const GemPort *port = &writer->design->modules.items[instance->module]->inputs.items[input];
    Pins pins = {writer, hdl_route(writer, index, input)};
    if (!pins.route.count) {
        verilog_put_meant(writer, writer->module->lists.items[instance->inputs + input],
                          HDL_QUANTITY, hdl_port_meaning(writer, port));
        return;
    }
    hdl_open(&writer->line, pins.route.count > 1 ? "{" : "");
    hdl_put_list(&writer->line, &(HdlList){"{", ", ", "}", put_pins, &pins}, pins.route.count);
    hdl_close(&writer->line, pins.route.count > 1 ? "}" : "");
}

static void write_instance(Verilog *verilog, uint32_t index)
{
    HdlWriter *writer = &verilog->hdl;
    HdlLine *line = &writer->line;
    const GemInstance *instance = &writer->module->instances.items[index];
    const GemModule *child = writer->design->modules.items[instance->module];
    const HdlUnit *unit = &writer->units[instance->module];
    GemText *spare = declare_spare_wires(verilog, index, child);
    verilog_put_attributes(writer, GEM_SUBJECT_INSTANCE, index);
    hdl_put_text(line, unit->name);
    hdl_put(line, " ");
    put_parameters(writer, child, unit);
    hdl_put_label(writer, writer->instance_labels[index]);
    hdl_put(line, " (");
    for (uint32_t i = 0; i < port_count(child); i++) {
        uint32_t output = i - child->inputs.count;
        verilog_open_connection(line, i, unit->inputs[i]);
        if (i < child->inputs.count)
            put_actual(writer, index, i);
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

void verilog_write_instances(Verilog *verilog)
{
    for (uint32_t i = 0; i < verilog->hdl.module->instances.count; i++) {
        if (!i)
            hdl_start_paragraph(&verilog->hdl);
        write_instance(verilog, i);
    }
}

void verilog_write_drives(Verilog *verilog)
{
    HdlWriter *writer = &verilog->hdl;
    bool is_first = true;
    for (uint32_t i = 0; i < writer->module->kept.count; i++) {
        GemNet net = writer->module->kept.items[i];
        const GemNode *drive = &writer->nodes[net];
        if (drive->op != GEM_DRIVE)
            continue;
        if (is_first)
            hdl_start_paragraph(writer);
        is_first = false;
        hdl_put(&writer->line, "assign ");
        verilog_put_range(writer, hdl_origin(writer, drive->a));
        hdl_put(&writer->line, " = ");
        verilog_put_operand(writer, drive->b);
        hdl_break(&writer->line, " ? ");
        verilog_put_operand(writer, drive->c);
        hdl_put(&writer->line, " : 1'bz;");
        hdl_end_at(writer, writer->module->positions[net]);
    }
}
