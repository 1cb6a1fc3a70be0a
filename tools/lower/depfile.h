/* The Make rule of --depfile. */
#ifndef TOOLS_LOWER_DEPFILE_H
#define TOOLS_LOWER_DEPFILE_H

#include "front/options.h"

/* `source` is null for standard input. Each of `others` also gets an empty rule, so that Make
 * goes on when one has been deleted. Reports a name that Make has no way to write. */
void depfile_write(GemBuffer *output, const char *target, const char *source, Strings others);

#endif
