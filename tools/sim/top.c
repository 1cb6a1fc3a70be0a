/* Drives the top module, from vectors or with no inputs at all. */
#include "ir/support/bits.h"
#include "sim/values.h"
#include "sim/waves.h"
#include "tools/sim/drawing.h"
#include "tools/sim/messages.h"
#include "tools/sim/session.h"

enum { MISMATCHES_SHOWN = 10 };

/* What one column asks of the present cycle. */
typedef struct Expectation {
    uint32_t base; /* 0 for nothing */
    CsvSpot spot;
    uint64_t *words;
} Expectation;

typedef struct Run {
    const Session *session;
    const GemModule *top;
    GemSimulator *simulator;
    GemWaves *waves;
    Drawing *drawing;
    bool has_failed;
    const GemVectors *vectors;
    Expectation *expectations; /* by column */
    uint64_t mismatches;
} Run;

static void put_heading(GemBuffer *output, const char *name)
{
    bool needs_quotes = name[strcspn(name, ",;\"\t\r\n ")];
    gem_put(output, needs_quotes ? "\"" : "");
    for (; *name; name++) {
        gem_put(output, *name == '"' ? "\"" : "");
        gem_put_char(output, *name);
    }
    gem_put(output, needs_quotes ? "\"" : "");
}

static void put_header(const Run *run)
{
    GemBuffer *output = run->session->report;
    for (uint32_t i = 0; i < run->top->outputs.count; i++) {
        gem_put(output, i ? "," : "");
        put_heading(output, gem_string(run->session->design, run->top->outputs.items[i].name));
    }
    gem_put_char(output, '\n');
}

static void put_outputs(const Run *run)
{
    GemBuffer *output = run->session->report;
    for (uint32_t i = 0; i < run->top->outputs.count; i++) {
        uint32_t width = run->top->outputs.items[i].width;
        const uint64_t *value = gem_simulator_output(run->simulator, i);
        if (i)
            gem_put_char(output, ',');
        if (width <= 64)
            gem_put_number(output, *value);
        else
            gem_put_decimal(output, value, width);
    }
    gem_put_char(output, '\n');
}

static bool start(Run *run)
{
    const Session *session = run->session;
    GemSimOptions options = session->options;
    options.cycle_limit = 0;
    run->top = session->design->modules.items[session->design->top];
    run->simulator = gem_simulator_new(session->design, run->top, options);
    if (!run->simulator)
        return false;
    gem_simulator_power_on(run->simulator);
    if (session->waves) {
        run->waves = gem_waves_new(session->design, session->waves);
        gem_waves_record(gem_waves_declare(run->waves, run->top->name, run->simulator));
        gem_waves_start(run->waves);
    }
    return true;
}

static void finish(const Run *run)
{
    const Session *session = run->session;
    if (run->waves)
        gem_waves_finish(run->waves);
    if (run->drawing && run->has_failed) {
        session->show(session->data);
        gem_drawing_write(run->drawing, session->drawings);
    }
}

/* Vectors describe pins, so every bit of an output is compared, a union's padding included. */

static const char *number_text(GemContext *context, const uint64_t *words, uint32_t width,
                               uint32_t base)
{
    GemBuffer text = {.context = context};
    gem_put(&text, base == 16 ? "0x" : base == 2 ? "0b" : "");
    (base == 16 ? gem_put_hex : base == 2 ? gem_put_binary : gem_put_decimal)(&text, words, width);
    return gem_buffer_text(&text).bytes;
}

static void report_mismatch(const Run *run, const GemPort *port, const Expectation *expected,
                            const uint64_t *actual)
{
    const GemDesign *design = run->session->design;
    const char *name = gem_string(design, port->name);
    GemDiagnostic *error =
        gem_csv_error(&run->vectors->csv, expected->spot, MSG_VECTOR_MISMATCH,
                      (unsigned long long)gem_simulator_cycles(run->simulator) - 1, name,
                      number_text(design->context, actual, port->width, expected->base),
                      number_text(design->context, expected->words, port->width, expected->base));
    GemValue value = gem_port_value(design, port, expected->words);
    if (gem_values_match(value, actual))
        gem_note(error, GEM_NO_SPAN, "both mean %s, and differ only in a union's unused bits",
                 gem_value_text(value));
    else if (!gem_layout_is_number(&design->layouts.items[port->layout]))
        gem_note_difference(error, name, value, actual);
}

static void take_words(Spool *rows, uint64_t *words, uint32_t width)
{
    for (uint32_t i = 0; i < gem_word_count(width); i++)
        words[i] = gem_spool_take(rows);
}

