/* A self-checking bench. Each testcase has its own instance, so that it starts from power-on, and
 * a procedure that runs one cycle; a cycle is then one line. Only a test's first mismatch is shown.
 */
#include "backends/hdl/bench.h"

#include "backends/vhdl/vhdl.h"

static const char *const helpers[] = {
    "variable cycle : natural;",
    "variable failures : natural := 0;",
    "variable failed : boolean;",
    "",
    "procedure say(message : string) is",
    "begin",
    "    std.textio.write(std.textio.output, message & LF);",
    "end procedure;",
    "",
    "procedure fail(title, name : string; expected, actual : std_logic_vector) is",
    "begin",
    "    if not failed then",
    "        say(\"FAIL \" & title & \": cycle \" & integer'image(cycle) & \": \" & name",
    "            & \": expected \" & hex(expected) & \", actual \" & hex(actual));",
    "        failures := failures + 1;",
    "    end if;",
    "    failed := true;",
    "end procedure;",
    NULL};

static const char *const union_helper[] = {
    "",
    "-- Bits outside both masks are padding. Each run of bits in `floor` may also be higher.",
    "function agree(expected, actual, exact, floor : std_logic_vector) return boolean is",
    "    constant zeros : std_logic_vector(exact'range) := (others => '0');",
    "    variable excess : unsigned(floor'range);",
    "begin",
    "    excess := unsigned(actual and floor) - unsigned(expected and floor);",
    "    return ((actual xor expected) and exact) = zeros",
    "        and (std_logic_vector(excess) and not floor) = zeros;",
    "end function;",
    NULL};

static const char *const pin_helper[] = {
    "",
    "function weakly(bits : std_logic_vector) return std_logic_vector is",
    "    variable result : std_logic_vector(bits'range) := (others => 'L');",
    "begin",
    "    for i in bits'range loop",
    "        if bits(i) = '1' then",
    "            result(i) := 'H';",
    "        end if;",
    "    end loop;",
    "    return result;",
    "end function;",
    NULL};

static void write_lines(HdlLine *line, const char *const *lines)
{
    for (; *lines; lines++)
        hdl_line(line, *lines);
}

static const HdlProbe *end_of(const HdlTest *test)
{
    return test->probes + test->probe_count;
}

static void put_argument(HdlLine *line, const HdlProbe *probe, const uint64_t *words)
{
    if (probe->port->width == 1)
        hdl_put(line, *words ? "\"1\"" : "\"0\"");
    else
        vhdl_put_constant(line, words, probe->port->width, VHDL_VECTOR, VHDL_TYPED);
}

/* Even a single bit has a vector, so that every value compares and prints alike. A test waits for
 * its turn with its first inputs, since zeros might break a check that has no clock. */
static void declare_signals(HdlLine *line, const HdlBench *bench, const HdlTest *test)
{
    if (test->testcase->cycles)
        hdl_load_row(bench, test, 0);
    for (const HdlProbe *probe = test->probes; probe < end_of(test); probe++) {
        gem_put_format(&line->text, "signal %s : ", probe->signal);
        vhdl_put_type(line, probe->port->width, true, VHDL_VECTOR);
        hdl_break(line, " := ");
        if (probe->is_output || probe->port->role != GEM_PORT_DATA)
            hdl_put(line, probe->is_pin ? "(others => 'L')" : "(others => '0')");
        else
            put_argument(line, probe, probe->value);
        hdl_line(line, ";");
    }
}

static void write_instance(HdlLine *line, const HdlTest *test)
{
    hdl_line_format(line, "-- Testcase \"%s\"", test->title);
    gem_put_format(&line->text, "%s : entity work.%s%s", test->instance, test->unit->name.bytes,
                   test->probe_count ? " port map (" : "");
    for (uint32_t i = 0; i < test->probe_count; i++) {
        vhdl_open_association(line, i, test->unit->inputs[i], false);
        hdl_put(line, test->probes[i].signal);
        hdl_close(line, test->probes[i].port->layout ? "" : "(0)");
    }
    hdl_break_to_close(line);
    hdl_line(line, test->probe_count ? ");" : ";");
    hdl_end(line);
}

static void put_parameter(HdlLine *line, const HdlProbe *probe, const char *name, uint32_t *count)
{
    if (!name)
        return;
    hdl_put(line, *count ? ";" : "(");
    ((*count)++ ? hdl_break_arm : hdl_break_to_open)(line);
    gem_put_format(&line->text, "%s : ", name);
    vhdl_put_type(line, probe->port->width, true, VHDL_VECTOR);
}

static void write_procedure_heading(HdlLine *line, const HdlTest *test)
{
    uint32_t count = 0;
    hdl_end(line);
    gem_put_format(&line->text, "procedure %s", test->step);
    for (const HdlProbe *probe = test->probes; probe < end_of(test); probe++) {
        put_parameter(line, probe, probe->value_name, &count);
        put_parameter(line, probe, probe->exact_name, &count);
        put_parameter(line, probe, probe->floor_name, &count);
    }
    hdl_break_to_close(line);
    hdl_line(line, count ? ") is" : " is");
}

