/* An int that stands for hardware. It has no size until it meets one, and refine() gives it that.
 *
 * What is made only of such ints, like a multiplexer of them or a register of that, has its delay
 * at once, but waits for a size in the same way. Its logic is built then. */
#ifndef FRONT_HARDWARE_UNSIZED_H
#define FRONT_HARDWARE_UNSIZED_H

#include "front/hardware/combine.h"

/* What a name binds to for the size of such an int. */
#define SIZE_OF_NUMBER INT32_MIN

Value unsized_value(Machine *machine, Value number, bool is_bit);

typedef struct Work Work;
struct Work {
    /* Builds it for a shape, which may still hold such an int. `operands` are the caller's own. */
    Value (*finish)(Machine *machine, const Work *self, Value *operands, uint32_t count,
                    ShapeId shape);
    Combination how; /* for the use of `finish`, as is the next */
    uint32_t constructor;
};

/* A value of this shape, which holds such an int, as do some of the operands. */
Value await_size(Machine *machine, const Work *work, const Value *operands, uint32_t count,
                 ShapeId shape, Stamp stamp);

/* These take an OBJECT_UNSIZED. */
Value refine_unsized(Machine *machine, Value value, ShapeId shape);
Value unsized_with_stamp(Machine *machine, Value value, Stamp stamp);
void name_unsized(Machine *machine, Value value, GemString name);
/* Whether it is just an int, which then goes to `number`. */
bool unsized_number(Value value, Value *number);

/* Fails, asking for a size, if any part of the value has none. */
void require_no_unsized(Machine *machine, Value value);

/* Whether it holds a negative int that has no size yet, which then goes to `number`. */
bool find_negative(Machine *machine, Value value, Value *number);

#endif
