/* The IR module that stands for an `extern` one. */
#ifndef FRONT_CIRCUIT_BLACK_BOX_H
#define FRONT_CIRCUIT_BLACK_BOX_H

#include "front/circuit/ports.h"

/* A copy of the module's closure with the parameters as one more field. They join those of the
 * declaration, and replace any of the same name. */
Value configure_extern(Machine *machine, Value module, Value parameters);

/* An int, a string, a finite real or a constant. */
GemParameter parameter_of(Machine *machine, const Symbol *label, Value value);

/* With the ports in `given` as its inputs, and outputs for a value like `result`. `model` is a
 * module of the design, or GEM_NONE. */
GemModule *new_black_box(Machine *machine, const Routine *routine, const PortWalk *given,
                         Value result, Value parameters, uint32_t model);

#endif
