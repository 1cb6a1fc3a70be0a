#include "sim/generator/terms.h"

enum { FIRST_SLOTS = 1024 };

static uint32_t hash_of(const SimTerms *terms, const SimTerm *term)
{
    uint64_t hash =
        sim_mix(term->op | term->width << 8 | term->bank << 16, (uint64_t)term->c << 32);
    if (term->op != TERM_LIST)
        return (uint32_t)sim_mix(sim_mix(hash, (uint64_t)term->a << 32 | term->b), term->number);
    for (uint32_t i = 0; i < term->c; i++)
        hash = sim_mix(hash, terms->items.items[term->number + i]);
    return (uint32_t)hash;
}

static bool are_equal(const SimTerms *terms, const SimTerm *one, const SimTerm *other)
{
    if (memcmp(one, other, offsetof(SimTerm, number)) != 0)
        return false;
    if (one->op != TERM_LIST)
        return one->number == other->number;
    return !memcmp(terms->items.items + one->number, terms->items.items + other->number,
                   one->c * sizeof(SimValue));
}

/* It holds the term's value plus one, or else is empty. */
static uint32_t *slot_for(const SimTerms *terms, const SimTerm *term)
{
    uint32_t at = hash_of(terms, term) & terms->slot_mask;
    while (terms->slots[at] && !are_equal(terms, term, sim_term(terms, terms->slots[at] - 1)))
        at = (at + 1) & terms->slot_mask;
    return &terms->slots[at];
}

static void make_slots(SimTerms *terms, size_t count)
{
    gem_free(terms->context, terms->slots);
    terms->slots = gem_alloc(terms->context, count, sizeof *terms->slots);
    terms->slot_mask = (uint32_t)(count - 1);
    for (SimValue value = 0; value < terms->all.count; value++)
        *slot_for(terms, sim_term(terms, value)) = value + 1;
}

SimTerms gem_sim_terms_new(GemContext *context)
{
    SimTerms terms = {.context = context};
    make_slots(&terms, FIRST_SLOTS);
    gem_sim_const(&terms, 0);
    return terms;
}

SimValue gem_sim_term(SimTerms *terms, SimTerm term)
{
    if (terms->all.count > terms->slot_mask / 2)
        make_slots(terms, ((size_t)terms->slot_mask + 1) * 2);
    terms->operations += term.op >= TERM_AND;
    uint32_t *slot = slot_for(terms, &term);
    if (!*slot) {
        SIM_PUSH(terms->context, terms->all, term);
        *slot = terms->all.count;
    }
    return *slot - 1;
}

SimValue gem_sim_list(SimTerms *terms, const SimValue *items, uint32_t count)
{
    uint32_t first = terms->items.count;
    for (uint32_t i = 0; i < count; i++)
        SIM_PUSH(terms->context, terms->items, items[i]);
    SimValue list = gem_sim_term(terms, (SimTerm){TERM_LIST, .c = count, .number = first});
    if (sim_term(terms, list)->number != first)
        terms->items.count = first;
    return list;
}

SimValue gem_sim_const(SimTerms *terms, uint64_t number)
{
    return gem_sim_term(terms, (SimTerm){TERM_CONST, sim_bit_length(number), .number = number});
}

bool gem_sim_overflows(const SimTerms *terms, const SimTerm *term)
{
    const SimTerm *a = sim_term(terms, term->a), *b = sim_term(terms, term->b);
    uint32_t shift = b->op == TERM_CONST ? (uint32_t)b->number : 0;
    switch (term->op) {
    case TERM_ADD: return a->width >= term->width || b->width >= term->width;
    case TERM_SUB: return true;
    case TERM_MUL: return a->width + b->width > term->width;
    case TERM_SHL: return b->op != TERM_CONST || a->width + shift > term->width;
    case TERM_SHR: return a->width > term->width + shift;
    default: return false;
    }
}

/* Folding. The netlist has been folded already, so this need only tidy up after lowering. */

static uint64_t evaluate(SimTermOp op, uint64_t a, uint64_t b)
{
    switch (op) {
    case TERM_AND: return a & b;
    case TERM_OR: return a | b;
    case TERM_XOR: return a ^ b;
    case TERM_ADD: return a + b;
    case TERM_SUB: return a - b;
    case TERM_MUL: return a * b;
    case TERM_SHL: return b < 64 ? a << b : 0;
    case TERM_SHR: return b < 64 ? a >> b : 0;
    case TERM_EQ: return a == b;
    case TERM_LT: return a < b;
    case TERM_DIV: return b ? a / b : 0;
    default: return b ? a % b : 0;
    }
}

