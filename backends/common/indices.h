/* How wide an index must be, and whether one can be out of range. */
#ifndef BACKENDS_COMMON_INDICES_H
#define BACKENDS_COMMON_INDICES_H

#include <stdbool.h>
#include <stdint.h>

/* How many bits tell `count` things apart. */
static inline uint32_t bits_to_tell(uint64_t count)
{
    uint32_t bits = 0;
    while ((uint64_t)1 << bits < count)
        bits++;
    return bits;
}

/* The same, but at least one. */
static inline uint32_t index_width(uint64_t count)
{
    return count > 1 ? bits_to_tell(count) : 1;
}

/* Whether an index of this width can be `count` or more. */
static inline bool can_reach(uint32_t width, uint64_t count)
{
    return width >= 64 || (uint64_t)1 << width > count;
}

#endif
