/* Bounds on the work that a target table can cause. Each has an option of gemini-emit. */
#ifndef TARGETS_LIMITS_H
#define TARGETS_LIMITS_H

#include <stdint.h>

typedef struct GemTableLimits {
    uint64_t aliases;     /* the items that a table's aliases stand for, in all */
    uint64_t nesting;     /* lists and mappings inside one another */
    uint64_t regex_steps; /* for one name against a row's pattern */
} GemTableLimits;

#define GEM_DEFAULT_TABLE_LIMITS ((GemTableLimits){100000, 64, 1000000})

#endif
