/* Gives each net a term for each 64 bits. Wide products, quotients and shifts are calls. */
#include "sim/generator/cycle.h"

static void add_word(SimCycle *cycle, SimValue value)
{
    SIM_PUSH(cycle->context, cycle->words, value);
}

static uint32_t width_of(const SimCycle *cycle, GemNet net)
{
    return sim_width(cycle->machine, net);
}

/* Comparing */

/* Joins a net's words, from `first` on, each complemented if `inverts`. */
static SimValue reduce(SimCycle *cycle, SimTermOp op, GemNet net, uint32_t first, bool inverts)
{
    uint32_t width = width_of(cycle, net);
    SimValue all = 0;
    for (uint32_t i = first; i < gem_word_count(width); i++) {
        SimValue word = sim_word(cycle, net, i);
        word = inverts ? gem_sim_not(&cycle->terms, sim_word_width(width, i), word) : word;
        all = gem_sim_binary(&cycle->terms, op, sim_word_width(width, 0), all, word);
    }
    return all;
}

static SimValue is_zero(SimCycle *cycle, SimValue value)
{
    return gem_sim_binary(&cycle->terms, TERM_EQ, 1, value, 0);
}

static SimValue parity(SimCycle *cycle, GemNet net)
{
    SimTerms *terms = &cycle->terms;
    SimValue bits = reduce(cycle, TERM_XOR, net, 0, false);
    uint32_t width = sim_term(terms, bits)->width;
    for (uint32_t half = 32; half; half /= 2)
        bits =
            gem_sim_binary(terms, TERM_XOR, width, bits, gem_sim_field(terms, width, bits, half));
    return gem_sim_field(terms, 1, bits, 0);
}

static SimValue compare(SimCycle *cycle, const GemNode *node)
{
    SimTerms *terms = &cycle->terms;
    uint32_t width = width_of(cycle, node->a), last = gem_word_count(width) - 1;
    SimValue holds = 0;
    for (uint32_t i = 0; i <= last; i++) {
        SimValue a = sim_word(cycle, node->a, i), b = sim_word(cycle, node->b, i);
        if (node->op == GEM_SLT && i == last) {
            uint32_t top = sim_word_width(width, i);
            SimValue sign = gem_sim_const(terms, (uint64_t)1 << (top - 1));
            a = gem_sim_binary(terms, TERM_XOR, top, a, sign);
            b = gem_sim_binary(terms, TERM_XOR, top, b, sign);
        }
        SimValue here = gem_sim_binary(terms, node->op == GEM_EQ ? TERM_EQ : TERM_LT, 1, a, b);
        if (i)
            holds =
                gem_sim_binary(terms, TERM_AND, 1, holds, gem_sim_binary(terms, TERM_EQ, 1, a, b));
        if (!i || node->op != GEM_EQ)
            holds = gem_sim_binary(terms, TERM_OR, 1, holds, here);
    }
    return holds;
}

SimValue gem_sim_is_below(SimCycle *cycle, GemNet net, uint32_t limit)
{
    SimTerms *terms = &cycle->terms;
    SimValue low =
        gem_sim_binary(terms, TERM_LT, 1, sim_word(cycle, net, 0), gem_sim_const(terms, limit));
    return gem_sim_binary(terms, TERM_AND, 1, low,
                          is_zero(cycle, reduce(cycle, TERM_OR, net, 1, false)));
}

SimValue gem_sim_clamp(SimCycle *cycle, GemNet net, uint32_t limit)
{
    SimTerms *terms = &cycle->terms;
    uint32_t width = sim_bit_length(limit);
    SimValue fits = gem_sim_is_below(cycle, net, limit);
    SimValue low = gem_sim_field(terms, width, sim_word(cycle, net, 0), 0);
    return gem_sim_mux(terms, width, fits, low, gem_sim_const(terms, limit));
}

/* Arithmetic */

