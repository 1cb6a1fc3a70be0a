/* Whether the arms of a `case` cover every value that its wires can have, given that some of those
 * wires are one and the same, as in `case #[a, a] of`. */
#ifndef FRONT_HARDWARE_SAME_WIRES_H
#define FRONT_HARDWARE_SAME_WIRES_H

#include "front/hardware/hardware.h"

/* `awaited` is as for judge_coverage(). An arm with an int, `?`, `|` or a wire in it counts for
 * nothing. */
bool arms_cover_wires(Machine *machine, const Expr *match, Value subject, const Value *awaited);

#endif
