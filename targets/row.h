/* One row of a target table, checked against the schema that gemini-targets(5) gives. */
#ifndef TARGETS_ROW_H
#define TARGETS_ROW_H

#include "ir/support/vector.h"
#include "targets/document.h"

/* Room for a few letters and any 32-bit number. */
enum { GEM_LEAST_MAX_LENGTH = 16 };

/* The keys that replace those of the row's base. Each is null where the row does not give it. */
typedef struct GemRowKeys {
    const GemYaml *description, *backend, *pattern, *case_sensitive, *max_length;
    const GemYaml *suffixes, *passes; /* lists of texts */
    const char *folder;               /* of the table that gave `backend`; it ends in `/` */
} GemRowKeys;

typedef struct GemRowOption {
    const GemYaml *key, *value;
    const GemYaml *description, *values; /* may be null */
} GemRowOption;

typedef struct GemRow {
    const GemYaml *name;
    const GemYaml *extends; /* may be null */
    GemRowKeys keys;
    /* These two add to those of the base. */
    GEM_VECTOR(GemRowOption) options;
    const GemYaml *reserved; /* null, or a list of texts with spaces between their words */
    struct GemRow *base;
    uint32_t walk; /* which walk along the bases first reached it, when rows are linked */
} GemRow;

typedef GEM_VECTOR(GemRow *) GemRows;

/* Adds the rows of a whole table. Reports every fault; the rows are of use only without one. */
void gem_read_rows(GemContext *context, const GemYaml *table, const char *folder, GemRows *rows);

/* "true" or "false" for any of YAML's ways to write them, else null. */
const char *gem_truth_of(const char *text);

#endif
