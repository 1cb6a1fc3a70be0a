/* Slices, concatenations and selections, as terms. */
#include "sim/generator/cycle.h"

enum { SMALLEST_TABLE = 4, SMALLEST_SHARED = 16 };

/* The word being filled. */
typedef struct Filling {
    SimCycle *cycle;
    SimValue value;
    uint32_t filled;
} Filling;

static uint32_t least(uint32_t first, uint32_t second)
{
    return first < second ? first : second;
}

static void finish_word(Filling *word)
{
    SIM_PUSH(word->cycle->context, word->cycle->words, word->value);
    word->value = word->filled = 0;
}

static void append(Filling *word, SimValue bits, uint32_t count)
{
    SimTerms *terms = &word->cycle->terms;
    uint32_t end = word->filled + count;
    word->value = gem_sim_binary(terms, TERM_OR, end, word->value,
                                 gem_sim_raise(terms, end, bits, word->filled));
    word->filled = end;
    if (end == 64)
        finish_word(word);
}

static void append_range(Filling *word, GemNet net, uint32_t from, uint32_t width)
{
    for (uint32_t end = from + width, count; from < end; from += count) {
        count = least(least(end - from, 64 - word->filled), 64 - from % 64);
        SimValue source = sim_word(word->cycle, net, from / 64);
        append(word, gem_sim_field(&word->cycle->terms, count, source, from % 64), count);
    }
}

/* Appends the first of `count` parts, or a run of single bits. Returns how many. */
static uint32_t append_parts(Filling *word, const GemNet *parts, uint32_t count)
{
    const SimMachine *machine = word->cycle->machine;
    uint32_t run = 0;
    while (run < least(count, 64 - word->filled) && sim_width(machine, parts[run]) == 1)
        run++;
    if (run > 2) {
        append(word, gem_sim_join_bits(word->cycle, parts, run), run);
        return run;
    }
    append_range(word, parts[0], 0, sim_width(machine, parts[0]));
    return 1;
}

void gem_sim_lower_wiring(SimCycle *cycle, const GemNode *node)
{
    Filling word = {.cycle = cycle};
    if (node->op == GEM_SLICE)
        append_range(&word, node->a, node->b, node->width);
    for (uint32_t i = 0; node->op == GEM_CONCAT && i < node->b;)
        i += append_parts(&word, cycle->machine->lists.items + node->a + i, node->b - i);
    if (word.filled)
        finish_word(&word);
}

/* Selecting. `choices` are spoilt, and `index` is less than `count`. */

typedef struct Selection {
    SimTerms *terms;
    SimValue *choices;
    uint32_t count, width;
    SimValue index;
} Selection;

static SimValue select_by_bits(Selection from)
{
    for (uint32_t bit = 0; from.count > 1; bit++, from.count = (from.count + 1) / 2) {
        SimValue is_odd = gem_sim_field(from.terms, 1, from.index, bit);
        for (uint32_t i = 0; i < from.count; i += 2)
            from.choices[i / 2] = i + 1 == from.count
                                      ? from.choices[i]
                                      : gem_sim_mux(from.terms, from.width, is_odd,
                                                    from.choices[i + 1], from.choices[i]);
    }
    return from.choices[0];
}

static bool is_pickable(Selection from, SimValue choice)
{
    const SimTerm *term = sim_term(from.terms, choice);
    return term->op == TERM_CELL && term->bank == sim_bank_for(from.width);
}

/* The few choices that are not registers are tested for afterwards. */
static SimValue select_register(Selection from, SimValue model)
{
    SimTerms *terms = from.terms;
    SimValue *places = gem_alloc(terms->context, from.count, sizeof *places);
    for (uint32_t i = 0; i < from.count; i++) {
        SimValue cell = is_pickable(from, from.choices[i]) ? from.choices[i] : model;
        places[i] = gem_sim_const(terms, sim_term(terms, cell)->number);
    }
    SimTerm pick = {TERM_PICK, from.width, .bank = sim_bank_for(from.width), .a = from.index,
                    .b = gem_sim_list(terms, places, from.count)};
    gem_free(terms->context, places);
    SimValue chosen = gem_sim_term(terms, pick);
    for (uint32_t i = 0; i < from.count; i++) {
        if (is_pickable(from, from.choices[i]))
            continue;
        SimValue is_this = gem_sim_binary(terms, TERM_EQ, 1, from.index, gem_sim_const(terms, i));
        chosen = gem_sim_mux(terms, from.width, is_this, from.choices[i], chosen);
    }
    return chosen;
}

