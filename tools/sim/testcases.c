/* A module is compiled once, however many testcases it has. */
#include "tools/sim/testcases.h"

#include "ir/layout.h"
#include "ir/support/buffer.h"
#include "ir/support/utf8.h"
#include "sim/values.h"
#include "sim/waves.h"
#include "tools/sim/messages.h"

enum { MOST_INPUTS_SHOWN = 16, CYCLES_BETWEEN_PROGRESS = 1 << 12 };

typedef struct Test {
    const GemDesign *design;
    const GemTestcase *testcase;
    const GemModule *module;
    const char *name;
    GemSimulator *simulator;
    GemTrace *trace; /* may be null */
} Test;

/* With control characters as source escapes, so that a name stays on its line. */
static const char *printable_name(const GemDesign *design, GemString string)
{
    GemText name = design->strings.items[string];
    GemBuffer text = {.context = design->context};
    for (const char *at = name.bytes, *end = at + name.length; at < end;) {
        uint32_t character;
        size_t length = gem_utf8_read(at, end, &character);
        if (length && character >= ' ' && (character < 0x7f || character >= 0xa0)) {
            gem_put_bytes(&text, at, length);
            at += length;
        } else {
            gem_put_format(&text, "\\x%02x", (unsigned char)*at++);
        }
    }
    return gem_buffer_text(&text).bytes;
}

/* Returns the expected outputs, which follow. */
static const uint64_t *set_inputs(const Test *test, const uint64_t *values)
{
    for (uint32_t i = 0; i < test->module->inputs.count; i++) {
        const GemPort *port = &test->module->inputs.items[i];
        uint64_t *input = gem_simulator_value(test->simulator, i);
        for (uint32_t at = 0; port->role == GEM_PORT_DATA && at < port->width; at += 64)
            *input++ = *values++;
    }
    return values;
}

static void note_inputs(const Test *test, GemDiagnostic *error)
{
    for (uint32_t i = 0; i < test->module->inputs.count && i < MOST_INPUTS_SHOWN; i++) {
        const GemPort *port = &test->module->inputs.items[i];
        GemValue value =
            gem_port_value(test->design, port, gem_simulator_value(test->simulator, i));
        if (port->role == GEM_PORT_DATA)
            gem_note(error, GEM_NO_SPAN, "input    %s = %s", gem_string(test->design, port->name),
                     gem_value_text(value));
    }
}

static bool check_outputs(const Test *test, uint32_t cycle, const uint64_t *values)
{
    const GemDesign *design = test->design;
    GemDiagnostic *error = NULL;
    for (uint32_t i = 0; i < test->module->outputs.count; i++) {
        const GemPort *port = &test->module->outputs.items[i];
        const uint64_t *actual = gem_simulator_value(test->simulator, port->net);
        GemValue expected = gem_port_value(design, port, values);
        values += gem_word_count(port->width);
        if (gem_values_match(expected, actual))
            continue;
        if (!error) {
            error =
                gem_error_in(design->context, gem_position_place(design, test->testcase->position),
                             MSG_TESTCASE_FAILS, test->name, cycle);
            note_inputs(test, error);
        }
        gem_note_difference(error, gem_string(design, port->name), expected, actual);
    }
    return !error;
}

/* Returns the first cycle that fails, or GEM_NONE. Waves go on to the end regardless. */
static uint32_t run_cycles(const Test *test)
{
    GemContext *context = test->design->context;
    uint64_t row_words = gem_row_words(test->module);
    uint32_t failure = GEM_NONE;
    for (uint32_t cycle = 0; row_words && cycle < test->testcase->cycles; cycle++) {
        const uint64_t *expected = set_inputs(test, test->testcase->values + cycle * row_words);
        gem_simulator_settle(test->simulator);
        if (failure == GEM_NONE && !check_outputs(test, cycle, expected))
            failure = cycle;
        if (test->trace)
            gem_waves_tick(test->trace, test->simulator);
        else if (failure == GEM_NONE)
            gem_simulator_tick(test->simulator);
        else
            break;
        if (context->progress && cycle % CYCLES_BETWEEN_PROGRESS == 0)
            context->progress(context->progress_data, "simulate", cycle, "cycles");
    }
    return failure;
}

static bool run_test(const Test *test, GemBuffer *report)
{
    if (!test->simulator) {
        gem_put_format(report, "FAIL %s (not run: it needs a black box)\n", test->name);
        return false;
    }
    gem_simulator_power_on(test->simulator);
    uint32_t failure = run_cycles(test), cycles = test->testcase->cycles;
    gem_simulator_power_off(test->simulator);
    if (failure == GEM_NONE)
        gem_put_format(report, "PASS %s (%u cycle%s)\n", test->name, cycles,
                       cycles == 1 ? "" : "s");
    else
        gem_put_format(report, "FAIL %s (in cycle %u)\n", test->name, failure);
    return failure == GEM_NONE;
}

static Test *prepare_tests(const GemDesign *design, GemWaves *waves)
{
    Test *tests = GEM_NEW_ARRAY(design->context, Test, design->testcases.count);
    for (uint32_t i = 0; i < design->testcases.count; i++) {
        const GemTestcase *testcase = &design->testcases.items[i];
        const GemModule *module = design->modules.items[testcase->module];
        tests[i] = (Test){design, testcase, module, .name = printable_name(design, testcase->name)};
        if (waves && !module->instances.count)
            tests[i].trace = gem_waves_declare(waves, testcase->name, module);
    }
    if (waves)
        gem_waves_start(waves);
    return tests;
}

static void put_count(GemBuffer *report, uint32_t passed, uint32_t count)
{
    if (!count) {
        gem_put(report, "0 testcases: declare one with `testcase`, or use --vectors\n");
        return;
    }
    gem_put_format(report, "%u of %u testcase%s passed", passed, count, count == 1 ? "" : "s");
    if (passed < count)
        gem_put_format(report, ", %u failed", count - passed);
    gem_put_char(report, '\n');
}

void gem_run_testcases(const GemTestRun *run)
{
    const GemDesign *design = run->design;
    GemWaves *waves = run->waves ? gem_waves_new(design, run->waves) : NULL;
    Test *tests = prepare_tests(design, waves);
    GemSimulator **simulators =
        GEM_NEW_ARRAY(design->context, GemSimulator *, design->modules.count);
    uint32_t passed = 0;
    for (Test *test = tests; test < tests + design->testcases.count; test++) {
        GemSimulator **simulator = &simulators[test->testcase->module];
        if (!*simulator)
            *simulator = gem_simulator_new(design, test->module, waves != NULL);
        test->simulator = *simulator;
        passed += run_test(test, run->report);
        if (run->on_result)
            run->on_result(run->data);
    }
    if (waves)
        gem_waves_finish(waves);
    put_count(run->report, passed, design->testcases.count);
}
