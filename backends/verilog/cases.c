/* Case statements. The fields of a record that one `case` of the source gives are each a case in
 * the netlist, and come together again here. */
#include "backends/verilog/verilog.h"

typedef struct Statement {
    HdlWriter *writer;
    HdlCase *const *cases;
    const GemNet *targets;
    uint32_t count;
    bool is_clocked;
    HdlSense senses[VERILOG_LARGEST_GROUP];
} Statement;

static void put_subject(HdlWriter *writer, const HdlCase *choice)
{
    hdl_open(&writer->line, choice->field_count > 1 ? "{" : "");
    for (uint32_t i = 0; i < choice->field_count; i++) {
        if (i)
            hdl_put_comma(&writer->line);
        verilog_put_value(writer, choice->fields[i], HDL_QUANTITY);
    }
    hdl_close(&writer->line, choice->field_count > 1 ? "}" : "");
}

static void put_field(HdlWriter *writer, const HdlCase *choice, GemNet field, HdlPattern pattern,
                      HdlSense sense)
{
    uint32_t width = writer->nodes[field].width;
    const uint64_t *value = pattern.wide ? pattern.wide : &pattern.value;
    bool has_words = pattern.wide || width <= 64;
    if (has_words &&
        verilog_put_names(writer, hdl_meaning(writer, field), value,
                          pattern.wide ? NULL : &pattern.care, width, choice->field_count > 1))
        return;
    if (writer->nodes[choice->head].op == GEM_SELECT)
        verilog_put_number(&writer->line, pattern.value, width);
    else if (choice->has_wildcards)
        verilog_put_wildcards(&writer->line, pattern.value, pattern.care, width);
    else
        verilog_put_constant(&writer->line, value, width, sense);
}

static void put_pattern(HdlWriter *writer, const HdlCase *choice, HdlPattern whole, HdlSense sense)
{
    uint32_t from = choice->width;
    hdl_put(&writer->line, choice->field_count > 1 ? "{" : "");
    for (uint32_t i = 0; i < choice->field_count; i++) {
        uint32_t width = writer->nodes[choice->fields[i]].width;
        from -= width;
        hdl_put(&writer->line, i ? ", " : "");
        put_field(writer, choice, choice->fields[i],
                  (HdlPattern){whole.value >> from & hdl_low_bits(width),
                               whole.care >> from & hdl_low_bits(width), whole.wide},
                  sense);
    }
    hdl_put(&writer->line, choice->field_count > 1 ? "}" : "");
}

/* A register that keeps its value needs no statement. */
static bool is_written(const Statement *statement, uint32_t index, uint32_t arm)
{
    return !statement->is_clocked ||
           hdl_arm_value(statement->cases[index], arm) != statement->targets[index];
}

static void write_assignment(const Statement *statement, uint32_t index, uint32_t arm)
{
    HdlWriter *writer = statement->writer;
    GemNet target = statement->targets[index], value = hdl_arm_value(statement->cases[index], arm);
    if (value != GEM_NONE && verilog_holds_case(writer, value)) {
        verilog_write_nested(writer, target, value);
        return;
    }
    hdl_put(&writer->line, HDL_COUNT_BYTES(writer->line.text) ? " " : "");
    hdl_put_signal(writer, target);
    hdl_put(&writer->line, statement->is_clocked ? " <= " : " = ");
    if (value == GEM_NONE)
        verilog_put_zeros(writer, writer->nodes[target].width);
    else
        verilog_put_meant(writer, value, statement->senses[index], hdl_meaning(writer, target));
    hdl_line(&writer->line, ";");
}

static void write_arm(const Statement *statement, uint32_t arm)
{
    HdlLine *line = &statement->writer->line;
    uint32_t count = 0;
    for (uint32_t i = 0; i < statement->count; i++)
        count += is_written(statement, i, arm);
    hdl_put(line, ":");
    if (count > 1)
        hdl_begin(line, " begin");
    else if (!count)
        hdl_line(line, " ;");
    for (uint32_t i = 0; i < statement->count; i++)
        if (is_written(statement, i, arm))
            write_assignment(statement, i, arm);
    if (count > 1)
        hdl_finish(line, "end");
}

void verilog_write_case(HdlWriter *writer, HdlCase *const *cases, const GemNet *targets,
                        uint32_t count, bool is_clocked)
{
    HdlLine *line = &writer->line;
    Statement statement = {writer, cases, targets, count, .is_clocked = is_clocked};
    for (uint32_t i = 0; i < count; i++)
        statement.senses[i] =
            hdl_column_sense(hdl_column_of(writer, cases[i]->head, cases[i]), HDL_QUANTITY);
    HdlArms arms = hdl_arms(cases, count);
    const HdlCase *longest = arms.longest;
    HdlSense sense = hdl_pattern_sense(longest);
    const VerilogWaiver waivers[] = {{"CASEOVERLAP", longest->has_overlap}, {0}};
    verilog_waive(line, waivers, "off");
    hdl_put(line, longest->has_wildcards ? "casez (" : "case (");
    put_subject(writer, longest);
    hdl_begin(line, ")");
    while (hdl_next_arm(&arms)) {
        for (const HdlPattern *pattern = arms.patterns; pattern < arms.patterns_end; pattern++) {
            if (pattern > arms.patterns)
                hdl_put_comma(line);
            put_pattern(writer, longest, *pattern, sense);
        }
        write_arm(&statement, arms.arm);
    }
    hdl_put(line, "default");
    write_arm(&statement, GEM_NONE);
    hdl_finish(line, "endcase");
    verilog_waive(line, waivers, "on");
}

