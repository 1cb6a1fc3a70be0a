/* Matches headings to ports: by the exact name, or else by the only name that is spelt alike. */
#include "ir/lookup.h"
#include "ir/support/table.h"
#include "tools/sim/messages.h"
#include "tools/sim/vectors.h"

#include <ctype.h>

enum { MOST_PORTS_LISTED = 24, LONGEST_LOOSE_NAME = 256 };

/* The ports of one name, which is rarely more than one. */
typedef struct Namesakes {
    GemText name;
    const char *loose;
    uint32_t next, last; /* ports; `next` is the first without a column, or GEM_NONE */
    int64_t spare;       /* how many more ports than columns there are */
} Namesakes;

typedef struct Header {
    GemVectors *vectors;
    GEM_VECTOR(Namesakes) names;
    GemTable index, loose_index;
    uint32_t *next_namesake; /* by port */
    bool *has_column;        /* by port */
    uint32_t clock_count;
} Header;

/* Names */

/* In lower case, with no spaces or marks between words, and no range such as `[7:0]` at its end. */
static size_t loosen(char loose[LONGEST_LOOSE_NAME], const char *bytes, size_t length)
{
    if (length > 4 && !memcmp(bytes + length - 3, ":0]", 3) && memchr(bytes, '[', length))
        length = (size_t)((const char *)memchr(bytes, '[', length) - bytes);
    size_t count = 0;
    for (size_t i = 0; i < length && count + 1 < LONGEST_LOOSE_NAME; i++) {
        if (i + 1 < length && !memcmp(bytes + i, "\xc2\xa0", 2))
            i++;
        else if (!strchr(" \t\n_.-", bytes[i]))
            loose[count++] = (char)tolower((unsigned char)bytes[i]);
    }
    loose[count] = '\0';
    return count;
}

static Namesakes *find_exactly(const Header *header, const char *bytes, size_t length)
{
    GemProbe probe = gem_table_probe(&header->index, gem_hash_bytes(bytes, length));
    for (uint32_t i; gem_table_next(&header->index, &probe, &i);) {
        GemText name = header->names.items[i].name;
        if (name.length == length && !memcmp(name.bytes, bytes, length))
            return &header->names.items[i];
    }
    return NULL;
}

static Namesakes *find_name(const Header *header, CsvCell cell)
{
    Namesakes *found = find_exactly(header, cell.start, gem_csv_length(cell));
    char loose[LONGEST_LOOSE_NAME];
    size_t length = loosen(loose, cell.start, gem_csv_length(cell));
    if (found || !length)
        return found;
    GemProbe probe = gem_table_probe(&header->loose_index, gem_hash_bytes(loose, length));
    for (uint32_t i; gem_table_next(&header->loose_index, &probe, &i);) {
        if (strcmp(header->names.items[i].loose, loose) != 0)
            continue;
        if (found)
            return NULL;
        found = &header->names.items[i];
    }
    return found;
}

const GemString *gem_vectors_source_names(const GemDesign *design)
{
    const GemModule *top = design->modules.items[design->top];
    GemString *names = GEM_NEW_ARRAY(design->context, GemString, gem_port_count(top));
    for (uint32_t i = 0; i < gem_port_count(top); i++)
        names[i] = gem_port_at(top, i)->name;
    return names;
}

static void index_port(Header *header, uint32_t port, GemString known_as)
{
    const GemDesign *design = header->vectors->design;
    GemText name = design->strings.items[known_as];
    Namesakes *namesakes = find_exactly(header, name.bytes, name.length);
    header->next_namesake[port] = GEM_NONE;
    if (namesakes) {
        namesakes->last = header->next_namesake[namesakes->last] = port;
        namesakes->spare++;
        return;
    }
    char loose[LONGEST_LOOSE_NAME];
    size_t length = loosen(loose, name.bytes, name.length);
    uint32_t index = header->names.count;
    GEM_PUSH(design->context, header->names,
             (Namesakes){name, gem_arena_text(design->context, loose, length), port, port, 1});
    gem_table_add(design->context, &header->index, gem_hash_bytes(name.bytes, name.length), index);
    gem_table_add(design->context, &header->loose_index, gem_hash_bytes(loose, length), index);
}

/* Headings that name no port */

/* As in `out (hex)` and `expected out`. */
static bool holds_word(const char *text, const char *word)
{
    for (const char *at = text; *word && (at = strstr(at, word)); at++)
        if ((at == text || !isalnum((unsigned char)at[-1])) &&
            !isalnum((unsigned char)at[strlen(word)]))
            return true;
    return false;
}

