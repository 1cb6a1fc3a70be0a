/* HW.assert, HW.assume, HW.cover and HW.print. */
#ifndef FRONT_CIRCUIT_CHECKS_H
#define FRONT_CIRCUIT_CHECKS_H

#include "front/circuit/circuit.h"

/* The next check will show this value, under the name of that symbol. */
void watch_value(Machine *machine, Value value, uint32_t symbol);

/* `operand` is the condition, or what a print shows. */
void add_check(Machine *machine, GemCheckKind kind, Value text, Value operand);

#endif