/* Choices within a register's choices */

bool verilog_holds_case(const HdlWriter *writer, GemNet value)
{
    for (; !hdl_is_signal(writer, value); value = writer->nodes[value].c) {
        if (writer->flags[value] & HDL_CASE)
            return true;
        if (writer->nodes[value].op != GEM_MUX)
            return false;
        if (verilog_holds_case(writer, writer->nodes[value].b))
            return true;
    }
    return false;
}

static void write_branch(HdlWriter *writer, GemNet target, GemNet value)
{
    if (verilog_holds_case(writer, value)) {
        verilog_write_nested(writer, target, value);
        return;
    }
    hdl_break_body(&writer->line);
    hdl_put_signal(writer, target);
    hdl_put(&writer->line, " <= ");
    verilog_put_meant(writer, value, HDL_QUANTITY, hdl_meaning(writer, target));
    hdl_line(&writer->line, ";");
}

static void write_ifs(HdlWriter *writer, GemNet target, GemNet value)
{
    const char *opening = "if (";
    for (; hdl_is_plain_mux(writer, value); value = writer->nodes[value].c) {
        hdl_open(&writer->line, opening);
        verilog_put_condition(writer, writer->nodes[value].a);
        hdl_close(&writer->line, ")");
        write_branch(writer, target, writer->nodes[value].b);
        opening = "else if (";
    }
    if (value != target) {
        hdl_put(&writer->line, "else");
        write_branch(writer, target, value);
    }
}

/* An `if` goes between `begin` and `end`, so that it cannot take another's `else`. */
void verilog_write_nested(HdlWriter *writer, GemNet target, GemNet value)
{
    HdlLine *line = &writer->line;
    bool is_case = writer->flags[value] & HDL_CASE, has_heading = HDL_COUNT_BYTES(line->text);
    if (has_heading)
        hdl_begin(line, is_case ? "" : " begin");
    if (is_case) {
        HdlCase *choice = hdl_case_new(writer->context);
        (void)hdl_find_case(writer, value, choice);
        verilog_write_case(writer, &choice, &target, 1, true);
        hdl_case_free(choice);
    } else {
        write_ifs(writer, target, value);
    }
    line->indent -= has_heading;
    if (has_heading && !is_case)
        hdl_line(line, "end");
}

/* Blocks */

static bool comes_before(const HdlWriter *writer, GemNet value, GemNet limit)
{
    return value == GEM_NONE || value < limit || hdl_is_folded(writer, value, GEM_CONST) ||
           (hdl_is_folded(writer, value, GEM_SLICE) && writer->nodes[value].a < limit);
}

/* The block stands where its first signal would, so all that it reads must come before that. Nor
 * may it read what one of its signals leads to. */
static bool may_join(Verilog *verilog, GemNet net, uint32_t count)
{
    HdlCase *choice = verilog->cases[count];
    (void)hdl_find_case(&verilog->hdl, net, choice);
    GemNet head = verilog->cases[0]->head;
    bool joins = (net < verilog->feedback.first || head > verilog->feedback.last) &&
                 hdl_cases_agree(hdl_arms(verilog->cases, count).longest, choice);
    for (uint32_t arm = 0; joins && arm <= HDL_COUNT(HdlArm, choice->arms); arm++)
        joins = comes_before(&verilog->hdl, hdl_arm_value(choice, arm), head);
    return joins;
}

static uint32_t gather(Verilog *verilog, GemNet first, GemNet *targets)
{
    HdlWriter *writer = &verilog->hdl;
    uint32_t count = 0;
    (void)hdl_find_case(writer, first, verilog->cases[0]);
    for (GemNet net = first; net < writer->module->nodes.count && count < VERILOG_LARGEST_GROUP;
         net++) {
        if (!hdl_is_case_signal(writer, net))
            continue;
        if (count && !may_join(verilog, net, count))
            break;
        targets[count++] = net;
    }
    return count;
}

void verilog_write_case_block(Verilog *verilog, GemNet net)
{
    HdlWriter *writer = &verilog->hdl;
    GemNet targets[VERILOG_LARGEST_GROUP];
    uint32_t count = gather(verilog, net, targets);
    for (uint32_t i = 0; i < count; i++) {
        writer->flags[targets[i]] |= HDL_MARK;
        if (!(writer->flags[targets[i]] & HDL_OUTPUT) && !verilog->uses_logic)
            verilog_declare(verilog, targets[i]);
    }
    hdl_put(&writer->line, verilog->uses_always_comb ? "always_comb" : "always @*");
    hdl_end_at(writer, writer->flags[net] & HDL_OUTPUT ? hdl_named_at(writer, net) : 0);
    writer->line.indent++;
    verilog_write_case(writer, verilog->cases, targets, count, false);
    writer->line.indent--;
}
