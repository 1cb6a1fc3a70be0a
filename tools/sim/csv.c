#include "tools/sim/csv.h"

#include "ir/support/utf8.h"
#include "tools/sim/messages.h"

enum { MOST_TITLE_LINES = 64, LONGEST_SHOWN = 60 };

CsvSpot gem_csv_spot(const CsvReader *reader, CsvCell cell)
{
    CsvSpot spot = {reader->line, (uint64_t)(cell.start - reader->row) + 1, GEM_NO_SPAN};
    if (reader->stream.windows == 1) {
        spot.span.start =
            reader->source->base + (uint32_t)(cell.start - reader->source->text.bytes);
        spot.span.end = spot.span.start + (uint32_t)gem_csv_length(cell);
    }
    return spot;
}

GemDiagnostic *gem_csv_error(const CsvReader *reader, CsvSpot spot, const char *code,
                             const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *text = gem_format_list(reader->context, format, arguments);
    va_end(arguments);
    GemPlace place = {reader->source->path, (uint32_t)spot.line, (uint32_t)spot.column};
    return spot.span.start ? gem_error(reader->context, spot.span, code, "%s", text)
                           : gem_error_in(reader->context, place, code, "%s", text);
}

const char *gem_csv_text(const CsvReader *reader, CsvCell cell)
{
    size_t length = gem_csv_length(cell);
    if (length <= LONGEST_SHOWN)
        return gem_arena_text(reader->context, cell.start, length);
    for (length = LONGEST_SHOWN; length && gem_utf8_continues(cell.start[length]);)
        length--;
    return gem_format(reader->context, "%.*s...", (int)length, cell.start);
}

/* Rows */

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
    while (at < reader->stream.end && *at != reader->separator && *at != '\n')
        at++;
    return at;
}

/* Leaves `next` at what ends the cell. False if a quote is left open; the cell is then that. */
static bool read_cell(CsvReader *reader, CsvCell *cell)
{
    char stop = (char)(reader->separator == ' ' ? 0 : reader->separator);
    const char *end = reader->stream.end;
    const char *start = skip_blanks(reader->next, end, stop), *quote = NULL;
    if (start < end && *start == '"' && !(quote = find_closing_quote(start + 1, end))) {
        *cell = (CsvCell){start, start + 1};
        return false;
    }
    for (const char *at = start; quote && at < quote; at++)
        reader->next_line += *at == '\n';
    reader->next = find_cell_end(reader, quote ? quote : start);
    *cell = trim((CsvCell){start, reader->next});
    if (quote && cell->end == quote + 1)
        *cell = trim((CsvCell){start + 1, quote});
    return true;
}

/* False if a quote is left open, which is then the last cell. */
static bool read_row(CsvReader *reader)
{
    uint32_t filled = 0;
    reader->row = reader->next;
    reader->line = reader->next_line++;
    reader->cells.count = 0;
    do {
        CsvCell cell;
        bool is_whole = read_cell(reader, &cell);
        GEM_PUSH(reader->context, reader->cells, cell);
        if (!is_whole)
            return false;
        filled = cell.start < cell.end ? reader->cells.count : filled;
    } while (reader->next < reader->stream.end && *reader->next++ != '\n');
    reader->cells.count = filled;
    return true;
}

static CsvCell line_at(const CsvReader *reader, const char *at)
{
    const char *end = memchr(at, '\n', (size_t)(reader->stream.end - at));
    return (CsvCell){at, end ? end : reader->stream.end};
}

static void go_past(CsvReader *reader, CsvCell line, uint64_t number)
{
    reader->next = line.end + (line.end < reader->stream.end);
    reader->next_line = number + 1;
}

/* A spreadsheet's errors, such as `#N/A` and `####`, are no comments. */
static bool is_comment(CsvCell line)
{
    line = trim(line);
    if (gem_csv_length(line) < 2)
        return gem_csv_length(line) && *line.start == '#';
    char second = line.start[1];
    return *line.start == '#' ? second == ' ' || (second >= 'a' && second <= 'z')
                              : *line.start == '/' && second == '/';
}

/* As in `|---|---|`, or the backquotes round a table in Markdown. */
static bool is_rule(CsvCell line)
{
    if (gem_csv_length(line) >= 3 && !memcmp(line.start, "```", 3))
        return true;
    uint32_t run = 0, longest = 0;
    for (const char *at = line.start; at < line.end; at++) {
        if (!*at || !strchr("-=:|+,; \t", *at))
            return false;
        run = *at == '-' || *at == '=' ? run + 1 : 0;
        longest = run > longest ? run : longest;
    }
    return longest >= 3;
}

