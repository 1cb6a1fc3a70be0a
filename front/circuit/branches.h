/* The arms of hardware `if`s and `case`s that are being built, for the writes and checks in them.
 * A guard costs no logic until something asks for it. */
#ifndef FRONT_CIRCUIT_BRANCHES_H
#define FRONT_CIRCUIT_BRANCHES_H

#include "front/circuit/circuit.h"
#include "front/hardware/meeting.h"

/* Before a choice's first arm, before each arm's body, and after its last. */
void begin_branches(Machine *machine);
void enter_branch(Machine *machine, Value condition);
void end_branches(Machine *machine);

/* 1 while all the arms are chosen that were entered after the one of that serial number. Their
 * conditions join the meeting. */
GemNet guard_since(Machine *machine, uint64_t serial, Meeting *meeting);

/* Likewise for all arms, in this module and around it, at any delay. */
GemNet guard_of_check(Machine *machine);

#endif
