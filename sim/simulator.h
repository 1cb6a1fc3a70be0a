/* A two-valued cycle simulator for one flat module. All clocks rise together, and a clock that is
 * read as data is 0. A cycle is: set the inputs, settle, read the outputs, tick. */
#ifndef SIM_SIMULATOR_H
#define SIM_SIMULATOR_H

#include "ir/design.h"

typedef struct GemSimulator GemSimulator;

/* The module must have been flattened. Reports any black box in it and returns null. With
 * `keeps_names`, every named net is computed in every cycle. */
GemSimulator *gem_simulator_new(const GemDesign *design, const GemModule *module, bool keeps_names);

/* Starts, or starts again, with every input 0. */
void gem_simulator_power_on(GemSimulator *simulator);
/* Frees the state, until the next power-on. */
void gem_simulator_power_off(GemSimulator *simulator);

/* The words of a port's net, or of a kept one. An input's may be written, with zeros above its
 * width. Valid until the power is switched. */
uint64_t *gem_simulator_value(const GemSimulator *simulator, GemNet net);

void gem_simulator_settle(GemSimulator *simulator);
/* The rising clock edge, after settling. */
void gem_simulator_tick(GemSimulator *simulator);

#endif
