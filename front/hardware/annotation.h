/* Checking values against the sizes and delays that annotations write.
 *
 * A moment is the stamp from which a module's delays count, as an int. It is NO_MOMENT while every
 * wire of the argument is untimed. */
#ifndef FRONT_HARDWARE_ANNOTATION_H
#define FRONT_HARDWARE_ANNOTATION_H

#include "front/hardware/stamps.h"

#define NO_MOMENT ((Value)UNTIMED)

ShapeId delayed_shape(Machine *machine, ShapeId shape, int32_t cycles);
/* `shapes` holds the generic shape and then its `count` arguments. */
ShapeId filled_shape(Machine *machine, const Value *shapes, uint32_t count);
void require_same_sizes(Machine *machine, ShapeId wanted, ShapeId actual);

/* Sets the registers that the shape's binders name, in the current frame. */
void bind_annotation(Machine *machine, Value value, ShapeId binders, Value moment);

/* These return the value, with any holes filled that the annotation fills. */
Value check_annotation(Machine *machine, Value value, ShapeId annotation, Value moment);
Value check_header(Machine *machine, Value value, ShapeId annotation, Value *moment);

/* The moment of arguments whose annotations write no delay. */
Value arrive(Machine *machine, const Value *values, uint32_t count);
/* Of arguments that have none; or `so_far`, which their annotations gave, if that is as good. */
Value earliest_moment(Machine *machine, const Value *values, uint32_t count, Value so_far);
Value enclosing_moment(Machine *machine);

/* Zeros of a sized shape, with the delays that `annotation` writes. Where it writes none they are
 * untimed, or in a header at the moment itself. */
Value timed_zeros(Machine *machine, ShapeId shape, ShapeId annotation, Value moment,
                  bool is_header);

#endif
