/* Growable arrays for code that a plug-in shares, and so has only the installed headers. */
#ifndef SIM_MACHINE_LIST_H
#define SIM_MACHINE_LIST_H

#include <gemini/base.h>

#define SIM_LIST(Item)                                                                             \
    struct {                                                                                       \
        Item *items;                                                                               \
        uint32_t count, capacity;                                                                  \
    }

typedef SIM_LIST(uint32_t) SimNumbers;

/* Asking for more than can be counted fails as any allocation does. */
static inline void *sim_list_grow(GemContext *context, void *items, uint32_t *capacity, size_t size)
{
    size_t wanted = *capacity < INT32_MAX - 8 ? (size_t)*capacity * 2 + 8 : SIZE_MAX;
    items = gem_resize(context, items, wanted, size);
    *capacity = (uint32_t)wanted;
    return items;
}

/* The item must not be an expression that itself changes the list. */
#define SIM_PUSH(context, list, ...)                                                               \
    ((list).count == (list).capacity                                                               \
         ? (void)((list).items = sim_list_grow(context, (list).items, &(list).capacity,            \
                                               sizeof *(list).items))                              \
         : (void)0,                                                                                \
     (list).items[(list).count] = (__VA_ARGS__), (void)(list).count++)

#endif
