/* Changes to a finished module. None drops or reorders an instance or a register. */
#ifndef IR_CLOCKS_EDITING_H
#define IR_CLOCKS_EDITING_H

#include "ir/build/rebuild.h"

/* Ends a rebuild, and puts what it made in the place of `module`, which may be its source. */
void gem_commit(GemRebuild *rebuild, GemModule *module);
void gem_sweep_logic(const GemDesign *design, GemModule *module);

/* Appends a copy of a module to the design, and returns its index. */
uint32_t gem_clone_module(const GemWorkshop *workshop, uint32_t index);

/* For a one-bit input. After the first, the module reads the opposite of what it is given. After
 * the second the port is gone, and what read it reads 0. */
void gem_invert_input(const GemWorkshop *workshop, GemModule *module, uint32_t input);
void gem_remove_input(const GemWorkshop *workshop, GemModule *module, uint32_t input);

#endif
