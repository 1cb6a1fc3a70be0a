/* The system's C compiler, run in the background to make a shared library. It is the program that
 * GEMINI_CC names, or else `cc`, and no shell comes between. */
#ifndef SIM_NATIVE_COMPILER_H
#define SIM_NATIVE_COMPILER_H

#include "ir/support/context.h"

typedef struct SimCompilation SimCompilation;

/* Freeing the context stops the compiler and removes its files, and so does a fatal signal. */
SimCompilation *gem_sim_compilation_new(GemContext *context);

/* Hexadecimal digits that differ for another compiler, or a processor with other instructions. */
const char *gem_sim_compiler_identity(const SimCompilation *compilation);
/* The size of this processor's vectors. */
uint32_t gem_sim_vector_bytes(void);

/* It works in a new private folder inside `parent`, or if that is null, inside TMPDIR. */
void gem_sim_compilation_start(SimCompilation *compilation, const char *parent, GemText source);
/* Whether it is over. If so, this sets either the library's path or what went wrong. */
bool gem_sim_compilation_ends(SimCompilation *compilation, bool waits, const char **library,
                              const char **failure);
/* Stops it if need be, and removes its folder. */
void gem_sim_compilation_end(SimCompilation *compilation);

#endif
