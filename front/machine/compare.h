/* Comparing software values by their structure. */
#ifndef FRONT_MACHINE_COMPARE_H
#define FRONT_MACHINE_COMPARE_H

#include "front/machine/machine.h"

/* `=`, `<` and their kin. Fails on reaching a function or a wire. */
bool values_compare(Machine *machine, Operator op, Value left, Value right);

/* Whether no program could tell the two apart. May say no when that is too costly to know. */
bool values_identical(Machine *machine, Value one, Value other);

/* The same for identical values, before and after a collection. */
uint32_t value_hash(Value value);

#endif
