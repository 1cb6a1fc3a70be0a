/* Terms: values of at most 64 bits, or vectors of them, each of which is one statement of C.
 *
 * A term's operands come before it, and equal terms are one. A scalar is less than 2^width, so a
 * narrow one stands for itself extended with zeros. */
#ifndef SIM_GENERATOR_TERMS_H
#define SIM_GENERATOR_TERMS_H

#include "sim/machine/list.h"

#include <gemini/ir.h>

typedef uint32_t SimValue; /* an index into SimTerms.all; 0 is the constant 0 */

typedef enum SimTermOp {
    TERM_CONST, /* `number` */
    TERM_LIST,  /* the `c` values from items[number]; no value itself, only an operand */
    TERM_PANEL, /* panel[number] */
    TERM_CELL,  /* element `number` of a bank of registers; as a vector, those from there on */
    /* With the operand a */
    TERM_READ,  /* element number + a of a bank of memories */
    TERM_PART,  /* word `number` of what the call a gave */
    TERM_SPLAT, /* a in every lane */
    TERM_BUILD, /* the list a, a value to a lane */
    /* With a and b. These are modulo 2^width. */
    TERM_AND,
    TERM_OR,
    TERM_XOR,
    TERM_ADD,
    TERM_SUB,
    TERM_MUL,
    TERM_SHL, /* b is less than the least power of two that is at least the width, and a's */
    TERM_SHR, /* likewise */
    TERM_EQ,  /* 1 or 0; in a vector, all ones or 0 */
    TERM_LT,
    TERM_DIV, /* b is not 0 */
    TERM_MOD,
    TERM_TABLE,  /* item a of the list of constants b */
    TERM_PICK,   /* the element of a bank of registers that TERM_TABLE would give the index of */
    TERM_GATHER, /* in each lane, TERM_READ with `number` from the list b, or 0 for GEM_NONE */
    TERM_ITEM,   /* word a of what the call b gave */
    TERM_CALL,   /* the SimCall in `bank` on two lists of words, into scratch from `number` on */
    /* With a, b and c */
    TERM_MUX,    /* a ? b : c, where a is as TERM_EQ gives it */
    TERM_SHUFFLE /* the lanes of a and then b that the list of constants c numbers */
} SimTermOp;

typedef enum SimCall {
    CALL_MUL,
    CALL_DIV,
    CALL_MOD,
    CALL_SHL,
    CALL_SHR,
    CALL_COPY,
    CALL_COUNT
} SimCall;

typedef struct SimTerm {
    uint8_t op, width;
    uint8_t is_vector; /* and then each lane has `width` bits: 8, 16, 32 or 64 */
    uint8_t bank;
    SimValue a, b, c;
    uint64_t number;
    uint32_t stamp, memo; /* for a pass's own use */
} SimTerm;

typedef struct SimTerms {
    GemContext *context;
    SIM_LIST(SimTerm) all;
    SimNumbers items;
    uint32_t *slots, slot_mask; /* a hash table of values */
    uint32_t last_stamp;
    uint32_t operations; /* how many have been asked for and not folded, new or not */
} SimTerms;

SimTerms gem_sim_terms_new(GemContext *context);

/* Just as it is given. */
SimValue gem_sim_term(SimTerms *terms, SimTerm term);
SimValue gem_sim_list(SimTerms *terms, const SimValue *items, uint32_t count);
SimValue gem_sim_const(SimTerms *terms, uint64_t number);

/* These make scalars, and fold what they can. */
SimValue gem_sim_binary(SimTerms *terms, SimTermOp op, uint32_t width, SimValue a, SimValue b);
SimValue gem_sim_mux(SimTerms *terms, uint32_t width, SimValue condition, SimValue b, SimValue c);
SimValue gem_sim_not(SimTerms *terms, uint32_t width, SimValue a);
/* The `width` bits of `a` from bit `from` up, and the low bits of `a` moved up by `to`. */
SimValue gem_sim_field(SimTerms *terms, uint32_t width, SimValue a, uint32_t from);
SimValue gem_sim_raise(SimTerms *terms, uint32_t width, SimValue a, uint32_t to);

/* Whether the plain operation can give a scalar more bits than its width. */
bool gem_sim_overflows(const SimTerms *terms, const SimTerm *term);

static inline SimTerm *sim_term(const SimTerms *terms, SimValue value)
{
    return &terms->all.items[value];
}

static inline bool sim_is_const(const SimTerms *terms, SimValue value)
{
    return sim_term(terms, value)->op == TERM_CONST;
}

static inline const SimValue *sim_items(const SimTerms *terms, SimValue list)
{
    return terms->items.items + sim_term(terms, list)->number;
}

static inline uint32_t sim_arity(const SimTerm *term)
{
    return (term->op >= TERM_READ) + (term->op >= TERM_AND) + (term->op >= TERM_MUX);
}

static inline SimValue sim_operand(const SimTerm *term, uint32_t index)
{
    return index == 0 ? term->a : index == 1 ? term->b : term->c;
}

static inline uint64_t sim_ones(uint32_t width)
{
    return width >= 64 ? UINT64_MAX : ((uint64_t)1 << width) - 1;
}

static inline uint32_t sim_bit_length(uint64_t number)
{
    uint32_t length = 0;
    for (; number; number >>= 1)
        length++;
    return length;
}

static inline uint64_t sim_mix(uint64_t hash, uint64_t value)
{
    hash = (hash ^ value) * 0x9e3779b97f4a7c15u;
    return hash ^ hash >> 29;
}

#endif
