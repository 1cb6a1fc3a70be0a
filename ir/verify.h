/* Checks every promise that <gemini/ir.h> makes. */
#ifndef IR_VERIFY_H
#define IR_VERIFY_H

#include "ir/design.h"

/* Null if the design is valid, else what is wrong with it. Safe on any field values, given only
 * that each array is as long as its count says. */
const char *gem_verify(const GemDesign *design);

#endif
