/* The delays on a loop of `val rec` names.
 *
 * While a loop is being defined its names suit any delay, but what is made from them must end up
 * with one. So each is an origin, as is each meeting of two and each register after one, and these
 * keep the stamps that they came from. Settling the loop works them all out. */
#ifndef FRONT_HARDWARE_LOOPS_H
#define FRONT_HARDWARE_LOOPS_H

#include "front/hardware/stamps.h"

/* For some wires of a name on the loop. */
Stamp loop_origin(Machine *machine, uint32_t loop, Grade grade);
/* Tells such an origin the stamp of a wire that it stood for. */
void loop_define(Machine *machine, Stamp origin, Stamp definition);
void loop_settle(Machine *machine, uint32_t loop);

/* Where two stamps of feedback meet. */
Stamp feedback_meeting(Machine *machine, Stamp one, Stamp other);

/* After `cycles` registers that are stages of a pipeline. UNTIMED stays so. */
Stamp later_stamp(Machine *machine, Stamp stamp, uint32_t cycles);

#endif
