/* A self-checking bench. Each testcase has its own instance, so that it starts from power-on, and
 * a procedure that runs one cycle; a cycle is then one line. Only a test's first mismatch is shown.
 */
#include "backends/hdl/bench.h"

#include "backends/vhdl/vhdl.h"

static const char helpers[] =
    "variable cycle : natural;\n"
    "variable failures : natural := 0;\n"
    "variable failed : boolean;\n"
    "\n"
    "procedure say(message : string) is\n"
    "begin\n"
    "    std.textio.write(std.textio.output, message & LF);\n"
    "end procedure;\n"
    "\n"
    "procedure fail(title, name : string; expected, actual : std_logic_vector) is\n"
    "begin\n"
    "    if not failed then\n"
    "        say(\"FAIL \" & title & \": cycle \" & integer'image(cycle) & \": \" & name\n"
    "            & \": expected \" & hex(expected) & \", actual \" & hex(actual));\n"
    "        failures := failures + 1;\n"
    "    end if;\n"
    "    failed := true;\n"
    "end procedure;\n";

static const char union_helper[] =
    "\n"
    "-- Bits outside both masks are padding. Each run of bits in `floor` may also be higher.\n"
    "function agree(expected, actual, exact, floor : std_logic_vector) return boolean is\n"
    "    constant zeros : std_logic_vector(exact'range) := (others => '0');\n"
    "    variable excess : unsigned(floor'range);\n"
    "begin\n"
    "    excess := unsigned(actual and floor) - unsigned(expected and floor);\n"
    "    return ((actual xor expected) and exact) = zeros\n"
    "        and (std_logic_vector(excess) and not floor) = zeros;\n"
    "end function;\n";

static const char pin_helper[] =
    "\n"
    "function weakly(bits : std_logic_vector) return std_logic_vector is\n"
    "    variable result : std_logic_vector(bits'range) := (others => 'L');\n"
    "begin\n"
    "    for i in bits'range loop\n"
    "        if bits(i) = '1' then\n"
    "            result(i) := 'H';\n"
    "        end if;\n"
    "    end loop;\n"
    "    return result;\n"
    "end function;\n";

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
    for (const HdlProbe *probe = test->probes; probe < test->probes_end; probe++) {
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
    uint32_t count = (uint32_t)(test->probes_end - test->probes);
    hdl_line_format(line, "-- Testcase \"%s\"", test->title);
    gem_put_format(&line->text, "%s : entity work.%s%s", test->instance, test->unit->name.bytes,
                   count ? " port map (" : "");
    for (uint32_t i = 0; i < count; i++) {
        vhdl_open_association(line, i, test->unit->inputs[i], false);
        hdl_put(line, test->probes[i].signal);
        hdl_close(line, test->probes[i].port->layout ? "" : "(0)");
    }
    hdl_break_to_close(line);
    hdl_line(line, count ? ");" : ";");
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
    for (const HdlProbe *probe = test->probes; probe < test->probes_end; probe++) {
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
    hdl_put_comma(line);
    hdl_line_format(line, "\"%s\", %s, %s);", probe->shown, probe->value_name, probe->signal);
    hdl_finish(line, "end if;");
}

static void write_input(HdlLine *line, const HdlProbe *probe)
{
    hdl_line_format(line, probe->is_pin ? "%s <= weakly(%s);" : "%s <= %s;", probe->signal,
                    probe->value_name);
}

static const HdlBenchSyntax syntax = {" <= ",      "\"0\"",     "\"1\"",     "wait for 1 ns;",
                                      write_input, write_check, put_argument};

static void write_procedure(HdlLine *line, const HdlTest *test)
{
    write_procedure_heading(line, test);
    hdl_begin(line, "begin");
    hdl_write_step(line, test, &syntax);
    hdl_line(line, "cycle := cycle + 1;");
    hdl_finish(line, "end procedure;");
}

static void write_run(HdlLine *line, const HdlBench *bench, const HdlTest *test)
{
    hdl_line(line, "cycle := 0;");
    hdl_line(line, "failed := false;");
    hdl_write_cycles(bench, test, &syntax);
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
    vhdl_write_text(line, helpers, NULL);
    if (bench->has_pins)
        vhdl_write_text(line, pin_helper, NULL);
    if (bench->has_masks)
        vhdl_write_text(line, union_helper, NULL);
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
