/* The state of the JSON back end, and the pieces from which cells are written.
 *
 * Yosys numbers every bit. Constants, slices and concatenations make no cell: they are other
 * bits, in another order. */
#ifndef BACKENDS_JSON_WRITER_H
#define BACKENDS_JSON_WRITER_H

#include "backends/common/interfaces.h"
#include "backends/common/namer.h"

/* The bits of a value, from the lowest. Below LISTED it is the first of a run of bit numbers;
 * from there up, an index into Writer.listed. So adding n drops n bits, either way. */
typedef uint32_t Bits;

#define LISTED 0x80000000u

/* Numbers in Writer.listed. */
enum { BIT_ZERO, BIT_ONE, FIRST_BIT };

typedef struct Signal {
    Bits bits;
    uint32_t width;
} Signal;

typedef struct Writer {
    const GemJob *job;
    GemBuffer *output;
    const Interface *interfaces;
    Namer namer;
    bool writes_sources;
    GemString quoted_file; /* the last file that a `src` named, and its name as JSON */
    GemBuffer quoted;

    /* Of the module being written. */
    const GemModule *module;
    Bits *bits;     /* of each net */
    Bits **results; /* of each output of each instance */
    uint32_t *listed;
    uint32_t listed_count, listed_capacity;
    uint32_t next_bit, cell_count;
    bool has_members, has_bits; /* the object, and the list of bits, that are open */
} Writer;

/* signals.c */

/* Gives each net of the module its bits; and frees them. */
void number_bits(Writer *writer);
void release_bits(Writer *writer);

static inline Signal signal_of(const Writer *writer, GemNet net)
{
    return (Signal){writer->bits[net], writer->module->nodes.items[net].width};
}

Signal new_signal(Writer *writer, uint32_t width);
/* Whether its top two bits are one net. */
bool is_sign_extended(const Writer *writer, Signal signal);
Signal constant_signal(Writer *writer, uint64_t value, uint32_t width);

/* A JSON list of bits is made between start_bits() and end_bits(). */
void start_bits(Writer *writer);
void add_bits(Writer *writer, Signal signal);
/* The signal cut, or padded with zeros, to `width`. */
void add_resized(Writer *writer, Signal signal, uint32_t width);
void add_copies(Writer *writer, char constant, size_t count);
void end_bits(Writer *writer);
void put_signal(Writer *writer, Signal signal);

/* strings.c */

/* Without the quotes. What is not UTF-8 becomes `?`. */
void put_escaped(GemBuffer *output, GemText text);
void put_string(GemBuffer *output, GemText text);
void put_parameter_value(const Writer *writer, const GemParameter *parameter);
/* Writes `"src": ...` and returns true, if there is one to write. */
bool put_source(Writer *writer, GemPositionId position);

/* cells.c */

/* Starts the next member of `ports`, `cells` or `netnames`. */
void start_member(Writer *writer);
/* Up to the brace that opens `parameters`. A cell with no name is given a hidden one. */
void start_cell(Writer *writer, const GemText *name, GemText type, GemPositionId position);
void write_binary_cell(Writer *writer, GemOp op, GemPositionId position, Signal a, Signal b,
                       Signal y);
/* Drives `y` with `value` if the one bit `condition` is set, else with zeros. */
void write_guard(Writer *writer, GemPositionId position, Signal condition, Signal value, Signal y);
/* Whether an index of this width can be `count` or more; and a bit that says it is not. */
bool can_reach(uint32_t width, uint64_t count);
Signal write_range_test(Writer *writer, GemPositionId position, Signal index, uint64_t count);
/* The bits that tell `count` things apart; at least one. */
uint32_t index_width(uint32_t count);
void write_cells(Writer *writer);

/* memories.c */

void write_memories(Writer *writer, GemNames *names);

#endif