static GemSuggestion nearest_port(const GemVectors *vectors, const char *heading, bool by_word)
{
    GemSuggestion suggestion = {.wrong = heading};
    for (uint32_t i = 0; i < gem_port_count(vectors->top); i++) {
        const char *name = gem_string(vectors->design, gem_port_at(vectors->top, i)->name);
        gem_suggestion_offer(&suggestion, name);
        if (by_word && !suggestion.best && holds_word(heading, name))
            suggestion = (GemSuggestion){heading, name, UINT32_MAX};
    }
    return suggestion;
}

void gem_vectors_report_unknown(const GemVectors *vectors, const CsvColumn *column)
{
    const GemModule *top = vectors->top;
    GemDiagnostic *error = gem_csv_error(&vectors->csv, column->spot, MSG_CSV_UNKNOWN_COLUMN,
                                         column->heading, gem_string(vectors->design, top->name));
    GemSuggestion suggestion = nearest_port(vectors, column->heading, true);
    gem_note_suggestion(error, &suggestion);
    GemBuffer list = {.context = vectors->csv.context};
    for (uint32_t i = 0; i < gem_port_count(top) && i <= MOST_PORTS_LISTED; i++)
        gem_put_format(
            &list, i ? ", %s" : "%s",
            i < MOST_PORTS_LISTED ? gem_string(vectors->design, gem_port_at(top, i)->name) : "...");
    if (!suggestion.best && gem_port_count(top))
        gem_note(error, GEM_NO_SPAN, "the ports are: %s", gem_buffer_text(&list).bytes);
    if (!suggestion.best)
        gem_note(error, GEM_NO_SPAN, "to have a column ignored, start its heading with `#`");
}

/* What people number their rows with, or keep their notes under. */
static bool is_remark(CsvCell cell)
{
    static const char *const headings[] = {
        "clk",  "cycle", "time", "step", "row",   "index",  "id",      "no",          "nr",
        "note", "test",  "case", "name", "label", "remark", "comment", "description", "unnamed:0"};
    char loose[LONGEST_LOOSE_NAME];
    size_t length = loosen(loose, cell.start, gem_csv_length(cell));
    if (length && loose[length - 1] == 's')
        loose[length - 1] = '\0';
    for (size_t i = 0; i < GEM_COUNT_OF(headings); i++)
        if (!strcmp(loose, headings[i]))
            return true;
    return *cell.start == '#';
}

static CsvColumnUse use_of_stranger(const GemVectors *vectors, const CsvColumn *column,
                                    CsvCell cell)
{
    if (is_remark(cell))
        return CSV_COLUMN_IGNORED;
    if (!nearest_port(vectors, column->heading, false).best)
        return CSV_COLUMN_UNKNOWN;
    gem_vectors_report_unknown(vectors, column);
    return CSV_COLUMN_IGNORED;
}

/* Columns */

/* Ports of one name take its columns in order; if there are too few, a clock or reset goes without.
 */
static uint32_t claim_port(Header *header, Namesakes *namesakes)
{
    const GemModule *top = header->vectors->top;
    uint32_t port = namesakes->next;
    for (; namesakes->spare > 0 && !gem_role_has_value(gem_port_at(top, port)->role);
         namesakes->spare--)
        port = header->next_namesake[port];
    if (port != GEM_NONE) {
        namesakes->next = header->next_namesake[port];
        header->has_column[port] = true;
    }
    return port;
}

/* The default clock has no position. On its own it ticks whatever its column says. */
static bool always_ticks(const Header *header, const GemPort *port)
{
    return port->role == GEM_PORT_CLOCK && (!header->vectors->design->declares_clocks ||
                                            (header->clock_count == 1 && !port->position));
}

static CsvColumn read_heading(Header *header, CsvCell cell)
{
    const GemVectors *vectors = header->vectors;
    const GemModule *top = vectors->top;
    CsvColumn column = {.heading = gem_csv_text(&vectors->csv, cell),
                        .spot = gem_csv_spot(&vectors->csv, cell)};
    Namesakes *namesakes = find_name(header, cell);
    if (cell.start == cell.end || !namesakes) {
        column.use =
            cell.start == cell.end ? CSV_COLUMN_UNNAMED : use_of_stranger(vectors, &column, cell);
        return column;
    }
    uint32_t index = claim_port(header, namesakes);
    if (index == GEM_NONE)
        gem_csv_error(&vectors->csv, column.spot, MSG_CSV_COLUMN_TWICE, column.heading);
    if (index == GEM_NONE || always_ticks(header, gem_port_at(top, index)))
        return (CsvColumn){.use = CSV_COLUMN_IGNORED};
    bool is_output = index >= top->inputs.count;
    column.use = is_output ? CSV_COLUMN_CHECKS : CSV_COLUMN_DRIVES;
    column.port = gem_port_at(top, index);
    column.index = is_output ? index - top->inputs.count : index;
    return column;
}

