/* On a design of middling size, faulting memory in by small pages is a fifth of all the time. So
 * blocks too small for huge pages of their own share a heap that is made of them. */
#define _DEFAULT_SOURCE /* NOLINT: asks for madvise() and sbrk() */
#include "tools/common/malloc_tuning.h"

#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#if defined(__GLIBC__) && defined(MADV_HUGEPAGE)
#include <malloc.h>

enum {
    HUGE_PAGE = 2 << 20,
    SMALL_START = 512 << 10, /* before the first huge page: all that a small design needs */
    HEAP_STEP = 8 << 20      /* a larger heap would hold on to too much that has been freed */
};

void tune_malloc(void)
{
    mallopt(M_ARENA_MAX, 1);
    mallopt(M_TOP_PAD, HEAP_STEP);
    mallopt(M_TRIM_THRESHOLD, 2 * HEAP_STEP);
    sbrk((intptr_t)(-((uintptr_t)sbrk(0) + SMALL_START) % HUGE_PAGE));
    char *start = sbrk(0);
    void *volatile first = malloc(1); /* makes the heap */
    (void)madvise(start, (size_t)((char *)sbrk(0) - start), MADV_HUGEPAGE);
    free(first);
}
#else
void tune_malloc(void)
{
}
#endif
