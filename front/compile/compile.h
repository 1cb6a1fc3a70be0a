/* From a checked program to bytecode. */
#ifndef FRONT_COMPILE_COMPILE_H
#define FRONT_COMPILE_COMPILE_H

#include "front/machine/machine.h"

/* The routine that runs every file's declarations and returns the program's value. */
const Routine *compile_program(Machine *machine);

#endif
