/* The library's Gemini sources, built into the compiler so that it starts without a search.
 * `List.gm` holds the inside of structure `List`, and is loaded when a program first names it. */
#ifndef FRONT_LIBRARY_LIBRARY_H
#define FRONT_LIBRARY_LIBRARY_H

#include <gemini/base.h>

typedef struct LibraryFile {
    const char *structure;
    GemText text;
} LibraryFile;

/* A null `structure` ends them. */
extern const LibraryFile library_files[];

#endif
