/* The toolkit's own operations on a GemText and a GemBuffer. */
#ifndef IR_SUPPORT_BUFFER_H
#define IR_SUPPORT_BUFFER_H

#include "ir/support/context.h"

static inline GemText gem_text_of(const char *text)
{
    return (GemText){text, strlen(text)};
}

static inline bool gem_texts_equal(GemText one, GemText other)
{
    return one.length == other.length &&
           (!one.length || !memcmp(one.bytes, other.bytes, one.length));
}

static inline size_t gem_buffer_length(const GemBuffer *buffer)
{
    return buffer->start ? (size_t)(buffer->next - buffer->start) : 0;
}

/* Seven bits to a byte, the lowest first. Returns its end. */
static GEM_INLINE char *gem_write_varint(char *to, uint64_t number)
{
    for (; number >= 0x80; number >>= 7)
        *to++ = (char)(number | 0x80);
    *to = (char)number;
    return to + 1;
}

static inline void gem_put_varint(GemBuffer *buffer, uint64_t number)
{
    enum { LONGEST = 10 };
    buffer->next = gem_write_varint(gem_buffer_reserve(buffer, LONGEST), number);
}

/* What a buffer without a drain holds. Valid until the next write. */
GemText gem_buffer_text(GemBuffer *buffer);

/* Hands what is held to the drain, if there is one. */
void gem_buffer_flush(GemBuffer *buffer);

/* One that drops what is written to it. It lasts as long as the context. */
GemBuffer *gem_buffer_to_nowhere(GemContext *context);

void gem_buffer_release(GemBuffer *buffer);

#endif
