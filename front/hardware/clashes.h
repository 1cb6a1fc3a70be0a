/* Delays that met and were not the same. One with a `val rec` name that is defined further down
 * cannot be judged until then, and waits. */
#ifndef FRONT_HARDWARE_CLASHES_H
#define FRONT_HARDWARE_CLASHES_H

#include "front/hardware/meeting.h"

/* Whether they are known to be the same, which state of its own becomes by being asked. Neither may
 * suit any delay. */
bool times_agree(Machine *machine, const Meeting *meeting, Time one, Time other);

void add_clash(Machine *machine, const Meeting *meeting, const Meeting *arrival);

uint32_t waiting_clash_count(const Machine *machine);
/* Judges those that can be, of all but the `first` oldest. */
void judge_clashes(Machine *machine, uint32_t first);

#endif
