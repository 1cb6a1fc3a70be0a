/* Registers. Each has a block of its own, but for the fields of one record, which share one as far
 * as their logic has one shape. */
#include "backends/verilog/verilog.h"

typedef struct Block {
    Verilog *verilog;
    const GemRegister *first;
    uint32_t count;
    bool is_first_branch;
    HdlSense sense;
} Block;

static void put_edge(HdlWriter *writer, HdlEdge edge)
{
    hdl_put(&writer->line, edge.is_low ? "negedge " : "posedge ");
    verilog_put_value(writer, edge.net, HDL_QUANTITY);
}

void verilog_put_event(HdlWriter *writer, const char *keyword, HdlEdge clock, HdlEdge reset)
{
    hdl_put(&writer->line, keyword);
    hdl_put(&writer->line, " @(");
    put_edge(writer, clock);
    if (reset.net != GEM_NONE) {
        hdl_put(&writer->line, " or ");
        put_edge(writer, reset);
    }
    hdl_put(&writer->line, ")");
}

static void put_first_value(HdlWriter *writer, const GemRegister *state, bool may_have_names)
{
    const uint64_t *words = hdl_words(writer, state->initial);
    uint32_t width = writer->nodes[state->output].width;
    if (!may_have_names ||
        !verilog_put_names(writer, hdl_meaning(writer, state->output), words, NULL, width, false))
        verilog_put_constant(&writer->line, words, width, HDL_QUANTITY);
}

/* A SystemVerilog simulator gives declarations their values before any process starts, so an
 * `always @*` would sleep through them. Its module uses `initial` statements instead. */
void verilog_put_initial(Verilog *verilog, GemNet net)
{
    HdlWriter *writer = &verilog->hdl;
    if (writer->nodes[net].op != GEM_REGISTER || verilog->has_always_star)
        return;
    hdl_put(&writer->line, " = ");
    put_first_value(writer, &writer->module->registers.items[writer->nodes[net].a],
                    !(writer->flags[net] & HDL_OUTPUT));
}

/* Branches */

static void open_branch(Block *block)
{
    hdl_open(&block->verilog->hdl.line, block->is_first_branch ? "if (" : "else if (");
    block->is_first_branch = false;
}

static void put_if(Block *block, GemNet condition)
{
    open_branch(block);
    verilog_put_condition(&block->verilog->hdl, condition);
    hdl_close(&block->verilog->hdl.line, ")");
}

static bool is_case(const HdlWriter *writer, GemNet net)
{
    return (writer->flags[net] & (HDL_CASE | HDL_SIGNAL)) == HDL_CASE;
}

static void write_cases(const Block *block, const GemNet *values)
{
    HdlLine *line = &block->verilog->hdl.line;
    bool is_conditional = HDL_COUNT_BYTES(line->text);
    GemNet targets[VERILOG_LARGEST_GROUP];
    for (uint32_t i = 0; i < block->count; i++) {
        targets[i] = block->first[i].output;
        (void)hdl_find_case(&block->verilog->hdl, values[i], block->verilog->cases[i]);
    }
    if (is_conditional)
        hdl_begin(line, "");
    verilog_write_case(&block->verilog->hdl, block->verilog->cases, targets, block->count, true);
    line->indent -= is_conditional;
}

/* Ends a line that may have a condition on it. With no `values`, they are the first values. */
static void write_update(const Block *block, const GemNet *values)
{
    HdlWriter *writer = &block->verilog->hdl;
    HdlLine *line = &writer->line;
    bool is_conditional = HDL_COUNT_BYTES(line->text);
    if (values && is_case(writer, values[0])) {
        write_cases(block, values);
        return;
    }
    if (values && verilog_holds_case(writer, values[0])) {
        verilog_write_nested(writer, block->first->output, values[0]);
        return;
    }
    if (block->count > 1)
        hdl_begin(line, is_conditional ? " begin" : "begin");
    else if (is_conditional)
        hdl_break_body(line);
    for (uint32_t i = 0; i < block->count; i++) {
        GemNet target = block->first[i].output;
        hdl_put_signal(writer, target);
        hdl_put(line, " <= ");
        if (values)
            verilog_put_meant(writer, values[i], block->sense, hdl_meaning(writer, target));
        else
            put_first_value(writer, block->first + i, true);
        hdl_line(line, ";");
    }
    if (block->count > 1)
        hdl_finish(line, "end");
}