static void write_check(HdlLine *line, const HdlTest *test, const HdlProbe *probe)
{
    if (probe->floor_name)
        hdl_line_format(line, "if not agree(%s, %s, %s, %s) then", probe->value_name, probe->signal,
                        probe->exact_name, probe->floor_name);
    else if (probe->is_masked)
        hdl_line_format(line, "if (%s and %s) /= (%s and %s) then", probe->signal,
                        probe->exact_name, probe->value_name, probe->exact_name);
    else
        hdl_line_format(line, "if %s /= %s then", probe->signal, probe->value_name);
    line->indent++;
    hdl_put(line, "fail(");
    vhdl_put_string(line, test->printed);
    hdl_put(line, ",");
    hdl_break(line, " ");
    hdl_line_format(line, "\"%s\", %s, %s);", probe->shown, probe->value_name, probe->signal);
    hdl_finish(line, "end if;");
}

static void write_edges(HdlLine *line, const HdlTest *test, bool is_rising)
{
    bool has_clock = false;
    for (const HdlProbe *probe = test->probes; probe < end_of(test); probe++) {
        if (!probe->is_clock)
            continue;
        has_clock = true;
        hdl_line_format(line, "%s <= %s;", probe->signal,
                        !is_rising          ? "\"0\""
                        : probe->value_name ? probe->value_name
                                            : "\"1\"");
    }
    if (has_clock)
        hdl_line(line, "wait for 1 ns;");
}

static void write_procedure(HdlLine *line, const HdlTest *test)
{
    write_procedure_heading(line, test);
    hdl_begin(line, "begin");
    for (const HdlProbe *probe = test->probes; probe < end_of(test); probe++)
        if (!probe->is_output && !probe->is_clock && probe->value_name)
            hdl_line_format(line, probe->is_pin ? "%s <= weakly(%s);" : "%s <= %s;", probe->signal,
                            probe->value_name);
    hdl_line(line, "wait for 1 ns;");
    for (const HdlProbe *probe = test->probes; probe < end_of(test); probe++)
        if (probe->is_output)
            write_check(line, test, probe);
    write_edges(line, test, true);
    write_edges(line, test, false);
    hdl_line(line, "cycle := cycle + 1;");
    hdl_finish(line, "end procedure;");
}

static void write_run(HdlLine *line, const HdlBench *bench, const HdlTest *test)
{
    hdl_line(line, "cycle := 0;");
    hdl_line(line, "failed := false;");
    for (uint32_t cycle = 0; cycle < test->testcase->cycles; cycle++)
        hdl_write_cycle(bench, test, cycle, put_argument);
    hdl_begin(line, "if not failed then");
    hdl_put(line, "say(\"PASS \" & ");
    vhdl_put_string(line, test->printed);
    hdl_line(line, ");");
    hdl_finish(line, "end if;");
    hdl_end(line);
}

static void write_process(HdlLine *line, const HdlBench *bench)
{
    hdl_begin(line, "process");
    (void)vhdl_declare_function(line, NULL, &vhdl_hex_function);
    write_lines(line, helpers);
    if (bench->has_pins)
        write_lines(line, pin_helper);
    if (bench->has_masks)
        write_lines(line, union_helper);
    for (uint32_t i = 0; i < bench->count; i++)
        write_procedure(line, &bench->tests[i]);
    vhdl_write_begin(line);
    for (uint32_t i = 0; i < bench->count; i++)
        write_run(line, bench, &bench->tests[i]);
    hdl_line_format(line,
                    "say(integer'image(%u - failures) & \" passed, \" & integer'image(failures) & "
                    "\" failed\");",
                    bench->count);
    hdl_line(line, "assert failures = 0 report \"a testcase failed\" severity failure;");
    hdl_line(line, "wait;");
    hdl_finish(line, "end process;");
}

void vhdl_write_bench(Vhdl *vhdl)
{
    HdlLine *line = &vhdl->hdl.line;
    HdlBench bench = hdl_bench_new(&vhdl->hdl, false);
    vhdl_write_libraries(line);
    hdl_end(line);
    hdl_line_format(line, "entity %s is", bench.name.bytes);
    hdl_line(line, "end entity;");
    hdl_end(line);
    hdl_line_format(line, "architecture bench of %s is", bench.name.bytes);
    line->indent++;
    for (uint32_t i = 0; i < bench.count; i++)
        declare_signals(line, &bench, &bench.tests[i]);
    vhdl_write_begin(line);
    for (uint32_t i = 0; i < bench.count; i++)
        write_instance(line, &bench.tests[i]);
    write_process(line, &bench);
    hdl_finish(line, "end architecture;");
}
