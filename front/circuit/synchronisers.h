/* The library's Clock structure. Its rules are judged on the finished netlist, in ir/clocks. */
#ifndef FRONT_CIRCUIT_SYNCHRONISERS_H
#define FRONT_CIRCUIT_SYNCHRONISERS_H

#include "front/circuit/circuit.h"

Value synchronise(Machine *machine, Value value, uint32_t stages);
Value synchronise_reset(Machine *machine, Value reset);
Value unchecked_value(Machine *machine, Value value);

#endif
