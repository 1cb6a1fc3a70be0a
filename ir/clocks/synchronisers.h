/* What a synchroniser asks of its input. */
#ifndef IR_CLOCKS_SYNCHRONISERS_H
#define IR_CLOCKS_SYNCHRONISERS_H

#include "ir/clocks/faults.h"

/* A register's flag, until the clocks are settled: it has both kinds of reset, and its `next` is a
 * multiplexer that stands for the synchronous one. */
enum { GEM_RESET_IN_NEXT = 1 << 30 };

/* It must come from no logic, which could glitch. */
void gem_check_synchronisers(const GemClockJudge *judge, const GemModule *flat);

/* Where one takes several bits of a register, asserts beside that register that at most one of them
 * changes at a time. The modules are in order, before and afterwards. */
void gem_assert_single_changes(const GemWorkshop *workshop);

bool gem_has_register_flag(const GemModule *module, uint32_t flag);

#endif
