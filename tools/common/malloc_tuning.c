/* On a design of middling size, faulting memory in by small pages is a fifth of all the time. So
 * blocks too small for huge pages of their own share a heap that is made of them. */
#define _DEFAULT_SOURCE /* NOLINT: asks for madvise() */
#include "tools/common/malloc_tuning.h"

#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>

#if defined(__GLIBC__) && defined(MADV_HUGEPAGE)
#include <malloc.h>

enum {
    HUGE_PAGE = 2 << 20,
    SMALL_START = 512 << 10, /* before the first huge page: all that a small design needs */
    HEAP_STEP = 8 << 20      /* a larger heap would hold on to too much that has been freed */
};

/* Pages keep their advice when the block that they were in is freed, and used again. */
static void advise_heap(void)
{
    size_t size = SMALL_START + HEAP_STEP;
    char *block = malloc(size);
    if (!block)
        return;
    size_t small = -(uintptr_t)block % HUGE_PAGE;
    (void)madvise(block + small, (size - small) / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE);
    free(block);
}

/* The spacer is never touched, so it costs nothing. It ends SMALL_START before a huge page. */
void *tune_malloc(void)
{
    mallopt(M_ARENA_MAX, 1);
    mallopt(M_TOP_PAD, HEAP_STEP + HUGE_PAGE + 2 * SMALL_START);
    mallopt(M_TRIM_THRESHOLD, 2 * HEAP_STEP);
    void *first = malloc(1);
    size_t gap = -((uintptr_t)first + SMALL_START) % HUGE_PAGE;
    free(first);
    void *spacer = malloc(gap + 1);
    advise_heap();
    mallopt(M_TOP_PAD, HEAP_STEP);
    return spacer;
}
#else
void *tune_malloc(void)
{
    return NULL;
}
#endif
