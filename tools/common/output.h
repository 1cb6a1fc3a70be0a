/* A file that is written whole or not at all. Each function returns 0 or an errno value. */
#ifndef TOOLS_COMMON_OUTPUT_H
#define TOOLS_COMMON_OUTPUT_H

#include "ir/support/context.h"

typedef struct OutputFile OutputFile;

/* Freeing the context discards the file unless it was committed. Devices, FIFOs and "-" cannot
 * be replaced, so they are written in place. */
int output_open(GemContext *context, const char *path, OutputFile **opened);
int output_write(OutputFile *file, const char *bytes, size_t length);
/* Puts the file in the place of the old one. */
int output_commit(OutputFile *file);

bool output_is_same_file(const OutputFile *first, const OutputFile *second);

int write_fully(int descriptor, const char *bytes, size_t length);

#endif
