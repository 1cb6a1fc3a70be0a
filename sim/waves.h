/* Waves in the Value Change Dump format. Several runs can share a file, one after another in time,
 * each in a scope of its own. Cycle n of a run starts 10n ns into it, and its clocks rise 5 ns
 * later. */
#ifndef SIM_WAVES_H
#define SIM_WAVES_H

#include "sim/simulator.h"

typedef struct GemWaves GemWaves;
typedef struct GemTrace GemTrace;

GemWaves *gem_waves_new(const GemDesign *design, GemBuffer *output);

/* Declares a run on a simulator that keeps names: its ports, its named nets, and their parts. */
GemTrace *gem_waves_declare(GemWaves *waves, GemString name, GemSimulator *simulator);
/* After every run has been declared. */
void gem_waves_start(GemWaves *waves);

/* After a power-on: records each step until the next. */
void gem_waves_record(GemTrace *trace);
void gem_waves_finish(GemWaves *waves);

#endif
