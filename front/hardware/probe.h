/* Finding the sizes and delays of the top module's inputs.
 *
 * They come from annotations, which are code, and may stand in any module that an input is passed
 * to. So the top is first applied to placeholders, each of which learns from what it meets. Work
 * that needs more than is known so far stalls, and is skipped with another placeholder for its
 * result. A probe ends as soon as everything is known, which is usually within the top's header.
 * It prints nothing, and its assignments are undone. */
#ifndef FRONT_HARDWARE_PROBE_H
#define FRONT_HARDWARE_PROBE_H

#include "front/hardware/hardware.h"
#include "front/machine/failure.h"

/* A part of the argument that is not a record. */
typedef struct ProbedInput {
    ShapeId shape;
    ShapeId annotation; /* the first that it met in a header, for its delays; or NO_SHAPE */
} ProbedInput;

typedef struct Probe {
    Machine *machine;
    GEM_VECTOR(ProbedInput) inputs;
    uint32_t unsettled_count;
    uint32_t next_input; /* while the argument is being built */
    int32_t suspect, culprit;
    GEM_VECTOR(uint32_t) trail; /* roots, in pairs: a ref and what it held */
    Value callee, argument;
    Activation resume;
    bool has_learned, has_stalled;
    bool has_guessed_delays; /* a delay was computed from one that a placeholder may have hidden */
} Probe;

static inline int32_t input_number(Value value)
{
    return is_kind(value, OBJECT_PENDING) ? as_int(as_object(value)->fields[0]) : -1;
}

/* Puts a new one in force, until `hardware->probe` is cleared. */
Probe *probe_start(Machine *machine);

typedef Value MakeLeaf(Machine *machine, ShapeId shape);

/* Records must be real, since the interpreter takes their fields without looking. */
Value build_records(Machine *machine, ShapeId id, MakeLeaf *make_leaf);

/* The argument, as placeholders or as zeros of all that has been learned. */
Value probe_inputs(Machine *machine, ShapeId shape, bool as_zeros);

/* The rest are for operations that meet a placeholder. */
_Noreturn void probe_stall(Machine *machine, Value cause);
Value probe_placeholder(Machine *machine, ShapeId shape);
Value probe_learn_shape(Machine *machine, Value placeholder, ShapeId shape);
void probe_learn_delays(Machine *machine, Value value, ShapeId annotation);
void probe_touch_ref(Machine *machine, Value ref);

/* If the next thing to happen is a stall, this value is the input to blame. Safe outside a probe.
 */
void probe_suspect(Machine *machine, Value value);

#endif
