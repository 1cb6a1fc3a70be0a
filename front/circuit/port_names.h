/* The ports of the top and of a black box are seen from outside, so each needs a name of its own.
 */
#ifndef FRONT_CIRCUIT_PORT_NAMES_H
#define FRONT_CIRCUIT_PORT_NAMES_H

#include "front/circuit/circuit.h"

/* Warns of each port that repeats another's name. It keeps that in the IR, since which number it
 * gets depends on the other names that a target must repair. The first `quiet_inputs` inputs are
 * for a model alone: they give way to all others here and now. */
void separate_port_names(Machine *machine, GemModule *module, uint32_t quiet_inputs, bool warns);

/* The last so many inputs and outputs were made by `Port`. Fails if one's name is another port's.
 */
void refuse_taken_names(Machine *machine, GemModule *module, uint32_t made_inputs,
                        uint32_t made_outputs);

#endif
