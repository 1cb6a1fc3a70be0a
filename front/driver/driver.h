/* The front end as a library: from source to an optimised design. It touches no stream, writes no
 * file and keeps nothing outside its context, so a process may call it any number of times. */
#ifndef FRONT_DRIVER_DRIVER_H
#define FRONT_DRIVER_DRIVER_H

#include "front/load/program.h"
#include "ir/passes/statistics.h"
#include "sim/simulator.h"

typedef struct Lowering {
    FrontOptions front;
    /* With --types or --eval, no design is built. With --check, none need be. */
    bool prints_types, prints_value, only_checks;
    bool optimises, verifies_passes, prints_statistics;
    GemBudgets budgets;
    uint64_t max_flat_nodes;
    /* Benches are left out of the design, unless they are kept to be run or recorded as tables. */
    bool keeps_benches, records_benches;
    uint64_t seed, max_cycles; /* for recording */

    GemContext *context;
    GemBuffer *printed; /* for what the program prints; null to drop it */
    GemBuffer *answers; /* for types, the value and statistics, if any is asked for */
    /* Optional. Called as each stage starts. */
    void (*on_stage)(void *data, const char *stage);
    void *on_stage_data;

    /* The results, as far as the stages came. */
    Program *program;
    GemDesign *design;
    struct Evaluation *evaluation;
} Lowering;

#define DEFAULT_LOWERING                                                                           \
    {                                                                                              \
        .front.limits = DEFAULT_LIMITS, .optimises = true, .seed = 1, .max_cycles = 1000000,       \
        .budgets = {GEM_NO_BUDGET, GEM_NO_BUDGET, GEM_NO_BUDGET},                                  \
        .max_flat_nodes = GEM_DEFAULT_FLAT_NODE_LIMIT,                                             \
    }

/* Runs on a stack and within the memory that the limits ask for. On false, the context has the
 * messages, and its `stop` says why work stopped. */
bool lower(Lowering *lowering);

/* After lower() with `keeps_benches`. `data` is the Lowering, and the index is that of a testcase
 * of its design. A bench needs a simulator that has just been powered on, and reports its own
 * failure. */
bool lowering_is_bench(void *data, uint32_t testcase);
bool lowering_run_bench(void *data, uint32_t testcase, GemSimulator *simulator);

#endif
