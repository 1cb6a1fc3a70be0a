/* Values of an `hdatatype`: one net, with the payload lowest and the tag on top.
 *
 * Stage one leaves sizes out, so `NOTHING` does not know how wide a `JUST` would be. Its shape has
 * a hole there, which fills when it meets a `JUST` or an annotation. */
#ifndef FRONT_HARDWARE_UNIONS_H
#define FRONT_HARDWARE_UNIONS_H

#include "front/hardware/hardware.h"

/* `generic` is the datatype's shape, with its parameters. */
Value new_union(Machine *machine, ShapeId generic, uint32_t constructor, Value payload);
Value union_value(Machine *machine, ShapeId shape, GemNet net, Stamp stamp);
Value refine_union(Machine *machine, Value value, ShapeId shape_id);

/* NO_VALUE if the value cannot have been made by that constructor. */
Value union_payload(Machine *machine, Value value, uint32_t constructor);

/* These take a union's packed bits. A tag that names no constructor counts as the last. */
GemNet union_tag(Machine *machine, const Shape *shape, GemNet net);
GemNet union_is(Machine *machine, const Shape *shape, GemNet net, uint32_t constructor);

/* GEM_NONE unless the tag is a constant. */
uint32_t known_constructor(Machine *machine, const Shape *shape, GemNet net);

/* Whether two packed values of any shape are equal, apart from the padding of unions. */
GemNet nets_equal(Machine *machine, ShapeId shape_id, GemNet one, GemNet other);

#endif
