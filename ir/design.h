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
GemString gem_intern_string(GemDesign *design, const char *text);
/* Releases the buffer, which is not empty. */
GemString gem_intern_buffer(GemDesign *design, GemBuffer *text);

/* `outer.inner`, or the one that is not empty. */
GemString gem_intern_scoped(GemDesign *design, GemString outer, GemString inner);
/* A name, a separator and a number. */
GemString gem_intern_numbered(GemDesign *design, GemString name, char separator, uint32_t number);

/* A module's arrays, but for `names` and `positions`. In a builder, those of the second list are
 * kept apart for each owner. */
#define GEM_EACH_COMMON_ARRAY(DO)                                                                  \
    DO(inputs)                                                                                     \
    DO(outputs)                                                                                    \
    DO(parameters) DO(nodes) DO(lists) DO(words) DO(registers) DO(memories) DO(instances)
#define GEM_EACH_OWNED_ARRAY(DO) DO(writes) DO(kept) DO(checks) DO(watches) DO(attributes) DO(types)

/* An empty module that belongs to no design yet. */
GemModule *gem_module_new(GemContext *context);
/* Frees its arrays and leaves it empty. */
void gem_module_clear(GemContext *context, GemModule *module);

/* To and from the form that a write has in version 1: the four nets of its GemMemory. A null write
 * sets them to GEM_NONE. */
void gem_repeat_write(GemMemory *memory, const GemWrite *write);
GemWrite gem_repeated_write(const GemMemory *memory, uint32_t index);

/* For a diagnostic. */
GemPlace gem_position_place(const GemDesign *design, GemPositionId position);

#endif
