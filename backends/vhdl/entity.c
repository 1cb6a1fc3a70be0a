/* What a VHDL unit shows to the outside: its generics and ports. */
#include "backends/common/numbers.h"
#include "backends/vhdl/vhdl.h"

#include <strings.h>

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

/* A black box may be named like a type, or have a port that is. Types then go by their full names.
 */
static bool hides_type(const GemModule *module, const HdlUnit *unit)
{
    static const char types[] = "std_logic std_logic_vector integer real string ";
    uint32_t count = port_count(module) + module->parameters.count;
    bool hides = hdl_is_listed(types, unit->name.bytes, strncasecmp);
    for (uint32_t i = 0; module->is_black_box && i < count; i++)
        hides |= hdl_is_listed(types, unit->inputs[i].bytes, strncasecmp);
    return hides;
}

static void put_generic_type(HdlWriter *writer, const GemParameter *parameter, bool in_full)
{
    static const char *const scalars[] = {"integer", "string", "real"};
    GemParameterKind kind = gem_parameter_kind(parameter);
    if (kind <= GEM_PARAMETER_REAL) {
        gem_put_format(&writer->line.text, "%s%s", in_full ? "std.standard." : "", scalars[kind]);
        return;
    }
    WideNumber bits = wide_number(writer->context, kind, hdl_setting_text(writer, parameter));
    hdl_put(&writer->line, in_full ? "ieee.std_logic_1164." : "");
    vhdl_put_type(&writer->line, bits.width, bits.width > 1, VHDL_VECTOR);
    gem_free(writer->context, bits.words);
}

static void write_generics(HdlWriter *writer, const GemModule *module, const HdlUnit *unit)
{
    HdlLine *line = &writer->line;
    uint32_t count = module->parameters.count;
    size_t column = name_column(unit->parameters, count);
    bool in_full = hides_type(module, unit);
    hdl_begin(line, "generic (");
    for (uint32_t i = 0; i < count; i++) {
        hdl_put_text(line, unit->parameters[i]);
        hdl_pad(line, column);
        hdl_put(line, " : ");
        put_generic_type(writer, &module->parameters.items[i], in_full);
        hdl_line(line, i + 1 < count ? ";" : "");
    }
    hdl_finish(line, ");");
}

static void write_ports(HdlWriter *writer, const GemModule *module, const HdlUnit *unit)
{
    HdlLine *line = &writer->line;
    uint32_t count = port_count(module);
    size_t column = name_column(unit->inputs, count);
    bool in_full = hides_type(module, unit);
    hdl_begin(line, "port (");
    for (uint32_t i = 0; i < count; i++) {
        const GemPort *port = port_at(module, i);
        bool is_output = i >= module->inputs.count;
        hdl_put_text(line, unit->inputs[i]);
        hdl_pad(line, column);
        bool is_pin = !is_output && port->role == GEM_PORT_PIN;
        hdl_put(line, is_output ? " : out " : is_pin ? " : inout " : " : in  ");
        hdl_put(line, in_full ? "ieee.std_logic_1164." : "");
        vhdl_put_type(line, port->width, port->layout, VHDL_VECTOR);
        if (is_output && !module->is_black_box)
            vhdl_put_zero_default(line, port->layout);
        if (is_pin && !module->is_black_box)
            hdl_put(line, port->layout ? " := (others => 'Z')" : " := 'Z'");
        hdl_line(line, i + 1 < count ? ";" : "");
        hdl_write_fields(writer, port);
    }
    hdl_finish(line, ");");
}

void vhdl_write_interface(HdlWriter *writer, uint32_t index)
{
    const GemModule *module = writer->design->modules.items[index];
    if (module->parameters.count)
        write_generics(writer, module, &writer->units[index]);
    if (port_count(module))
        write_ports(writer, module, &writer->units[index]);
}
