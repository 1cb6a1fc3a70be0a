/* What stage one's type says of a hardware value's shape. */
#ifndef FRONT_HARDWARE_STATIC_SHAPE_H
#define FRONT_HARDWARE_STATIC_SHAPE_H

#include "front/hardware/hardware.h"

/* Arrays have unknown sizes. Where even the structure is unknown there is a hole, and `*is_vague`
 * is set. */
ShapeId shape_from_type(Machine *machine, Type *type, bool *is_vague);

#endif
