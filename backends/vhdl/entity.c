/* What a VHDL unit shows to the outside: its generics and ports. */
#include "backends/vhdl/vhdl.h"

/* Names are aligned only as far as this. */
enum { LONGEST_ALIGNED_NAME = 24 };

void vhdl_write_libraries(HdlLine *line)
{
    hdl_end(line);
    hdl_line(line, "library ieee;");
    hdl_line(line, "use ieee.std_logic_1164.all;");
    hdl_line(line, "use ieee.numeric_std.all;");
}

static size_t name_column(const GemText *names, uint32_t count)
{
    size_t column = 0;
    for (uint32_t i = 0; i < count; i++)
        if (names[i].length > column && names[i].length <= LONGEST_ALIGNED_NAME)
            column = names[i].length;
    return column;
}

static void write_generics(HdlLine *line, const GemModule *module, const HdlUnit *unit)
{
    uint32_t count = module->parameters.count;
    size_t column = name_column(unit->parameters, count);
    hdl_begin(line, "generic (");
    for (uint32_t i = 0; i < count; i++) {
        hdl_put_text(line, unit->parameters[i]);
        hdl_pad(line, column);
        hdl_put(line, module->parameters.items[i].is_text ? " : string" : " : integer");
        hdl_line(line, i + 1 < count ? ";" : "");
    }
    hdl_finish(line, ");");
}

static void write_ports(HdlWriter *writer, const GemModule *module, const HdlUnit *unit)
{
    HdlLine *line = &writer->line;
    uint32_t count = module->inputs.count + module->outputs.count;
    size_t column = name_column(unit->inputs, count);
    hdl_begin(line, "port (");
    for (uint32_t i = 0; i < count; i++) {
        const GemPort *port = hdl_port(module, i);
        bool is_output = i >= module->inputs.count;
        hdl_put_text(line, unit->inputs[i]);
        hdl_pad(line, column);
        hdl_put(line, is_output ? " : out " : " : in  ");
        vhdl_put_type(line, port->width, port->layout, VHDL_VECTOR);
        if (is_output && !module->is_black_box)
            vhdl_put_zero_default(line, port->layout);
        hdl_line(line, i + 1 < count ? ";" : "");
        hdl_write_fields(writer, port);
    }
    hdl_finish(line, ");");
}

void vhdl_write_interface(HdlWriter *writer, uint32_t index)
{
    const GemModule *module = writer->design->modules.items[index];
    if (module->parameters.count)
        write_generics(&writer->line, module, &writer->units[index]);
    if (module->inputs.count || module->outputs.count)
        write_ports(writer, module, &writer->units[index]);
}
