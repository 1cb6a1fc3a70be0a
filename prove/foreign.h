/* Another tool's file, reduced to gates by Yosys, and by GHDL before it for VHDL. */
#ifndef PROVE_FOREIGN_H
#define PROVE_FOREIGN_H

#include "prove/process.h"

typedef struct Foreign {
    const char *path;
    GemText contents;
    const struct Language *language;
} Foreign;

/* Null unless the path ends in one of FOREIGN_SUFFIXES. */
const struct Language *language_of(const char *path);
#define FOREIGN_SUFFIXES ".v, .sv, .vhd, .vhdl, .blif or .json"

/* Whether a target's naming rules could have made `given` of `wanted`. */
bool is_repair_of(const char *given, const char *wanted);

/* The module of that name, as gate_list.h reads it; null bytes if time ran out. Reports any fault,
 * and gives up. */
GemText reduce_to_gates(Workshop *workshop, GemContext *context, const Foreign *file,
                        const char *module);

#endif
