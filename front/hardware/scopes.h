/* The scopes that names are made in: one for each `val x = m ...`, and one for each inlined
 * instance, so that the signals of an instance share a prefix that no other has. */
#ifndef FRONT_HARDWARE_SCOPES_H
#define FRONT_HARDWARE_SCOPES_H

#include "front/hardware/hardware.h"

/* `symbol` is a Symbol's id. */
void enter_scope(Machine *machine, uint32_t symbol);

/* Called in the module's frame. The second takes the scope that was in force before the first. */
void enter_instance(Machine *machine, const Routine *module);

static inline void leave_instance(Machine *machine, GemString outer)
{
    machine->hardware->scope = outer;
    machine->hardware->scope_is_unused = false;
}

/* For the instance of a module that is not inlined, from its frame. */
GemString instance_name(Machine *machine, const Routine *module);

/* After an outermost module, so that the next numbers its instances afresh. */
void forget_scopes(Machine *machine);

#endif
