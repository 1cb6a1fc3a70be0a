/* Splits CSV into rows and cells, however a spreadsheet has saved it. */
#ifndef TOOLS_SIM_CSV_H
#define TOOLS_SIM_CSV_H

#include "ir/support/diagnostic.h"
#include "ir/support/vector.h"

/* Without its quotes, and the spaces round it. Doubled quotes inside it stay doubled. */
typedef struct CsvCell {
    const char *start, *end;
} CsvCell;

typedef struct CsvReader {
    GemContext *context;
    const GemSource *source;
    const char *next; /* the start of a row; it may be set back to an earlier one */
    const char *end;
    char separator;
    GEM_VECTOR(CsvCell) cells; /* of the row just read, without the empty ones at its end */
} CsvReader;

/* The separator is what a first line such as `sep=;` says, or else what the header uses: a comma,
 * semicolon, tab or space. `path` must last as long as the context. */
CsvReader gem_csv_open(GemContext *context, const char *path, GemText bytes);

/* Reads the next row that is not empty. False at the end, or after reporting an open quote. */
bool gem_csv_next_row(CsvReader *reader);

GemSpan gem_csv_span(const CsvReader *reader, CsvCell cell);

static inline size_t gem_csv_length(CsvCell cell)
{
    return (size_t)(cell.end - cell.start);
}

#endif
