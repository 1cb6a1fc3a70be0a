/* Registers. */
#ifndef FRONT_CIRCUIT_STATE_H
#define FRONT_CIRCUIT_STATE_H

#include "front/circuit/circuit.h"

/* Through so many registers that start at 0. */
GemNet delayed_net(Machine *machine, GemNet net, uint32_t cycles);

/* HW.delay, HW.untimed, and HW.reg or with a latency of 1 HW.stage. */
Value delay_value(Machine *machine, Value value, uint32_t cycles);
Value untimed_value(Machine *machine, Value value);
Value state_register(Machine *machine, Value initial, Value next, uint32_t latency);

/* The bits of a value, which must be constant; null if it has none. `what` names it in the error.
 */
const uint64_t *constant_bits(Machine *machine, Value value, const char *what);

#endif
