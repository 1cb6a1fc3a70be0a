/* All that is done about clocks, between building a design and using it. */
#ifndef IR_CLOCKS_SETTLE_H
#define IR_CLOCKS_SETTLE_H

#include "ir/clocks/faults.h"

/* Normalises the clocks, judges the top and each testcase's subject as if it were flat, and adds
 * the synchronisers' assertions. The modules are in order, before and afterwards. */
void gem_settle_clocks(const GemClockJudge *judge);

#endif
