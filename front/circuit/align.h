/* HW.align. If a part comes from a `val rec` name that is defined further down, the result is wires
 * at first, and their registers are built when the group ends. */
#ifndef FRONT_CIRCUIT_ALIGN_H
#define FRONT_CIRCUIT_ALIGN_H

#include "front/circuit/circuit.h"

Value align_value(Machine *machine, Value value);

uint32_t waiting_alignment_count(const Machine *machine);
/* Finishes those that can be, of all but the `first` oldest, and returns whether there were any.
 * With `is_last`, no name is left to wait for. */
bool finish_alignments(Machine *machine, uint32_t first, bool is_last);

#endif