static uint64_t possible_bits(const SimTerms *terms, const SimTerm *term)
{
    if (term->op != TERM_SHL || !sim_is_const(terms, term->b))
        return sim_ones(term->width);
    return sim_ones(sim_term(terms, term->a)->width) << sim_term(terms, term->b)->number &
           sim_ones(term->width);
}

/* GEM_NONE if nothing is simpler. */
static SimValue fold_with_constant(SimTerms *terms, SimTermOp op, uint32_t width, SimValue value,
                                   uint64_t number)
{
    SimTerm a = *sim_term(terms, value);
    uint64_t possible = possible_bits(terms, &a);
    bool is_kept = !number && a.width <= width;
    switch (op) {
    case TERM_AND: return !(number & possible) ? 0 : !(~number & possible) ? value : GEM_NONE;
    case TERM_MUL: return !number ? 0 : GEM_NONE;
    case TERM_XOR:
        if (a.op == TERM_XOR && sim_is_const(terms, a.b) && sim_term(terms, a.b)->number == number)
            return a.a;
        return is_kept ? value : GEM_NONE;
    case TERM_SHL: return number >= width ? 0 : is_kept ? value : GEM_NONE;
    case TERM_SHR: return number >= a.width ? 0 : is_kept ? value : GEM_NONE;
    case TERM_EQ: return number > possible ? 0 : a.width == 1 && number ? value : GEM_NONE;
    case TERM_LT: return !number ? 0 : number > possible ? gem_sim_const(terms, 1) : GEM_NONE;
    case TERM_DIV:
    case TERM_MOD: return GEM_NONE;
    default: return is_kept ? value : GEM_NONE;
    }
}

SimValue gem_sim_binary(SimTerms *terms, SimTermOp op, uint32_t width, SimValue a, SimValue b)
{
    uint64_t first = sim_term(terms, a)->number, second = sim_term(terms, b)->number;
    bool commutes = op <= TERM_ADD || op == TERM_MUL || op == TERM_EQ;
    if (sim_is_const(terms, a) && sim_is_const(terms, b))
        return gem_sim_const(terms, evaluate(op, first, second) & sim_ones(width));
    if (sim_is_const(terms, a) && commutes)
        return gem_sim_binary(terms, op, width, b, a);
    if (a == b && (op == TERM_EQ || op == TERM_LT || op == TERM_XOR))
        return gem_sim_const(terms, op == TERM_EQ);
    if (op == TERM_LT && sim_is_const(terms, a) && first >= sim_ones(sim_term(terms, b)->width))
        return 0;
    SimValue folded =
        sim_is_const(terms, b) ? fold_with_constant(terms, op, width, a, second) : GEM_NONE;
    return folded != GEM_NONE ? folded : gem_sim_term(terms, (SimTerm){op, width, .a = a, .b = b});
}

SimValue gem_sim_mux(SimTerms *terms, uint32_t width, SimValue condition, SimValue b, SimValue c)
{
    if (sim_is_const(terms, condition) || b == c)
        return condition ? b : c;
    return gem_sim_term(terms, (SimTerm){TERM_MUX, width, .a = condition, .b = b, .c = c});
}

SimValue gem_sim_not(SimTerms *terms, uint32_t width, SimValue a)
{
    return gem_sim_binary(terms, TERM_XOR, width, a, gem_sim_const(terms, sim_ones(width)));
}

SimValue gem_sim_field(SimTerms *terms, uint32_t width, SimValue a, uint32_t from)
{
    return gem_sim_binary(terms, TERM_SHR, width, a, gem_sim_const(terms, from));
}

/* Bits that will fall off the top need not be cleared first, and then compilers see a rotation. */
SimValue gem_sim_raise(SimTerms *terms, uint32_t width, SimValue a, uint32_t to)
{
    const SimTerm *low = sim_term(terms, a);
    if (to && low->op == TERM_SHR && !low->b && low->width + to >= width)
        a = low->a;
    return gem_sim_binary(terms, TERM_SHL, width, a, gem_sim_const(terms, to));
}
