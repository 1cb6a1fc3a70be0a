/* Random inputs for a module, which meet its assumptions. */
#ifndef TOOLS_SIM_STIMULUS_H
#define TOOLS_SIM_STIMULUS_H

#include "sim/simulator.h"

typedef struct Stimulus Stimulus;

Stimulus *gem_stimulus_new(const GemDesign *design, GemSimulator *simulator, uint64_t seed);

/* Sets the inputs for the next step. False if none were found that the assumptions allow. */
bool gem_stimulus_next(Stimulus *stimulus);

#endif
