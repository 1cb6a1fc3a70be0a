/* Results as JUnit XML, which CI servers read. */
#ifndef TOOLS_SIM_JUNIT_H
#define TOOLS_SIM_JUNIT_H

#include "ir/design.h"

typedef struct JunitSuite {
    const GemDesign *design;
    GemBuffer cases; /* give it the context */
    uint32_t count, failures;
    uint64_t microseconds;
} JunitSuite;

typedef struct JunitCase {
    const GemTestcase *testcase;
    uint64_t microseconds;
    const char *failure; /* a line about it; null if it passed */
    GemText details;
} JunitCase;

void gem_junit_add(JunitSuite *suite, JunitCase result);
void gem_junit_write(JunitSuite *suite, GemBuffer *output);

#endif
