/* A text file of any length, decoded a window of whole lines at a time. */
#ifndef TOOLS_SIM_TEXT_STREAM_H
#define TOOLS_SIM_TEXT_STREAM_H

#include "ir/support/buffer.h"

#include <stdio.h>

typedef struct TextStream {
    GemContext *context;
    const char *path;
    FILE *file;
    char *raw; /* any byte-order mark of UTF-16 or UTF-32, and then what is not yet decoded */
    size_t mark_length, raw_length;
    GemBuffer text;  /* the window, and the start of the line after it */
    const char *end; /* of the window, which starts at text.start */
    uint64_t windows;
    bool is_last;
} TextStream;

/* Moves the window on. It starts with what followed `from` in the old one, which is null at first.
 * The first window's text is never freed. Reports and gives up if the file cannot be read. */
void gem_text_stream_advance(TextStream *stream, const char *from);

#endif
