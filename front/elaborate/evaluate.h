/* Stage two: runs a checked program. Run these inside gem_try_deep(); on an error they report it
 * and give up. What the program prints goes to `printed`, which is flushed after each `print`. */
#ifndef FRONT_ELABORATE_EVALUATE_H
#define FRONT_ELABORATE_EVALUATE_H

#include "front/load/program.h"
#include "sim/simulator.h"

#include <gemini/ir.h>

/* Also prints the line `value : type`. */
void evaluate_and_print(Program *program, GemBuffer *printed);

/* Only runs it, as for a file that has no top module. */
void evaluate_for_errors(Program *program, GemBuffer *printed);

/* Whether the program's value is a module that lacks no parameter. */
bool program_has_top(const Program *program);

/* What is needed to run the benches. It lasts as long as the context. */
typedef struct Evaluation Evaluation;

/* The design as built, with its testcases. Benches are among them, with no cycles, only if `kept`
 * is not null. */
GemDesign *evaluate_design(Program *program, GemBuffer *printed, Evaluation **kept);

/* These take an index into the design's testcases. A bench gets a simulator of its module that has
 * just been powered on, and is false if it fails, which it reports. */
bool is_bench(const Evaluation *evaluation, uint32_t testcase);
bool evaluate_bench(Evaluation *evaluation, uint32_t testcase, GemSimulator *simulator);

#endif
