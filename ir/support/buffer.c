#include "ir/support/buffer.h"

#include <stdio.h>

/* A draining buffer is small enough to stay in the cache. */
enum { FIRST_SIZE = 256, DRAINING_SIZE = 64 << 10 };

void gem_buffer_flush(GemBuffer *buffer)
{
    size_t length = gem_buffer_length(buffer);
    if (!buffer->drain || !length)
        return;
    buffer->next = buffer->start;
    buffer->drain(buffer->sink, buffer->start, length);
}

void gem_buffer_make_room(GemBuffer *buffer, size_t length)
{
    gem_buffer_flush(buffer);
    size_t used = gem_buffer_length(buffer);
    size_t size = buffer->start ? (size_t)(buffer->end - buffer->start) : 0;
    if (size && size - used >= length)
        return;
    size = size ? size * 2 : buffer->drain ? DRAINING_SIZE : FIRST_SIZE;
    if (size - used < length)
        size = used + length;
    buffer->start = gem_resize(buffer->context, buffer->start, size, 1);
    buffer->next = buffer->start + used;
    buffer->end = buffer->start + size;
}

void gem_put_format(GemBuffer *buffer, const char *format, ...)
{
    size_t room = 128;
    for (;;) {
        char *to = gem_buffer_reserve(buffer, room);
        va_list arguments;
        va_start(arguments, format);
        int length = vsnprintf(to, room, format, arguments);
        va_end(arguments);
        if (length < 0)
            gem_stop(buffer->context, GEM_OUT_OF_MEMORY);
        if ((size_t)length < room) {
            buffer->next += length;
            return;
        }
        room = (size_t)length + 1;
    }
}

void gem_put_number(GemBuffer *buffer, uint64_t number)
{
    size_t length = 1;
    for (uint64_t rest = number; rest >= 10; rest /= 10)
        length++;
    char *digits = gem_buffer_reserve(buffer, length);
    buffer->next += length;
    for (; length; number /= 10)
        digits[--length] = (char)('0' + number % 10);
}

GemText gem_buffer_text(GemBuffer *buffer)
{
    *gem_buffer_reserve(buffer, 1) = '\0';
    return (GemText){buffer->start, gem_buffer_length(buffer)};
}

void gem_buffer_release(GemBuffer *buffer)
{
    gem_free(buffer->context, buffer->start);
    buffer->start = buffer->next = buffer->end = NULL;
}

static void drop(void *sink, const char *bytes, size_t length)
{
    (void)sink, (void)bytes, (void)length;
}

GemBuffer *gem_buffer_to_nowhere(GemContext *context)
{
    GemBuffer *nowhere = GEM_NEW(context, GemBuffer);
    *nowhere = (GemBuffer){.context = context, .drain = drop};
    return nowhere;
}
