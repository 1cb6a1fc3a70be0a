/* Storing benches as tables. */
#ifndef FRONT_DRIVER_RECORD_H
#define FRONT_DRIVER_RECORD_H

#include "front/driver/driver.h"

/* Runs each bench of the design, and puts what it did in its place. */
void record_benches(Lowering *lowering);

#endif
