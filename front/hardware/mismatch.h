/* The messages for sizes and delays that disagree. Operands are numbered as meeting.h says. */
#ifndef FRONT_HARDWARE_MISMATCH_H
#define FRONT_HARDWARE_MISMATCH_H

#include "front/hardware/meeting.h"

_Noreturn void fail_on_shapes(Machine *machine, ShapeId one, uint32_t one_operand, ShapeId other,
                              uint32_t other_operand);
_Noreturn void fail_on_elements(Machine *machine, ShapeId earlier, ShapeId element, uint32_t index);
_Noreturn void fail_on_delays(Machine *machine, Meeting one, Meeting other);

/* Points at the register that gave a wire of `value` this stamp. */
void note_delay_source(Machine *machine, GemDiagnostic *error, Value value, Stamp stamp,
                       int64_t cycles);

#endif
