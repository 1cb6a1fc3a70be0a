/* Shapes as the IR describes them. */
#ifndef FRONT_HARDWARE_LAYOUTS_H
#define FRONT_HARDWARE_LAYOUTS_H

#include "front/hardware/hardware.h"

/* The shape is sized. */
GemLayoutId layout_of(Machine *machine, ShapeId id);

#endif
