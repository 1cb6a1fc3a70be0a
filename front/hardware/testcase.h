/* Turning a `testcase` into a module and a table of values in the design. */
#ifndef FRONT_HARDWARE_TESTCASE_H
#define FRONT_HARDWARE_TESTCASE_H

#include "front/eval/machine.h"

void elaborate_testcase(Machine *machine, Testcase testcase);

#endif
