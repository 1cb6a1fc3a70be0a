/* Waves in the Value Change Dump format. Several runs can share a file, one after another in time,
 * each in a scope of its own. Cycle n of a run starts 10n ns into it, and its clock rises 5 ns
 * later. */
#ifndef SIM_WAVES_H
#define SIM_WAVES_H

#include "sim/simulator.h"

typedef struct GemWaves GemWaves;
typedef struct GemTrace GemTrace;

GemWaves *gem_waves_new(const GemDesign *design, GemBuffer *output);

/* Declares a run of a flat module: its ports, their fields, and its named nets. */
GemTrace *gem_waves_declare(GemWaves *waves, GemString name, const GemModule *module);
/* After every run has been declared. */
void gem_waves_start(GemWaves *waves);

/* Records a settled cycle, and takes the place of gem_simulator_tick(). The simulator keeps names.
 */
void gem_waves_tick(GemTrace *trace, GemSimulator *simulator);
void gem_waves_finish(GemWaves *waves);

#endif
