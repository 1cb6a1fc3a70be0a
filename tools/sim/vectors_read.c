/* The whole file is checked before any of it runs, so a mistake never leaves half a result. */
#include "tools/sim/vectors.h"

#include "ir/support/bits.h"
#include "ir/support/buffer.h"
#include "ir/support/table.h"
#include "ir/support/utf8.h"
#include "tools/sim/messages.h"

enum { MOST_ERRORS = 20, LONGEST_SHOWN = 60, MOST_PORTS_LISTED = 24, SAFE_DIGITS = 19 };

static const GemModule *top_of(const GemVectors *vectors)
{
    return vectors->design->modules.items[vectors->design->top];
}

static uint32_t port_count(const GemModule *top)
{
    return top->inputs.count + top->outputs.count;
}

/* Inputs, and then outputs. */
static const GemPort *port_at(const GemModule *top, uint32_t index)
{
    return index < top->inputs.count ? &top->inputs.items[index]
                                     : &top->outputs.items[index - top->inputs.count];
}

static const char *name_of(const GemVectors *vectors, const GemPort *port)
{
    return gem_string(vectors->design, port->name);
}

static const char *shown(const GemVectors *vectors, CsvCell cell)
{
    size_t length = gem_csv_length(cell);
    if (length <= LONGEST_SHOWN)
        return gem_arena_text(vectors->csv.context, cell.start, length);
    for (length = LONGEST_SHOWN; length && gem_utf8_continues(cell.start[length]);)
        length--;
    return gem_format(vectors->csv.context, "%.*s...", (int)length, cell.start);
}

/* The header */

/* The ports of one name, which is rarely more than one. */
typedef struct Namesakes {
    GemString name;
    uint32_t next, last; /* ports; `next` is the first without a column, or GEM_NONE */
    int64_t spare;       /* how many more ports than columns there are */
} Namesakes;

typedef struct Header {
    GemVectors *vectors;
    GEM_VECTOR(Namesakes) names;
    GemTable index;
    uint32_t *next_namesake; /* by port */
    bool *has_column;        /* by port */
} Header;

static Namesakes *find_name(const Header *header, const char *bytes, size_t length)
{
    GemProbe probe = gem_table_probe(&header->index, gem_hash_bytes(bytes, length));
    for (uint32_t i; gem_table_next(&header->index, &probe, &i);) {
        GemText name = header->vectors->design->strings.items[header->names.items[i].name];
        if (name.length == length && !memcmp(name.bytes, bytes, length))
            return &header->names.items[i];
    }
    return NULL;
}

static void index_port(Header *header, uint32_t port)
{
    const GemDesign *design = header->vectors->design;
    GemString string = port_at(top_of(header->vectors), port)->name;
    GemText name = design->strings.items[string];
    Namesakes *namesakes = find_name(header, name.bytes, name.length);
    header->next_namesake[port] = GEM_NONE;
    if (namesakes) {
        namesakes->last = header->next_namesake[namesakes->last] = port;
        namesakes->spare++;
        return;
    }
    GEM_PUSH(design->context, header->names, (Namesakes){string, port, port, 1});
    gem_table_add(design->context, &header->index, gem_hash_bytes(name.bytes, name.length),
                  header->names.count - 1);
}

static void report_unknown(const GemVectors *vectors, CsvCell cell)
{
    const GemModule *top = top_of(vectors);
    GemSuggestion suggestion = {.wrong = shown(vectors, cell)};
    GemDiagnostic *error =
        gem_error(vectors->csv.context, gem_csv_span(&vectors->csv, cell), MSG_CSV_UNKNOWN_COLUMN,
                  suggestion.wrong, gem_string(vectors->design, top->name));
    GemBuffer list = {.context = vectors->csv.context};
    for (uint32_t i = 0; i < port_count(top); i++) {
        const char *name = name_of(vectors, port_at(top, i));
        gem_suggestion_offer(&suggestion, name);
        if (i <= MOST_PORTS_LISTED)
            gem_put_format(&list, i ? ", %s" : "%s", i < MOST_PORTS_LISTED ? name : "...");
    }
    gem_note_suggestion(error, &suggestion);
    if (!suggestion.best && port_count(top))
        gem_note(error, GEM_NO_SPAN, "the first row must name ports, and they are: %s",
                 gem_buffer_text(&list).bytes);
}

/* Ports of one name take its columns in order; if there are too few, a clock or reset goes without.
 */
