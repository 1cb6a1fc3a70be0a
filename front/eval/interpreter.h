/* Running bytecode. */
#ifndef FRONT_EVAL_INTERPRETER_H
#define FRONT_EVAL_INTERPRETER_H

#include "front/machine/machine.h"

/* Runs the outermost code, whose frame then stays. */
Value machine_run_main(Machine *machine, const Routine *main);
/* Applies a function or module, from outside the interpreter. */
Value machine_apply(Machine *machine, Value callee, Value argument);
/* Goes on at `pc` until the outermost call returns. */
Value interpret(Machine *machine, const Instruction *pc, Value *frame);

#endif
