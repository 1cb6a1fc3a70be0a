/* The engine that needs no compiler: it runs a machine as instructions on 64-bit words. */
#ifndef SIM_INTERPRETER_INTERPRETER_H
#define SIM_INTERPRETER_INTERPRETER_H

#include "sim/interpreter/program.h"

typedef struct SimInterpreter {
    GemContext *context;
    SimProgram program;
    uint64_t *values; /* null while the power is off */
} SimInterpreter;

/* Returns the panel, which is all zeros. */
uint64_t *gem_sim_interpreter_on(SimInterpreter *interpreter);
void gem_sim_interpreter_off(SimInterpreter *interpreter);

/* Computes and takes an edge, `edges` times, or for 0 only computes. With `may_halt` it stops
 * short of an edge when the machine halts. Returns the edges taken. */
uint64_t gem_sim_interpret(const SimInterpreter *interpreter, uint64_t edges, bool may_halt);

#endif
