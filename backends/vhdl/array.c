/* VHDL arrays: memories, and the tables that a long SELECT indexes. */
#include "backends/vhdl/vhdl.h"

/* With more lanes than this, a write assigns to slices of a word. */
enum { MOST_PARTS = 64 };

static void write_type(HdlLine *line, GemText name, const char *bounds, uint32_t width,
                       VhdlType type)
{
    gem_put_format(&line->text, "type %s is array (%s) of ", name.bytes, bounds);
    vhdl_put_type(line, width, width > 1, type);
    hdl_line(line, ";");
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
static void put_entry(HdlLine *line, const uint64_t *words, uint32_t width, VhdlType type)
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
        start_element(&writer->line, i);
        if (vhdl_put_named(writer, choice, hdl_meaning(writer, table->first), type, VHDL_OPEN))
            continue;
        if (hdl_is_folded(writer, choice, GEM_CONST))
            put_entry(&writer->line, hdl_words(writer, choice), width, type);
        else
            vhdl_put_value(vhdl, choice, type, VHDL_OPEN);
    }
    end_aggregate(&writer->line, width, table->count & (table->count - 1));
}

void vhdl_declare_table(Vhdl *vhdl, HdlTable *table)
{
    HdlWriter *writer = &vhdl->hdl;
    const GemNode *select = &writer->nodes[table->first];
    bool is_constant = hdl_is_constant_table(writer, table);
    table->name = hdl_claim_beside(writer, writer->labels[table->first], "_table");
    GemText type_name = hdl_claim_beside(writer, writer->labels[table->first], "_table_type");
    uint32_t last = hdl_low_bits(hdl_index_of(writer, select).bits);
    write_type(&writer->line, type_name, gem_format(writer->context, "0 to %u", last),
               select->width, vhdl_type_of(writer, table->first));
    gem_put_format(&writer->line.text, "%s %s : %s := ",
                   is_constant            ? "constant"
                   : vhdl->uses_variables ? "variable"
                                          : "signal",
                   table->name.bytes, type_name.bytes);
    if (is_constant)
        put_choices(vhdl, table);
    else
        put_zeros(&writer->line, select->width);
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

/* Memories. Their bounds run downwards, or GHDL's synthesis would invert each address. */

/* GHDL's synthesis makes a memory of each slice that is assigned to, which wastes block RAM. It
 * leaves an array of lanes whole, and Yosys joins their ports again. */
static uint32_t count_parts(const Vhdl *vhdl, uint32_t index)
{
    const GemModule *module = vhdl->hdl.module;
    GemRun writes = gem_memory_writes(module, index);
    uint32_t parts = 1;
    for (uint32_t i = writes.first; i < writes.first + writes.count; i++) {
        uint32_t lanes = hdl_lane_count(&vhdl->hdl, &module->writes.items[i]);
        if (vhdl->slices_lanes || lanes > MOST_PARTS || (lanes & (lanes - 1)))
            return 1;
        parts = lanes > parts ? lanes : parts;
    }
    return (uint64_t)declared_depth(&module->memories.items[index]) * parts <= INT32_MAX ? parts
                                                                                         : 1;
}

typedef struct Aggregate {
    HdlWriter *writer;
    uint32_t parts, width; /* of each part */
    uint32_t count;        /* of the elements so far */
    uint64_t *bits;        /* room for a part */
} Aggregate;

static void put_part(Aggregate *aggregate, const uint64_t *word, uint32_t part)
{
    if (aggregate->parts > 1)
        hdl_extract(word, part * aggregate->width, aggregate->width, aggregate->bits);
    hdl_put(&aggregate->writer->line, " => ");
    put_entry(&aggregate->writer->line, aggregate->parts > 1 ? aggregate->bits : word,
              aggregate->width, VHDL_VECTOR);
}

static bool has_equal_parts(const Aggregate *aggregate, const uint64_t *word)
{
    for (uint32_t bit = aggregate->width; bit < aggregate->width * aggregate->parts; bit++)
        if (gem_bit(word, bit) != gem_bit(word, bit - aggregate->width))
            return false;
    return true;
}

static void put_contents(Aggregate *aggregate, HdlContents contents)
{
    HdlWriter *writer = aggregate->writer;
    uint32_t parts = aggregate->parts;
    if (contents.filled > contents.listed &&
        !has_equal_parts(aggregate, hdl_word_at(writer, &contents, contents.listed)))
        contents.listed = contents.filled;
    for (uint32_t at = 0; at < contents.listed * parts; at++) {
        start_element(&writer->line, aggregate->count++);
        hdl_put_number(&writer->line, at);
        put_part(aggregate, hdl_word_at(writer, &contents, at / parts), at % parts);
    }
    if (contents.filled > contents.listed) {
        start_element(&writer->line, aggregate->count++);
        gem_put_format(&writer->line.text, "%u downto %u", contents.filled * parts - 1,
                       contents.listed * parts);
        put_part(aggregate, hdl_word_at(writer, &contents, contents.listed), 0);
    }
    end_aggregate(&writer->line, aggregate->width, contents.depth > contents.filled);
}

void vhdl_declare_memory(Vhdl *vhdl, uint32_t index)
{
    HdlWriter *writer = &vhdl->hdl;
    const GemMemory *memory = &writer->module->memories.items[index];
    const char *kind = writer->is_private[index]                        ? "variable"
                       : gem_memory_writes(writer->module, index).count ? "signal"
                                                                        : "constant";
    uint32_t parts = vhdl->memories[index].parts;
    HdlContents contents = hdl_contents(writer, memory);
    Aggregate aggregate = {
        writer, parts, memory->width / parts, 0,
        gem_alloc(writer->context, gem_word_count(memory->width), sizeof(uint64_t))};
    gem_put_format(&writer->line.text, "%s ", kind);
    hdl_put_label(writer, writer->memory_labels[index]);
    gem_put_format(&writer->line.text, " : %s := ", vhdl->memories[index].type_name.bytes);
    if (contents.filled)
        put_contents(&aggregate, contents);
    else
        put_zeros(&writer->line, aggregate.width);
    hdl_put(&writer->line, ";");
    hdl_end_at(writer, memory->position);
    vhdl_write_attributes(vhdl, GEM_SUBJECT_MEMORY, index, kind);
    gem_free(writer->context, aggregate.bits);
}

void vhdl_declare_memories(Vhdl *vhdl)
{
    HdlWriter *writer = &vhdl->hdl;
    uint32_t count = writer->module->memories.count;
    vhdl->memories = gem_resize(writer->context, vhdl->memories, count, sizeof *vhdl->memories);
    for (uint32_t i = 0; i < count; i++) {
        const GemMemory *memory = &writer->module->memories.items[i];
        uint32_t parts = count_parts(vhdl, i);
        vhdl->memories[i] =
            (VhdlMemory){hdl_claim_beside(writer, writer->memory_labels[i], "_type"), parts};
        write_type(&writer->line, vhdl->memories[i].type_name,
                   gem_format(writer->context, "%u downto 0", declared_depth(memory) * parts - 1),
                   memory->width / parts, VHDL_VECTOR);
        if (!writer->is_private[i])
            vhdl_declare_memory(vhdl, i);
    }
}

static void put_place(Vhdl *vhdl, uint32_t memory, HdlIndex address, uint64_t part)
{
    HdlLine *line = &vhdl->hdl.line;
    uint32_t parts = vhdl->memories[memory].parts;
    hdl_put_label(&vhdl->hdl, vhdl->hdl.memory_labels[memory]);
    hdl_open(line, "(to_integer(");
    vhdl_put_index(vhdl, address);
    if (parts > 1) {
        hdl_put(line, " & \"");
        hdl_put_binary(line, &part, 0, hdl_bits_for(parts));
        hdl_put(line, "\"");
    }
    hdl_close(line, "))");
}

void vhdl_put_read(Vhdl *vhdl, const GemNode *read)
{
    HdlLine *line = &vhdl->hdl.line;
    uint32_t parts = vhdl->memories[read->b].parts;
    hdl_open(line, parts > 1 ? vhdl_qualifier(VHDL_VECTOR) : "");
    for (uint32_t part = parts; part-- > 0;) {
        put_place(vhdl, read->b, hdl_index_of(&vhdl->hdl, read), part);
        if (part)
            hdl_break(line, " & ");
    }
    hdl_close(line, parts > 1 ? ")" : "");
}

/* Says whether there was any. */
static bool write_condition(Vhdl *vhdl, const GemWrite *write, uint32_t lane, HdlIndex address)
{
    HdlWriter *writer = &vhdl->hdl;
    bool is_always = hdl_always_writes(writer, write);
    if (is_always && !address.is_guarded)
        return false;
    hdl_put(&writer->line, "if ");
    if (hdl_lane_count(writer, write) > 1) {
        vhdl_put_range(writer, hdl_range(writer, write->enable, lane, 1));
        hdl_put(&writer->line, " = '1'");
    } else if (!is_always) {
        (address.is_guarded ? vhdl_put_conjunct : vhdl_put_condition)(vhdl, write->enable);
    }
    if (address.is_guarded && !is_always)
        hdl_break(&writer->line, " and ");
    if (address.is_guarded)
        vhdl_put_guard(vhdl, address);
    hdl_begin(&writer->line, " then");
    return true;
}

/* Bits of the word: all of it, one part, or a slice. */
static void write_bits(Vhdl *vhdl, const GemWrite *write, HdlIndex address, uint32_t from,
                       uint32_t width)
{
    HdlWriter *writer = &vhdl->hdl;
    uint32_t whole = writer->nodes[write->data].width,
             each = whole / vhdl->memories[write->memory].parts;
    put_place(vhdl, write->memory, address, from / each);
    if (width < each)
        gem_put_format(&writer->line.text, width > 1 ? "(%u downto %u)" : "(%u)", from + width - 1,
                       from);
    hdl_put(&writer->line, writer->is_private[write->memory] ? " := " : " <= ");
    if (width < whole)
        vhdl_put_converted_range(writer, hdl_range(writer, write->data, from, width), VHDL_VECTOR);
    else
        vhdl_put_value(vhdl, write->data, VHDL_VECTOR, VHDL_BOUNDED);
    hdl_line(&writer->line, ";");
}

void vhdl_write_memory_port(Vhdl *vhdl, const GemWrite *write)
{
    HdlWriter *writer = &vhdl->hdl;
    const GemMemory *memory = &writer->module->memories.items[write->memory];
    HdlIndex address = hdl_index(writer, write->address, memory->depth);
    uint32_t lanes = hdl_lane_count(writer, write), parts = vhdl->memories[write->memory].parts;
    uint32_t width = memory->width / lanes, step = parts > 1 ? memory->width / parts : width;
    for (uint32_t lane = 0; lane < lanes; lane++) {
        bool is_conditional = write_condition(vhdl, write, lane, address);
        for (uint32_t from = lane * width; from < (lane + 1) * width; from += step)
            write_bits(vhdl, write, address, from, step);
        if (is_conditional)
            hdl_finish(&writer->line, "end if;");
    }
}
