/* The clock, resets and enable in force, which `e @ c` changes. All state is made through here. */
#ifndef FRONT_CIRCUIT_CONTROLS_H
#define FRONT_CIRCUIT_CONTROLS_H

#include "front/circuit/circuit.h"

/* Before and after the `e` of `e @ c`. */
void enter_controls(Machine *machine, Value record);
void leave_controls(Machine *machine);

/* Warns of each `@` under which nothing was ever clocked. */
void warn_of_idle_controls(Machine *machine);

/* Says that something is being built which uses the signals in force in this way. */
void note_state_use(Machine *machine, StateUse use);

/* HW.clock and HW.reset. */
GemNet read_clock(Machine *machine);
GemNet read_reset(Machine *machine);

/* 1 while enabled and out of reset. */
GemNet active_net(Machine *machine);

/* A register on the clock in force, with neither reset nor enable. */
GemRegister bare_register(const Machine *machine, GemNet initial, GemNet next);
GemNet build_register(Machine *machine, GemRegister description, uint32_t flags);

/* One that obeys the enable in force; and one that obeys the resets too. */
GemNet build_enabled_register(Machine *machine, GemNet initial, GemNet next);
GemNet build_reset_register(Machine *machine, GemNet initial, GemNet next);

#endif
