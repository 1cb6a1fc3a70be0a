/* Making a design and filling its tables. */
#ifndef IR_DESIGN_H
#define IR_DESIGN_H

#include "ir/support/diagnostic.h"
#include "ir/support/vector.h"

#include <gemini/ir.h>

/* Holds string 0, position 0 and layout 0, and no module. */
GemDesign *gem_design_new(GemContext *context);

/* Equal texts get one id. */
GemString gem_intern(GemDesign *design, const char *bytes, size_t length);

/* `outer.inner`, or the one that is not empty. */
GemString gem_intern_scoped(GemDesign *design, GemString outer, GemString inner);

/* An empty module that belongs to no design yet. */
GemModule *gem_module_new(GemContext *context);
/* Frees its arrays and leaves it empty. */
void gem_module_clear(GemContext *context, GemModule *module);

/* For a diagnostic. */
GemPlace gem_position_place(const GemDesign *design, GemPositionId position);

#endif
