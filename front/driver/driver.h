/* The front end as a library: from source to an optimised design. It touches no stream, writes no
 * file and keeps nothing outside its context, so a process may call it any number of times. */
#ifndef FRONT_DRIVER_DRIVER_H
#define FRONT_DRIVER_DRIVER_H

#include "front/load/program.h"
#include "ir/passes/statistics.h"

typedef struct Lowering {
    FrontOptions front;
    /* With --types or --eval, no design is built. With --check, none need be. */
    bool prints_types, prints_value, only_checks;
    bool optimises, verifies_passes, prints_statistics;
    GemBudgets budgets;
    uint64_t max_flat_nodes;

    GemContext *context;
    GemBuffer *printed; /* for what the program prints; null to drop it */
    GemBuffer *answers; /* for types, the value and statistics, if any is asked for */
    /* Optional. Called as each stage starts. */
    void (*on_stage)(void *data, const char *stage);
    void *on_stage_data;

    /* The results, as far as the stages came. */
    Program *program;
    GemDesign *design;
} Lowering;

#define DEFAULT_LOWERING                                                                           \
    {                                                                                              \
        .front.limits = DEFAULT_LIMITS, .optimises = true,                                         \
        .budgets = {GEM_NO_BUDGET, GEM_NO_BUDGET, GEM_NO_BUDGET},                                  \
        .max_flat_nodes = GEM_DEFAULT_FLAT_NODE_LIMIT,                                             \
    }

/* Runs on a stack and within the memory that the limits ask for. On false, the context has the
 * messages, and its `stop` says why work stopped. */
bool lower(Lowering *lowering);

#endif