static bool skip_remark(CsvReader *reader)
{
    if (*reader->next >= '0' && *reader->next <= '9')
        return false;
    CsvCell line = line_at(reader, reader->next);
    bool is_remark = is_comment(line) || is_rule(line);
    if (is_remark)
        go_past(reader, line, reader->next_line);
    return is_remark;
}

static void move_window(CsvReader *reader, const char *from)
{
    gem_text_stream_advance(&reader->stream, from);
    reader->next = reader->stream.text.start;
}

bool gem_csv_next_row(CsvReader *reader)
{
    for (;;) {
        if (reader->next == reader->stream.end) {
            if (reader->stream.is_last)
                return false;
            move_window(reader, reader->next);
        } else if (skip_remark(reader)) {
            continue;
        } else if (read_row(reader)) {
            if (reader->cells.count)
                return true;
        } else if (reader->stream.is_last) {
            gem_csv_error(reader, gem_csv_spot(reader, GEM_LAST(reader->cells)),
                          MSG_CSV_OPEN_QUOTE);
            reader->next = reader->stream.end;
        } else {
            reader->next_line = reader->line;
            move_window(reader, reader->row);
        }
    }
}

/* The header */

static char guess_separator(CsvCell header)
{
    char fallback = ',';
    bool is_quoted = false;
    CsvCell inner = trim(header);
    for (const char *at = header.start; at < header.end; at++) {
        is_quoted ^= *at == '"';
        if (is_quoted)
            continue;
        if (*at == ',' || *at == ';' || *at == '|')
            return *at;
        if (*at == '\t' || (*at == ' ' && fallback == ',' && at > inner.start && at < inner.end))
            fallback = *at;
    }
    return fallback;
}

/* What a line such as `sep=;` gives, or 0. */
static char stated_separator(CsvCell line)
{
    const char *word = line.start + (line.start < line.end && *line.start == '"');
    bool is_stated = line.end - word >= 5 && (!memcmp(word, "sep=", 4) || !memcmp(word, "SEP=", 4));
    return (char)(is_stated ? word[4] : 0);
}

/* The start of a row that may be the header. */
typedef struct Candidate {
    const char *start;
    uint64_t line;
    char separator;
    uint32_t score;
} Candidate;

/* Some programs write the header as a comment. */
static bool read_candidate(CsvReader *reader, Candidate candidate)
{
    bool is_marked = reader->stream.end - candidate.start > 2 && !memcmp(candidate.start, "# ", 2);
    reader->next = candidate.start + (is_marked ? 2 : 0);
    reader->next_line = candidate.line;
    reader->separator = candidate.separator;
    return read_row(reader) && reader->cells.count;
}

/* A row of numbers above a header would be a lost cycle, so the search ends at one. */
static bool is_data(const CsvReader *reader)
{
    for (uint32_t i = 0; i < reader->cells.count; i++)
        for (const char *at = reader->cells.items[i].start; at < reader->cells.items[i].end; at++)
            if (*at < '0' || *at > '9')
                return false;
    return true;
}

bool gem_csv_find_header(CsvReader *reader, uint32_t (*score)(void *data), void *data)
{
    Candidate best = {0};
    char stated = 0;
    for (uint32_t tried = 0; tried < MOST_TITLE_LINES && reader->next < reader->stream.end;) {
        CsvCell line = line_at(reader, reader->next);
        Candidate candidate = {line.start, reader->next_line, stated, 0};
        if (!stated)
            candidate.separator = guess_separator(line);
        if (stated_separator(line)) {
            stated = stated_separator(line);
        } else if (read_candidate(reader, candidate)) {
            candidate.score = score(data);
            best = !best.start || candidate.score > best.score ? candidate : best;
            tried = is_data(reader) ? MOST_TITLE_LINES : tried + 1;
        }
        go_past(reader, line, candidate.line);
    }
    return best.start && read_candidate(reader, best);
}

CsvReader gem_csv_open(GemContext *context, const char *path, FILE *file)
{
    CsvReader reader = {context, {context, path, .file = file}, .next_line = 1};
    move_window(&reader, NULL);
    reader.source = gem_source_add(context, path, gem_buffer_text(&reader.stream.text));
    return reader;
}
