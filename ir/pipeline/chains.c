/* The tree is Huffman's: the two earliest terms are joined, again and again. */
#include "ir/pipeline/chains.h"

#include "ir/pipeline/words.h"

#include <stdlib.h>

typedef struct GemTerm {
    GemNet net;
    bool is_negative;
    uint32_t order;
    uint64_t arrival;
} GemTerm;

static uint64_t rough_delay(const GemChain *chain, const GemNode *node)
{
    if (gem_is_composite(node->op))
        return gem_composite_delay(chain->delays, &chain->builder->module, node);
    switch (node->op) {
    case GEM_AND:
    case GEM_OR:
    case GEM_XOR:
    case GEM_MUX: return chain->delays->gate;
    default: return gem_is_carry_chain(node->op) ? chain->delays->sum : 0;
    }
}

static uint64_t arrival_of(GemChain *chain, GemNet net)
{
    const GemModule *module = &chain->builder->module;
    while (chain->arrivals.count <= net) {
        const GemNode *node = &module->nodes.items[chain->arrivals.count];
        uint64_t latest = 0;
        if (node->op < GEM_OP_COUNT) {
            GEM_EACH_OPERAND(operand, module, node)
                if (chain->arrivals.items[operand] > latest)
                    latest = chain->arrivals.items[operand];
        }
        GEM_PUSH(chain->builder->context, chain->arrivals, latest + rough_delay(chain, node));
    }
    return chain->arrivals.items[net];
}

void gem_add_term(GemChain *chain, GemNet net, bool is_negative)
{
    GemTerm term = {net, is_negative, chain->terms.count, arrival_of(chain, net)};
    GEM_PUSH(chain->builder->context, chain->terms, term);
}

/* A run of ones is a difference of two powers. */
static void add_constant_rows(GemChain *chain, GemNet a, GemNet factor, bool is_negative)
{
    GemBuilder *builder = chain->builder;
    uint32_t width = gem_width(builder, a);
    bool carry = false;
    for (uint32_t bit = 0; bit < width; bit++) {
        const uint64_t *words = gem_constant_words(builder, factor);
        if (gem_bit(words, bit) == carry)
            continue;
        carry = bit + 1 < width && gem_bit(words, bit + 1);
        gem_add_term(chain, gem_build_shifted(builder, GEM_SHL, a, bit), is_negative != carry);
    }
}

static uint32_t row_count(GemExtent extent)
{
    return gem_lesser(extent.length, extent.signed_length);
}

/* The top bit of a factor that is extended with its sign weighs negatively. */
static void add_rows(GemChain *chain, GemNet a, GemNet factor, bool is_negative)
{
    GemBuilder *builder = chain->builder;
    GemExtent extent = gem_extent_of(builder, factor);
    uint32_t width = gem_width(builder, a);
    for (uint32_t bit = 0; bit < row_count(extent); bit++) {
        GemNet select = gem_build_slice(builder, factor, bit, 1);
        GemNet low = gem_build_slice(builder, a, 0, width - bit);
        GemNet row = gem_build_trimmed_mux(builder, select, low,
                                           gem_build_filled(builder, width - bit, false));
        row =
            gem_build_shifted(builder, GEM_SHL, gem_build_extend(builder, row, width, false), bit);
        bool is_sign = bit + 1 == extent.signed_length && extent.signed_length < extent.length;
        gem_add_term(chain, row, is_negative != is_sign);
    }
}

void gem_add_product(GemChain *chain, GemNet a, GemNet b, bool is_negative)
{
    GemBuilder *builder = chain->builder;
    uint32_t before = chain->terms.count;
    if (gem_constant_words(builder, b))
        add_constant_rows(chain, a, b, is_negative);
    else if (row_count(gem_extent_of(builder, a)) < row_count(gem_extent_of(builder, b)))
        add_rows(chain, b, a, is_negative);
    else
        add_rows(chain, a, b, is_negative);
    if (chain->terms.count == before)
        gem_add_term(chain, gem_build_filled(builder, gem_width(builder, a), false), false);
}

static int earliest_first(const void *first, const void *second)
{
    const GemTerm *a = first;
    const GemTerm *b = second;
    if (a->arrival != b->arrival)
        return gem_compare_numbers(a->arrival, b->arrival);
    return gem_compare_numbers(a->order, b->order);
}

/* The sorted terms and the joined ones after them are two queues, each in order. */
typedef struct Queues {
    uint32_t next_given, given_count, next_joined;
} Queues;

static GemTerm take_earliest(const GemChain *chain, Queues *queues)
{
    const GemTerm *terms = chain->terms.items;
    bool is_given = queues->next_given < queues->given_count &&
                    (queues->next_joined == chain->terms.count ||
                     terms[queues->next_given].arrival <= terms[queues->next_joined].arrival);
    return terms[is_given ? queues->next_given++ : queues->next_joined++];
}

static void join_pair(GemChain *chain, GemOp op, GemTerm a, GemTerm b)
{
    bool subtracts = a.is_negative != b.is_negative;
    bool swaps = subtracts ? a.is_negative : a.order > b.order;
    GemNet joined = gem_build_trimmed(chain->builder, subtracts ? GEM_SUB : op,
                                      swaps ? b.net : a.net, swaps ? a.net : b.net);
    gem_add_term(chain, joined, a.is_negative && b.is_negative);
    GEM_LAST(chain->terms).order = gem_lesser(a.order, b.order);
}

GemNet gem_join_terms(GemChain *chain, GemOp op)
{
    uint32_t count = chain->terms.count;
    Queues queues = {0, count, count};
    qsort(chain->terms.items, count, sizeof(GemTerm), earliest_first);
    for (uint32_t i = 1; i < count; i++) {
        GemTerm first = take_earliest(chain, &queues);
        join_pair(chain, op, first, take_earliest(chain, &queues));
    }
    GemTerm whole = GEM_LAST(chain->terms);
    chain->terms.count = 0;
    return whole.is_negative ? gem_build_unary(chain->builder, GEM_NEG, whole.net) : whole.net;
}

void gem_chain_release(GemChain *chain)
{
    GEM_RELEASE(chain->builder->context, chain->terms);
    GEM_RELEASE(chain->builder->context, chain->arrivals);
}
