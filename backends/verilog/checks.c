/* Checks, as SystemVerilog's immediate assertions. They are written twice, since Yosys reads no
 * message after one and Icarus no label before one. */
#include "backends/verilog/verilog.h"

enum { LONGEST_LABEL = 60 };

static const char *const keywords[] = {"assert", "assume", "cover"};

static void put_enable(HdlWriter *writer, const GemCheck *check)
{
    hdl_open(&writer->line, " if (");
    verilog_put_condition(writer, check->enable);
    hdl_close(&writer->line, ")");
}

/* With no `heading`, it is on the check's clock. */
static void put_heading(HdlWriter *writer, const GemCheck *check, const char *heading)
{
    if (!heading)
        verilog_put_event(writer, "always", hdl_edge(check->clock, check->flags), HDL_NO_EDGE);
    else
        hdl_put(&writer->line, heading);
    if (check->enable != GEM_NONE)
        put_enable(writer, check);
    hdl_break_body(&writer->line);
}

static void put_check(HdlWriter *writer, const GemCheck *check, const char *before,
                      const char *after)
{
    hdl_put(&writer->line, keywords[check->kind]);
    hdl_open(&writer->line, before);
    verilog_put_condition(writer, check->condition);
    hdl_close(&writer->line, after);
}

/* Yosys looks at a clocked assertion a cycle late, so a design with one clock does without it. */
static void write_for_yosys(Verilog *verilog, const GemCheck *check)
{
    HdlWriter *writer = &verilog->hdl;
    const char *text = gem_string(writer->design, check->text);
    GemText label = writer->unit->scope->claim(
        writer->unit->scope,
        gem_format(writer->context, "%s_%.*s", keywords[check->kind], LONGEST_LABEL, text));
    put_heading(writer, check,
                check->clock == GEM_NONE || verilog->has_one_clock ? "always @*" : NULL);
    hdl_put_text(&writer->line, label);
    hdl_put(&writer->line, ": ");
    put_check(writer, check, " (", ")");
    hdl_put(&writer->line, ";");
    hdl_end_at(writer, check->position);
}

/* The user's text is an argument, so that nothing in it is taken for a format. */
static void put_message(HdlWriter *writer, const GemCheck *check)
{
    HdlLine *line = &writer->line;
    hdl_put(line, "\"%s");
    const char *joint = ": ";
    for (uint32_t i = 0; i < check->watch_count; i++) {
        const GemWatch *watch = &writer->module->watches.items[check->first_watch + i];
        if (watch->net == GEM_NONE)
            continue;
        hdl_put(line, joint);
        for (const char *at =
                 hdl_plain_text(writer->context, writer->design->strings.items[watch->name]);
             *at; at++)
            gem_put_format(&line->text, *at == '%' ? "%%%%" : "%c", *at);
        hdl_put(line, watch->name ? " = 0x%h" : "0x%h");
        joint = ", ";
    }
    hdl_put(line, "\",");
    hdl_break(line, " ");
    verilog_put_string(
        line, hdl_on_one_line(writer->context, writer->design->strings.items[check->text]));
    for (uint32_t i = 0; i < check->watch_count; i++) {
        GemNet net = writer->module->watches.items[check->first_watch + i].net;
        if (net == GEM_NONE)
            continue;
        hdl_put_comma(line);
        verilog_put_value(writer, net, HDL_QUANTITY);
    }
}

/* How a check is said, before and after its condition. */
typedef struct Form {
    const char *heading, *before, *after;
} Form;

static void write_statement(HdlWriter *writer, const GemCheck *check, Form form)
{
    HdlLine *line = &writer->line;
    put_heading(writer, check, form.heading);
    if (check->kind != GEM_CHECK_PRINT)
        put_check(writer, check, form.before, form.after);
    if (check->kind != GEM_CHECK_COVER) {
        if (check->kind != GEM_CHECK_PRINT)
            hdl_break(line, " else ");
        hdl_open(line, check->kind == GEM_CHECK_PRINT ? "$display(" : "$error(");
        put_message(writer, check);
        hdl_close(line, ")");
    }
    hdl_put(line, ";");
    hdl_end_at(writer, check->position);
}

static void write_directive(HdlLine *line, const char *directive)
{
    line->indent--;
    hdl_begin(line, directive);
}

/* A check with no clock must wait until the logic has settled. Icarus has no `final` for that, and
 * would also fail on the unknown values of time 0. */
static void write_for_others(HdlWriter *writer, const GemCheck *check)
{
    if (check->clock != GEM_NONE) {
        write_statement(writer, check, (Form){NULL, " (", ")"});
        return;
    }
    write_directive(&writer->line, "`ifdef __ICARUS__");
    write_statement(writer, check, (Form){"always @* #0", " ((", ") !== 1'b0)"});
    write_directive(&writer->line, "`else");
    write_statement(writer, check, (Form){"always_comb", " final (", ")"});
    write_directive(&writer->line, "`endif");
}

void verilog_write_checks(Verilog *verilog)
{
    HdlWriter *writer = &verilog->hdl;
    const GemModule *module = writer->module;
    if (!module->checks.count)
        return;
    hdl_start_paragraph(writer);
    write_directive(&writer->line, "`ifdef YOSYS");
    for (uint32_t i = 0; i < module->checks.count; i++)
        if (module->checks.items[i].kind != GEM_CHECK_PRINT)
            write_for_yosys(verilog, &module->checks.items[i]);
    write_directive(&writer->line, "`else");
    for (uint32_t i = 0; i < module->checks.count; i++)
        write_for_others(writer, &module->checks.items[i]);
    write_directive(&writer->line, "`endif");
}
