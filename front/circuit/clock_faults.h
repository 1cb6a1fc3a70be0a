/* Settles a finished design's clocks, and words what is wrong with them. */
#ifndef FRONT_CIRCUIT_CLOCK_FAULTS_H
#define FRONT_CIRCUIT_CLOCK_FAULTS_H

#include "front/circuit/circuit.h"

/* The modules are in order, and their positions are still sites. Gives up after an error. */
void settle_clocks(Machine *machine);

#endif
