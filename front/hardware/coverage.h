/* Whether a hardware `case` misses a value, for patterns such as `n'u:k` whose constants stage one
 * could not know. */
#ifndef FRONT_HARDWARE_COVERAGE_H
#define FRONT_HARDWARE_COVERAGE_H

#include "front/hardware/hardware.h"

/* Between BEGIN and JUDGE, each ARM is followed by that arm's tests. JUDGE fails on a miss. */
typedef enum CoverageStep { COVERAGE_BEGIN, COVERAGE_ARM, COVERAGE_JUDGE } CoverageStep;

void coverage_step(Machine *machine, CoverageStep step);

/* These do nothing outside a BEGIN. */
void coverage_note_constant(Machine *machine, GemNet net, GemNet constant);
void coverage_note_constructor(Machine *machine, const Shape *shape, GemNet net,
                               uint32_t constructor);

#endif
