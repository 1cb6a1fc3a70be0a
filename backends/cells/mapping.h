/* The pieces from which cells are made. A built-in cell must have exactly its own parameters. */
#ifndef BACKENDS_CELLS_MAPPING_H
#define BACKENDS_CELLS_MAPPING_H

#include "backends/cells/cells.h"
#include "backends/common/indices.h"

// clang-format off
#define COUNT(name, count) {TEXT(name), VALUE_COUNT, count, {NULL, 0}}
#define DIGITS(name, digits) {TEXT(name), VALUE_DIGITS, 0, digits}
#define INPUT(name, signal) {TEXT(name), INWARD, signal}
#define OUTPUT(name, signal) {TEXT(name), OUTWARD, signal}
// clang-format on

#define LENGTH_OF(array) ((uint32_t)(sizeof(array) / sizeof *(array)))

/* A cell that needs no name or attribute, from two arrays. */
#define PLAIN_CELL(its_type, at, its_parameters, its_pins)                                         \
    ((Cell){.type = (its_type),                                                                    \
            .position = (at),                                                                      \
            .parameters = {(its_parameters), LENGTH_OF(its_parameters)},                           \
            .pins = (its_pins),                                                                    \
            .pin_count = LENGTH_OF(its_pins)})

/* signals.c */

/* A signal is made by adding to an empty list, with no other made meanwhile. */
Signal new_list(const Mapper *mapper);
void add_signal(Mapper *mapper, Signal *list, Signal signal);
void add_copies(Mapper *mapper, Signal *list, uint32_t number, uint64_t count);
/* The signal cut, or padded with zeros, to `width`. */
void add_resized(Mapper *mapper, Signal *list, Signal signal, uint32_t width);

Signal copies_of(Mapper *mapper, uint32_t number, uint64_t count);
Signal constant_signal(Mapper *mapper, uint64_t value, uint32_t width);
/* Whether its top two bits are one net. */
bool is_sign_extended(const Mapper *mapper, Signal signal);

/* operations.c */

void map_binary(Mapper *mapper, GemOp op, GemPositionId position, Signal a, Signal b, Signal y);
void map_mux(Mapper *mapper, GemPositionId position, Signal select, Signal if_one, Signal if_zero,
             Signal y);
/* Drives `y` with `value` if the one bit `condition` is set, else with zeros. */
void map_guard(Mapper *mapper, GemPositionId position, Signal condition, Signal value, Signal y);
/* A bit that says whether the index is below `count`. */
Signal map_range_test(Mapper *mapper, GemPositionId position, Signal index, uint64_t count);

/* registers.c, memories.c, instances.c and checks.c */

void map_flop(Mapper *mapper, Flop flop);
void map_register(Mapper *mapper, const GemRegister *reg);
void map_checks(Mapper *mapper);
void map_memories(Mapper *mapper);
void map_instance(Mapper *mapper, uint32_t index);

#endif
