/* Where generated code keeps registers and memories: in an array for each of four sizes of
 * element, called a bank. A value of more than 64 bits is kept as so many of 64 or fewer. */
#ifndef SIM_GENERATOR_STORAGE_H
#define SIM_GENERATOR_STORAGE_H

#include "sim/machine/machine.h"

enum {
    SIM_BANKS = 4,
    SIM_MOST_LANES = 64, /* every bank's length is a multiple of this */
    SIM_SMALLEST_FAMILY = 8
};

/* One word of one register. */
typedef struct SimCell {
    uint32_t reg, word;
    uint32_t bank, index;
} SimCell;

/* Cells that one piece of source made, and so may well have the same logic. They lie side by side
 * from a multiple of SIM_MOST_LANES, and no other comes before the next. */
typedef struct SimFamily {
    uint32_t first, count; /* in `members` */
} SimFamily;

/* Word w of entry e is at first + w * (depth + 1) + e. Entry `depth` stays 0. */
typedef struct SimMemoryPlace {
    uint32_t bank;
    uint64_t first;
} SimMemoryPlace;

typedef struct SimStorage {
    SIM_LIST(SimCell) cells; /* by register, and then by word */
    uint32_t *first_cells;   /* by register */
    SIM_LIST(SimFamily) families;
    uint32_t *members; /* cells */
    SimMemoryPlace *memories;
    uint64_t register_lengths[SIM_BANKS], memory_lengths[SIM_BANKS];
} SimStorage;

SimStorage gem_sim_storage(GemContext *context, const SimMachine *machine);

/* Where one word of entry 0 is. */
static inline uint64_t sim_memory_word(SimMemoryPlace place, uint32_t depth, uint32_t word)
{
    return place.first + word * (depth + 1ull);
}

static inline uint32_t sim_bank_bits(uint32_t bank)
{
    return 8u << bank;
}

static inline uint32_t sim_bank_for(uint32_t width)
{
    return (width > 8) + (width > 16) + (width > 32);
}

/* The bits in one word of a value. */
static inline uint32_t sim_word_width(uint32_t width, uint32_t word)
{
    return width - word * 64 < 64 ? width - word * 64 : 64;
}

#endif
