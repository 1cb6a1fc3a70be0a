/* Every block carries a header that links it into its context, so that leaving by longjmp leaks
 * nothing. The arena is a run of such blocks. */
#include "ir/support/context.h"

#include "ir/support/blocks.h"

#include <stdalign.h>
#include <stdio.h>
#include <stdlib.h>

enum { FIRST_ARENA_CHUNK = 16 << 10, LARGEST_ARENA_CHUNK = 1 << 20, ARENA_ALIGNMENT = 8 };

typedef struct GemBlock {
    alignas(max_align_t) struct GemBlock *next;
    struct GemBlock **link;
    size_t size;
} GemBlock;

typedef struct GemCleanup {
    struct GemCleanup *next;
    void (*release)(void *data);
    void *data;
} GemCleanup;

GemContext *gem_context_new(void)
{
    GemContext *context = calloc(1, sizeof *context);
    if (context) {
        context->byte_limit = SIZE_MAX;
        context->flat_node_limit = GEM_DEFAULT_FLAT_NODE_LIMIT;
        context->arena_chunk_size = FIRST_ARENA_CHUNK;
    }
    return context;
}

void gem_context_free(GemContext *context)
{
    if (!context)
        return;
    for (GemCleanup *cleanup = context->cleanups; cleanup; cleanup = cleanup->next)
        cleanup->release(cleanup->data);
    for (GemBlock *block = context->blocks, *next; block; block = next) {
        next = block->next;
        gem_block_free(block, sizeof *block + block->size);
    }
    free(context);
}

bool gem_try(GemContext *context, void (*work)(void *data), void *data)
{
    jmp_buf escape;
    jmp_buf *outer = context->escape;
    context->escape = &escape;
    context->stop = GEM_RUNNING;
    if (!setjmp(escape)) {
        work(data);
        context->stop = GEM_RUNNING;
    }
    context->escape = outer;
    return context->stop == GEM_RUNNING;
}

void gem_stop(GemContext *context, GemStop why)
{
    context->stop = why;
    longjmp(*context->escape, 1);
}

static size_t allowed_size(GemContext *context, size_t count, size_t size, size_t released)
{
    if (size && count > SIZE_MAX / 4 / size)
        gem_stop(context, GEM_OUT_OF_MEMORY);
    size_t bytes = count * size;
    if (bytes > released && context->bytes_held - released + bytes > context->byte_limit)
        gem_stop(context, GEM_OVER_MEMORY_LIMIT);
    return bytes;
}

static void *adopt(GemContext *context, GemBlock *block, size_t size)
{
    if (!block)
        gem_stop(context, GEM_OUT_OF_MEMORY);
    *block = (GemBlock){.next = context->blocks, .link = &context->blocks, .size = size};
    if (block->next)
        block->next->link = &block->next;
    context->blocks = block;
    context->bytes_held += size;
    return block + 1;
}

void *gem_alloc(GemContext *context, size_t count, size_t size)
{
    size_t bytes = allowed_size(context, count, size, 0);
    return adopt(context, gem_block_new(sizeof(GemBlock) + bytes, true), bytes);
}

void *gem_resize(GemContext *context, void *block, size_t count, size_t size)
{
    GemBlock *old = block ? (GemBlock *)block - 1 : NULL;
    size_t bytes = allowed_size(context, count, size, old ? old->size : 0);
    if (!old)
        return adopt(context, gem_block_new(sizeof(GemBlock) + bytes, false), bytes);
    GemBlock *moved = gem_block_resize(old, sizeof *old + old->size, sizeof *old + bytes);
    if (!moved)
        gem_stop(context, GEM_OUT_OF_MEMORY);
    context->bytes_held = context->bytes_held - moved->size + bytes;
    moved->size = bytes;
    *moved->link = moved;
    if (moved->next)
        moved->next->link = &moved->next;
    return moved + 1;
}

void gem_free(GemContext *context, void *block)
{
    if (!block)
        return;
    GemBlock *header = (GemBlock *)block - 1;
    *header->link = header->next;
    if (header->next)
        header->next->link = header->link;
    context->bytes_held -= header->size;
    gem_block_free(header, sizeof *header + header->size);
}

void *gem_arena(GemContext *context, size_t size)
{
    if (size > FIRST_ARENA_CHUNK / 2)
        return gem_alloc(context, size, 1);
    size = (size + ARENA_ALIGNMENT - 1) & ~(size_t)(ARENA_ALIGNMENT - 1);
    if (!context->arena_next || (size_t)(context->arena_end - context->arena_next) < size) {
        context->arena_next = gem_resize(context, NULL, context->arena_chunk_size, 1);
        context->arena_end = context->arena_next + context->arena_chunk_size;
        if (context->arena_chunk_size < LARGEST_ARENA_CHUNK)
            context->arena_chunk_size *= 2;
    }
    context->arena_next += size;
    return memset(context->arena_next - size, 0, size);
}

void *gem_arena_copy(GemContext *context, const void *bytes, size_t size)
{
    void *copy = gem_arena(context, size);
    return size ? memcpy(copy, bytes, size) : copy;
}

char *gem_arena_text(GemContext *context, const char *bytes, size_t length)
{
    char *copy = gem_arena(context, length + 1);
    return length ? memcpy(copy, bytes, length) : copy;
}

char *gem_format_list(GemContext *context, const char *format, va_list arguments)
{
    va_list again;
    va_copy(again, arguments);
    int length = vsnprintf(NULL, 0, format, again);
    va_end(again);
    if (length < 0)
        gem_stop(context, GEM_OUT_OF_MEMORY);
    char *text = gem_arena(context, (size_t)length + 1);
    (void)vsnprintf(text, (size_t)length + 1, format, arguments);
    return text;
}

char *gem_format(GemContext *context, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = gem_format_list(context, format, arguments);
    va_end(arguments);
    return text;
}

void gem_defer(GemContext *context, void (*release)(void *data), void *data)
{
    GemCleanup *cleanup = GEM_NEW(context, GemCleanup);
    *cleanup = (GemCleanup){context->cleanups, release, data};
    context->cleanups = cleanup;
}
