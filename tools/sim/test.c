#include "tools/sim/test.h"

#include "ir/layout.h"
#include "sim/values.h"
#include "tools/sim/messages.h"
#include "tools/sim/stimulus.h"

enum { MOST_INPUTS_SHOWN = 16, CYCLES_FOR_A_DEAD_END = 100 };

void gem_test_start(Test *test)
{
    gem_simulator_power_on(test->simulator);
    if (test->trace)
        gem_waves_record(test->trace);
    if (test->session->drawings)
        test->drawing = gem_drawing_new(test->session->design, test->simulator);
}

void gem_test_fail(Test *test)
{
    uint64_t steps = gem_simulator_cycles(test->simulator);
    if (!test->has_failed)
        test->cycles = steps ? steps - 1 : 0;
    test->has_failed = true;
    gem_drawing_freeze(test->drawing);
}

void gem_test_note_inputs(const Test *test, GemDiagnostic *error)
{
    const GemDesign *design = test->session->design;
    for (uint32_t i = 0; i < test->module->inputs.count && i < MOST_INPUTS_SHOWN; i++) {
        const GemPort *port = &test->module->inputs.items[i];
        GemValue value = gem_port_value(design, port, gem_simulator_input(test->simulator, i));
        if (gem_role_has_value(port->role))
            gem_note(error, GEM_NO_SPAN, "input    %s = %s", gem_string(design, port->name),
                     gem_value_text(value));
    }
}

static GemPlace place_of(const Test *test)
{
    return gem_position_place(test->session->design, test->testcase->position);
}

/* Tables */

/* Returns the expected outputs, which follow. `controls` may be null. */
static const uint64_t *set_inputs(const Test *test, const uint64_t *values,
                                  const uint64_t *controls)
{
    for (uint32_t i = 0, control = 0; i < test->module->inputs.count; i++) {
        const GemPort *port = &test->module->inputs.items[i];
        if (gem_role_has_value(port->role)) {
            uint64_t *input = gem_simulator_input(test->simulator, i);
            for (uint32_t at = 0; at < port->width; at += 64)
                *input++ = *values++;
        } else if (controls) {
            *gem_simulator_input(test->simulator, i) = gem_bit(controls, control++);
        }
    }
    return values;
}

/* The expected outputs, with the actual ones wherever any will do. */
static const uint64_t *fill_in(const Test *test, const uint64_t *expected, const uint64_t *cares,
                               uint64_t *filled)
{
    for (uint32_t i = 0, at = 0; i < test->module->outputs.count; i++) {
        const uint64_t *actual = gem_simulator_output(test->simulator, i);
        for (uint32_t word = 0; word * 64 < test->module->outputs.items[i].width; word++, at++)
            filled[at] = (expected[at] & cares[at]) | (actual[word] & ~cares[at]);
    }
    return filled;
}

static bool check_outputs(const Test *test, uint32_t cycle, const uint64_t *values)
{
    const GemDesign *design = test->session->design;
    GemDiagnostic *error = NULL;
    for (uint32_t i = 0; i < test->module->outputs.count; i++) {
        const GemPort *port = &test->module->outputs.items[i];
        const uint64_t *actual = gem_simulator_output(test->simulator, i);
        GemValue expected = gem_port_value(design, port, values);
        values += gem_word_count(port->width);
        if (gem_values_match(expected, actual))
            continue;
        if (!error) {
            error = gem_error_in(design->context, place_of(test), MSG_TESTCASE_FAILS, test->name,
                                 cycle);
            gem_test_note_inputs(test, error);
        }
        gem_note_difference(error, gem_string(design, port->name), expected, actual);
    }
    return !error;
}

/* Waves go on to the end, even after a failure. */
void gem_test_table(Test *test)
{
    const GemDesign *design = test->session->design;
    GemTestDetail detail = gem_test_detail(design, test->index);
    uint64_t row_words = gem_row_words(test->module), output_words = gem_output_words(test->module);
    uint64_t control_words = gem_control_words(test->module);
    uint64_t *filled = detail.cares ? GEM_NEW_ARRAY(design->context, uint64_t, output_words) : NULL;
    test->cycles = test->testcase->cycles;
    if (!row_words && !test->module->checks.count)
        return;
    for (uint32_t cycle = 0; cycle < test->testcase->cycles && (test->trace || !test->has_failed);
         cycle++) {
        const uint64_t *expected =
            set_inputs(test, row_words ? test->testcase->values + cycle * row_words : NULL,
                       detail.controls ? detail.controls + cycle * control_words : NULL);
        bool has_passed = gem_simulator_step(test->simulator);
        if (detail.cares)
            expected = fill_in(test, expected, detail.cares + cycle * output_words, filled);
        if (!test->has_failed && (!check_outputs(test, cycle, expected) || !has_passed))
            gem_test_fail(test);
    }
}

/* Random inputs */

/* An assertion says nothing about a cycle in which an assumption is broken. */
void gem_test_on_check(void *data, GemSimulator *simulator, uint32_t check)
{
    Test *test = *(Test **)data;
    if (test->module->checks.items[check].kind == GEM_CHECK_COVER)
        return;
    test->has_strayed |= gem_simulator_broken_assumptions(simulator) > 0;
    if (!test->has_strayed)
        gem_test_note_inputs(test, gem_simulator_report_check(simulator, check));
}

/* Where the assumptions leave no way on, the test starts again from power-on. */
void gem_test_randomly(Test *test, uint64_t cycles)
{
    const GemDesign *design = test->session->design;
    Stimulus *stimulus = gem_stimulus_new(design, test->simulator, test->session->options.seed);
    for (uint64_t spent = 0; spent < cycles && !test->has_failed;) {
        uint32_t errors = gem_error_count(design->context);
        test->has_strayed = false;
        if (gem_stimulus_next(stimulus) && gem_simulator_step(test->simulator)) {
            test->cycles++;
            spent++;
        } else if (gem_error_count(design->context) > errors) {
            gem_test_fail(test);
        } else {
            gem_test_start(test);
            spent += CYCLES_FOR_A_DEAD_END;
        }
    }
    if (!cycles || test->cycles || test->has_failed)
        return;
    gem_note(gem_error_in(design->context, place_of(test), MSG_NO_INPUT_FOUND, test->name),
             GEM_NO_SPAN, "gemini-prove tells whether there is any, and a bench can give one");
    gem_test_fail(test);
}
