/* Maps a module to Yosys's word-level cells, for the formats that Yosys reads as a netlist. A
 * format says only how a cell is spelled.
 *
 * Every bit has a number. Constants, slices and concatenations make no cell: they are other bits,
 * in another order. */
#ifndef BACKENDS_CELLS_CELLS_H
#define BACKENDS_CELLS_CELLS_H

#include "backends/common/features.h"
#include "backends/common/interfaces.h"
#include "backends/common/settings.h"

#define CELL_FEATURES (CIRCUIT_FEATURES | GEM_FEATURE_CHECKS)

/* The bits of a value, from the lowest. Below LISTED it is the first of a run of bit numbers;
 * from there up, an index into Mapper.listed. So adding n drops n bits, either way. */
typedef uint32_t Bits;

#define LISTED 0x80000000u

/* The numbers of the constants. */
enum { BIT_ZERO, BIT_ONE, FIRST_BIT, BIT_UNDEFINED = INT32_MAX };

typedef struct Signal {
    Bits bits;
    uint32_t width;
} Signal;

typedef enum Direction { INWARD, OUTWARD, BOTH_WAYS } Direction;

typedef struct CellPin {
    GemText name;
    Direction direction;
    Signal signal;
} CellPin;

/* It lasts only until the format has written it. */
typedef struct Cell {
    GemText type;
    GemText name; /* null bytes if it needs none */
    GemPositionId position;
    Settings parameters, attributes;
    const CellPin *pins;
    uint32_t pin_count;
} Cell;

/* A register. A `reset` or an `enable` that it lacks has no bits. */
typedef struct Flop {
    GemPositionId position;
    uint32_t flags;
    Signal clock, reset, enable, initial, next, output;
    bool resets_when_low;
    Settings attributes;
} Flop;

typedef struct Mapper Mapper;

/* A format's writer starts with one of these, and sets the first four fields. */
struct Mapper {
    const GemJob *job;
    const Interface *interfaces;
    void (*write_cell)(Mapper *mapper, const Cell *cell);
    /* Null if the format gives nets their attributes, of which a first value is one. Otherwise it
     * writes a register that has no reset or enable, and a buffer becomes a cell. */
    void (*write_latches)(Mapper *mapper, const Flop *flop);

    GemFeatures features; /* of the design; 0 until a check needs them */

    /* Of the module being written. */
    const GemModule *module;
    const Interface *own;
    Bits *bits;     /* of each net */
    Bits **results; /* of each output of each instance */
    Signal samples; /* the registers that checks need, which start as zeros */
    uint32_t *listed;
    uint32_t listed_count, listed_capacity;
    uint32_t next_bit;
};

/* Gives each net of a module its bits, until it is left. */
void enter_module(Mapper *mapper, uint32_t index);
void leave_module(Mapper *mapper);

/* Hands the module's cells to the format: instances, memories, and then the rest. */
void map_cells(Mapper *mapper);

/* Those of a register or a buffer; any other net has none. */
Settings net_attributes(const Mapper *mapper, GemNet net);

static inline Direction direction_of_input(const GemPort *port)
{
    return port->role == GEM_PORT_PIN ? BOTH_WAYS : INWARD;
}

Signal new_signal(Mapper *mapper, uint32_t width);

static inline Signal signal_of(const Mapper *mapper, GemNet net)
{
    return (Signal){mapper->bits[net], mapper->module->nodes.items[net].width};
}

static inline uint32_t bit_number(const Mapper *mapper, Bits bits)
{
    return bits < LISTED ? bits : mapper->listed[bits - LISTED];
}

#endif