static uint32_t count_named_ports(void *data)
{
    const Header *header = data;
    const CsvReader *csv = &header->vectors->csv;
    uint32_t count = 0;
    for (uint32_t i = 0; i < csv->cells.count; i++)
        count += find_name(header, csv->cells.items[i]) != NULL;
    /* A title may hold the ports' names among its words, but then it holds others too. */
    return count ? 2 * count + (count == csv->cells.count || csv->separator != ' ') : 0;
}

static bool lacks_column(const Header *header, uint32_t input)
{
    return !header->has_column[input] &&
           gem_role_has_value(header->vectors->top->inputs.items[input].role);
}

/* An unknown column is often a misnamed one, so only without any is another called missing. */
static void report_missing(const Header *header)
{
    const GemVectors *vectors = header->vectors;
    const CsvReader *csv = &vectors->csv;
    bool is_wanting = true, has_unknown = false;
    for (uint32_t i = 0; i < vectors->columns.count; i++)
        is_wanting &= vectors->columns.items[i].use == CSV_COLUMN_UNKNOWN;
    for (uint32_t i = 0; i < vectors->top->inputs.count; i++)
        is_wanting |= lacks_column(header, i);
    for (uint32_t i = 0; is_wanting && i < vectors->columns.count && i < MOST_CSV_ERRORS; i++) {
        if (vectors->columns.items[i].use == CSV_COLUMN_UNKNOWN) {
            gem_vectors_report_unknown(vectors, &vectors->columns.items[i]);
            has_unknown = true;
        }
    }
    CsvSpot row = gem_csv_spot(csv, (CsvCell){csv->cells.items[0].start, GEM_LAST(csv->cells).end});
    for (uint32_t i = 0; !has_unknown && i < vectors->top->inputs.count; i++)
        if (lacks_column(header, i))
            gem_csv_error(csv, row, MSG_CSV_MISSING_COLUMN,
                          gem_string(vectors->design, vectors->top->inputs.items[i].name));
}

static void read_headings(Header *header)
{
    GemVectors *vectors = header->vectors;
    GemContext *context = vectors->csv.context;
    uint32_t errors_before = gem_error_count(context);
    const CsvCell *cells = vectors->csv.cells.items, *end = cells + vectors->csv.cells.count;
    for (const CsvCell *cell = cells; cell < end; cell++) {
        Namesakes *namesakes = find_name(header, *cell);
        if (namesakes)
            namesakes->spare--;
    }
    for (; cells < end && gem_error_count(context) - errors_before < MOST_CSV_ERRORS; cells++) {
        CsvColumn column = read_heading(header, *cells);
        GEM_PUSH(context, vectors->columns, column);
    }
    if (gem_error_count(context) == errors_before)
        report_missing(header);
}

/* With the ports under these names, or under their own if that is null. */
static Header new_header(GemVectors *vectors, const GemString *names)
{
    GemContext *context = vectors->csv.context;
    uint32_t ports = gem_port_count(vectors->top);
    Header header = {vectors, .next_namesake = GEM_NEW_ARRAY(context, uint32_t, ports)};
    header.has_column = GEM_NEW_ARRAY(context, bool, ports);
    for (uint32_t i = 0; i < ports; i++) {
        const GemPort *port = gem_port_at(vectors->top, i);
        index_port(&header, i, names ? names[i] : port->name);
        header.clock_count += port->role == GEM_PORT_CLOCK;
    }
    return header;
}

static bool uses_numbered_name(const Header *header)
{
    const GemVectors *vectors = header->vectors;
    for (uint32_t i = 0; i < vectors->csv.cells.count; i++) {
        const Namesakes *named = find_name(header, vectors->csv.cells.items[i]);
        if (named &&
            gem_port_at(vectors->top, named->last)->name != vectors->source_names[named->last])
            return true;
    }
    return false;
}

void gem_vectors_read_header(GemVectors *vectors)
{
    Header header = new_header(vectors, NULL);
    if (!gem_csv_find_header(&vectors->csv, count_named_ports, &header)) {
        gem_error_in(vectors->csv.context, (GemPlace){vectors->csv.source->path, 1, 1},
                     MSG_CSV_NO_HEADER);
        return;
    }
    if (vectors->source_names && !uses_numbered_name(&header))
        header = new_header(vectors, vectors->source_names);
    read_headings(&header);
}
