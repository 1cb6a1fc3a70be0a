/* From source to an optimised design: the stages of gemini-lower, in their order. It touches no
 * stream and writes no file, so a fuzzer or a test can run it as well. */
#ifndef TOOLS_LOWER_STAGES_H
#define TOOLS_LOWER_STAGES_H

#include "front/load/program.h"
#include "ir/passes/statistics.h"

typedef struct Lowering {
    FrontOptions front;
    /* With --types or --eval, no design is built. With --check, none need be. */
    bool prints_types, prints_value, only_checks;
    bool optimises, verifies_passes, prints_statistics;
    GemBudgets budgets;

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
    }

/* Runs on a stack and within the memory that the limits ask for. On false, the context has the
 * messages, and its `stop` says why work stopped. */
bool lower(Lowering *lowering);

#endif
