/* A table of values for the top module's ports, a row a cycle, read from CSV. */
#ifndef TOOLS_SIM_VECTORS_H
#define TOOLS_SIM_VECTORS_H

#include "ir/design.h"
#include "tools/sim/csv.h"
#include "tools/sim/spool.h"

enum { MOST_CSV_ERRORS = 20 };

typedef enum CsvColumnUse {
    CSV_COLUMN_UNNAMED,
    CSV_COLUMN_IGNORED,
    CSV_COLUMN_UNKNOWN, /* ignored until it holds a number, which someone may think is checked */
    CSV_COLUMN_DRIVES,
    CSV_COLUMN_CHECKS
} CsvColumnUse;

typedef struct CsvColumn {
    CsvColumnUse use;
    const GemPort *port;
    uint32_t index; /* among the inputs, or the outputs */
    const char *heading;
    CsvSpot spot;
} CsvColumn;

typedef struct GemVectors {
    const GemDesign *design;
    const GemModule *top;
    CsvReader csv;
    GEM_VECTOR(CsvColumn) columns;
    uint64_t *value; /* room for that of any port */
    /* A row is its line; then for each column that drives, its words; and for each that checks, 0
     * if it is empty, or else the base it was written in, the column, start and length of its
     * CsvSpot, and its words. */
    Spool *rows;
    const GemString *source_names; /* see gem_vectors_read() */
} GemVectors;

/* The names of the top's ports, to be taken before gem_sim_prepare() numbers any that repeat. */
const GemString *gem_vectors_source_names(const GemDesign *design);

/* Reports what is wrong and returns null. `path` must last as long as the context. A header that
 * uses no numbered name may repeat `source_names` instead; those may be null. */
GemVectors *gem_vectors_read(const GemDesign *design, const GemString *source_names,
                             const char *path, FILE *file);

/* Parts of that. */
void gem_vectors_read_header(GemVectors *vectors);
void gem_vectors_report_unknown(const GemVectors *vectors, const CsvColumn *column);

#endif
