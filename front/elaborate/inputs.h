/* The runs that find an outermost module's argument, as hardware/probe.h describes. */
#ifndef FRONT_ELABORATE_INPUTS_H
#define FRONT_ELABORATE_INPUTS_H

#include "front/circuit/circuit.h"

/* Zeros with the shape and delays of the argument of the module at `root`, of which `known` is
 * known. Fails, naming the input, if a size cannot be found. */
Value probe_argument(Machine *machine, uint32_t root, ShapeId known, bool is_vague);

/* Skips the innermost piece of work whose result a placeholder can stand for, and sets the probe's
 * `resume`. False if there is none. */
bool skip_stalled_work(Machine *machine);

#endif
