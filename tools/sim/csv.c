#include "tools/sim/csv.h"

#include "ir/support/files.h"
#include "tools/sim/messages.h"

GemSpan gem_csv_span(const CsvReader *reader, CsvCell cell)
{
    uint32_t start = reader->source->base + (uint32_t)(cell.start - reader->source->text.bytes);
    return (GemSpan){start, start + (uint32_t)gem_csv_length(cell)};
}

/* Past spaces, tabs and no-break spaces, but not past `stop`. */
static const char *skip_blanks(const char *at, const char *end, char stop)
{
    for (;;) {
        if (at < end && *at != stop && (*at == ' ' || *at == '\t'))
            at++;
        else if (end - at >= 2 && at[0] == '\xc2' && at[1] == '\xa0')
            at += 2;
        else
            return at;
    }
}

static CsvCell trim(CsvCell cell)
{
    cell.start = skip_blanks(cell.start, cell.end, 0);
    for (;;) {
        if (cell.start < cell.end && (cell.end[-1] == ' ' || cell.end[-1] == '\t'))
            cell.end--;
        else if (gem_csv_length(cell) >= 2 && cell.end[-2] == '\xc2' && cell.end[-1] == '\xa0')
            cell.end -= 2;
        else
            return cell;
    }
}

/* The closing quote of the text that starts at `at`, or null. */
static const char *find_closing_quote(const char *at, const char *end)
{
    while ((at = memchr(at, '"', (size_t)(end - at))) && end - at >= 2 && at[1] == '"')
        at += 2;
    return at;
}

static const char *find_cell_end(const CsvReader *reader, const char *at)
{
    while (at < reader->end && *at != reader->separator && *at != '\n')
        at++;
    return at;
}

/* Leaves `next` at what ends the cell. False if a quote is left open. */
static bool read_cell(CsvReader *reader, CsvCell *cell)
{
    char stop = (char)(reader->separator == ' ' ? 0 : reader->separator);
    const char *start = skip_blanks(reader->next, reader->end, stop), *quote = NULL;
    if (start < reader->end && *start == '"' &&
        !(quote = find_closing_quote(start + 1, reader->end))) {
        gem_error(reader->context, gem_csv_span(reader, (CsvCell){start, start + 1}),
                  MSG_CSV_OPEN_QUOTE);
        return false;
    }
    reader->next = find_cell_end(reader, quote ? quote : start);
    *cell = trim((CsvCell){start, reader->next});
    if (quote && cell->end == quote + 1)
        *cell = trim((CsvCell){start + 1, quote});
    return true;
}

bool gem_csv_next_row(CsvReader *reader)
{
    uint32_t filled = 0;
    while (!filled && reader->next < reader->end) {
        reader->cells.count = 0;
        do {
            CsvCell cell;
            if (!read_cell(reader, &cell)) {
                reader->next = reader->end;
                return false;
            }
            GEM_PUSH(reader->context, reader->cells, cell);
            filled = cell.start < cell.end ? reader->cells.count : filled;
        } while (reader->next < reader->end && *reader->next++ != '\n');
    }
    reader->cells.count = filled;
    return filled;
}

/* The first line from `at` on that holds more than blanks, separators and quotes. */
static CsvCell find_header(const char *at, const char *end)
{
    const char *start = at;
    for (; (at = skip_blanks(at, end, 0)) < end && *at && strchr("\n,;\"", *at); at++)
        start = *at == '\n' ? at + 1 : start;
    const char *line_end = memchr(at, '\n', (size_t)(end - at));
    return (CsvCell){start, line_end ? line_end : end};
}

static char guess_separator(CsvCell header)
{
    char fallback = ',';
    bool is_quoted = false;
    CsvCell inner = trim(header);
    for (const char *at = header.start; at < header.end; at++) {
        is_quoted ^= *at == '"';
        if (is_quoted)
            continue;
        if (*at == ',' || *at == ';')
            return *at;
        if (*at == '\t' || (*at == ' ' && fallback == ',' && at > inner.start && at < inner.end))
            fallback = *at;
    }
    return fallback;
}

CsvReader gem_csv_open(GemContext *context, const char *path, GemText bytes)
{
    const GemSource *source = gem_source_add(context, path, gem_decode_text(context, bytes));
    const char *start = source->text.bytes;
    CsvReader reader = {context, source, start, .end = start + source->text.length};
    CsvCell line = find_header(start, reader.end);
    const char *word = line.start + (line.start < line.end && *line.start == '"');
    if (line.end - word >= 5 && (!memcmp(word, "sep=", 4) || !memcmp(word, "SEP=", 4))) {
        reader.separator = word[4];
        reader.next = line.end;
    } else {
        reader.separator = guess_separator(line);
    }
    return reader;
}
