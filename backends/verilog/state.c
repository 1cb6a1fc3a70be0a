/* Procedural Verilog: cases, registers and memories. */
#include "backends/verilog/verilog.h"

/* Yosys takes quadratic time over one block that fills a memory, so each block fills this many. */
enum { WORDS_IN_A_LOOP = 256 };

static void write_arm(HdlWriter *writer, GemNet target, const char *operator, GemNet value,
                      HdlSense sense)
{
    uint32_t width = writer->nodes[target].width;
    hdl_put(&writer->line, ": ");
    hdl_put_signal(writer, target);
    hdl_put(&writer->line, operator);
    if (value == GEM_NONE)
        verilog_put_zeros(writer, width);
    else
        verilog_put_value(writer, value, sense);
    hdl_line(&writer->line, ";");
}

void verilog_write_case(Verilog *verilog, GemNet net, GemNet target, const char *operator)
{
    HdlWriter *writer = &verilog->hdl;
    HdlLine *line = &writer->line;
    HdlCase choice = hdl_case(writer, net);
    uint32_t width = writer->nodes[choice.subject].width;
    HdlSense sense = writer->nodes[net].op == GEM_SELECT ? HDL_ENTRY : HDL_QUANTITY;
    hdl_put(line, "case (");
    verilog_put_value(writer, choice.subject, HDL_QUANTITY);
    hdl_begin(line, ")");
    for (bool has_arm = hdl_next_arm(writer, &choice); has_arm;) {
        GemNet value = choice.value;
        if (choice.match)
            verilog_put_constant(line, choice.match, width, width <= 8 ? HDL_ENTRY : HDL_QUANTITY);
        else
            verilog_put_number(line, choice.number, width);
        has_arm = hdl_next_arm(writer, &choice);
        if (has_arm && choice.is_short && choice.value == value) {
            hdl_put(line, ",");
            hdl_break(line, " ");
        } else {
            write_arm(writer, target, operator, value, sense);
        }
    }
    hdl_put(line, "default");
    write_arm(writer, target, operator, choice.value, sense);
    hdl_finish(line, "endcase");
}

static void put_clock(HdlWriter *writer, const char *keyword, GemNet clock)
{
    hdl_put(&writer->line, keyword);
    hdl_put(&writer->line, " @(posedge ");
    hdl_put_signal(writer, clock);
    hdl_put(&writer->line, ")");
}

/* Registers */

static void put_constant_net(HdlWriter *writer, GemNet net)
{
    verilog_put_constant(&writer->line, hdl_words(writer, net), writer->nodes[net].width,
                         HDL_QUANTITY);
}

/* A SystemVerilog simulator gives declarations their values before any process starts, so an
 * `always @*` would sleep through them. Its module uses `initial` statements instead. */
void verilog_put_initial(Verilog *verilog, GemNet net)
{
    HdlWriter *writer = &verilog->hdl;
    if (writer->nodes[net].op != GEM_REGISTER || verilog->has_always_star)
        return;
    hdl_put(&writer->line, " = ");
    put_constant_net(writer, writer->module->registers.items[writer->nodes[net].a].initial);
}

static void put_if(HdlWriter *writer, bool is_first, GemNet condition)
{
    hdl_open(&writer->line, is_first ? "if (" : "else if (");
    verilog_put_condition(writer, condition);
    hdl_close(&writer->line, ")");
}

/* Ends a line that may have a condition on it. */
static void write_update(Verilog *verilog, GemNet target, GemNet value)
{
    HdlWriter *writer = &verilog->hdl;
    HdlLine *line = &writer->line;
    bool is_conditional = line->text.next != line->text.start;
    if (!hdl_is_signal(writer, value) && (writer->flags[value] & HDL_CASE)) {
        if (is_conditional)
            hdl_begin(line, "");
        verilog_write_case(verilog, value, target, " <= ");
        line->indent -= is_conditional;
        return;
    }
    if (is_conditional)
        hdl_break_body(line);
    hdl_put_signal(writer, target);
    hdl_put(line, " <= ");
    verilog_put_value(writer, value, HDL_QUANTITY);
    hdl_line(line, ";");
}

static bool is_plain_mux(const HdlWriter *writer, GemNet net)
{
    return hdl_is_folded(writer, net, GEM_MUX) && !(writer->flags[net] & HDL_CASE);
}

static void write_branches(Verilog *verilog, const GemRegister *state)
{
    HdlWriter *writer = &verilog->hdl;
    bool is_first = state->reset == GEM_NONE;
    if (!is_first) {
        put_if(writer, true, state->reset);
        hdl_break_body(&writer->line);
        hdl_put_signal(writer, state->output);
        hdl_put(&writer->line, " <= ");
        put_constant_net(writer, state->initial);
        hdl_line(&writer->line, ";");
    }
    if (state->enable != GEM_NONE) {
        for (HdlUpdate update = hdl_updates(state); hdl_next_update(writer, &update);
             is_first = false) {
            put_if(writer, is_first, update.condition);
            write_update(verilog, state->output, update.value);
        }
        return;
    }
    GemNet next = state->next;
    for (; is_plain_mux(writer, next); next = writer->nodes[next].c, is_first = false) {
        put_if(writer, is_first, writer->nodes[next].a);
        write_update(verilog, state->output, writer->nodes[next].b);
    }
    hdl_put(&writer->line, is_first ? "" : "else");
    write_update(verilog, state->output, next);
}

