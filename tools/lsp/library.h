/* The library is built into the command, but an editor needs a file to show. So a structure's
 * source is copied to the user's cache when a place in it is asked for. */
#ifndef TOOLS_LSP_LIBRARY_H
#define TOOLS_LSP_LIBRARY_H

#include "ir/support/diagnostic.h"

/* The name of the structure that a source of the library holds. */
const char *library_structure_of(GemContext *context, const GemSource *source);

/* Makes the copy if need be, and returns its real path. Null if it cannot be made. */
const char *library_copy_of(GemContext *context, const GemSource *source);

/* The structure that the file with this real path is a copy of, or null. */
const char *library_structure_in(GemContext *context, const char *identity);

#endif
