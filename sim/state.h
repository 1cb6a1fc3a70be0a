/* A simulator's inside, for the files of this folder. */
#ifndef SIM_STATE_H
#define SIM_STATE_H

#include "sim/native/native.h"
#include "sim/simulator.h"

struct GemSimulator {
    const GemDesign *design;
    GemSimOptions options;
    SimMachine machine;
    SimInterpreter interpreter;
    SimNative native;
    uint64_t *panel;
    /* The panel, or where a cycle computes more than once, a copy as far as its last output. */
    uint64_t *outputs;
    uint32_t words_copied;
    uint64_t cycles, random;
    uint64_t next_review; /* the cycle in which progress is shown and the engine chosen again */
    uint64_t last_cycle;  /* of the run under way; 0 if that is unknown */
    uint64_t spent, reviewed_at, reviewed_cycle; /* in the interpreter; the last review's time */
    GemSimObserver *observers;
    bool *is_reported; /* by alarm */
    bool has_failed;   /* in this step */
};

/* Acts on the alarms that sound, after a halt. */
void gem_sim_hear_alarms(GemSimulator *simulator);
uint32_t gem_sim_count_broken_assumptions(const GemSimulator *simulator);

#endif
