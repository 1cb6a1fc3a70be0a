/* Arrays: memories, and the tables that long selects index. */
#include "backends/verilog/verilog.h"

enum {
    /* Yosys takes quadratic time over one block that fills a memory, so each fills only a part. */
    WORDS_IN_A_LOOP = 256,
    /* Verilator takes quadratic time over many loops. */
    MOST_LOOPS = 256,
    WORDS_IN_A_BLOCK = 64,
    MOST_WORDS_IN_A_LINE = 8,
    ROOM_IN_A_LINE = 92
};

typedef struct Array {
    Verilog *verilog;
    GemText name;
    HdlContents contents;
} Array;

static void declare(const Array *array, const char *kind, GemPositionId position)
{
    HdlWriter *writer = &array->verilog->hdl;
    hdl_put(&writer->line, array->verilog->uses_logic ? "logic " : kind);
    verilog_put_width(&writer->line, array->contents.width);
    gem_put_format(&writer->line.text, "%s [0:%u];", array->name.bytes, array->contents.depth - 1);
    hdl_end_at(writer, position);
}

static void put_element(const Array *array, uint32_t address)
{
    HdlLine *line = &array->verilog->hdl.line;
    hdl_put_text(line, array->name);
    hdl_put(line, "[");
    hdl_put_number(line, address);
    hdl_put(line, "] = ");
}

/* Contents */

/* A power of two, so that each line starts at a round address. */
static uint32_t words_in_a_line(const Array *array)
{
    uint32_t width = array->contents.width, count = MOST_WORDS_IN_A_LINE;
    size_t each = array->name.length + strlen("[] = 'h; ") + digit_count(array->contents.listed) +
                  digit_count(width) + (width + 3) / 4 + (width == 4);
    while (count > 1 && count * each > ROOM_IN_A_LINE)
        count /= 2;
    return count;
}

static void write_listed(const Array *array)
{
    HdlWriter *writer = &array->verilog->hdl;
    HdlLine *line = &writer->line;
    const HdlContents *contents = &array->contents;
    uint32_t in_a_line = words_in_a_line(array);
    for (uint32_t at = 0; at < contents->listed;) {
        if (at % WORDS_IN_A_BLOCK == 0)
            hdl_begin(line, "initial begin");
        put_element(array, at);
        verilog_put_constant(line, hdl_word_at(writer, contents, at), contents->width, HDL_ENTRY);
        bool is_last = ++at == contents->listed;
        hdl_put(line, is_last || at % in_a_line == 0 ? ";" : "; ");
        if (is_last || at % in_a_line == 0)
            hdl_end(line);
        if (is_last || at % WORDS_IN_A_BLOCK == 0)
            hdl_finish(line, "end");
    }
}

/* With no word, they are zeros. */
static void write_loops(const Array *array, uint32_t first, uint32_t end, const uint64_t *word)
{
    Verilog *verilog = array->verilog;
    HdlWriter *writer = &verilog->hdl;
    HdlLine *line = &writer->line;
    if (!verilog->counter && first < end) {
        verilog->counter = writer->unit->scope->claim(writer->unit->scope, "i").bytes;
        hdl_line_format(line, "integer %s;", verilog->counter);
    }
    const char *i = verilog->counter;
    uint64_t step = WORDS_IN_A_LOOP;
    while (step * MOST_LOOPS < end - first)
        step *= 2;
    for (uint64_t from = first; from < end; from += step) {
        uint32_t to = end - from > step ? from + step : end;
        gem_put_format(&line->text, "initial for (%s = %u; %s < %u; %s = %s + 1)", i,
                       (uint32_t)from, i, to, i, i);
        hdl_break_body(line);
        gem_put_format(&line->text, "%s[%s] = ", array->name.bytes, i);
        if (word)
            verilog_put_constant(line, word, array->contents.width, HDL_ENTRY);
        else
            verilog_put_zeros(writer, array->contents.width);
        hdl_line(line, ";");
    }
}

static void write_hex_file(const Array *array)
{
    HdlWriter *writer = &array->verilog->hdl;
    const HdlContents *contents = &array->contents;
    GemNames *names = array->verilog->file_names;
    GemText stem = names->claim(
        names, gem_format(writer->context, "%s_%s", writer->unit->name.bytes, array->name.bytes));
    const char *name;
    HdlLine file = hdl_line_new(writer->job);
    file.output = writer->job->open_beside(
        writer->job, gem_format(writer->context, "_%s.hex", stem.bytes), &name);
    for (uint32_t at = 0; at < contents->depth; at++) {
        if (at < contents->filled)
            put_hex(&file.text, hdl_word_at(writer, contents, at), contents->width);
        else
            hdl_put(&file, "0");
        hdl_end(&file);
    }
    hdl_put(&writer->line, "initial $readmemh(");
    verilog_put_string(&writer->line, text_of(name));
    hdl_line_format(&writer->line, ", %s);", array->name.bytes);
}

static void write_contents(const Array *array)
{
    const HdlContents *contents = &array->contents;
    if (array->verilog->file_names && contents->listed > WORDS_IN_A_BLOCK) {
        write_hex_file(array);
        return;
    }
    write_listed(array);
    if (contents->filled > contents->listed)
        write_loops(array, contents->listed, contents->filled,
                    hdl_word_at(&array->verilog->hdl, contents, contents->listed));
    write_loops(array, contents->filled, contents->depth, NULL);
}

