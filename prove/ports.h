/* Pairs the top's ports with those of another file. */
#ifndef PROVE_PORTS_H
#define PROVE_PORTS_H

#include "prove/gate_list.h"

/* For each of a prepared top's inputs, and then of its outputs, the port of its name, or else of a
 * name that a target could have given it. Null for a clock or reset that only checks read. Reports
 * every other difference, and gives up. */
const ListedPort **match_ports(GemDesign *design, const GateList *gates);

#endif
