/* The whole file is checked before any of it runs, so a mistake never leaves half a result. */
#include "ir/layout.h"
#include "tools/sim/messages.h"
#include "tools/sim/numbers.h"
#include "tools/sim/vectors.h"

/* A union that has only a tag may be given by a constructor's name. */
static bool read_constructor(const GemVectors *vectors, const GemPort *port, CsvCell cell)
{
    const GemDesign *design = vectors->design;
    const GemLayout *layout = &design->layouts.items[port->layout];
    if (layout->kind != GEM_LAYOUT_UNION || layout->width != gem_tag_width(layout->count))
        return false;
    for (uint32_t i = 0; i < layout->count; i++) {
        GemText name = design->strings.items[design->members.items[layout->first + i].name];
        if (name.length == gem_csv_length(cell) && !memcmp(name.bytes, cell.start, name.length)) {
            *vectors->value = i;
            return true;
        }
    }
    return false;
}

static void report_value(const GemVectors *vectors, const GemPort *port, CsvCell cell,
                         CsvReading fault)
{
    const CsvReader *csv = &vectors->csv;
    CsvSpot spot = gem_csv_spot(csv, cell);
    const char *text = gem_csv_text(csv, cell), *name = gem_string(vectors->design, port->name);
    if (fault == CSV_TOO_WIDE)
        gem_csv_error(csv, spot, MSG_CSV_TOO_WIDE, text, name, port->width,
                      port->width == 1 ? "" : "s");
    else if (fault == CSV_ROUNDED)
        gem_note(gem_csv_error(csv, spot, MSG_CSV_ROUNDED, text, name), GEM_NO_SPAN,
                 "spreadsheets do this to long numbers; enter them as text, or with 0x");
    else
        gem_note(gem_csv_error(csv, spot, MSG_CSV_NOT_A_NUMBER, text, name), GEM_NO_SPAN,
                 "write it in decimal (12), hexadecimal (0xc) or binary (0b1100)");
}

/* Returns the base that it was written in. */
static uint32_t read_value(const GemVectors *vectors, const GemPort *port, CsvCell cell)
{
    uint32_t base;
    CsvReading reading = gem_csv_number(&vectors->csv, cell, vectors->value, port->width, &base);
    if (reading != CSV_NUMBER && !read_constructor(vectors, port, cell))
        report_value(vectors, port, cell, reading);
    return base;
}

static void put_value(const GemVectors *vectors, const GemPort *port)
{
    for (uint32_t i = 0; i < gem_word_count(port->width); i++)
        gem_spool_put(vectors->rows, vectors->value[i]);
}

static void read_input(const GemVectors *vectors, const GemPort *port, CsvCell cell)
{
    if (cell.start < cell.end)
        read_value(vectors, port, cell);
    else if (port->role == GEM_PORT_RESET)
        *vectors->value = 0;
    else
        gem_csv_error(&vectors->csv, gem_csv_spot(&vectors->csv, cell), MSG_CSV_MISSING_VALUE,
                      gem_string(vectors->design, port->name));
    put_value(vectors, port);
}

static bool is_unchecked(const GemVectors *vectors, const GemPort *port, CsvCell cell)
{
    if (gem_csv_length(cell) != 1)
        return cell.start == cell.end;
    bool is_mark =
        *cell.start == 'x' || *cell.start == 'X' || *cell.start == '?' || *cell.start == '-';
    return is_mark && !read_constructor(vectors, port, cell);
}

static void read_expected(const GemVectors *vectors, const GemPort *port, CsvCell cell)
{
    if (is_unchecked(vectors, port, cell)) {
        gem_spool_put(vectors->rows, 0);
        return;
    }
    CsvSpot spot = gem_csv_spot(&vectors->csv, cell);
    gem_spool_put(vectors->rows, read_value(vectors, port, cell));
    gem_spool_put(vectors->rows, spot.column);
    gem_spool_put(vectors->rows, spot.span.start);
    gem_spool_put(vectors->rows, spot.span.end - spot.span.start);
    put_value(vectors, port);
}

static bool is_number(const GemVectors *vectors, CsvCell cell)
{
    uint32_t base;
    return cell.start < cell.end &&
           gem_csv_number(&vectors->csv, cell, vectors->value, 1, &base) != CSV_NO_NUMBER;
}

/* Words beside the table are someone's notes, but a number there is one that has slipped. */
static void read_row(GemVectors *vectors)
{
    const CsvReader *csv = &vectors->csv;
    const CsvCell absent = {GEM_LAST(csv->cells).end, GEM_LAST(csv->cells).end};
    CsvColumn beyond = {.use = CSV_COLUMN_UNNAMED};
    gem_spool_put(vectors->rows, csv->line);
    for (uint32_t i = 0; i < csv->cells.count || i < vectors->columns.count; i++) {
        CsvCell cell = i < csv->cells.count ? csv->cells.items[i] : absent;
        CsvColumn *column = i < vectors->columns.count ? &vectors->columns.items[i] : &beyond;
        if (column->use == CSV_COLUMN_DRIVES) {
            read_input(vectors, column->port, cell);
        } else if (column->use == CSV_COLUMN_CHECKS) {
            read_expected(vectors, column->port, cell);
        } else if (column->use == CSV_COLUMN_UNKNOWN && is_number(vectors, cell)) {
            gem_vectors_report_unknown(vectors, column);
            column->use = CSV_COLUMN_IGNORED;
        } else if (column->use == CSV_COLUMN_UNNAMED && i && is_number(vectors, cell)) {
            gem_csv_error(csv, gem_csv_spot(csv, cell), MSG_CSV_EXTRA_VALUE, i + 1);
            return;
        }
    }
    gem_spool_end_row(vectors->rows);
}

static uint32_t widest_column(const GemVectors *vectors)
{
    uint32_t widest = 1;
    for (uint32_t i = 0; i < vectors->columns.count; i++) {
        const GemPort *port = vectors->columns.items[i].port;
        widest = port && port->width > widest ? port->width : widest;
    }
    return widest;
}

GemVectors *gem_vectors_read(const GemDesign *design, const GemString *source_names,
                             const char *path, FILE *file)
{
    GemContext *context = design->context;
    uint32_t errors_before = gem_error_count(context);
    GemVectors *vectors = GEM_NEW(context, GemVectors);
    *vectors =
        (GemVectors){design, design->modules.items[design->top], gem_csv_open(context, path, file),
                     .rows = gem_spool_new(context), .source_names = source_names};
    gem_vectors_read_header(vectors);
    if (gem_error_count(context) > errors_before)
        return NULL;
    vectors->value = GEM_NEW_ARRAY(context, uint64_t, gem_word_count(widest_column(vectors)));
    while (gem_error_count(context) - errors_before < MOST_CSV_ERRORS &&
           gem_csv_next_row(&vectors->csv))
        read_row(vectors);
    return gem_error_count(context) == errors_before ? vectors : NULL;
}
