/* Runs a design's testcases. */
#ifndef TOOLS_SIM_TESTCASES_H
#define TOOLS_SIM_TESTCASES_H

#include "ir/design.h"

typedef struct GemTestRun {
    const GemDesign *design; /* flattened */
    GemBuffer *report;       /* gets a line for each testcase, and a count */
    GemBuffer *waves;        /* may be null */
    /* Called after each line, so that it can be shown with its messages. May be null. */
    void (*on_result)(void *data);
    void *data;
} GemTestRun;

/* Reports an error for each testcase that does not pass. */
void gem_run_testcases(const GemTestRun *run);

#endif
