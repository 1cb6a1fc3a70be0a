/* A slow and plain evaluator, which shares no code with the toolkit. It works a bit at a time, and
 * a bit is unknown as long as any bit that it could depend on is. */
#ifndef TESTS_UNIT_NETLIST_REFERENCE_H
#define TESTS_UNIT_NETLIST_REFERENCE_H

#include "ir/build/builder.h"

enum { WIDEST = 200, UNKNOWN = 2 };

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

Value value_of_words(const uint64_t *words, uint32_t width);
void value_to_words(const Value *value, uint64_t *words);
bool values_equal(const Value *a, const Value *b);

/* GEM_NOT to GEM_PARITY. `b` is ignored if there is only one operand. */
Value reference_apply(GemOp op, const Value *a, const Value *b);

/* An instance of a module, which may hold wires, with its state. */
typedef struct Machine {
    const GemModule *module;
    Value *nets, *registers, **memories;
    struct Machine **children;
} Machine;

Machine *machine_new(const GemDesign *design, const GemModule *module);
/* Works out all that can be known, given a value for each input and for any wires in `forced`,
 * which has an entry for each net or is null. Returns whether every bit is known. */
bool machine_settle(Machine *machine, const Value *inputs, const Value *const *forced);
void machine_tick(Machine *machine);
const Value *machine_output(const Machine *machine, uint32_t index);

/* A hash of the top module's outputs over some cycles of inputs that the seed decides. */
uint64_t behaviour_of(const GemDesign *design, uint64_t seed);

#endif
