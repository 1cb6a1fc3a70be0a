/* Puts every clock of a design in the form that <gemini/ir.h> promises.
 *
 * As built, a clock is any one-bit net. Each is traced to an input or a black box, and is replaced
 * by that source. An inverter on the way becomes a falling edge, in a copy of any module that the
 * clock is handed to. An instance is inlined where a clock has no other way in or out of it. */
#ifndef IR_CLOCKS_NORMALISE_H
#define IR_CLOCKS_NORMALISE_H

#include "ir/clocks/faults.h"

/* The modules are in order, before and afterwards. A check whose clock is a constant is left with
 * none. Returns false after reporting a fault, and the design is then of no use. */
bool gem_normalise_clocks(const GemClockJudge *judge);

#endif