void verilog_write_memory(Verilog *verilog, uint32_t index)
{
    HdlWriter *writer = &verilog->hdl;
    const GemMemory *memory = &writer->module->memories.items[index];
    Array array = {verilog, hdl_label_text(writer, writer->memory_labels[index]),
                   hdl_contents(writer, memory)};
    hdl_start_paragraph(writer);
    verilog_put_attributes(writer, GEM_SUBJECT_MEMORY, index);
    declare(&array, "reg ", memory->position);
    write_contents(&array);
}

void verilog_write_table(Verilog *verilog, HdlTable *table)
{
    HdlWriter *writer = &verilog->hdl;
    const GemNet *choices = hdl_choices(writer, table);
    table->name = hdl_claim_beside(writer, writer->labels[table->first], "_table");
    Array array = {verilog,
                   table->name,
                   {NULL, choices, writer->nodes[table->first].width, table->count, table->count,
                    table->count}};
    hdl_start_paragraph(writer);
    if (hdl_is_constant_table(writer, table)) {
        array.contents.depth = (uint64_t)1 << bits_to_tell(table->count);
        declare(&array, "reg ", 0);
        write_contents(&array);
        return;
    }
    hdl_put(&writer->line, "wire ");
    verilog_put_width(&writer->line, array.contents.width);
    hdl_line_format(&writer->line, "%s [0:%u];", array.name.bytes, table->count - 1);
    for (uint32_t i = 0; i < table->count; i++) {
        hdl_put(&writer->line, "assign ");
        put_element(&array, i);
        verilog_put_meant(writer, choices[i], HDL_ENTRY, hdl_meaning(writer, table->first));
        hdl_line(&writer->line, ";");
    }
}

/* Writes */

static void put_write_condition(HdlWriter *writer, const GemWrite *write, uint32_t lane,
                                HdlIndex address)
{
    bool is_always = hdl_always_writes(writer, write);
    if (is_always && !address.is_guarded)
        return;
    hdl_open(&writer->line, "if (");
    if (hdl_lane_count(writer, write) > 1)
        verilog_put_range(writer, hdl_range(writer, write->enable, lane, 1));
    else if (!is_always)
        (address.is_guarded ? verilog_put_operand : verilog_put_condition)(writer, write->enable);
    if (address.is_guarded && !is_always)
        hdl_break(&writer->line, " && ");
    if (address.is_guarded)
        verilog_put_guard(writer, address);
    hdl_close(&writer->line, ")");
    hdl_break_body(&writer->line);
}

static void write_lane(HdlWriter *writer, const GemWrite *write, uint32_t lane)
{
    HdlLine *line = &writer->line;
    const GemMemory *memory = &writer->module->memories.items[write->memory];
    HdlIndex address = hdl_write_address(writer, write);
    uint32_t width = memory->width / hdl_lane_count(writer, write), from = lane * width;
    put_write_condition(writer, write, lane, address);
    hdl_put_label(writer, writer->memory_labels[write->memory]);
    verilog_put_index(writer, address);
    if (width < memory->width) {
        hdl_put_bounds(line, from, width, "[", ":", "] <= ");
        verilog_put_range(writer, hdl_range(writer, write->data, from, width));
    } else {
        hdl_put(line, " <= ");
        verilog_put_value(writer, write->data, HDL_QUANTITY);
    }
    hdl_line(line, ";");
}

/* One block has all the writes on an edge, since the last in a block wins. It is never an
 * `always_ff`, which would forbid the `initial` that fills the memory. */
static void write_block(Verilog *verilog, const GemWrite *first, const GemWrite *end)
{
    HdlWriter *writer = &verilog->hdl;
    HdlEdge edge = hdl_write_edge(first);
    uint64_t statements = 0;
    for (const GemWrite *write = first; write < end; write++)
        statements +=
            hdl_same_edge(edge, hdl_write_edge(write)) ? hdl_lane_count(writer, write) : 0;
    hdl_start_paragraph(writer);
    verilog_put_event(writer, "always", edge, HDL_NO_EDGE);
    hdl_begin(&writer->line, statements > 1 ? " begin" : "");
    for (const GemWrite *write = first; write < end; write++)
        if (hdl_same_edge(edge, hdl_write_edge(write)))
            for (uint32_t lane = 0; lane < hdl_lane_count(writer, write); lane++)
                write_lane(writer, write, lane);
    writer->line.indent--;
    if (statements > 1)
        hdl_line(&writer->line, "end");
}

void verilog_write_memory_ports(Verilog *verilog, uint32_t index)
{
    GemRun run = gem_memory_writes(verilog->hdl.module, index);
    for (uint32_t i = 0; i < run.count; i++) {
        const GemWrite *all = verilog->hdl.module->writes.items + run.first, *alike = all;
        while (!hdl_same_edge(hdl_write_edge(alike), hdl_write_edge(all + i)))
            alike++;
        if (alike == all + i)
            write_block(verilog, alike, all + run.count);
    }
}

bool verilog_has_two_clock_memory(const GemModule *module)
{
    for (uint32_t i = 1; i < module->writes.count; i++) {
        const GemWrite *write = &module->writes.items[i];
        if (write->memory == write[-1].memory &&
            !hdl_same_edge(hdl_write_edge(write), hdl_write_edge(write - 1)))
            return true;
    }
    return false;
}
