/* `[@key = value]`. The attributes of one declaration arrive together, as `count` pairs of a
 * symbol's id and a value. */
#ifndef FRONT_CIRCUIT_ATTRIBUTES_H
#define FRONT_CIRCUIT_ATTRIBUTES_H

#include "front/circuit/circuit.h"

/* Before and after the definition of a `val`. The result stands for the value from then on. */
void begin_attributes(Machine *machine);
Value attribute_value(Machine *machine, Value value, const Value *pairs, uint32_t count);

/* Says that an application has made an instance or a memory, which then takes the attributes of a
 * `val` that has just this result. */
void offer_to_attributes(Machine *machine, GemSubject subject, uint32_t index, Value result);

/* In the routine's frame, when its body has run. `is_kept` says that it stays a module. */
void attribute_module(Machine *machine, const Routine *routine, bool is_kept, const Value *pairs,
                      uint32_t count);

/* Moves what that has held to a black box, or with `box` null to the module about to be extracted.
 * Returns the name that they give it, or 0. */
GemString apply_module_attributes(Machine *machine, ModuleAttributes *held, GemModule *box);

#endif
