/* One run of gemini-sim, which does one of three things with a prepared design. */
#ifndef TOOLS_SIM_SESSION_H
#define TOOLS_SIM_SESSION_H

#include "sim/simulator.h"
#include "tools/sim/vectors.h"

typedef struct Session {
    const GemDesign *design;
    GemSimOptions options; /* `cycle_limit` is for runs of no set length */
    GemBuffer *report;     /* for results */
    /* Each of these may be null. */
    GemBuffer *waves;
    GemBuffer *drawings; /* for the last cycles before a failure, after its messages */
    GemBuffer *junit;
    /* Shows what has been written and reported so far. */
    void (*show)(void *data);
    void *data;
} Session;

typedef struct TestChoice {
    const bool *is_chosen; /* by testcase; null for all */
    uint64_t random_cycles;
    /* Both are null if there are no benches. A bench gets a simulator that has been powered on. */
    bool (*is_bench)(void *data, uint32_t testcase);
    bool (*run_bench)(void *data, uint32_t testcase, GemSimulator *simulator);
    void *data;
} TestChoice;

/* Writes a line for each testcase, and a count, and reports why each that fails does. */
void gem_run_testcases(const Session *session, const TestChoice *choice);

/* These two write the top's outputs as CSV. They are false if it could not be run at all. */

/* Every row, and reports those that are not as expected. */
bool gem_run_vectors(const Session *session, GemVectors *vectors);
/* With inputs at 0, for `cycles` cycles unless that is 0, or until the options' `until`. Only the
 * last row is written. */
bool gem_run_freely(const Session *session, uint64_t cycles);

#endif
