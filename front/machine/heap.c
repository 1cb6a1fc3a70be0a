/* Cheney's algorithm. The next collection falls due after allocating as much as this one had to
 * scan, so collecting costs a constant for each word allocated. */
#include "front/machine/heap.h"

enum {
    LEAST_ALLOWANCE = 8 << 10, /* words; a heap this small stays in the cache */
    LARGEST_KEPT_SPARE = 1 << 20
};

static size_t used_words(const Heap *heap)
{
    return heap->retired_words + (heap->next ? (size_t)(heap->next - heap->block.start) : 0);
}

static Semispace new_space(Heap *heap, size_t words)
{
    return (Semispace){gem_resize(heap->context, NULL, words, sizeof(Value)), words};
}

static void take_block(Heap *heap, size_t words)
{
    size_t used = used_words(heap);
    size_t until_due = heap->due_words > used ? heap->due_words - used : 0;
    GEM_RESERVE(heap->context, heap->overflow, 1);
    heap->block = new_space(heap, words + until_due + LEAST_ALLOWANCE);
    GEM_PUSH(heap->context, heap->overflow, heap->block.start);
    heap->retired_words = used;
    heap->next = heap->block.start;
}

static bool set_end(Heap *heap, size_t words)
{
    size_t used = used_words(heap);
    size_t room = (size_t)(heap->block.start + heap->block.words - heap->next);
    bool is_due = used + words > heap->due_words;
    heap->end =
        heap->next + (is_due || room < heap->due_words - used ? room : heap->due_words - used);
    return is_due;
}

bool heap_make_room(Heap *heap, size_t words)
{
    if (!heap->next)
        heap->due_words = LEAST_ALLOWANCE;
    if (!heap->next || (size_t)(heap->block.start + heap->block.words - heap->next) < words)
        take_block(heap, words);
    return set_end(heap, words);
}

static inline Value *forward(Value *slot, Value *free)
{
    if (!is_object(*slot))
        return free;
    Object *object = as_object(*slot);
    if (object->is_static)
        return free;
    if (object->kind != OBJECT_MOVED) {
        size_t words = object_words(object->kind, object->count);
        memcpy(free, object, words * sizeof(Value));
        object->kind = OBJECT_MOVED;
        object->fields[0] = object_value((Object *)free);
        free += words;
    }
    *slot = object->fields[0];
    return free;
}

static Value *copy_reachable(Value *start, const Roots *roots, size_t root_count)
{
    Value *free = start;
    for (size_t set = 0; set < root_count; set++)
        for (size_t i = 0; i < roots[set].count; i++)
            free = forward(&roots[set].values[i], free);
    for (Value *scan = start; scan < free;) {
        Object *object = (Object *)scan;
        for (uint32_t i = 0; holds_values(object) && i < object->count; i++)
            free = forward(&object->fields[i], free);
        scan += object_words(object->kind, object->count);
    }
    return free;
}

static void drop_space(Heap *heap, Semispace *space)
{
    gem_free(heap->context, space->start);
    *space = (Semispace){0};
}

static void drop_overflow(Heap *heap)
{
    while (heap->overflow.count)
        gem_free(heap->context, GEM_POP(heap->overflow));
}

void heap_collect(Heap *heap, const Roots *roots, size_t root_count)
{
    size_t used = used_words(heap);
    if (heap->spare.words < used + LEAST_ALLOWANCE) {
        drop_space(heap, &heap->spare);
        heap->spare = new_space(heap, used + used / 2 + (size_t)2 * LEAST_ALLOWANCE);
    }
    heap->block = heap->spare;
    heap->next = copy_reachable(heap->block.start, roots, root_count);
    heap->spare = heap->space;
    heap->space = heap->block;
    heap->retired_words = 0;
    drop_overflow(heap);
    if (heap->spare.words > LARGEST_KEPT_SPARE)
        drop_space(heap, &heap->spare);

    heap->due_words = 2 * used_words(heap) + LEAST_ALLOWANCE;
    for (size_t set = 0; set < root_count; set++)
        heap->due_words += roots[set].count;
    set_end(heap, 0);
}

void heap_release(Heap *heap)
{
    drop_overflow(heap);
    GEM_RELEASE(heap->context, heap->overflow);
    drop_space(heap, &heap->space);
    drop_space(heap, &heap->spare);
    *heap = (Heap){.context = heap->context};
}
