/* The toolkit's own operations on a GemBuffer. */
#ifndef IR_SUPPORT_BUFFER_H
#define IR_SUPPORT_BUFFER_H

#include "ir/support/context.h"

static inline size_t gem_buffer_length(const GemBuffer *buffer)
{
    return buffer->start ? (size_t)(buffer->next - buffer->start) : 0;
}

/* What a buffer without a drain holds. Valid until the next write. */
GemText gem_buffer_text(GemBuffer *buffer);

/* Hands what is held to the drain, if there is one. */
void gem_buffer_flush(GemBuffer *buffer);

void gem_buffer_release(GemBuffer *buffer);

#endif