static void write_reset(Block *block)
{
    HdlWriter *writer = &block->verilog->hdl;
    HdlEdge at_once = hdl_async_reset(writer, block->first);
    if (at_once.net != GEM_NONE) {
        open_branch(block);
        hdl_put(&writer->line, at_once.is_low ? "!" : "");
        verilog_put_value(writer, at_once.net, HDL_QUANTITY);
        hdl_close(&writer->line, ")");
    } else {
        put_if(block, block->first->reset);
    }
    write_update(block, NULL);
}

static void write_branches(Block *block)
{
    HdlWriter *writer = &block->verilog->hdl;
    const GemRegister *state = block->first;
    GemNet values[VERILOG_LARGEST_GROUP] = {state->next};
    for (uint32_t i = 1; i < block->count; i++)
        values[i] = state[i].next;
    if (state->reset != GEM_NONE)
        write_reset(block);
    if (state->enable != GEM_NONE) {
        for (HdlUpdate update = hdl_updates(state); hdl_next_update(writer, &update);) {
            values[0] = update.value;
            put_if(block, update.condition);
            write_update(block, values);
        }
        return;
    }
    if (block->count == 1 && hdl_is_plain_mux(writer, state->next))
        block->sense = hdl_column_sense(hdl_column_of(writer, state->next, NULL), HDL_QUANTITY);
    for (; block->count == 1 && hdl_is_plain_mux(writer, *values);
         *values = writer->nodes[*values].c) {
        put_if(block, writer->nodes[*values].a);
        write_update(block, &writer->nodes[*values].b);
    }
    hdl_put(&writer->line, block->is_first_branch ? "" : "else");
    write_update(block, values);
}

/* Blocks */

static bool is_delay(const HdlWriter *writer, const GemRegister *state)
{
    return state->reset == GEM_NONE && state->enable == GEM_NONE && !is_case(writer, state->next) &&
           !hdl_is_plain_mux(writer, state->next);
}

static bool has_one_update(const HdlWriter *writer, const GemRegister *state)
{
    HdlUpdate update = hdl_updates(state);
    return hdl_next_update(writer, &update) && update.next == GEM_NONE &&
           !hdl_is_plain_mux(writer, state->next);
}

static bool is_like(const HdlWriter *writer, const GemRegister *first, const GemRegister *other)
{
    const GemModule *module = writer->module;
    return first->clock == other->clock && first->reset == other->reset &&
           first->enable == other->enable &&
           gem_register_flags(module, first) == gem_register_flags(module, other) &&
           module->positions[first->output] &&
           module->positions[first->output] == module->positions[other->output] &&
           is_case(writer, first->next) == is_case(writer, other->next) &&
           has_one_update(writer, other);
}

static uint32_t count_block(Verilog *verilog, const GemRegister *first, const GemRegister *end)
{
    HdlWriter *writer = &verilog->hdl;
    uint32_t count = 0;
    for (; first + count < end && count < VERILOG_LARGEST_GROUP; count++) {
        if (is_delay(writer, first) || !is_like(writer, first, first + count))
            break;
        if (!is_case(writer, first->next))
            continue;
        (void)hdl_find_case(writer, first[count].next, verilog->cases[count]);
        if (count &&
            !hdl_cases_agree(hdl_arms(verilog->cases, count).longest, verilog->cases[count]))
            break;
    }
    return count ? count : 1;
}

static void write_block(Block *block)
{
    Verilog *verilog = block->verilog;
    HdlWriter *writer = &verilog->hdl;
    const GemRegister *state = block->first;
    for (uint32_t i = 0; verilog->has_always_star && i < block->count; i++) {
        hdl_put(&writer->line, "initial ");
        hdl_put_signal(writer, state[i].output);
        hdl_put(&writer->line, " = ");
        put_first_value(writer, state + i, true);
        hdl_line(&writer->line, ";");
    }
    verilog_put_event(writer,
                      verilog->uses_always_ff && !verilog->has_always_star ? "always_ff" : "always",
                      hdl_register_edge(writer, state), hdl_async_reset(writer, state));
    if (is_delay(writer, state)) {
        write_update(block, &state->next);
    } else {
        hdl_begin(&writer->line, "");
        write_branches(block);
        writer->line.indent--;
    }
}

void verilog_write_registers(Verilog *verilog)
{
    HdlWriter *writer = &verilog->hdl;
    const GemRegister *first = writer->module->registers.items;
    for (uint32_t i = 0, count = writer->module->registers.count; i < count;) {
        Block block = {verilog, first + i, count_block(verilog, first + i, first + count), true,
                       HDL_QUANTITY};
        if (!i || !is_delay(writer, first + i) || !is_delay(writer, first + i - 1))
            hdl_start_paragraph(writer);
        write_block(&block);
        i += block.count;
    }
}
