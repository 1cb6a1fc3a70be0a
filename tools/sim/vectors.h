/* A table of values for the top module's ports, a row a cycle: reading it from CSV, and running it.
 */
#ifndef TOOLS_SIM_VECTORS_H
#define TOOLS_SIM_VECTORS_H

#include "ir/design.h"
#include "tools/sim/csv.h"

typedef enum CsvColumnUse {
    CSV_COLUMN_UNNAMED,
    CSV_COLUMN_IGNORED,
    CSV_COLUMN_DRIVES,
    CSV_COLUMN_CHECKS
} CsvColumnUse;

typedef struct CsvColumn {
    CsvColumnUse use;
    const GemPort *port;
    /* Where its value starts in a row. A value to check follows a word that is 0 if there is none.
     */
    uint32_t offset;
} CsvColumn;

typedef struct GemVectors {
    const GemDesign *design;
    CsvReader csv;
    GEM_VECTOR(CsvColumn) columns;
    uint32_t row_words; /* word 0 is where the row starts in the text */
    GEM_VECTOR(uint64_t) rows;
} GemVectors;

/* Reports what is wrong and returns null. `path` and `bytes` must last as long as the context. */
GemVectors *gem_vectors_read(const GemDesign *design, const char *path, GemText bytes);

/* The design must have been flattened before the vectors were read. Writes the outputs as CSV, and
 * reports those that are not as expected. `waves` may be null. False if it could not be run. */
bool gem_vectors_run(GemVectors *vectors, GemBuffer *output, GemBuffer *waves);

#endif
