/* Running a test on many seeds. GEMINI_NETLIST_SEEDS=N tries N instead of the usual few hundred. */
#ifndef TESTS_UNIT_NETLIST_TRIALS_H
#define TESTS_UNIT_NETLIST_TRIALS_H

#include "tests/unit/netlist/circuits.h"
#include "tests/unit/unit.h"

#include <stdlib.h>

typedef struct Trial {
    GemContext *context; /* a new one for each seed */
    uint64_t seed;
    GemFeatures unseen;
    uint32_t tallies[16];
} Trial;

static inline uint64_t seed_count(void)
{
    const char *asked = getenv("GEMINI_NETLIST_SEEDS");
    return asked ? strtoull(asked, NULL, 10) : 400;
}

static inline void for_each_seed(Trial *trial, void (*body)(void *trial))
{
    for (trial->seed = 0; trial->seed < seed_count(); trial->seed++) {
        trial->context = gem_context_new();
        if (!gem_try(trial->context, body, trial))
            fail_msg("seed %u stopped: %s", (unsigned)trial->seed, gem_first_error(trial->context));
        gem_context_free(trial->context);
    }
}

#endif
