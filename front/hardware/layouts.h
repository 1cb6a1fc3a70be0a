/* Shapes as the IR describes them. */
#ifndef FRONT_HARDWARE_LAYOUTS_H
#define FRONT_HARDWARE_LAYOUTS_H

#include "front/hardware/hardware.h"

/* The shape is sized. */
GemLayoutId layout_of(Machine *machine, ShapeId id);

/* Lets the output and the waves show the constructors of a value of an `hdatatype`. */
void hint_type(Machine *machine, Value value);

#endif