static uint32_t claim_port(Header *header, Namesakes *namesakes)
{
    const GemModule *top = top_of(header->vectors);
    uint32_t port = namesakes->next;
    for (; namesakes->spare > 0 && port_at(top, port)->role != GEM_PORT_DATA; namesakes->spare--)
        port = header->next_namesake[port];
    if (port != GEM_NONE) {
        namesakes->next = header->next_namesake[port];
        header->has_column[port] = true;
    }
    return port;
}

static CsvColumn read_heading(Header *header, CsvCell cell)
{
    GemVectors *vectors = header->vectors;
    const GemModule *top = top_of(vectors);
    if (cell.start == cell.end)
        return (CsvColumn){.use = CSV_COLUMN_UNNAMED};
    Namesakes *namesakes = find_name(header, cell.start, gem_csv_length(cell));
    uint32_t index = namesakes ? claim_port(header, namesakes) : GEM_NONE;
    if (namesakes && index == GEM_NONE)
        gem_error(vectors->csv.context, gem_csv_span(&vectors->csv, cell), MSG_CSV_COLUMN_TWICE,
                  shown(vectors, cell));
    else if (!namesakes && strcmp(shown(vectors, cell), "clk") != 0)
        report_unknown(vectors, cell);
    if (index == GEM_NONE || port_at(top, index)->role == GEM_PORT_CLOCK)
        return (CsvColumn){.use = CSV_COLUMN_IGNORED};
    bool is_output = index >= top->inputs.count;
    CsvColumn column = {is_output ? CSV_COLUMN_CHECKS : CSV_COLUMN_DRIVES, port_at(top, index),
                        vectors->row_words + is_output};
    if (column.offset > INT32_MAX)
        gem_stop(vectors->csv.context, GEM_OUT_OF_MEMORY);
    vectors->row_words = column.offset + gem_word_count(column.port->width);
    return column;
}

static void report_missing(const Header *header)
{
    const GemVectors *vectors = header->vectors;
    const GemModule *top = top_of(vectors);
    CsvCell row = {vectors->csv.cells.items[0].start, GEM_LAST(vectors->csv.cells).end};
    for (uint32_t i = 0; i < top->inputs.count; i++)
        if (!header->has_column[i] && top->inputs.items[i].role == GEM_PORT_DATA)
            gem_error(vectors->csv.context, gem_csv_span(&vectors->csv, row),
                      MSG_CSV_MISSING_COLUMN, name_of(vectors, &top->inputs.items[i]));
}

/* An unknown column is often a misspelt one, so only without any is another called missing. */
static void read_header(GemVectors *vectors, uint32_t errors_before)
{
    GemContext *context = vectors->csv.context;
    uint32_t ports = port_count(top_of(vectors));
    Header header = {vectors, .next_namesake = GEM_NEW_ARRAY(context, uint32_t, ports)};
    header.has_column = GEM_NEW_ARRAY(context, bool, ports);
    for (uint32_t i = 0; i < ports; i++)
        index_port(&header, i);
    const CsvCell *cells = vectors->csv.cells.items, *end = cells + vectors->csv.cells.count;
    for (const CsvCell *cell = cells; cell < end; cell++) {
        Namesakes *namesakes = find_name(&header, cell->start, gem_csv_length(*cell));
        if (namesakes)
            namesakes->spare--;
    }
    for (; cells < end && gem_error_count(context) - errors_before < MOST_ERRORS; cells++) {
        CsvColumn column = read_heading(&header, *cells);
        GEM_PUSH(context, vectors->columns, column);
    }
    if (gem_error_count(context) == errors_before)
        report_missing(&header);
}

/* Values */

/* Spreadsheets may save 3 as 3.0 or 3,00. Three zeros could as well be thousands. */
static bool is_zero_fraction(const char *at, const char *end)
{
    return end - at >= 2 && end - at <= 3 && (*at == '.' || *at == ',') && at[1] == '0' &&
           end[-1] == '0';
}

static GemParsed parse_value(CsvCell cell, uint64_t *value, uint32_t width)
{
    size_t length = gem_csv_length(cell);
    uint64_t number = 0;
    const char *at = cell.start;
    for (; length <= SAFE_DIGITS && at < cell.end && *at >= '0' && *at <= '9'; at++)
        number = number * 10 + (uint64_t)(*at - '0');
    if (at == cell.end || (at > cell.start && is_zero_fraction(at, cell.end))) {
        *value = number;
        return number <= gem_low_mask(width) ? GEM_PARSED : GEM_TOO_WIDE;
    }
    int mark = length > 2 && cell.start[0] == '0' ? cell.start[1] | ('a' - 'A') : 0;
    if (mark == 'x' || mark == 'b')
        return gem_bits_parse(value, width, cell.start + 2, length - 2, mark == 'x' ? 16 : 2);
    return gem_bits_parse(value, width, cell.start, length, 10);
}

