/* The targets that a stack of tables declares. A later row with an earlier one's name changes that
 * target, and so also the targets that extend it. */
#ifndef TARGETS_TABLE_H
#define TARGETS_TABLE_H

#include "targets/row.h"
#include "targets/words.h"

/* Start one as `{.context = context, .limits = limits}`. */
typedef struct GemTargetTable {
    GemContext *context;
    GemTableLimits limits;
    GemRows rows;   /* all, as they were read */
    GemWords names; /* in the order of first mention, each to the index of its latest row */
} GemTargetTable;

/* These three report what is wrong and then return false. */
bool gem_targets_add(GemTargetTable *table, const char *path, GemText contents);
bool gem_targets_add_file(GemTargetTable *table, const char *path);
/* After the last table: gives each row the keys of its base. Patterns are checked in the rows
 * from number `first_unproven` on; the others are compiled only if they are used. */
bool gem_targets_link(GemTargetTable *table, uint32_t first_unproven);

static inline uint32_t gem_target_count(const GemTargetTable *table)
{
    return table->names.words.count;
}

static inline const GemRow *gem_target_row(const GemTargetTable *table, uint32_t target)
{
    return table->rows.items[table->names.words.items[target].value];
}

/* The row of that name or, if `name` is null, the first with the longest suffix of `output_path`,
 * which may also be null. Reports and returns null if there is none. */
const GemRow *gem_targets_choose(const GemTargetTable *table, const char *name,
                                 const char *output_path);

#endif
