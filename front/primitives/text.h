/* Files that a program reads. */
#ifndef FRONT_PRIMITIVES_TEXT_H
#define FRONT_PRIMITIVES_TEXT_H

#include "front/machine/machine.h"

/* The bytes of the file that the string names, in a block from gem_alloc(); or fails. */
GemText read_data(Machine *machine, Value name);

#endif
