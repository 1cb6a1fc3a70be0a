/* One testcase, as it runs. */
#ifndef TOOLS_SIM_TEST_H
#define TOOLS_SIM_TEST_H

#include "sim/waves.h"
#include "tools/sim/drawing.h"
#include "tools/sim/session.h"

typedef enum TestKind { TEST_TABLE, TEST_RANDOM, TEST_BENCH, TEST_KIND_COUNT } TestKind;

typedef struct Test {
    const Session *session;
    uint32_t index;
    const GemTestcase *testcase;
    const GemModule *module;
    const char *name;
    TestKind kind;
    GemSimulator *simulator; /* null if the module holds a black box */
    GemTrace *trace;         /* may be null */
    Drawing *drawing;        /* likewise */
    bool has_strayed;        /* random inputs have broken an assumption in this step */

    bool has_failed;
    uint64_t cycles; /* how many it took, or else the one in which it failed */
} Test;

/* Powers on, with the waves and the drawing looking on. */
void gem_test_start(Test *test);
/* Marks the step just taken as the one that failed, unless one did before. */
void gem_test_fail(Test *test);
void gem_test_note_inputs(const Test *test, GemDiagnostic *error);

void gem_test_table(Test *test);
/* Its simulator's `on_check` is the second, with a pointer to a pointer to the test. */
void gem_test_randomly(Test *test, uint64_t cycles);
void gem_test_on_check(void *data, GemSimulator *simulator, uint32_t check);

#endif
