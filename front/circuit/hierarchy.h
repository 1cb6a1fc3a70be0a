/* Modules that stay modules: `persistent` ones, and `extern` black boxes. */
#ifndef FRONT_CIRCUIT_HIERARCHY_H
#define FRONT_CIRCUIT_HIERARCHY_H

#include "front/circuit/definitions.h"

/* Called in the routine's frame, once its header is checked. Returns an instance's result if this
 * module has been elaborated before. Otherwise puts new inputs in the argument's place and returns
 * NO_VALUE, and the body's result goes to leave_module(), which returns the instance's. For an
 * extern module the body is its model, and instantiate_extern() follows in either case. */
Value enter_module(Machine *machine, const Routine *routine);
Value leave_module(Machine *machine, Value result);

/* `parameters` is a record, or (). */
Value instantiate_extern(Machine *machine, const Routine *routine, ShapeId result,
                         Value parameters);

/* An elaboration that uses a ref from outside cannot stand for later ones. */
void hierarchy_touch_ref(Machine *machine, Value ref);

/* Finishes an outermost module, from an outline that lacks only its kept instances. Returns
 * its index in the design. */
uint32_t define_outermost(Machine *machine, GemOutline outline);

#endif
