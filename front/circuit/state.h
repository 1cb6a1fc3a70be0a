/* Registers and memories. */
#ifndef FRONT_CIRCUIT_STATE_H
#define FRONT_CIRCUIT_STATE_H

#include "front/circuit/circuit.h"

/* HW.delay, HW.untimed and HW.reg. */
Value delay_value(Machine *machine, Value value, uint32_t cycles);
Value untimed_value(Machine *machine, Value value);
Value state_register(Machine *machine, Value initial, Value next);

typedef struct RamPorts {
    Value read_address, write_address, write_data, write_enable;
} RamPorts;

Value new_ram(Machine *machine, int32_t depth, RamPorts ports);
Value new_rom(Machine *machine, Value words, Value address);

/* The bits of a value, which must be constant; null if it has none. `what` names it in the error.
 */
const uint64_t *constant_bits(Machine *machine, Value value, const char *what);

#endif
