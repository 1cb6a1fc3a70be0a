/* Operations that go through records and arrays, and act on each of their signals. */
#ifndef FRONT_HARDWARE_COMBINE_H
#define FRONT_HARDWARE_COMBINE_H

#include "front/hardware/meeting.h"

/* An operation that works alike on every bit of its operands. */
typedef struct Combination Combination;
struct Combination {
    /* `nets` has one net for each operand, all of one width. */
    GemNet (*build)(Machine *machine, const Combination *self, const GemNet *nets, uint32_t count);
    /* For `build`. A part that waits for its size is built later, from a copy of this that is
     * untimed: what `build` reads through `data` then must last as long as the context. */
    void *data;
    GemOp op;
    const GemNet *controls;
    uint32_t control_count;
    Meeting control;        /* what every part of the operands also meets */
    uint32_t first_operand; /* the number of the first, for messages */
    uint32_t latency;
    bool is_untimed; /* the result suits any delay */
    bool is_state;   /* it has a delay of its own if no operand is timed */
    bool is_strict;  /* a mismatch with it is always an error */
    bool needs_size; /* a hole in a union would give wrong bits */
};

/* Applies it to each bit vector, bit and union of the values, which must have one shape. */
Value combine(Machine *machine, const Combination *how, const Value *values, uint32_t count);

#endif
