/* Choosing between hardware values: `if` and `case`. */
#ifndef FRONT_HARDWARE_CHOICE_H
#define FRONT_HARDWARE_CHOICE_H

#include "front/hardware/hardware.h"

/* In place of the condition of an arm that no value can reach. */
#define SKIPPED_ARM UNIT_VALUE

/* `pairs` are a condition and a value each. The last value is chosen if no other is. */
Value hardware_choose(Machine *machine, const Value *pairs, uint32_t count);

/* The parts of a pattern. The first two give `so_far` and their own test together. The
 * constant may be an int. */
Value match_equal(Machine *machine, Value so_far, Value subject, Value constant);
Value match_constructor(Machine *machine, Value so_far, Value subject, uint32_t constructor);
Value match_length(Machine *machine, Value array, uint32_t length);

#endif
