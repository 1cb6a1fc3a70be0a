/* What VHDL's arrays share, and the tables that long selects index. */
#include "backends/vhdl/vhdl.h"

void vhdl_write_array_type(HdlLine *line, GemText name, const char *bounds, uint32_t width,
                           VhdlType type)
{
    gem_put_format(&line->text, "type %s is array (%s) of ", name.bytes, bounds);
    vhdl_put_type(line, width, width > 1, type);
    hdl_line(line, ";");
}

void vhdl_put_zero_array(HdlLine *line, uint32_t width)
{
    hdl_put(line, width > 1 ? "(others => (others => '0'))" : "(others => '0')");
}

void vhdl_start_element(HdlLine *line, uint32_t index)
{
    if (index) {
        hdl_put_comma(line);
    } else {
        hdl_put(line, "(");
        hdl_break_to_open(line);
    }
}

void vhdl_end_aggregate(HdlLine *line, uint32_t width, bool is_padded)
{
    if (is_padded) {
        vhdl_start_element(line, 1);
        hdl_put(line, width > 1 ? "others => (others => '0')" : "others => '0'");
    }
    hdl_break_to_close(line);
    hdl_put(line, ")");
}

/* In VHDL-2008 a concatenation could also be a run of the aggregate's elements. */
void vhdl_put_entry(HdlLine *line, const uint64_t *words, uint32_t width, VhdlType type)
{
    bool is_qualified = !vhdl_is_one_literal(width);
    hdl_open(line, is_qualified ? vhdl_qualifier(type) : "");
    vhdl_put_digits(line, words, width, is_qualified ? VHDL_TYPED : VHDL_BOUNDED);
    hdl_close(line, is_qualified ? ")" : "");
}

/* Tables, which are padded to a power of two for the reason that memories are */

static void put_choices(Vhdl *vhdl, const HdlTable *table)
{
    HdlWriter *writer = &vhdl->hdl;
    uint32_t width = writer->nodes[table->first].width;
    VhdlType type = vhdl_type_of(writer, table->first);
    for (uint32_t i = 0; i < table->count; i++) {
        GemNet choice = hdl_choices(writer, table)[i];
        vhdl_start_element(&writer->line, i);
        if (vhdl_put_named(writer, choice, hdl_meaning(writer, table->first), type, VHDL_OPEN))
            continue;
        if (hdl_is_folded(writer, choice, GEM_CONST))
            vhdl_put_entry(&writer->line, hdl_words(writer, choice), width, type);
        else
            vhdl_put_value(vhdl, choice, type, VHDL_OPEN);
    }
    vhdl_end_aggregate(&writer->line, width, table->count & (table->count - 1));
}

void vhdl_declare_table(Vhdl *vhdl, HdlTable *table)
{
    HdlWriter *writer = &vhdl->hdl;
    const GemNode *select = &writer->nodes[table->first];
    bool is_constant = hdl_is_constant_table(writer, table);
    table->name = hdl_claim_beside(writer, writer->labels[table->first], "_table");
    GemText type_name = hdl_claim_beside(writer, writer->labels[table->first], "_table_type");
    uint32_t last = hdl_low_bits(hdl_index_of(writer, select).bits);
    vhdl_write_array_type(&writer->line, type_name, gem_format(writer->context, "0 to %u", last),
                          select->width, vhdl_type_of(writer, table->first));
    gem_put_format(&writer->line.text, "%s %s : %s := ",
                   is_constant            ? "constant"
                   : vhdl->uses_variables ? "variable"
                                          : "signal",
                   table->name.bytes, type_name.bytes);
    if (is_constant)
        put_choices(vhdl, table);
    else
        vhdl_put_zero_array(&writer->line, select->width);
    hdl_line(&writer->line, ";");
}

void vhdl_fill_table(Vhdl *vhdl, const HdlTable *table)
{
    if (hdl_is_constant_table(&vhdl->hdl, table))
        return;
    hdl_put_text(&vhdl->hdl.line, table->name);
    hdl_put(&vhdl->hdl.line, vhdl->uses_variables ? " := " : " <= ");
    put_choices(vhdl, table);
    hdl_line(&vhdl->hdl.line, ";");
}
