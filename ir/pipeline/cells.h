/* Logic as the scheduler sees it: a cell for each bit that an operation computes, and no wiring. */
#ifndef IR_PIPELINE_CELLS_H
#define IR_PIPELINE_CELLS_H

#include "ir/passes/pass.h"
#include "ir/pipeline/delays.h"

/* Cells 0 and 1 are the constants. An input that is not used is 0, with no delay. */
enum { GEM_FIRST_CELL = 2, GEM_CELL_INPUTS = 3, GEM_CARRY_INPUT = 2 };

typedef struct GemCell {
    uint32_t inputs[GEM_CELL_INPUTS]; /* earlier cells */
    uint16_t delays[GEM_CELL_INPUTS]; /* from each, if that is in the same stage */
    uint16_t least_delay;             /* from registers */
    bool is_gate, is_live;
    bool has_carry; /* GEM_CARRY_INPUT stands for the carry of that cell, not for its value */
    bool is_output;
} GemCell;

typedef struct GemCells {
    GemContext *context;
    const GemModule *module;
    const GemDelays *delays;
    GEM_VECTOR(GemCell) all;
    uint32_t first_logic; /* after the constants and the inputs' bits */
    /* For each net, and one more: where its own cells start. Its bits are the last of them. */
    uint32_t *first_cells;
    uint32_t *first_bits; /* for each net, in `bits` */
    GEM_VECTOR(uint32_t) bits;
} GemCells;

/* For a module from gem_expanded(). */
GemCells gem_find_cells(const GemTask *task, const GemModule *module, const GemDelays *delays);
void gem_cells_release(GemCells *cells);

/* The cell of each bit of a net, the lowest first. */
static inline const uint32_t *gem_cells_of(const GemCells *cells, GemNet net)
{
    return cells->bits.items + cells->first_bits[net];
}

#endif
