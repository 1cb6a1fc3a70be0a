/* A self-checking bench. Each testcase has its own instance, so that it starts from power-on, and
 * a task that runs one cycle; a cycle is then one line. Only a test's first mismatch is shown. */
#include "backends/hdl/bench.h"

#include "backends/verilog/verilog.h"

static void declare(HdlLine *line, const char *kind, const HdlProbe *probe, const char *name,
                    const char *ending)
{
    if (!name)
        return;
    hdl_put(line, kind);
    verilog_put_width(line, probe->port->width);
    hdl_put(line, name);
    hdl_line(line, ending);
}

/* A pin has its level only weakly. A clock that went from x to 0 would seem to fall. */
static void declare_port(HdlLine *line, const HdlProbe *probe)
{
    bool is_direct = probe->level == probe->signal;
    if (!probe->is_output)
        declare(line, "reg ", probe, probe->level,
                gem_role_has_value(probe->port->role) ? ";" : " = 1'b0;");
    if (probe->is_output || !is_direct)
        declare(line, "wire ", probe, probe->signal, ";");
    if (!is_direct)
        hdl_line_format(
            line, probe->is_pin ? "assign (weak0, weak1) %s = %s;" : "assign %s = %s === 1'b1;",
            probe->signal, probe->level);
}

static void write_instance(HdlLine *line, const HdlTest *test)
{
    for (const HdlProbe *probe = test->probes; probe < test->probes_end; probe++)
        declare_port(line, probe);
    gem_put_format(&line->text, "%s %s (", test->unit->name.bytes, test->instance);
    for (uint32_t i = 0; test->probes + i < test->probes_end; i++) {
        verilog_open_connection(line, i, test->unit->inputs[i]);
        hdl_put(line, test->probes[i].signal);
        hdl_close(line, ")");
    }
    hdl_break_to_close(line);
    hdl_line(line, ");");
}

static void write_check(HdlLine *line, const HdlTest *test, const HdlProbe *probe)
{
    const char *actual = probe->signal, *expected = probe->value_name, *floor = probe->floor_name;
    if (floor) {
        gem_put_format(&line->text, "if (!failed && 1'b0 !== |(((%s ^ %s) & %s)", actual, expected,
                       probe->exact_name);
        hdl_break(line, " | ");
        gem_put_format(&line->text, "(((%s & %s)", actual, floor);
        hdl_break(line, " - ");
        gem_put_format(&line->text, "(%s & %s))", expected, floor);
        hdl_break(line, " & ");
        gem_put_format(&line->text, "~%s)))", floor);
    } else if (probe->is_masked) {
        gem_put_format(&line->text, "if (!failed && 1'b0 !== |((%s ^ %s) & %s))", actual, expected,
                       probe->exact_name);
    } else {
        gem_put_format(&line->text, "if (!failed && %s !== %s)", actual, expected);
    }
    hdl_begin(line, " begin");
    hdl_put(line, "$display(\"FAIL %s: cycle %0d: %s: expected 0x%h, actual 0x%h\",");
    hdl_break(line, " ");
    verilog_put_string(line, test->printed);
    hdl_put_comma(line);
    hdl_line_format(line, "cycle, \"%s\", %s, %s);", probe->shown, expected, actual);
    hdl_line(line, "failed = 1'b1;");
    hdl_finish(line, "end");
}

static void write_input(HdlLine *line, const HdlProbe *probe)
{
    hdl_line_format(line, "%s = %s;", probe->level, probe->value_name);
}

static void put_argument(HdlLine *line, const HdlProbe *probe, const uint64_t *words)
{
    verilog_put_constant(line, words, probe->port->width, HDL_ENTRY);
}

static const HdlBenchSyntax syntax = {" = ",       "1'b0",      "1'b1",      "#1;",
                                      write_input, write_check, put_argument};

static void write_task(HdlLine *line, const HdlTest *test)
{
    hdl_line_format(line, "task %s;", test->step);
    line->indent++;
    for (const HdlProbe *probe = test->probes; probe < test->probes_end; probe++) {
        declare(line, "input ", probe, probe->value_name, ";");
        declare(line, "input ", probe, probe->exact_name, ";");
        declare(line, "input ", probe, probe->floor_name, ";");
    }
    hdl_begin(line, "begin");
    hdl_write_step(line, test, &syntax);
    hdl_line(line, "cycle = cycle + 1;");
    hdl_finish(line, "end");
    hdl_finish(line, "endtask");
}

static void write_run(HdlLine *line, const HdlBench *bench, const HdlTest *test)
{
    hdl_line(line, "cycle = 0;");
    hdl_line(line, "failed = 1'b0;");
    hdl_write_cycles(bench, test, &syntax);
    hdl_line(line, "if (failed) failures = failures + 1;");
    hdl_put(line, "else $display(\"PASS %s\", ");
    verilog_put_string(line, test->printed);
    hdl_line(line, ");");
    hdl_end(line);
}

/* Verilog-2005 cannot set the exit status. Icarus has a task for it, and others fail on `$stop`. */
static void write_exit(HdlLine *line)
{
    hdl_line(line, "`ifdef __ICARUS__");
    hdl_line(line, "if (failures != 0) $finish_and_return(1);");
    hdl_line(line, "`else");
    hdl_line(line, "if (failures != 0) $stop;");
    hdl_line(line, "`endif");
    hdl_line(line, "else $finish(0);");
}

void verilog_write_bench(Verilog *verilog, bool has_falling_edges)
{
    HdlLine *line = &verilog->hdl.line;
    HdlBench bench = hdl_bench_new(&verilog->hdl, has_falling_edges);
    hdl_end(line);
    hdl_line_format(line, "module %s;", bench.name.bytes);
    line->indent++;
    hdl_line(line, "integer cycle;");
    hdl_line(line, "integer failures;");
    hdl_line(line, "reg failed;");
    for (const HdlTest *test = bench.tests; test < bench.tests + bench.count; test++) {
        hdl_end(line);
        hdl_line_format(line, "// Testcase \"%s\"", test->title);
        write_instance(line, test);
        hdl_end(line);
        write_task(line, test);
    }
    hdl_end(line);
    hdl_begin(line, "initial begin");
    hdl_line(line, "failures = 0;");
    hdl_line(line, "#1;");
    hdl_end(line);
    for (uint32_t i = 0; i < bench.count; i++)
        write_run(line, &bench, &bench.tests[i]);
    hdl_line_format(line, "$display(\"%%0d passed, %%0d failed\", %u - failures, failures);",
                    bench.count);
    write_exit(line);
    hdl_finish(line, "end");
    hdl_finish(line, "endmodule");
}
