/* Finding the sizes and delays of the top module's inputs.
 *
 * They come from annotations, which are code, and may stand in any module that an input is passed
 * to. So the top is first applied to placeholders, each of which learns from what it meets. Work
 * that needs more than is known so far stalls, and is skipped with another placeholder for its
 * result. A probe ends as soon as everything is known, which is usually within the top's header.
 * It prints nothing, and its assignments are undone. */
#ifndef FRONT_HARDWARE_PROBE_H
#define FRONT_HARDWARE_PROBE_H

#include "front/eval/machine.h"

/* Zeros with the shape and delays of the argument of the module at `root`, of which `known` is
 * known. Fails, naming the input, if a size cannot be found. */
Value probe_argument(Machine *machine, uint32_t root, ShapeId known, bool is_vague);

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
