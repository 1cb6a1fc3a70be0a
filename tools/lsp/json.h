/* The protocol's small values. Its lines count from 0, and its characters in units of UTF-16. */
#ifndef TOOLS_LSP_JSON_H
#define TOOLS_LSP_JSON_H

#include "ir/support/diagnostic.h"

#include <jansson.h>

/* Jansson would go on without a value that it has no memory for, and so lose an edit or a part of
 * an answer. After this it stops the context instead, so call it only inside that one's gem_try().
 */
void json_stop_when_out_of_memory(GemContext *context);

/* A string of any bytes; those that are not UTF-8 are replaced. */
json_t *json_of_text(GemContext *context, const char *text);

/* `path` is keys with dots between them. Null, or for the second "", if there is nothing there. */
json_t *json_at(json_t *value, const char *path);
const char *json_text_at(json_t *value, const char *path);

/* Adds to the array at that key, which is made if need be. It takes over the value. */
void json_append_at(json_t *object, const char *key, json_t *value);

/* A position past the end of its line or of the text stands for that end. */
size_t offset_of_position(GemText text, json_t *position);
json_t *position_of_offset(GemContext *context, uint32_t offset);
json_t *range_of_span(GemContext *context, GemSpan span);
json_t *edit_of_span(GemContext *context, GemSpan span, const char *replacement);

/* In a block from gem_alloc(). Null unless it is a `file:` URI. */
char *path_of_uri(GemContext *context, const char *uri);
/* In the arena. */
const char *uri_of_path(GemContext *context, const char *path);

#endif
