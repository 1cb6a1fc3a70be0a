/* Giving nets the names of the source's `val`s. A net keeps the first name that it gets, unless
 * that only says which field of a register it is. */
#ifndef FRONT_HARDWARE_NAMES_H
#define FRONT_HARDWARE_NAMES_H

#include "front/hardware/hardware.h"

/* `symbol` is a Symbol's id. */
GemString joined_name(Machine *machine, GemString outer, uint32_t symbol);
void name_value(Machine *machine, Value value, uint32_t symbol);
/* The same for a whole name. */
void give_name(Machine *machine, Value value, GemString name);

/* Names new registers that hold a record or a tuple by their fields, until a `val` names them. */
void name_registers(Machine *machine, Value registers);
/* When a `val rec` name's wire gets its driver. */
void pass_name_on(Machine *machine, GemNet wire);

/* `name` in the current scope. */
GemString scoped_name(Machine *machine, const char *name);

GemString intern_text(Machine *machine, const char *text);

#endif
