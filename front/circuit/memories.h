/* Memories: the general form, and HW.ram and HW.rom. A `Memory.memory` holds its number here. */
#ifndef FRONT_CIRCUIT_MEMORIES_H
#define FRONT_CIRCUIT_MEMORIES_H

#include "front/circuit/circuit.h"

typedef struct Memory {
    uint32_t index; /* in the builder; GEM_NONE if it holds no bits */
    uint32_t owner, depth;
    GemPositionId position;
    ShapeId word;
    uint64_t arm_serial; /* the arms entered since guard its writes */
    bool is_named;
} Memory;

/* These give a memory's number. `words` is a list. */
uint32_t make_memory(Machine *machine, int32_t depth, Value word);
uint32_t load_memory(Machine *machine, Value words);

/* Null unless the value is a `Memory.memory`. Valid until the next is made. */
Memory *memory_in(const Machine *machine, Value value);
/* After a `val`'s symbol, unless it has a name. */
void name_memory(Machine *machine, Value value, uint32_t symbol);

typedef struct MemoryWrite {
    Value address, data;
    Value enable;
    bool has_lanes; /* `enable` has a bit for each element of the word */
} MemoryWrite;

Value read_memory(Machine *machine, Value value, Value address);
void write_memory(Machine *machine, Value value, MemoryWrite write);

Value new_ram(Machine *machine, int32_t depth, Value read_address, MemoryWrite write);
Value new_rom(Machine *machine, Value words, Value address);

#endif
