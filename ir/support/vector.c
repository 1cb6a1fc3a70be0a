#include "ir/support/vector.h"

void *gem_vector_grow(GemContext *context, void *items, uint32_t *capacity, size_t needed,
                      size_t item_size)
{
    /* The top index is kept free to mean "none". */
    const size_t most = UINT32_MAX - 1;
    if (needed > most)
        gem_stop(context, GEM_OUT_OF_MEMORY);
    size_t grown = *capacity ? (size_t)*capacity * 2 : 8;
    if (grown < needed || grown > most)
        grown = needed;
    items = gem_resize(context, items, grown, item_size);
    *capacity = (uint32_t)grown;
    return items;
}
