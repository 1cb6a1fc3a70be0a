/* Turning a `testcase` into a module and an entry in the design. */
#ifndef FRONT_ELABORATE_TESTCASE_H
#define FRONT_ELABORATE_TESTCASE_H

#include "front/elaborate/outermost.h"
#include "front/testing/bench.h"

typedef GEM_VECTOR(Bench) Benches;

/* A bench is not run: its entry has no cycles, and it is added to `benches`. */
void elaborate_testcase(Machine *machine, Outermosts *done, Testcase testcase, Benches *benches);

/* Adds it, if the design has none yet. */
GemTestDetail *test_detail_at(GemDesign *design, uint32_t testcase);

#endif
