/* Two-way pins. A `Port.pin` is a union of one bit, whose constructor the library hides. */
#ifndef FRONT_CIRCUIT_PINS_H
#define FRONT_CIRCUIT_PINS_H

#include "front/circuit/circuit.h"

typedef enum PinShare { NO_PINS, SOME_PINS, ONLY_PINS } PinShare;

PinShare pin_share(Machine *machine, ShapeId id);

/* A test gives a pin's level as a `bit`. The first is the shape of such levels, and the second puts
 * pins back in a shape of levels, wherever `like` has them. */
ShapeId shape_of_levels(Machine *machine, ShapeId shape);
ShapeId shape_with_pins(Machine *machine, ShapeId levels, ShapeId like);

Value drive_pin(Machine *machine, Value pin, Value enable, Value data);

/* In a finished design whose modules are in order, a pin must only be handed on and driven, and
 * that once. Gives up after an error. */
void check_pins(Machine *machine);

#endif
