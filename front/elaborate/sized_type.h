/* The type that `--eval` prints: stage one's, with the sizes that the value shows. */
#ifndef FRONT_ELABORATE_SIZED_TYPE_H
#define FRONT_ELABORATE_SIZED_TYPE_H

#include "front/circuit/circuit.h"

/* A size stays `_` where values differ in it, or where no value shows it. */
const char *sized_type_text(Machine *machine, Type *type, Value value);

#endif
