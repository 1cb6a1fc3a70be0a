/* Memories: their declarations, reads and writes. */
#include "backends/vhdl/vhdl.h"

enum {
    /* With more lanes than this, a write assigns to slices of a word. */
    MOST_PARTS = 64,
    /* GHDL takes quadratic time over elements that are given by address. */
    MOST_ADDRESSED = 16384
};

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
    vhdl_put_entry(&aggregate->writer->line, aggregate->parts > 1 ? aggregate->bits : word,
                   aggregate->width, VHDL_VECTOR);
}

static bool has_equal_parts(const uint64_t *word, uint32_t width, uint32_t parts)
{
    for (uint32_t each = width / parts, bit = each; bit < width; bit++)
        if (gem_bit(word, bit) != gem_bit(word, bit - each))
            return false;
    return true;
}

/* Bounds run downwards, or GHDL's synthesis would invert each address. Only a long list is in
 * order, with no addresses, and so in an array that runs upwards. */
static bool is_in_order(const HdlContents *contents, uint32_t parts)
{
    return (uint64_t)contents->listed * parts > MOST_ADDRESSED;
}

static HdlContents contents_of(HdlWriter *writer, const GemMemory *memory, uint32_t parts)
{
    HdlContents contents = hdl_contents(writer, memory);
    if (contents.filled > contents.listed &&
        (is_in_order(&contents, parts) ||
         !has_equal_parts(hdl_word_at(writer, &contents, contents.listed), memory->width, parts)))
        contents.listed = contents.filled;
    return contents;
}

static void put_contents(Aggregate *aggregate, HdlContents contents)
{
    HdlWriter *writer = aggregate->writer;
    uint32_t parts = aggregate->parts;
    for (uint32_t at = 0; at < contents.listed * parts; at++) {
        vhdl_start_element(&writer->line, aggregate->count++);
        if (!is_in_order(&contents, parts)) {
            hdl_put_number(&writer->line, at);
            hdl_put(&writer->line, " => ");
        }
        put_part(aggregate, hdl_word_at(writer, &contents, at / parts), at % parts);
    }
    if (contents.filled > contents.listed) {
        vhdl_start_element(&writer->line, aggregate->count++);
        gem_put_format(&writer->line.text, "%u downto %u => ", contents.filled * parts - 1,
                       contents.listed * parts);
        put_part(aggregate, hdl_word_at(writer, &contents, contents.listed), 0);
    }
    vhdl_end_aggregate(&writer->line, aggregate->width, contents.depth > contents.filled);
}

void vhdl_declare_memory(Vhdl *vhdl, uint32_t index)
{
    HdlWriter *writer = &vhdl->hdl;
    const GemMemory *memory = &writer->module->memories.items[index];
    const char *kind = writer->is_private[index]                        ? "variable"
                       : gem_memory_writes(writer->module, index).count ? "signal"
                                                                        : "constant";
    uint32_t parts = vhdl->memories[index].parts;
    HdlContents contents = contents_of(writer, memory, parts);
    Aggregate aggregate = {
        writer, parts, memory->width / parts, 0,
        gem_alloc(writer->context, gem_word_count(memory->width), sizeof(uint64_t))};
    gem_put_format(&writer->line.text, "%s ", kind);
    hdl_put_label(writer, writer->memory_labels[index]);
    gem_put_format(&writer->line.text, " : %s := ", vhdl->memories[index].type_name.bytes);
    if (contents.filled)
        put_contents(&aggregate, contents);
    else
        vhdl_put_zero_array(&writer->line, aggregate.width);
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
        HdlContents contents = contents_of(writer, memory, parts);
        vhdl->memories[i] =
            (VhdlMemory){hdl_claim_beside(writer, writer->memory_labels[i], "_type"), parts};
        vhdl_write_array_type(&writer->line, vhdl->memories[i].type_name,
                              gem_format(writer->context,
                                         is_in_order(&contents, parts) ? "0 to %u" : "%u downto 0",
                                         contents.depth * parts - 1),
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
        put_binary(&line->text, &part, bits_to_tell(parts));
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
        vhdl_put_bounds(&writer->line, from, width);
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
    HdlIndex address = hdl_write_address(writer, write);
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
