/* Stage two: runs a checked program. Run these inside gem_try_deep(); on an error they report it
 * and give up. What the program prints goes to `printed`, which is flushed after each `print`. */
#ifndef FRONT_ELABORATE_EVALUATE_H
#define FRONT_ELABORATE_EVALUATE_H

#include "front/load/program.h"

#include <gemini/ir.h>

/* Also prints the line `value : type`. */
void evaluate_and_print(Program *program, GemBuffer *printed);

/* Only runs it, as for a file that has no top module. */
void evaluate_for_errors(Program *program, GemBuffer *printed);

/* Whether the program's value is a module that lacks no parameter. */
bool program_has_top(const Program *program);

/* The design as built, with its testcases. */
GemDesign *evaluate_design(Program *program, GemBuffer *printed);

#endif