static void take_expectation(Spool *rows, Expectation *expected, uint64_t line, uint32_t width)
{
    expected->base = (uint32_t)gem_spool_take(rows);
    if (!expected->base)
        return;
    expected->spot.line = line;
    expected->spot.column = gem_spool_take(rows);
    expected->spot.span.start = (uint32_t)gem_spool_take(rows);
    expected->spot.span.end = expected->spot.span.start + (uint32_t)gem_spool_take(rows);
    take_words(rows, expected->words, width);
}

static void take_row(const Run *run)
{
    Spool *rows = run->vectors->rows;
    uint64_t line = gem_spool_take(rows);
    for (uint32_t i = 0; i < run->vectors->columns.count; i++) {
        const CsvColumn *column = &run->vectors->columns.items[i];
        if (column->use == CSV_COLUMN_DRIVES)
            take_words(rows, gem_simulator_input(run->simulator, column->index),
                       column->port->width);
        else if (column->use == CSV_COLUMN_CHECKS)
            take_expectation(rows, &run->expectations[i], line, column->port->width);
    }
}

static void check_outputs(Run *run)
{
    for (uint32_t i = 0; i < run->vectors->columns.count; i++) {
        const CsvColumn *column = &run->vectors->columns.items[i];
        const Expectation *expected = &run->expectations[i];
        if (!expected->base)
            continue;
        const uint64_t *actual = gem_simulator_output(run->simulator, column->index);
        if (!gem_bits_equal(actual, expected->words, column->port->width) &&
            run->mismatches++ < MISMATCHES_SHOWN)
            report_mismatch(run, column->port, expected, actual);
    }
}

static Expectation *new_expectations(const GemVectors *vectors)
{
    GemContext *context = vectors->design->context;
    Expectation *expectations = GEM_NEW_ARRAY(context, Expectation, vectors->columns.count);
    for (uint32_t i = 0; i < vectors->columns.count; i++)
        if (vectors->columns.items[i].use == CSV_COLUMN_CHECKS)
            expectations[i].words = GEM_NEW_ARRAY(
                context, uint64_t, gem_word_count(vectors->columns.items[i].port->width));
    return expectations;
}

bool gem_run_vectors(const Session *session, GemVectors *vectors)
{
    Run run = {session, .vectors = vectors, .expectations = new_expectations(vectors)};
    if (!start(&run))
        return false;
    run.drawing = session->drawings ? gem_drawing_new(session->design, run.simulator) : NULL;
    put_header(&run);
    for (gem_spool_rewind(vectors->rows); gem_spool_has_row(vectors->rows);) {
        take_row(&run);
        bool has_passed = gem_simulator_step(run.simulator);
        put_outputs(&run);
        check_outputs(&run);
        if (!has_passed || run.mismatches) {
            run.has_failed = true;
            gem_drawing_freeze(run.drawing);
        }
    }
    if (run.mismatches > MISMATCHES_SHOWN)
        gem_error(session->design->context, GEM_NO_SPAN, MSG_MORE_MISMATCHES,
                  (unsigned long long)run.mismatches, MISMATCHES_SHOWN);
    finish(&run);
    return true;
}

/* Running freely */

/* Remembering every cycle would slow the run, so the way to a failure is gone over again. */
static Drawing *draw_again(const Run *run, uint64_t failure)
{
    const Session *session = run->session;
    GemSimOptions options = session->options;
    options.prints = NULL;
    options.cycle_limit = 0;
    GemSimulator *simulator = gem_simulator_new(session->design, run->top, options);
    gem_simulator_power_off(run->simulator);
    gem_simulator_power_on(simulator);
    uint64_t unseen = failure > CYCLES_DRAWN ? failure - CYCLES_DRAWN : 0;
    gem_simulator_run(simulator, unseen);
    Drawing *drawing = gem_drawing_new(session->design, simulator);
    gem_simulator_run(simulator, failure - unseen);
    gem_simulator_peek(simulator);
    gem_drawing_add(drawing);
    return drawing;
}

bool gem_run_freely(const Session *session, uint64_t cycles)
{
    const GemDesign *design = session->design;
    const GemPort *until = session->options.until;
    uint64_t limit = session->options.cycle_limit;
    Run run = {.session = session};
    if (!start(&run))
        return false;
    run.has_failed = !gem_simulator_run(run.simulator, cycles  ? cycles
                                                       : limit ? limit
                                                               : UINT64_MAX);
    put_header(&run);
    put_outputs(&run);
    uint64_t count = gem_simulator_cycles(run.simulator);
    if (run.has_failed && session->drawings)
        run.drawing = draw_again(&run, count - 1);
    if (!run.has_failed && until && !gem_simulator_has_arrived(run.simulator)) {
        GemDiagnostic *error = gem_error_in(
            design->context, gem_position_place(design, until->position), MSG_NEVER_ARRIVES,
            gem_string(design, until->name), (unsigned long long)count);
        gem_note(error, GEM_NO_SPAN, "--cycles says how long to wait");
    }
    finish(&run);
    return true;
}