/* As in 1.23457E+11, which is how a spreadsheet saves a long number. */
static bool is_scientific(const char *text)
{
    size_t mantissa = strspn(text, "0123456789.,");
    if (!mantissa || (text[mantissa] != 'E' && text[mantissa] != 'e'))
        return false;
    const char *exponent = text + mantissa + 1;
    bool has_sign = *exponent == '+' || *exponent == '-';
    size_t digits = strspn(exponent + has_sign, "0123456789");
    return digits && !exponent[has_sign + digits];
}

static void report_value(const GemVectors *vectors, const GemPort *port, CsvCell cell,
                         GemParsed fault)
{
    GemContext *context = vectors->csv.context;
    GemSpan span = gem_csv_span(&vectors->csv, cell);
    const char *text = shown(vectors, cell), *name = name_of(vectors, port);
    if (fault == GEM_TOO_WIDE)
        gem_error(context, span, MSG_CSV_TOO_WIDE, text, name, port->width,
                  port->width == 1 ? "" : "s");
    else if (is_scientific(text))
        gem_note(gem_error(context, span, MSG_CSV_ROUNDED, text, name), GEM_NO_SPAN,
                 "spreadsheets do this to long numbers; enter them as text, or with 0x");
    else
        gem_note(gem_error(context, span, MSG_CSV_NOT_A_NUMBER, text, name), GEM_NO_SPAN,
                 text[0] == '-' ? "write a negative number as its two's complement"
                                : "write it in decimal (12), hexadecimal (0xc) or binary (0b1100)");
}

static void read_value(const GemVectors *vectors, CsvColumn column, CsvCell cell, uint64_t *row)
{
    const CsvReader *csv = &vectors->csv;
    if (cell.start == cell.end) {
        if (column.use == CSV_COLUMN_DRIVES && column.port->role == GEM_PORT_DATA)
            gem_error(csv->context, gem_csv_span(csv, cell), MSG_CSV_MISSING_VALUE,
                      name_of(vectors, column.port));
        return;
    }
    if (column.use == CSV_COLUMN_CHECKS)
        row[column.offset - 1] = true;
    GemParsed parsed = parse_value(cell, row + column.offset, column.port->width);
    if (parsed != GEM_PARSED)
        report_value(vectors, column.port, cell, parsed);
}

static void read_row(GemVectors *vectors, const char *start)
{
    const CsvReader *csv = &vectors->csv;
    GEM_RESERVE(csv->context, vectors->rows, vectors->row_words);
    uint64_t *row = vectors->rows.items + vectors->rows.count;
    vectors->rows.count += vectors->row_words;
    memset(row, 0, vectors->row_words * sizeof *row);
    row[0] = (uint64_t)(start - csv->source->text.bytes);
    const CsvCell absent = {GEM_LAST(csv->cells).end, GEM_LAST(csv->cells).end};
    for (uint32_t i = 0; i < csv->cells.count || i < vectors->columns.count; i++) {
        CsvCell cell = i < csv->cells.count ? csv->cells.items[i] : absent;
        CsvColumn column = i < vectors->columns.count ? vectors->columns.items[i] : (CsvColumn){0};
        if (column.port) {
            read_value(vectors, column, cell, row);
        } else if (column.use == CSV_COLUMN_UNNAMED && cell.start < cell.end) {
            gem_error(csv->context, gem_csv_span(csv, cell), MSG_CSV_EXTRA_VALUE, i + 1);
            return;
        }
    }
}

GemVectors *gem_vectors_read(const GemDesign *design, const char *path, GemText bytes)
{
    GemContext *context = design->context;
    uint32_t errors_before = gem_error_count(context);
    GemVectors *vectors = GEM_NEW(context, GemVectors);
    *vectors = (GemVectors){design, gem_csv_open(context, path, bytes), .row_words = 1};
    if (gem_csv_next_row(&vectors->csv))
        read_header(vectors, errors_before);
    else if (gem_error_count(context) == errors_before)
        gem_error_in(context, (GemPlace){path, 1, 1}, MSG_CSV_NO_HEADER);
    if (gem_error_count(context) > errors_before)
        return NULL;
    for (const char *start = vectors->csv.next;
         gem_error_count(context) - errors_before < MOST_ERRORS && gem_csv_next_row(&vectors->csv);
         start = vectors->csv.next)
        read_row(vectors, start);
    return gem_error_count(context) == errors_before ? vectors : NULL;
}
