/* The rules on what may pass from one clock to another. Both checks take a flat module whose clocks
 * are in normal form, and judge all of it, so the caller first drops what only checks read. */
#ifndef IR_CLOCKS_CROSSINGS_H
#define IR_CLOCKS_CROSSINGS_H

#include "ir/clocks/faults.h"

void gem_check_crossings(const GemClockJudge *judge, const GemModule *flat);
void gem_check_clocks_as_data(const GemClockJudge *judge, const GemModule *flat);

#endif
