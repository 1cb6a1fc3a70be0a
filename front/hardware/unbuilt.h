/* Forms that have no hardware yet. */
#ifndef FRONT_HARDWARE_UNBUILT_H
#define FRONT_HARDWARE_UNBUILT_H

#include "front/hardware/values.h"

#define MSG_UNBUILT "unbuilt", "this form cannot be built yet"

Value unsized_value(Machine *machine, Value number, bool is_bit);
Value hardware_slice(Machine *machine, Value array, Value high, Value low);
Value hardware_update(Machine *machine, Value bundle, uint32_t index, Value field);

#endif
