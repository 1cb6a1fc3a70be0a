/* The collected heap: two spaces and a copying collector.
 *
 * Allocating never collects. It only asks for a collection, which the interpreter runs at its next
 * call or loop, so C code may hold values freely until it returns to the interpreter. */
#ifndef FRONT_MACHINE_HEAP_H
#define FRONT_MACHINE_HEAP_H

#include "front/machine/value.h"
#include "ir/support/vector.h"

typedef struct Semispace {
    Value *start;
    size_t words;
} Semispace;

/* Start one as `{.context = context}`. */
typedef struct Heap {
    Value *next, *end; /* `end` stops short of the block's when a collection falls due there */
    GemContext *context;
    Semispace space, spare;
    Semispace block;              /* being filled: `space`, or the last of `overflow` */
    GEM_VECTOR(Value *) overflow; /* taken since the last collection */
    size_t retired_words;         /* used in blocks before this one */
    size_t due_words;             /* the use at which to collect */
} Heap;

typedef struct Roots {
    Value *values;
    size_t count;
} Roots;

/* Makes `words` free at `next`. True if a collection is due. */
bool heap_make_room(Heap *heap, size_t words);

void heap_collect(Heap *heap, const Roots *roots, size_t root_count);
void heap_release(Heap *heap);

/* Including its header. Every object has room for a forwarding address. */
static inline size_t object_words(ObjectKind kind, size_t count)
{
    if (kind == OBJECT_STRING)
        return 2 + count / sizeof(Value);
    return 1 + count + (kind >= OBJECT_BUNDLE || count == 0);
}

/* In the arena, so that code may hold it. Its fields must never point into the heap. */
static inline Object *static_object(GemContext *context, ObjectKind kind, uint32_t detail,
                                    uint32_t count)
{
    Object *object = gem_arena(context, object_words(kind, count) * sizeof(Value));
    *object = (Object){.kind = kind, .is_static = true, .detail = detail, .count = count};
    return object;
}

#endif
