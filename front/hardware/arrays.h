/* Regrouping the parts of arrays and records. Each part keeps its own delay. */
#ifndef FRONT_HARDWARE_ARRAYS_H
#define FRONT_HARDWARE_ARRAYS_H

#include "front/hardware/hardware.h"

/* The range lies within the array. */
Value array_part(Machine *machine, Value array, uint32_t from, uint32_t count);
Value array_concat(Machine *machine, Value low, Value high);

/* array[:high:low:], and `high ++ low` of bits and vectors. */
Value hardware_slice(Machine *machine, Value array, Value high, Value low);
Value hardware_join(Machine *machine, Value high, Value low);

/* The record with a field replaced by one of the same size. */
Value hardware_update(Machine *machine, Value bundle, uint32_t index, Value field);

#endif
