/* Reading files, as people save them. */
#ifndef IR_SUPPORT_FILES_H
#define IR_SUPPORT_FILES_H

#include "ir/support/diagnostic.h"

/* The bytes of a file, or of standard input for "-", in a block from gem_alloc(). Returns 0, or
 * an errno value and reports nothing. */
int gem_read_file(GemContext *context, const char *path, GemText *contents);

/* The same text as UTF-8 with LF line ends and no byte-order mark. Reads UTF-8, UTF-16 and, for
 * bytes that are not UTF-8, Windows-1252. May return `raw` itself. */
GemText gem_decode_text(GemContext *context, GemText raw);

/* That of the byte-order mark of UTF-16 or UTF-32 with which it starts, or 0. */
size_t gem_wide_mark_length(GemText raw);

#endif