static bool is_delay(const HdlWriter *writer, const GemRegister *state)
{
    bool is_choice =
        !hdl_is_signal(writer, state->next) &&
        (writer->nodes[state->next].op == GEM_MUX || (writer->flags[state->next] & HDL_CASE));
    return state->reset == GEM_NONE && state->enable == GEM_NONE && !is_choice;
}

void verilog_write_registers(Verilog *verilog)
{
    HdlWriter *writer = &verilog->hdl;
    HdlLine *line = &writer->line;
    const GemRegister *first = writer->module->registers.items;
    for (uint32_t i = 0; i < writer->module->registers.count; i++) {
        const GemRegister *state = first + i;
        if (!i || !is_delay(writer, state) || !is_delay(writer, state - 1))
            verilog_start_paragraph(verilog);
        if (verilog->has_always_star) {
            hdl_put(line, "initial ");
            hdl_put_signal(writer, state->output);
            hdl_put(line, " = ");
            put_constant_net(writer, state->initial);
            hdl_line(line, ";");
        }
        put_clock(writer,
                  verilog->uses_always_ff && !verilog->has_always_star ? "always_ff" : "always",
                  state->clock);
        if (is_delay(writer, state)) {
            write_update(verilog, state->output, state->next);
        } else {
            hdl_begin(line, "");
            write_branches(verilog, state);
            line->indent--;
        }
    }
}

/* Memories */

static void write_contents(HdlWriter *writer, const GemMemory *memory, HdlLabel label)
{
    const uint64_t *words = writer->module->words.items + memory->initial;
    for (uint32_t at = 0; at < memory->depth; at++, words += gem_word_count(memory->width)) {
        hdl_put(&writer->line, "initial ");
        hdl_put_label(writer, label);
        hdl_put(&writer->line, "[");
        hdl_put_number(&writer->line, at);
        hdl_put(&writer->line, "] = ");
        verilog_put_constant(&writer->line, words, memory->width, HDL_ENTRY);
        hdl_line(&writer->line, ";");
    }
}

static void write_zeros(Verilog *verilog, const GemMemory *memory, HdlLabel label, uint32_t first)
{
    HdlWriter *writer = &verilog->hdl;
    HdlLine *line = &writer->line;
    uint32_t depth = declared_depth(memory);
    if (first == depth)
        return;
    if (!verilog->counter) {
        verilog->counter = writer->unit->scope->claim(writer->unit->scope, "i").bytes;
        hdl_line_format(line, "integer %s;", verilog->counter);
    }
    const char *i = verilog->counter;
    for (uint64_t from = first; from < depth; from += WORDS_IN_A_LOOP) {
        uint32_t to = depth - from > WORDS_IN_A_LOOP ? from + WORDS_IN_A_LOOP : depth;
        gem_put_format(&line->text, "initial for (%s = %u; %s < %u; %s = %s + 1)", i,
                       (uint32_t)from, i, to, i, i);
        hdl_break_body(line);
        hdl_put_label(writer, label);
        gem_put_format(&line->text, "[%s] = ", i);
        verilog_put_zeros(writer, memory->width);
        hdl_line(line, ";");
    }
}

void verilog_write_memory(Verilog *verilog, uint32_t index)
{
    HdlWriter *writer = &verilog->hdl;
    const GemMemory *memory = &writer->module->memories.items[index];
    HdlLabel label = writer->memory_labels[index];
    verilog_start_paragraph(verilog);
    hdl_put(&writer->line, verilog->uses_logic ? "logic " : "reg ");
    verilog_put_width(&writer->line, memory->width);
    hdl_put_label(writer, label);
    gem_put_format(&writer->line.text, " [0:%u];", declared_depth(memory) - 1);
    hdl_end_at(writer, memory->position);
    if (memory->initial != GEM_NONE)
        write_contents(writer, memory, label);
    write_zeros(verilog, memory, label, memory->initial == GEM_NONE ? 0 : memory->depth);
}

/* Never `always_ff`, which would forbid the `initial` that fills the memory. */
void verilog_write_memory_port(Verilog *verilog, uint32_t index)
{
    HdlWriter *writer = &verilog->hdl;
    HdlLine *line = &writer->line;
    const GemMemory *memory = &writer->module->memories.items[index];
    if (memory->clock == GEM_NONE)
        return;
    HdlIndex address = hdl_index(writer, memory->write_address, memory->depth);
    verilog_start_paragraph(verilog);
    put_clock(writer, "always", memory->clock);
    hdl_begin(line, "");
    hdl_open(line, "if (");
    (address.is_guarded ? verilog_put_operand : verilog_put_condition)(writer,
                                                                       memory->write_enable);
    if (address.is_guarded) {
        hdl_break(line, " && ");
        verilog_put_guard(writer, address);
    }
    hdl_close(line, ")");
    hdl_break_body(line);
    hdl_put_label(writer, writer->memory_labels[index]);
    verilog_put_index(writer, address);
    hdl_put(line, " <= ");
    verilog_put_value(writer, memory->write_data, HDL_QUANTITY);
    hdl_line(line, ";");
    line->indent--;
}
