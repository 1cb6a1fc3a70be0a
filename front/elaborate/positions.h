/* Turns the site numbers that a design holds while it is built into files, lines and columns. */
#ifndef FRONT_ELABORATE_POSITIONS_H
#define FRONT_ELABORATE_POSITIONS_H

#include "front/circuit/circuit.h"

void resolve_positions(Machine *machine);

#endif
