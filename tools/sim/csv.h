/* Splits CSV into rows and cells, however it was saved, holding only a window of the file. */
#ifndef TOOLS_SIM_CSV_H
#define TOOLS_SIM_CSV_H

#include "ir/support/diagnostic.h"
#include "ir/support/vector.h"
#include "tools/sim/text_stream.h"

/* Without its quotes, and the spaces round it. Doubled quotes inside it stay doubled. */
typedef struct CsvCell {
    const char *start, *end;
} CsvCell;

/* A place that outlasts the window. Messages can quote only the first window, which is kept. */
typedef struct CsvSpot {
    uint64_t line, column;
    GemSpan span;
} CsvSpot;

typedef struct CsvReader {
    GemContext *context;
    TextStream stream;
    const GemSource *source; /* the first window */
    const char *next;        /* the start of a row */
    uint64_t next_line;
    char separator;
    /* The row just read, without the empty cells at its end. */
    const char *row;
    uint64_t line;
    GEM_VECTOR(CsvCell) cells;
} CsvReader;

/* `path` must last as long as the context. */
CsvReader gem_csv_open(GemContext *context, const char *path, FILE *file);

/* Reads the header, passing over a title above it. That is the earliest of the first few rows that
 * `score` gives most for. The separator is what a line such as `sep=;` says, or else what the
 * header uses: a comma, semicolon, tab, bar or space. False as gem_csv_next_row() is. */
bool gem_csv_find_header(CsvReader *reader, uint32_t (*score)(void *data), void *data);

/* Reads the next row that is not empty, a comment or a rule. False at the end, or after reporting
 * an open quote. */
bool gem_csv_next_row(CsvReader *reader);

/* Of a cell in the row just read. */
CsvSpot gem_csv_spot(const CsvReader *reader, CsvCell cell);
GemDiagnostic *gem_csv_error(const CsvReader *reader, CsvSpot spot, const char *code,
                             const char *format, ...) GEM_PRINTF(4, 5);
/* For a message: cut short if it is long. */
const char *gem_csv_text(const CsvReader *reader, CsvCell cell);

static inline size_t gem_csv_length(CsvCell cell)
{
    return (size_t)(cell.end - cell.start);
}

#endif
