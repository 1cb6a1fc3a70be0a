/* Whether a hardware `case` misses a value, where that depends on sizes or constants that stage one
 * could not know. */
#ifndef FRONT_HARDWARE_COVERAGE_H
#define FRONT_HARDWARE_COVERAGE_H

#include "front/hardware/hardware.h"

/* Fails on a miss. `awaited` has two values for each awaited pattern: what it examined, or NO_VALUE
 * if nothing could come there, and its constant. The subject comes after them. */
void judge_coverage(Machine *machine, const Expr *match, const Value *awaited);

#endif
