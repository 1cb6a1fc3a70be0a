/* Giving nets the names of the source's `val`s. A net keeps the first name that it gets. While
 * `val x = m ...` runs, names are made in scope `x`, so two uses of one module can be told apart.
 */
#ifndef FRONT_HARDWARE_NAMES_H
#define FRONT_HARDWARE_NAMES_H

#include "front/hardware/hardware.h"

/* `symbol` is a Symbol's id. */
void enter_scope(Machine *machine, uint32_t symbol);
void name_value(Machine *machine, Value value, uint32_t symbol);

/* `name` in the current scope. */
GemString scoped_name(Machine *machine, const char *name);

GemString intern_text(Machine *machine, const char *text);

#endif
