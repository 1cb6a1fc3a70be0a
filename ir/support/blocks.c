/* malloc() would map such a block too, but not at the start of a huge page, and it writes there
 * before any advice can be given. So megabytes at each end would still come in small pages. */
#define _GNU_SOURCE /* NOLINT: asks for madvise() and mremap() */
#include "ir/support/blocks.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

/* AddressSanitizer guards only what malloc() gives. */
#if defined(__has_feature)
#if __has_feature(address_sanitizer)
#define IS_SANITIZED
#endif
#endif

#if defined(MADV_HUGEPAGE) && defined(MREMAP_MAYMOVE) && !defined(IS_SANITIZED) &&                 \
    !defined(__SANITIZE_ADDRESS__)

enum { HUGE_PAGE = 2 << 20 };

static bool is_mapped(size_t size)
{
    return size >= HUGE_PAGE;
}

static size_t mapped_size(size_t size)
{
    return size + -size % HUGE_PAGE;
}

static void *map(size_t size)
{
    size_t length = mapped_size(size);
    char *room =
        mmap(NULL, length + HUGE_PAGE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (room == MAP_FAILED)
        return NULL;
    size_t before = -(uintptr_t)room % HUGE_PAGE;
    if (before)
        munmap(room, before);
    munmap(room + before + length, HUGE_PAGE - before);
    (void)madvise(room + before, length, MADV_HUGEPAGE);
    return room + before;
}

/* The pages move, and nothing is copied. Linux puts a mapping of whole huge pages at the start of
 * one; where it does not, the block is only slower to fill. */
static void *remap(void *block, size_t old_size, size_t size)
{
    void *moved = mremap(block, mapped_size(old_size), mapped_size(size), MREMAP_MAYMOVE);
    return moved == MAP_FAILED ? NULL : moved;
}

void *gem_block_new(size_t size, bool is_zeroed)
{
    return is_mapped(size) ? map(size) : is_zeroed ? calloc(1, size) : malloc(size);
}

void *gem_block_resize(void *block, size_t old_size, size_t size)
{
    if (is_mapped(old_size) == is_mapped(size))
        return is_mapped(size) ? remap(block, old_size, size) : realloc(block, size);
    void *copy = gem_block_new(size, false);
    if (copy) {
        memcpy(copy, block, size < old_size ? size : old_size);
        gem_block_free(block, old_size);
    }
    return copy;
}

void gem_block_free(void *block, size_t size)
{
    if (is_mapped(size))
        munmap(block, mapped_size(size));
    else
        free(block);
}

#else

void *gem_block_new(size_t size, bool is_zeroed)
{
    return is_zeroed ? calloc(1, size) : malloc(size);
}

void *gem_block_resize(void *block, size_t old_size, size_t size)
{
    (void)old_size;
    return realloc(block, size);
}

void gem_block_free(void *block, size_t size)
{
    (void)size;
    free(block);
}

#endif
