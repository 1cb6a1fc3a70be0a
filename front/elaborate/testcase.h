/* Turning a `testcase` into a module and a table of values in the design. */
#ifndef FRONT_ELABORATE_TESTCASE_H
#define FRONT_ELABORATE_TESTCASE_H

#include "front/elaborate/outermost.h"

void elaborate_testcase(Machine *machine, Outermosts *done, Testcase testcase);

#endif
