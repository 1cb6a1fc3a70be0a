/* Hardware constants from software numbers. Each fails if the number does not fit. */
#ifndef FRONT_HARDWARE_CONSTANTS_H
#define FRONT_HARDWARE_CONSTANTS_H

#include "front/hardware/hardware.h"

/* size'u:number, size's:number or size'r:number. */
Value encode(Machine *machine, Encoding encoding, Value size, Value number);

#endif
