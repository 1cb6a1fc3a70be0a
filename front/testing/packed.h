/* Between hardware constants and their packed bits, as a simulator keeps them. */
#ifndef FRONT_TESTING_PACKED_H
#define FRONT_TESTING_PACKED_H

#include "front/hardware/values.h"

/* Whether it is an int that stands for hardware, and one that an unsigned word holds. */
bool is_plain_number(Value value, uint64_t *word);

typedef struct Packing {
    uint64_t *words;
    uint64_t *cares;  /* 0 where the value is `Sim.any`; if null, it must not be */
    const char *what; /* names the value in an error */
} Packing;

/* Writes the value's bits from bit `offset` up. */
void write_packed(Machine *machine, const Packing *packing, Value value, ShapeId id,
                  uint32_t offset);
Value read_packed(Machine *machine, const uint64_t *words, ShapeId id, uint32_t offset);

#endif
