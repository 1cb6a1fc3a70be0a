/* Finding where each port of a module under test lies in its argument or result. */
#ifndef FRONT_ELABORATE_HARNESS_H
#define FRONT_ELABORATE_HARNESS_H

#include "front/elaborate/outermost.h"
#include "front/testing/bench.h"

Harness find_harness(Machine *machine, const Outermost *module);

#endif
