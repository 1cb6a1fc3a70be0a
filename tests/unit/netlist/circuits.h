/* Random netlists, written out node by node with no sharing or folding, and rich in the shapes that
 * the passes look for. */
#ifndef TESTS_UNIT_NETLIST_CIRCUITS_H
#define TESTS_UNIT_NETLIST_CIRCUITS_H

#include "tests/unit/netlist/reference.h"

/* The layout of `width` bits. */
GemLayoutId layout_of_width(GemDesign *design, uint32_t width);

/* A valid design of a few modules. For two seeds in three it uses what version 1 lacks. */
GemDesign *random_design(GemContext *context, uint64_t seed);

/* The same, but its top module also has wires, which may make loops. Each wire is an output. */
GemDesign *random_tangle(GemContext *context, uint64_t seed);

/* One module, with no state. */
GemDesign *random_logic(GemContext *context, uint64_t seed);

#endif
