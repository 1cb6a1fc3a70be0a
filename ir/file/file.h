/* The .gir file. docs/ir.md is its specification. */
#ifndef IR_FILE_FILE_H
#define IR_FILE_FILE_H

#include "ir/design.h"

#define GEM_DEFAULT_INFLATE_LIMIT ((size_t)2 << 30)

void gem_design_write(const GemDesign *design, GemBuffer *output);

/* Trusts nothing, and ends by running the verifier. Reports against `path` and returns null on
 * failure. Refuses a file whose sections and design take more than `inflate_limit` bytes. */
GemDesign *gem_design_read(GemContext *context, const char *path, GemText bytes,
                           size_t inflate_limit);

/* The same, from a file or from standard input for "-". */
GemDesign *gem_design_open(GemContext *context, const char *path, size_t inflate_limit);

#endif
