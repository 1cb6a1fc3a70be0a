/* New software values made from old ones. */
#ifndef FRONT_MACHINE_JOINING_H
#define FRONT_MACHINE_JOINING_H

#include "front/machine/machine.h"

/* `first ++ second`, on two strings or two lists. */
Value joined_sequence(Machine *machine, Value first, Value second);

/* A copy of the record with one field replaced. */
Value updated_record(Machine *machine, Value record, uint32_t index, Value field);

#endif
