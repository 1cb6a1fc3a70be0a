/* A table of values for the top module's ports, a row a cycle: reading it from CSV, and running it.
 */
#ifndef IR_SIM_VECTORS_H
#define IR_SIM_VECTORS_H

#include "ir/design.h"
#include "ir/sim/csv.h"

typedef enum GemColumnUse {
    GEM_COLUMN_UNNAMED,
    GEM_COLUMN_IGNORED,
    GEM_COLUMN_DRIVES,
    GEM_COLUMN_CHECKS
} GemColumnUse;

typedef struct GemColumn {
    GemColumnUse use;
    const GemPort *port;
    /* Where its value starts in a row. A value to check follows a word that is 0 if there is none.
     */
    uint32_t offset;
} GemColumn;

typedef struct GemVectors {
    const GemDesign *design;
    CsvReader csv;
    GEM_VECTOR(GemColumn) columns;
    uint32_t row_words; /* word 0 is where the row starts in the text */
    GEM_VECTOR(uint64_t) rows;
} GemVectors;

/* Reports what is wrong and returns null. `path` and `bytes` must last as long as the context. */
GemVectors *gem_vectors_read(const GemDesign *design, const char *path, GemText bytes);

/* The design must have been flattened before the vectors were read. Writes the outputs as CSV, and
 * reports those that are not as expected. `waves` may be null. False if it could not be run. */
bool gem_vectors_run(GemVectors *vectors, GemBuffer *output, GemBuffer *waves);

#endif
