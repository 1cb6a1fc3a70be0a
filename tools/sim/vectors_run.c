/* Vectors describe pins, so every bit of an output is compared, a union's padding included. */
#include "tools/sim/vectors.h"

#include "ir/support/bits.h"
#include "ir/support/buffer.h"
#include "sim/values.h"
#include "sim/waves.h"
#include "tools/sim/messages.h"

enum { MISMATCHES_SHOWN = 10, CYCLES_BETWEEN_PROGRESS = 1 << 12 };

typedef struct Run {
    GemVectors *vectors;
    const GemModule *top;
    GemSimulator *simulator;
    GemBuffer *output;
    uint32_t cycle;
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
    for (uint32_t i = 0; i < run->top->outputs.count; i++) {
        gem_put(run->output, i ? "," : "");
        put_heading(run->output, gem_string(run->vectors->design, run->top->outputs.items[i].name));
    }
    gem_put_char(run->output, '\n');
}

static void put_outputs(const Run *run)
{
    for (uint32_t i = 0; i < run->top->outputs.count; i++) {
        const GemPort *port = &run->top->outputs.items[i];
        const uint64_t *value = gem_simulator_value(run->simulator, port->net);
        if (i)
            gem_put_char(run->output, ',');
        if (port->width <= 64)
            gem_put_number(run->output, *value);
        else
            gem_put_decimal(run->output, value, port->width);
    }
    gem_put_char(run->output, '\n');
}

/* In the base that `like` is written in. */
static const char *number_text(GemContext *context, const uint64_t *words, uint32_t width,
                               CsvCell like)
{
    GemBuffer text = {.context = context};
    int mark = gem_csv_length(like) > 2 ? like.start[1] | ('a' - 'A') : 0;
    if (mark != 'x' && mark != 'b') {
        gem_put_decimal(&text, words, width);
    } else {
        gem_put(&text, mark == 'x' ? "0x" : "0b");
        (mark == 'x' ? gem_put_hex : gem_put_binary)(&text, words, width);
    }
    return gem_buffer_text(&text).bytes;
}

static void report_mismatch(const Run *run, uint32_t column, const uint64_t *row)
{
    const GemDesign *design = run->vectors->design;
    CsvReader *csv = &run->vectors->csv;
    csv->next = csv->source->text.bytes + row[0];
    gem_csv_next_row(csv);
    CsvCell cell = csv->cells.items[column];
    const GemPort *port = run->vectors->columns.items[column].port;
    const uint64_t *expected = row + run->vectors->columns.items[column].offset;
    const uint64_t *actual = gem_simulator_value(run->simulator, port->net);
    const char *name = gem_string(design, port->name);
    GemDiagnostic *error =
        gem_error(csv->context, gem_csv_span(csv, cell), MSG_VECTOR_MISMATCH, run->cycle, name,
                  number_text(csv->context, actual, port->width, cell),
                  number_text(csv->context, expected, port->width, cell));
    GemValue value = gem_port_value(design, port, expected);
    if (gem_values_match(value, actual))
        gem_note(error, GEM_NO_SPAN, "both mean %s, and differ only in a union's unused bits",
                 gem_value_text(value));
    else if (!gem_layout_is_number(&design->layouts.items[port->layout]))
        gem_note_difference(error, name, value, actual);
}

static void set_inputs(const Run *run, const uint64_t *row)
{
    for (uint32_t i = 0; i < run->vectors->columns.count; i++) {
        CsvColumn column = run->vectors->columns.items[i];
        if (column.use != CSV_COLUMN_DRIVES)
            continue;
        uint64_t *input = gem_simulator_value(run->simulator, column.port->net);
        for (uint32_t word = 0; word * 64 < column.port->width; word++)
            input[word] = row[column.offset + word];
    }
}

static void check_outputs(Run *run, const uint64_t *row)
{
    for (uint32_t i = 0; i < run->vectors->columns.count; i++) {
        CsvColumn column = run->vectors->columns.items[i];
        if (column.use != CSV_COLUMN_CHECKS || !row[column.offset - 1])
            continue;
        const uint64_t *actual = gem_simulator_value(run->simulator, column.port->net);
        if (!gem_bits_equal(actual, row + column.offset, column.port->width) &&
            run->mismatches++ < MISMATCHES_SHOWN)
            report_mismatch(run, i, row);
    }
}

static void run_rows(Run *run, GemTrace *trace)
{
    const GemVectors *vectors = run->vectors;
    GemContext *context = vectors->design->context;
    for (uint32_t at = 0; at < vectors->rows.count; at += vectors->row_words, run->cycle++) {
        set_inputs(run, vectors->rows.items + at);
        gem_simulator_settle(run->simulator);
        put_outputs(run);
        check_outputs(run, vectors->rows.items + at);
        if (trace)
            gem_waves_tick(trace, run->simulator);
        else
            gem_simulator_tick(run->simulator);
        if (context->progress && run->cycle % CYCLES_BETWEEN_PROGRESS == 0)
            context->progress(context->progress_data, "simulate", run->cycle, "cycles");
    }
    if (run->mismatches > MISMATCHES_SHOWN)
        gem_error(context, GEM_NO_SPAN, MSG_MORE_MISMATCHES, (unsigned long long)run->mismatches,
                  MISMATCHES_SHOWN);
}

bool gem_vectors_run(GemVectors *vectors, GemBuffer *output, GemBuffer *waves)
{
    const GemDesign *design = vectors->design;
    Run run = {vectors, design->modules.items[design->top], .output = output};
    run.simulator = gem_simulator_new(design, run.top, waves != NULL);
    if (!run.simulator)
        return false;
    gem_simulator_power_on(run.simulator);
    put_header(&run);
    if (!waves) {
        run_rows(&run, NULL);
        return true;
    }
    GemWaves *writer = gem_waves_new(design, waves);
    GemTrace *trace = gem_waves_declare(writer, run.top->name, run.top);
    gem_waves_start(writer);
    run_rows(&run, trace);
    gem_waves_finish(writer);
    return true;
}
