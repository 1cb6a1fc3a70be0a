/* The IR module that stands for an `extern` one. */
#ifndef FRONT_CIRCUIT_BLACK_BOX_H
#define FRONT_CIRCUIT_BLACK_BOX_H

#include "front/circuit/ports.h"

/* A copy of the module's closure with the parameters as one more field. They join those of the
 * declaration, and replace any of the same name. */
Value configure_extern(Machine *machine, Value module, Value parameters);

/* With the ports in `given` as its inputs, and outputs for a value like `result`. */
GemModule *new_black_box(Machine *machine, const Routine *routine, const PortWalk *given,
                         Value result, Value parameters);

#endif
