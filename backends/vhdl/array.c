/* VHDL arrays: memories, and the tables that a long SELECT indexes. */
#include "backends/vhdl/vhdl.h"

typedef struct Array {
    const char *kind; /* signal, variable or constant */
    GemText name, type_name;
    uint32_t count, width;
    VhdlType type;
} Array;

static void start_declaration(HdlLine *line, const Array *array)
{
    gem_put_format(&line->text, "type %s is array (0 to %u) of ", array->type_name.bytes,
                   array->count - 1);
    vhdl_put_type(line, array->width, array->width > 1, array->type);
    hdl_line(line, ";");
    gem_put_format(&line->text, "%s %s : %s := ", array->kind, array->name.bytes,
                   array->type_name.bytes);
}

static void put_zeros(HdlLine *line, uint32_t width)
{
    hdl_put(line, width > 1 ? "(others => (others => '0'))" : "(others => '0')");
}

/* Before element number `index` of an aggregate. */
static void start_element(HdlLine *line, uint32_t index)
{
    if (index) {
        hdl_put(line, ",");
        hdl_break(line, " ");
    } else {
        hdl_put(line, "(");
        hdl_break_to_open(line);
    }
}

static void end_aggregate(HdlLine *line, uint32_t width, bool is_padded)
{
    if (is_padded) {
        start_element(line, 1);
        hdl_put(line, width > 1 ? "others => (others => '0')" : "others => '0'");
    }
    hdl_break_to_close(line);
    hdl_put(line, ")");
}

/* In VHDL-2008 a concatenation could also be a run of the aggregate's elements. */
static VhdlContext element_context(uint32_t width, bool is_constant)
{
    return is_constant && vhdl_is_one_literal(width) ? VHDL_TYPED : VHDL_OPEN;
}

/* Tables, which are padded to a power of two for the reason that memories are */

static void put_choices(Vhdl *vhdl, GemNet net)
{
    HdlWriter *writer = &vhdl->hdl;
    const GemNode *select = &writer->nodes[net];
    uint32_t count = hdl_reachable_choices(writer, select);
    for (uint32_t i = 0; i < count; i++) {
        start_element(&writer->line, i);
        GemNet choice = writer->module->lists.items[select->a + i];
        vhdl_put_value(vhdl, choice, vhdl_type_of(writer, net),
                       element_context(select->width, hdl_is_folded(writer, choice, GEM_CONST)));
    }
    end_aggregate(&writer->line, select->width, count & (count - 1));
}

static bool is_constant_table(const HdlWriter *writer, const GemNode *select)
{
    for (uint32_t i = hdl_reachable_choices(writer, select); i-- > 0;)
        if (!hdl_is_folded(writer, writer->module->lists.items[select->a + i], GEM_CONST))
            return false;
    return true;
}

void vhdl_declare_table(Vhdl *vhdl, GemNet net)
{
    HdlWriter *writer = &vhdl->hdl;
    const GemNode *select = &writer->nodes[net];
    bool is_constant = is_constant_table(writer, select);
    Array array = {is_constant            ? "constant"
                   : vhdl->uses_variables ? "variable"
                                          : "signal",
                   .count = (uint64_t)1 << hdl_index_of(writer, select).bits,
                   .width = select->width, .type = vhdl_type_of(writer, net)};
    array.name = hdl_claim_beside(writer, writer->labels[net], "_table");
    array.type_name = hdl_claim_beside(writer, writer->labels[net], "_table_type");
    gem_put_bytes(&vhdl->tables, &array.name, sizeof array.name);
    start_declaration(&writer->line, &array);
    if (is_constant)
        put_choices(vhdl, net);
    else
        put_zeros(&writer->line, select->width);
    hdl_line(&writer->line, ";");
}

GemText vhdl_current_table(const Vhdl *vhdl)
{
    return ((const GemText *)(const void *)vhdl->tables.start)[vhdl->tables_seen - 1];
}

void vhdl_fill_table(Vhdl *vhdl, GemNet net)
{
    vhdl->tables_seen++;
    if (is_constant_table(&vhdl->hdl, &vhdl->hdl.nodes[net]))
        return;
    hdl_put_text(&vhdl->hdl.line, vhdl_current_table(vhdl));
    hdl_put(&vhdl->hdl.line, vhdl->uses_variables ? " := " : " <= ");
    put_choices(vhdl, net);
    hdl_line(&vhdl->hdl.line, ";");
}

/* Memories */

static void put_contents(HdlWriter *writer, const GemMemory *memory)
{
    const uint64_t *first = writer->module->words.items + memory->initial;
    for (uint32_t i = 0; i < memory->depth; i++) {
        start_element(&writer->line, i);
        vhdl_put_constant(&writer->line, first + (size_t)i * gem_word_count(memory->width),
                          memory->width, VHDL_VECTOR, element_context(memory->width, true));
    }
    end_aggregate(&writer->line, memory->width, declared_depth(memory) > memory->depth);
}

void vhdl_declare_memory(HdlWriter *writer, uint32_t index)
{
    const GemMemory *memory = &writer->module->memories.items[index];
    Array array = {memory->clock == GEM_NONE ? "constant" : "signal",
                   .count = declared_depth(memory), .width = memory->width};
    array.name = hdl_label_text(writer, writer->memory_labels[index]);
    array.type_name = hdl_claim_beside(writer, writer->memory_labels[index], "_type");
    start_declaration(&writer->line, &array);
    if (memory->initial == GEM_NONE)
        put_zeros(&writer->line, memory->width);
    else
        put_contents(writer, memory);
    hdl_put(&writer->line, ";");
    hdl_end_at(writer, memory->position);
}

void vhdl_write_memory_port(Vhdl *vhdl, uint32_t index)
{
    HdlWriter *writer = &vhdl->hdl;
    HdlLine *line = &writer->line;
    const GemMemory *memory = &writer->module->memories.items[index];
    HdlIndex address = hdl_index(writer, memory->write_address, memory->depth);
    hdl_put(line, "if ");
    (address.is_guarded ? vhdl_put_conjunct : vhdl_put_condition)(vhdl, memory->write_enable);
    if (address.is_guarded) {
        hdl_break(line, " and ");
        vhdl_put_guard(vhdl, address);
    }
    hdl_begin(line, " then");
    hdl_put_label(writer, writer->memory_labels[index]);
    hdl_open(line, "(");
    vhdl_put_integer(vhdl, address);
    hdl_close(line, ") <= ");
    vhdl_put_value(vhdl, memory->write_data, VHDL_VECTOR, VHDL_BOUNDED);
    hdl_line(line, ";");
    hdl_finish(line, "end if;");
}
