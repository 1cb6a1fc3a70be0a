/* One cycle of the simulator as one step of an and-inverter graph, whatever its clocks, edges and
 * resets. A clock is an input that says whether it ticks. */
#ifndef PROVE_CYCLE_H
#define PROVE_CYCLE_H

#include "backends/aiger/graph.h"
#include "ir/design.h"

typedef struct CheckLiterals {
    Literal is_due; /* its clock ticks, and it is enabled */
    Literal holds;  /* its condition at that moment */
} CheckLiterals;

/* Keeps only what the checks of a flat module read. Fills `checks`, which has an item for each. The
 * graph's inputs are the module's input bits, and its last latch is spare. Unless clocks are free
 * they all tick in every cycle. */
Graph encode_cycle(GemDesign *design, GemModule *module, bool has_free_clocks,
                   CheckLiterals *checks);

#endif
