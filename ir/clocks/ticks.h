/* A testcase gives a value for every declared input. For a clock, that says whether it ticks. */
#ifndef IR_CLOCKS_TICKS_H
#define IR_CLOCKS_TICKS_H

#include "ir/design.h"

/* Some inputs of a module have become clocks since it had the ports of `before`. Moves their
 * columns in its testcases from the values to the controls. */
void gem_move_ticks(GemDesign *design, uint32_t module, const GemModule *before);

#endif
