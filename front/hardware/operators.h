/* The operators on hardware. An operand may be an int, which takes the size of the other. */
#ifndef FRONT_HARDWARE_OPERATORS_H
#define FRONT_HARDWARE_OPERATORS_H

#include "front/hardware/hardware.h"

/* GEM_AND, GEM_OR or GEM_XOR. */
Value hardware_bitwise(Machine *machine, GemOp op, Value left, Value right);
Value hardware_prefix(Machine *machine, Operator op, Value operand);
Value hardware_infix(Machine *machine, Operator op, Value left, Value right);

/* GEM_LT or GEM_SLT. */
Value hardware_less(Machine *machine, GemOp op, Value left, Value right);

#endif
