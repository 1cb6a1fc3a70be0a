/* A slow and plain evaluator, which shares no code with the toolkit. It works a bit at a time, and
 * a bit is unknown as long as any bit that it could depend on is. */
#ifndef TESTS_UNIT_NETLIST_REFERENCE_H
#define TESTS_UNIT_NETLIST_REFERENCE_H

#include "ir/build/builder.h"

enum { WIDEST = 201, MOST_INPUTS = 9, UNKNOWN = 2 };

typedef struct Value {
    uint32_t width;
    uint8_t bits[WIDEST];
} Value;

typedef struct Random {
    uint64_t state;
} Random;

uint32_t random_below(Random *random, uint32_t limit);
/* Often one of the values at which arithmetic goes wrong. */
Value random_value(Random *random, uint32_t width);

Value filled(uint32_t width, uint8_t bit);
/* Large values all come out as about a million. */
uint32_t number_of(const Value *value);
Value value_of_words(const uint64_t *words, uint32_t width);
void value_to_words(const Value *value, uint64_t *words);
bool values_equal(const Value *a, const Value *b);

/* GEM_NOT to GEM_PARITY, GEM_DIV or GEM_MOD. `b` is ignored if there is only one operand. */
Value reference_apply(GemOp op, const Value *a, const Value *b);

/* An instance of a module, which may hold wires, with its state. A black box is its model. The
 * value of a clock is whether it ticks in this cycle. */
typedef struct Machine {
    const GemModule *module;
    Value *nets, *registers, **memories;
    struct Machine **children;
} Machine;

Machine *machine_new(const GemDesign *design, const GemModule *module);
/* Works out all that can be known, given a value for each input and for any wires in `forced`,
 * which has an entry for each net or is null. Returns whether every bit is known. */
bool machine_settle(Machine *machine, const Value *inputs, const Value *const *forced);
/* Lets asynchronous resets act, and says whether that changed anything. */
bool machine_reset(Machine *machine);
/* The edge is 0 or GEM_FALLING_EDGE. */
void machine_tick(Machine *machine, uint32_t edge);
bool machine_checks(const Machine *machine, const GemCheck *check, uint32_t edge);
const Value *machine_output(const Machine *machine, uint32_t index);

/* A hash of the top module's outputs over some cycles of inputs that the seed decides. It covers
 * what drives pins, and also checks and kept nets if their features are among those `seen`. */
uint64_t behaviour_of(const GemDesign *design, uint64_t seed, GemFeatures seen);

#endif
