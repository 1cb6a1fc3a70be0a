/* Where wires meet in one operator, and so must have one delay. */
#ifndef FRONT_HARDWARE_MEETING_H
#define FRONT_HARDWARE_MEETING_H

#include "front/hardware/values.h"

/* All zeros is a meeting of nothing. */
typedef struct Meeting {
    Stamp stamp;
    uint32_t operand; /* the first that was timed, for messages */
    Value witness;
} Meeting;

/* Adds every wire of `value`, or fails. Operands are numbered as written, but a multiplexer's
 * control is always 0. */
void meet(Machine *machine, Meeting *meeting, Value value, uint32_t operand);

/* Whether all of the wires have one stamp, which may be UNTIMED. */
static inline bool is_uniform(Timing timing)
{
    return timing.earliest == timing.latest && !(timing.is_loose && timing.latest);
}

/* UNTIMED stays so. Fails beyond the longest delay. */
Stamp later_stamp(Machine *machine, Stamp stamp, int64_t cycles);
Stamp checked_stamp(Machine *machine, int64_t stamp);

/* An operation that works alike on every bit of its operands. */
typedef struct Combination Combination;
struct Combination {
    /* `nets` has one net for each operand, all of one width. */
    GemNet (*build)(Machine *machine, const Combination *self, const GemNet *nets, uint32_t count);
    GemOp op;
    const GemNet *controls;
    Meeting control;        /* what every part of the operands also meets */
    uint32_t first_operand; /* the number of the first, for messages */
    uint32_t latency;
    bool is_untimed; /* the result suits any delay */
    bool needs_size; /* a hole in a union would give wrong bits */
};

/* Applies it to each bit vector, bit and union of the values, which must have one shape. */
Value combine(Machine *machine, const Combination *how, const Value *values, uint32_t count);

#endif
