/* a[:i:] */
#ifndef FRONT_HARDWARE_SELECTION_H
#define FRONT_HARDWARE_SELECTION_H

#include "front/hardware/hardware.h"

/* The index is an int or a bit[m]. */
Value hardware_index(Machine *machine, Value array, Value index);

#endif
