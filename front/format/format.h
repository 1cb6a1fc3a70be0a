/* The one style of Gemini source. Lines break where the author broke them; this sets the
 * indentation, the spaces within a line and the blank lines. */
#ifndef FRONT_FORMAT_FORMAT_H
#define FRONT_FORMAT_FORMAT_H

#include "front/format/messages.h"
#include "ir/support/diagnostic.h"

/* `text` is as gem_decode_text() gives it, and a path that ends in `.gmi` holds a signature. The
 * result has the same tokens and comments, lasts as long as the context, and formats to itself.
 * Returns false if the text does not parse or the context stopped, and the context then has the
 * messages. */
bool format_text(GemContext *context, const char *path, GemText text, GemText *formatted);

#endif