static SimValue select_word(Selection from)
{
    uint32_t constants = 0, registers = 0;
    SimValue model = 0;
    for (uint32_t i = 0; i < from.count; i++) {
        constants += sim_is_const(from.terms, from.choices[i]);
        registers += is_pickable(from, from.choices[i]);
        model = is_pickable(from, from.choices[i]) ? from.choices[i] : model;
    }
    if (constants == from.count && constants >= SMALLEST_TABLE) {
        SimValue table = gem_sim_list(from.terms, from.choices, from.count);
        return gem_sim_term(from.terms,
                            (SimTerm){TERM_TABLE, from.width, .a = from.index, .b = table});
    }
    bool picks = registers > SMALLEST_TABLE && registers >= from.count - from.count / 4;
    return picks ? select_register(from, model) : select_by_bits(from);
}

/* What the second and later selections from one list share: a table or a copy for each word. */
typedef struct SimSharedList {
    uint32_t count;
    SimValue *words; /* null until the second */
} SimSharedList;

/* An index out of range chooses one more, which is 0. */
static void list_choices(const SimCycle *cycle, const GemNode *node, uint32_t word,
                         SimValue *choices)
{
    for (uint32_t i = 0; i < node->b; i++)
        choices[i] = sim_word(cycle, cycle->machine->lists.items[node->a + i], word);
    choices[node->b] = 0;
}

static SimValue share_word(SimCycle *cycle, const SimValue *choices, uint32_t count)
{
    SimValue list = gem_sim_list(&cycle->terms, choices, count);
    uint32_t constants = 0;
    while (constants < count && sim_is_const(&cycle->terms, choices[constants]))
        constants++;
    if (constants == count)
        return list;
    cycle->scratch_words += count;
    return gem_sim_term(&cycle->terms, (SimTerm){TERM_CALL, .bank = CALL_COPY, .a = list,
                                                 .number = cycle->scratch_words - count});
}

/* Null if this is the first selection from the list, or the list is short. */
static const SimValue *find_shared_words(SimCycle *cycle, const GemNode *node)
{
    if (node->b < SMALLEST_SHARED)
        return NULL;
    if (!cycle->shared_lists)
        cycle->shared_lists =
            gem_alloc(cycle->context, cycle->machine->lists.count, sizeof(SimSharedList));
    SimSharedList *list = &cycle->shared_lists[node->a];
    if (list->count != node->b) {
        *list = (SimSharedList){node->b, NULL};
    } else if (!list->words) {
        SimValue *choices = gem_alloc(cycle->context, node->b + (size_t)1, sizeof *choices);
        list->words = gem_alloc(cycle->context, gem_word_count(node->width), sizeof(SimValue));
        for (uint32_t word = 0; word < gem_word_count(node->width); word++) {
            list_choices(cycle, node, word, choices);
            list->words[word] = share_word(cycle, choices, node->b + 1);
        }
        gem_free(cycle->context, choices);
    }
    return list->words;
}

static SimValue select_alone(SimCycle *cycle, const GemNode *node, uint32_t word, SimValue index)
{
    uint32_t count = node->b + (sim_ones(sim_term(&cycle->terms, index)->width) >= node->b);
    SimValue *choices = gem_alloc(cycle->context, node->b + (size_t)1, sizeof *choices);
    list_choices(cycle, node, word, choices);
    SimValue chosen = select_word(
        (Selection){&cycle->terms, choices, count, sim_word_width(node->width, word), index});
    gem_free(cycle->context, choices);
    return chosen;
}

static SimValue select_shared(SimCycle *cycle, SimValue shared, uint32_t width, SimValue index)
{
    SimTermOp op = sim_term(&cycle->terms, shared)->op == TERM_LIST ? TERM_TABLE : TERM_ITEM;
    return gem_sim_term(&cycle->terms, (SimTerm){op, width, .a = index, .b = shared});
}

void gem_sim_lower_select(SimCycle *cycle, const GemNode *node)
{
    SimValue index = gem_sim_clamp(cycle, node->c, node->b);
    const SimValue *shared = find_shared_words(cycle, node);
    for (uint32_t word = 0; word < gem_word_count(node->width); word++) {
        SimValue chosen =
            shared ? select_shared(cycle, shared[word], sim_word_width(node->width, word), index)
                   : select_alone(cycle, node, word, index);
        SIM_PUSH(cycle->context, cycle->words, chosen);
    }
}
