/* Writes a machine as C, for the native engine and the target `c`. With P for the prefix:
 *
 *     struct P_state { uint8_t r8[...]; ... uint64_t r64[...]; uint8_t m8[...]; ... };
 *     static uint64_t P_run(struct P_state *, uint64_t *panel, uint64_t edges, int may_halt);
 *
 * P_run() does what gem_sim_interpret() does. The text holds no name from the design.
 *
 * The machine is lowered to terms of at most 64 bits (lower.c, wiring.c, planes.c), registers that
 * are alike are given vectors (lanes.c), and the terms are put in order and under branches
 * (schedule.c) and printed. This folder uses only the installed headers. */
#ifndef SIM_GENERATOR_GENERATOR_H
#define SIM_GENERATOR_GENERATOR_H

#include "sim/generator/storage.h"

typedef struct SimStyle {
    const char *prefix;
    /* 0 for plain C99. Otherwise the code uses GNU C's vectors of this size, up to 64. */
    uint32_t vector_bytes;
} SimStyle;

typedef struct SimGenerated {
    SimStorage storage;
    uint64_t statements; /* what compiling takes time in step with */
} SimGenerated;

/* Its work is left in `context`, which need not be the machine's. */
SimGenerated gem_sim_generate(GemContext *context, const SimMachine *machine, SimStyle style,
                              GemBuffer *output);

/* Writes `text` with the prefix in the place of each `@`. */
void gem_sim_put_text(GemBuffer *output, const char *text, const char *prefix);

#endif