static void lower_sum(SimCycle *cycle, const GemNode *node)
{
    SimTerms *terms = &cycle->terms;
    SimTermOp op = node->op == GEM_ADD ? TERM_ADD : TERM_SUB;
    SimValue carry = 0;
    for (uint32_t i = 0; i < gem_word_count(node->width); i++) {
        uint32_t width = sim_word_width(node->width, i);
        SimValue a = node->op == GEM_NEG ? 0 : sim_word(cycle, node->a, i);
        SimValue b = sim_word(cycle, node->op == GEM_NEG ? node->a : node->b, i);
        SimValue plain = gem_sim_binary(terms, op, width, a, b);
        SimValue whole = gem_sim_binary(terms, op, width, plain, carry);
        add_word(cycle, whole);
        if (i + 1 == gem_word_count(node->width))
            return;
        SimValue first = gem_sim_binary(terms, TERM_LT, 1, op == TERM_ADD ? plain : a, b);
        SimValue second = gem_sim_binary(terms, TERM_LT, 1, op == TERM_ADD ? whole : plain, carry);
        carry = gem_sim_binary(terms, TERM_OR, 1, first, second);
    }
}

/* The net's words, each XORed with `fill`. */
static SimValue list_words(SimCycle *cycle, GemNet net, SimValue fill)
{
    uint32_t width = width_of(cycle, net), count = gem_word_count(width);
    SimValue *words = gem_alloc(cycle->context, count, sizeof *words);
    for (uint32_t i = 0; i < count; i++) {
        uint32_t bits = sim_word_width(width, i);
        words[i] = gem_sim_binary(&cycle->terms, TERM_XOR, bits, sim_word(cycle, net, i),
                                  gem_sim_field(&cycle->terms, bits, fill, 0));
    }
    SimValue list = gem_sim_list(&cycle->terms, words, count);
    gem_free(cycle->context, words);
    return list;
}

/* A division keeps its quotient and its remainder side by side. */
static void add_call(SimCycle *cycle, const GemNode *node, SimCall kind, SimValue b, SimValue fill)
{
    SimTerms *terms = &cycle->terms;
    uint32_t count = gem_word_count(node->width);
    SimValue a = list_words(cycle, node->a, fill);
    SimValue call = gem_sim_term(
        terms, (SimTerm){TERM_CALL, .bank = kind, .a = a, .b = b, .number = cycle->scratch_words});
    cycle->scratch_words += 2 * (uint64_t)count;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t width = sim_word_width(node->width, i);
        SimTerm part = {TERM_PART, 64, .a = call, .number = kind == CALL_MOD ? count + i : i};
        SimValue word = gem_sim_binary(terms, TERM_XOR, 64, gem_sim_term(terms, part), fill);
        add_word(cycle, gem_sim_field(terms, width, word, 0));
    }
}

static void lower_product(SimCycle *cycle, const GemNode *node)
{
    SimTerms *terms = &cycle->terms;
    SimValue a = sim_word(cycle, node->a, 0), b = sim_word(cycle, node->b, 0);
    if (node->width > 64) {
        SimCall kind = node->op == GEM_MUL ? CALL_MUL : node->op == GEM_DIV ? CALL_DIV : CALL_MOD;
        add_call(cycle, node, kind, list_words(cycle, node->b, 0), 0);
    } else if (node->op == GEM_MUL) {
        add_word(cycle, gem_sim_binary(terms, TERM_MUL, node->width, a, b));
    } else {
        SimValue by_zero = is_zero(cycle, b);
        SimValue divisor = gem_sim_binary(terms, TERM_OR, node->width, b, by_zero);
        SimValue result = gem_sim_binary(terms, node->op == GEM_DIV ? TERM_DIV : TERM_MOD,
                                         node->width, a, divisor);
        SimValue otherwise = node->op == GEM_DIV ? gem_sim_not(terms, node->width, 0) : a;
        add_word(cycle, gem_sim_mux(terms, node->width, by_zero, otherwise, result));
    }
}

