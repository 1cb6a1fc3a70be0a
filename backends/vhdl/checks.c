/* Checks. An assertion is VHDL's own. VHDL-93 has nothing for an assumption or a cover, so those
 * are PSL in comments, and a simulator also takes an assumption for an assertion. */
#include "backends/vhdl/vhdl.h"

/* Synthesis would take an assumption or a print for an assertion, and cannot wait. */
static bool is_synthesised(const GemCheck *check)
{
    return check->kind == GEM_CHECK_ASSERT && check->clock != GEM_NONE;
}

static void put_watch(Vhdl *vhdl, const GemWatch *watch, const char *joint)
{
    HdlWriter *writer = &vhdl->hdl;
    HdlLine *line = &writer->line;
    bool is_bit = writer->nodes[watch->net].width == 1;
    GemText name = hdl_on_one_line(writer->context, writer->design->strings.items[watch->name]);
    hdl_break(line, " & ");
    vhdl_put_string(line, text_of(gem_format(writer->context, "%s%s%s", joint, name.bytes,
                                             name.length ? " = " : "")));
    hdl_put(line, " & ");
    hdl_put_text(line, vhdl->hex);
    hdl_open(line, is_bit ? "((0 => " : "(");
    vhdl_put_value(vhdl, watch->net, VHDL_VECTOR, VHDL_TYPED);
    hdl_close(line, is_bit ? "))" : ")");
}

static void put_report(Vhdl *vhdl, const GemCheck *check)
{
    HdlWriter *writer = &vhdl->hdl;
    const char *joint = ": ";
    hdl_open(&writer->line, "report ");
    vhdl_put_string(&writer->line,
                    hdl_on_one_line(writer->context, writer->design->strings.items[check->text]));
    for (uint32_t i = 0; i < check->watch_count; i++) {
        const GemWatch *watch = &writer->module->watches.items[check->first_watch + i];
        if (watch->net == GEM_NONE)
            continue;
        put_watch(vhdl, watch, joint);
        joint = ", ";
    }
    hdl_close(&writer->line, ";");
}

static void write_statement(Vhdl *vhdl, const GemCheck *check)
{
    HdlLine *line = &vhdl->hdl.line;
    if (check->enable != GEM_NONE) {
        hdl_put(line, "if ");
        vhdl_put_condition(vhdl, check->enable);
        hdl_begin(line, " then");
    }
    if (check->kind != GEM_CHECK_PRINT) {
        hdl_open(line, "assert ");
        vhdl_put_condition(vhdl, check->condition);
        hdl_close(line, "");
        hdl_break(line, " ");
    }
    put_report(vhdl, check);
    hdl_end_at(&vhdl->hdl, check->position);
    if (check->enable != GEM_NONE)
        hdl_finish(line, "end if;");
}

static void write_clocked(Vhdl *vhdl, const GemCheck *check)
{
    HdlEdge edge = HDL_NO_EDGE;
    vhdl_put_sensitive(vhdl, hdl_origin(&vhdl->hdl, check->clock));
    hdl_line(&vhdl->hdl.line, ")");
    hdl_begin(&vhdl->hdl.line, "begin");
    vhdl_enter_edge(vhdl, &edge, hdl_edge(check->clock, check->flags));
    write_statement(vhdl, check);
    vhdl_enter_edge(vhdl, &edge, HDL_NO_EDGE);
}

static void put_awaited(HdlWriter *writer, GemNet net)
{
    if (net == GEM_NONE)
        return;
    hdl_put(&writer->line, ", ");
    vhdl_put_range(writer, hdl_range(writer, net, 0, 1));
}

/* It looks only once the logic has settled, and so not at the signals' first values. */
static void write_unclocked(Vhdl *vhdl, const GemCheck *check)
{
    HdlWriter *writer = &vhdl->hdl;
    hdl_line(&writer->line, "postponed process");
    hdl_begin(&writer->line, "begin");
    hdl_put(&writer->line, "wait on ");
    hdl_put_text(&writer->line, vhdl->started);
    put_awaited(writer, check->enable);
    put_awaited(writer, check->condition);
    hdl_line(&writer->line, ";");
    write_statement(vhdl, check);
}

static void write_process(Vhdl *vhdl, const GemCheck *check)
{
    HdlLine *line = &vhdl->hdl.line;
    if (!is_synthesised(check))
        hdl_line(line, "-- pragma translate_off");
    (check->clock == GEM_NONE ? write_unclocked : write_clocked)(vhdl, check);
    hdl_finish(line, "end process;");
    if (!is_synthesised(check))
        hdl_line(line, "-- pragma translate_on");
}

static void put_bit_is_set(HdlWriter *writer, GemNet net)
{
    vhdl_put_range(writer, hdl_range(writer, net, 0, 1));
    hdl_put(&writer->line, " = '1'");
}

static void write_property(Vhdl *vhdl, const GemCheck *check)
{
    HdlWriter *writer = &vhdl->hdl;
    HdlLine *line = &writer->line;
    bool is_cover = check->kind == GEM_CHECK_COVER;
    if (is_cover)
        hdl_line_format(
            line, "-- Cover \"%s\"",
            hdl_plain_text(writer->context, writer->design->strings.items[check->text]));
    hdl_put(line, is_cover ? "-- psl cover {" : "-- psl assume (always (");
    if (check->enable != GEM_NONE) {
        put_bit_is_set(writer, check->enable);
        hdl_put(line, is_cover ? " and " : " -> ");
    }
    put_bit_is_set(writer, check->condition);
    hdl_put(line, is_cover ? "} @ " : ")) @ ");
    vhdl_put_edge(vhdl, hdl_edge(check->clock, check->flags));
    hdl_line(line, ";");
}

void vhdl_declare_for_checks(Vhdl *vhdl)
{
    HdlWriter *writer = &vhdl->hdl;
    GemNames *scope = writer->unit->scope;
    vhdl->started = (GemText){0};
    if (writer->module->watches.count)
        vhdl->hex = vhdl_declare_function(&writer->line, scope, &vhdl_hex_function);
    for (uint32_t i = 0; i < writer->module->checks.count && !vhdl->started.bytes; i++) {
        if (writer->module->checks.items[i].clock == GEM_NONE) {
            vhdl->started = scope->claim(scope, "started");
            hdl_line_format(&writer->line, "signal %s : std_logic := '0';", vhdl->started.bytes);
        }
    }
}

void vhdl_write_checks(Vhdl *vhdl)
{
    const GemModule *module = vhdl->hdl.module;
    if (vhdl->started.bytes)
        hdl_line_format(&vhdl->hdl.line, "%s <= '1';", vhdl->started.bytes);
    for (uint32_t i = 0; i < module->checks.count; i++) {
        const GemCheck *check = &module->checks.items[i];
        bool is_property = check->kind == GEM_CHECK_ASSUME || check->kind == GEM_CHECK_COVER;
        hdl_start_paragraph(&vhdl->hdl);
        if (is_property && check->clock != GEM_NONE)
            write_property(vhdl, check);
        if (check->kind != GEM_CHECK_COVER)
            write_process(vhdl, check);
    }
}
