/* How many words a back end declares for a memory. */
#ifndef BACKENDS_COMMON_MEMORY_H
#define BACKENDS_COMMON_MEMORY_H

#include "backends/common/indices.h"

#include <gemini/ir.h>

enum { SHALLOWEST_BLOCK_RAM = 256 };

/* The words added hold zeros for ever. Yosys leaves wires undriven unless the depth is a power of
 * two, and GHDL cannot synthesise a single word. Padding stops where it could cost a block RAM. */
static inline uint32_t declared_depth(const GemMemory *memory)
{
    uint64_t padded = (uint64_t)1 << index_width(memory->depth);
    bool is_cheap = padded - memory->depth < SHALLOWEST_BLOCK_RAM && padded <= UINT32_MAX;
    return is_cheap ? (uint32_t)padded : memory->depth;
}

#endif