/* A negative value is complemented before and after, so that zeros may be shifted in. */
static void lower_shift(SimCycle *cycle, const GemNode *node)
{
    SimTerms *terms = &cycle->terms;
    uint32_t width = node->width, top = width - 1;
    SimValue sign = gem_sim_field(terms, 1, sim_word(cycle, node->a, top / 64), top % 64);
    SimValue fill = node->op == GEM_SRA
                        ? gem_sim_binary(terms, TERM_SUB, sim_word_width(width, 0), 0, sign)
                        : 0;
    if (width > 64) {
        SimValue amount = gem_sim_clamp(cycle, node->b, width);
        add_call(cycle, node, node->op == GEM_SHL ? CALL_SHL : CALL_SHR,
                 gem_sim_list(terms, &amount, 1), fill);
        return;
    }
    SimValue a = gem_sim_binary(terms, TERM_XOR, width, sim_word(cycle, node->a, 0), fill);
    SimValue amount =
        top ? gem_sim_field(terms, sim_bit_length(top), sim_word(cycle, node->b, 0), 0) : 0;
    SimValue moved =
        gem_sim_binary(terms, node->op == GEM_SHL ? TERM_SHL : TERM_SHR, width, a, amount);
    moved = gem_sim_mux(terms, width, gem_sim_is_below(cycle, node->b, width), moved, 0);
    add_word(cycle, gem_sim_binary(terms, TERM_XOR, width, moved, fill));
}

/* A word at a time */

static SimValue lower_read(SimCycle *cycle, const GemNode *node, uint32_t word)
{
    uint32_t depth = cycle->machine->module->memories.items[node->b].depth;
    SimMemoryPlace place = cycle->storage.memories[node->b];
    SimTerm read = {TERM_READ, sim_word_width(node->width, word), .bank = place.bank,
                    .a = gem_sim_clamp(cycle, node->a, depth),
                    .number = sim_memory_word(place, depth, word)};
    return gem_sim_term(&cycle->terms, read);
}

static SimValue lower_word(SimCycle *cycle, GemNet net, uint32_t word)
{
    SimTerms *terms = &cycle->terms;
    const GemNode *node = &cycle->machine->nodes.items[net];
    uint32_t width = sim_word_width(node->width, word);
    switch (node->op) {
    case GEM_CONST: return gem_sim_const(terms, sim_constant_words(cycle->machine, net)[word]);
    case GEM_INPUT:
        return gem_sim_term(terms, (SimTerm){TERM_PANEL, width, .number = node->a + word});
    case GEM_REGISTER: {
        SimCell cell = cycle->storage.cells.items[cycle->storage.first_cells[node->a] + word];
        return gem_sim_term(terms,
                            (SimTerm){TERM_CELL, width, .bank = cell.bank, .number = cell.index});
    }
    case GEM_READ: return lower_read(cycle, node, word);
    case GEM_NOT: return gem_sim_not(terms, width, sim_word(cycle, node->a, word));
    case GEM_MUX:
        return gem_sim_mux(terms, width, sim_word(cycle, node->a, 0),
                           sim_word(cycle, node->b, word), sim_word(cycle, node->c, word));
    case GEM_EQ:
    case GEM_LT:
    case GEM_SLT: return compare(cycle, node);
    case GEM_ALL: return is_zero(cycle, reduce(cycle, TERM_OR, node->a, 0, true));
    case GEM_ANY:
        return gem_sim_binary(terms, TERM_LT, 1, 0, reduce(cycle, TERM_OR, node->a, 0, false));
    case GEM_PARITY: return parity(cycle, node->a);
    default:
        return gem_sim_binary(terms, TERM_AND + (node->op - GEM_AND), width,
                              sim_word(cycle, node->a, word), sim_word(cycle, node->b, word));
    }
}

static void lower_node(SimCycle *cycle, GemNet net)
{
    const GemNode *node = &cycle->machine->nodes.items[net];
    switch (node->op) {
    case GEM_NEG:
    case GEM_ADD:
    case GEM_SUB: lower_sum(cycle, node); break;
    case GEM_MUL:
    case GEM_DIV:
    case GEM_MOD: lower_product(cycle, node); break;
    case GEM_SHL:
    case GEM_SHR:
    case GEM_SRA: lower_shift(cycle, node); break;
    case GEM_SLICE:
    case GEM_CONCAT: gem_sim_lower_wiring(cycle, node); break;
    case GEM_SELECT: gem_sim_lower_select(cycle, node); break;
    default:
        for (uint32_t i = 0; i < gem_word_count(node->width); i++)
            add_word(cycle, lower_word(cycle, net, i));
    }
}

void gem_sim_lower(SimCycle *cycle)
{
    uint32_t count = cycle->machine->nodes.count;
    cycle->first_words = gem_alloc(cycle->context, count, sizeof *cycle->first_words);
    for (GemNet net = 0; net < count; net++) {
        cycle->first_words[net] = cycle->words.count;
        lower_node(cycle, net);
    }
}
