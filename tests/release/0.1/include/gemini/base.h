/* Memory and text buffers, for programs and plug-ins that use libgemini.
 *
 * Everything is allocated from a context, and freeing the context frees it all. An allocation
 * never returns null: when it fails, control leaves the innermost gem_try(), which returns false.
 * A back end always runs inside one. */
#ifndef GEMINI_BASE_H
#define GEMINI_BASE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__GNUC__)
#define GEM_API __attribute__((visibility("default")))
#define GEM_PRINTF(format_at, first_at) __attribute__((format(printf, format_at, first_at)))
#else
#define GEM_API
#define GEM_PRINTF(format_at, first_at)
#endif

typedef struct GemContext GemContext;

/* Null when there is no memory. */
GEM_API GemContext *gem_context_new(void);
GEM_API void gem_context_free(GemContext *context);

/* Runs `work`. False if it ran out of memory or was stopped by an error. */
GEM_API bool gem_try(GemContext *context, void (*work)(void *data), void *data);

/* The text of the first error reported in this context, or null. */
GEM_API const char *gem_first_error(const GemContext *context);

/* Zeroed memory for `count` items, which may be resized or freed before the context is. */
GEM_API void *gem_alloc(GemContext *context, size_t count, size_t size);
/* `block` may be null. Added bytes are not zeroed. */
GEM_API void *gem_resize(GemContext *context, void *block, size_t count, size_t size);
GEM_API void gem_free(GemContext *context, void *block);

/* Text that lives as long as the context. */
GEM_API char *gem_format(GemContext *context, const char *format, ...) GEM_PRINTF(2, 3);

/* A zero byte follows `bytes`, which may also hold some. */
typedef struct GemText {
    const char *bytes;
    size_t length;
} GemText;

/* Bytes being written. Start one as `{.context = context}` and it grows in memory. One with a
 * `drain` hands its bytes on as it fills, so what was written cannot be read back. */
typedef struct GemBuffer {
    GemContext *context;
    char *start, *next, *end;
    void (*drain)(void *sink, const char *bytes, size_t length);
    void *sink;
} GemBuffer;

/* Makes at least `length` bytes free at `next`. */
GEM_API void gem_buffer_make_room(GemBuffer *buffer, size_t length);
GEM_API void gem_put_format(GemBuffer *buffer, const char *format, ...) GEM_PRINTF(2, 3);
GEM_API void gem_put_number(GemBuffer *buffer, uint64_t number);

/* Room for `length` bytes; the caller moves `next` past those that it fills. */
static inline char *gem_buffer_reserve(GemBuffer *buffer, size_t length)
{
    if (!buffer->next || (size_t)(buffer->end - buffer->next) < length)
        gem_buffer_make_room(buffer, length);
    return buffer->next;
}

static inline void gem_put_bytes(GemBuffer *buffer, const void *bytes, size_t length)
{
    memcpy(gem_buffer_reserve(buffer, length), bytes, length);
    buffer->next += length;
}

static inline void gem_put(GemBuffer *buffer, const char *text)
{
    gem_put_bytes(buffer, text, strlen(text));
}

static inline void gem_put_char(GemBuffer *buffer, char byte)
{
    *gem_buffer_reserve(buffer, 1) = byte;
    buffer->next++;
}

#ifdef __cplusplus
}
#endif

#endif
