/* Growable arrays in a context's memory. All zeros is an empty one. The macros also work on a
 * design's GEM_ARRAYs, and evaluate `vector` more than once. */
#ifndef IR_SUPPORT_VECTOR_H
#define IR_SUPPORT_VECTOR_H

#include "ir/support/context.h"

#define GEM_VECTOR(Item)                                                                           \
    struct {                                                                                       \
        Item *items;                                                                               \
        uint32_t count, capacity;                                                                  \
    }

void *gem_vector_grow(GemContext *context, void *items, uint32_t *capacity, size_t needed,
                      size_t item_size);

/* Makes room for `more` items. The items may move. */
#define GEM_RESERVE(context, vector, more)                                                         \
    (GEM_UNLIKELY((size_t)(vector).count + (more) > (vector).capacity)                             \
         ? (void)((vector).items =                                                                 \
                      gem_vector_grow(context, (vector).items, &(vector).capacity,                 \
                                      (size_t)(vector).count + (more), sizeof *(vector).items))    \
         : (void)0)

/* The item must not be an expression that itself changes the vector. */
#define GEM_PUSH(context, vector, ...)                                                             \
    (GEM_RESERVE(context, vector, 1), (vector).items[(vector).count] = (__VA_ARGS__),              \
     (void)(vector).count++)

#define GEM_POP(vector) ((vector).items[--(vector).count])
#define GEM_LAST(vector) ((vector).items[(vector).count - 1])

#define GEM_RELEASE(context, vector)                                                               \
    (gem_free(context, (vector).items), (vector).items = NULL,                                     \
     (void)((vector).count = (vector).capacity = 0))

#endif
