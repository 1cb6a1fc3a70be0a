/* Checks every promise that <gemini/ir.h> makes. */
#ifndef IR_VERIFY_H
#define IR_VERIFY_H

#include "ir/design.h"

/* Bounds that let any walk over a valid layout recurse, and visit every part. */
#define GEM_MAX_LAYOUT_DEPTH 20480u
#define GEM_MAX_LAYOUT_PARTS ((uint32_t)1 << 26)

/* Null if the design is valid, else what is wrong with it. Safe on any field values, given only
 * that each array is as long as its count says. */
const char *gem_verify(const GemDesign *design);

#endif
