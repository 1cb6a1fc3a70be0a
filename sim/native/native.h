/* The engine that runs a machine as native code, and the judgement of when to make it.
 *
 * The interpreter always starts. Once a run has lasted long enough, the machine is written as C and
 * compiled in the background, or found in the cache; and when that is ready, the interpreter's
 * registers and memories are handed over between two cycles. The panel stays where it is. */
#ifndef SIM_NATIVE_NATIVE_H
#define SIM_NATIVE_NATIVE_H

#include "sim/interpreter/interpreter.h"

typedef uint64_t SimNativeRun(void *state, uint64_t *panel, uint64_t edges, int may_halt);

/* All zeros but for the first two is how one starts. */
typedef struct SimNative {
    const SimMachine *machine;
    const SimInterpreter *interpreter;
    SimNativeRun *run; /* null unless it holds the state */
    void *state;
    struct SimBuild *build;
} SimNative;

/* Takes the next step towards native code, if one is due, and waits for nothing. The interpreter
 * has run for `spent` microseconds, and will need `to_come` more, or 0 if that is unknown. */
void gem_sim_native_consider(SimNative *native, uint64_t spent, uint64_t to_come);

/* Takes all the steps, and waits for them. Reports a failure and gives up. */
void gem_sim_native_insist(SimNative *native);

/* Gives up the state. The code is kept for the next hand-over. */
void gem_sim_native_off(SimNative *native);

#endif
