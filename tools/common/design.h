/* Reading a .gir file, for the commands that take one. */
#ifndef TOOLS_COMMON_DESIGN_H
#define TOOLS_COMMON_DESIGN_H

#include "tools/common/command.h"

#include <gemini/ir.h>

/* The design in what command_read() gave for `path`, which this frees. Gives up after an error. */
GemDesign *command_decode_design(Command *command, const char *path, GemText bytes,
                                 uint64_t inflate_limit);

#endif
