#include "tools/lsp/json.h"

#include "ir/support/buffer.h"
#include "ir/support/utf8.h"

#include <ctype.h>
#include <stdlib.h>

enum { LAST_SINGLE_UNIT = 0xffff };

/* Jansson's allocator takes no argument. */
static GemContext *context_to_stop; /* NOLINT */

static void *allocate(size_t size)
{
    void *block = malloc(size);
    if (!block)
        gem_stop(context_to_stop, GEM_OUT_OF_MEMORY);
    return block;
}

void json_stop_when_out_of_memory(GemContext *context)
{
    context_to_stop = context;
    json_set_alloc_funcs(allocate, free);
}

/* Moves past one character, or one byte that starts none. */
static uint32_t read_character(const char **at, const char *end)
{
    uint32_t character = 0;
    size_t length = gem_utf8_read(*at, end, &character);
    *at += length ? length : 1;
    return length ? character : GEM_REPLACEMENT_CHARACTER;
}

json_t *json_of_text(GemContext *context, const char *text)
{
    GemBuffer valid = {.context = context};
    for (const char *end = text + strlen(text); text < end;)
        gem_put_utf8(&valid, read_character(&text, end));
    json_t *string = json_string(gem_buffer_text(&valid).bytes);
    gem_buffer_release(&valid);
    return string;
}

json_t *json_at(json_t *value, const char *path)
{
    for (size_t length; value && *path; path += length + (path[length] == '.')) {
        length = strcspn(path, ".");
        value = json_object_getn(value, path, length);
    }
    return value;
}

const char *json_text_at(json_t *value, const char *path)
{
    const char *text = json_string_value(json_at(value, path));
    return text ? text : "";
}

void json_append_at(json_t *object, const char *key, json_t *value)
{
    if (!json_object_get(object, key))
        json_object_set_new(object, key, json_array());
    json_array_append_new(json_object_get(object, key), value);
}

size_t offset_of_position(GemText text, json_t *position)
{
    const char *at = text.bytes, *end = at + text.length;
    for (json_int_t line = json_integer_value(json_at(position, "line")); line > 0; line--) {
        at = memchr(at, '\n', (size_t)(end - at));
        if (!at)
            return text.length;
        at++;
    }
    for (json_int_t units = json_integer_value(json_at(position, "character"));
         units > 0 && at < end && *at != '\n';)
        units -= 1 + (read_character(&at, end) > LAST_SINGLE_UNIT);
    return (size_t)(at - text.bytes);
}

json_t *position_of_offset(GemContext *context, uint32_t offset)
{
    const GemSource *source = gem_source_at(context, offset);
    json_int_t line = 0, units = 0;
    if (source) {
        line = gem_place_of(context, offset).line - 1;
        const char *end = source->text.bytes + (offset - source->base), *at = end;
        while (at > source->text.bytes && at[-1] != '\n')
            at--;
        while (at < end)
            units += 1 + (read_character(&at, end) > LAST_SINGLE_UNIT);
    }
    return json_pack("{sIsI}", "line", line, "character", units);
}

json_t *range_of_span(GemContext *context, GemSpan span)
{
    return json_pack("{soso}", "start", position_of_offset(context, span.start), "end",
                     position_of_offset(context, span.end));
}

json_t *edit_of_span(GemContext *context, GemSpan span, const char *replacement)
{
    return json_pack("{soso}", "range", range_of_span(context, span), "newText",
                     json_of_text(context, replacement));
}

char *path_of_uri(GemContext *context, const char *uri)
{
    if (strncmp(uri, "file:/", strlen("file:/")) != 0)
        return NULL;
    uri += strlen("file:");
    if (uri[1] == '/')
        uri += 2 + strcspn(uri + 2, "/");
    char *path = gem_alloc(context, strlen(uri) + 1, 1);
    for (char *to = path; *uri; to++) {
        bool is_escape =
            *uri == '%' && isxdigit((unsigned char)uri[1]) && isxdigit((unsigned char)uri[2]);
        *to = is_escape ? (char)strtol((char[]){uri[1], uri[2], '\0'}, NULL, 16) : *uri;
        uri += is_escape ? 3 : 1;
    }
    return path;
}

const char *uri_of_path(GemContext *context, const char *path)
{
    GemBuffer uri = {.context = context};
    gem_put(&uri, "file://");
    for (const unsigned char *at = (const unsigned char *)path; *at; at++) {
        if (*at < 0x80 && (isalnum(*at) || strchr("/-._~", *at)))
            gem_put_char(&uri, (char)*at);
        else
            gem_put_format(&uri, "%%%02X", *at);
    }
    const char *text = gem_format(context, "%s", gem_buffer_text(&uri).bytes);
    gem_buffer_release(&uri);
    return text;
}
