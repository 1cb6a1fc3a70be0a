/* Hardware constants from software numbers. Each fails if the number does not fit. */
#ifndef FRONT_HARDWARE_CONSTANTS_H
#define FRONT_HARDWARE_CONSTANTS_H

#include "front/hardware/hardware.h"

/* size'u:number, size's:number or size'r:number. */
Value encode(Machine *machine, Encoding encoding, Value size, Value number);

/* An int as a bit or a vector of this shape: unsigned, or in two's complement if it is negative.
 * `site` is where it was written, or 0 for here. */
Value constant_of_shape(Machine *machine, Value number, ShapeId shape, uint32_t site);

#endif
