/* The size of a design, through its hierarchy, and the budgets that bound it. */
#ifndef IR_PASSES_STATISTICS_H
#define IR_PASSES_STATISTICS_H

#include "ir/design.h"

/* Counts stop at UINT64_MAX. docs/passes.md says what is counted. */
typedef struct GemStatistics {
    uint64_t gates, register_bits, memory_bits, levels;
    GemText path; /* a line of text for each source line on the longest path */
} GemStatistics;

#define GEM_NO_BUDGET UINT64_MAX

/* --max-gates, --max-registers and --max-depth. */
typedef struct GemBudgets {
    uint64_t gates, register_bits, levels;
} GemBudgets;

#define GEM_NO_BUDGETS ((GemBudgets){GEM_NO_BUDGET, GEM_NO_BUDGET, GEM_NO_BUDGET})

/* Measures the top module, and reports an error for each budget that it passes. This lowers a copy
 * of the design to gates, so call it only when a figure is wanted. The design keeps its modules,
 * but may gain strings. */
GemStatistics gem_measure(GemDesign *design, GemBudgets budgets);

/* Of a node that the `gates` pass makes. */
uint32_t gem_levels_in(const GemNode *node);

/* The report of --stats: a line for each figure, and then the longest path. */
void gem_put_statistics(GemBuffer *buffer, const GemStatistics *statistics);

#endif
