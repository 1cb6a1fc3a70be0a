/* The part of word recovery that finds reductions: trees of one kind of gate, which nothing else
 * reads the inside of, over the bits of one word. */
#include "ir/passes/columns.h"

#include <stdlib.h>

enum { FEWEST_BITS = 3, DEEPEST_TERM = 3 };

typedef struct Term {
    GemNet word; /* that it seems to come from */
    uint32_t bit;
    GemNet net;
} Term;

typedef struct Search {
    GemWordPlan *plan;
    const GemNode *nodes;
    uint8_t *readers;
    bool *is_seeded; /* a gate whose tree, so far as it is known, has a seed and ends there */
    GemNets unopened, nets;
    GEM_VECTOR(Term) terms;
} Search;

static GEM_INLINE bool is_gate(const GemNode *node)
{
    return node->op >= GEM_AND && node->op <= GEM_XOR && node->width == 1;
}

static const GemNode *uninverted(const GemNode *nodes, GemNet net)
{
    return &nodes[nodes[net].op == GEM_NOT ? nodes[net].a : net];
}

/* Whether a net does to each next bit what another does, or is the same net. */
static bool follows(const GemNode *nodes, GemNet first, GemNet second, uint32_t depth)
{
    const GemNode *x = uninverted(nodes, first);
    const GemNode *y = uninverted(nodes, second);
    if (x == y || x->op != y->op)
        return x == y;
    if (x->op == GEM_SLICE)
        return x->a == y->a && x->b + 1 == y->b;
    if (x->op == GEM_MUX)
        return depth && x->a == y->a && follows(nodes, x->b, y->b, depth - 1);
    return depth && is_gate(x) && follows(nodes, x->b, y->b, depth - 1) &&
           follows(nodes, x->a, y->a, depth - 1);
}

static bool are_neighbours(const GemNode *nodes, GemNet first, GemNet second)
{
    return follows(nodes, first, second, DEEPEST_TERM) ||
           follows(nodes, second, first, DEEPEST_TERM);
}

static GEM_NOINLINE bool extends_chain(const GemNode *nodes, GemNet bit, GemNet chain)
{
    return are_neighbours(nodes, bit, nodes[chain].a) || are_neighbours(nodes, bit, nodes[chain].b);
}

/* A reduction has somewhere two like terms that one expression made, or a chain that takes in
 * neighbouring bits. This is far quicker to look for than the trees are. */
static GEM_INLINE bool is_seed(const GemNode *nodes, const GemPositionId *positions,
                               const GemNode *node)
{
    if (node->op < GEM_AND || node->op > GEM_XOR)
        return false;
    unsigned first = nodes[node->a].op;
    unsigned second = nodes[node->b].op;
    if (first == node->op)
        return second == GEM_SLICE && extends_chain(nodes, node->b, node->a);
    if (second == node->op)
        return first == GEM_SLICE && extends_chain(nodes, node->a, node->b);
    return first == second && (first == GEM_SLICE || positions[node->a] == positions[node->b]) &&
           are_neighbours(nodes, node->a, node->b);
}

static bool has_seed(const GemModule *module)
{
    const GemNode *nodes = module->nodes.items;
    const GemPositionId *positions = module->positions;
    for (const GemNode *node = nodes, *end = nodes + module->nodes.count; node < end; node++)
        if (GEM_UNLIKELY(is_seed(nodes, positions, node)))
            return true;
    return false;
}

static bool continues_tree(const Search *search, GemNet net, unsigned op)
{
    return search->nodes[net].op == op && search->readers[net] == 1;
}

static int by_word_and_bit(const void *first, const void *second)
{
    const Term *a = first;
    const Term *b = second;
    if (a->word != b->word)
        return gem_compare_numbers(a->word, b->word);
    if (a->bit != b->bit)
        return gem_compare_numbers(a->bit, b->bit);
    return gem_compare_numbers(a->net, b->net);
}

static Term term_of(const Search *search, GemNet net)
{
    GemNet anchor = gem_lane_anchor(search->plan->module, net);
    const GemNode *node = &search->nodes[anchor];
    return node->op == GEM_SLICE ? (Term){node->a, node->b, net} : (Term){anchor, 0, net};
}

static void gather_terms(Search *search, GemNet root)
{
    GemContext *context = search->plan->context;
    search->terms.count = 0;
    GEM_PUSH(context, search->unopened, root);
    while (search->unopened.count) {
        GemNet net = GEM_POP(search->unopened);
        if (net == root || continues_tree(search, net, search->nodes[root].op)) {
            GEM_PUSH(context, search->unopened, search->nodes[net].a);
            GEM_PUSH(context, search->unopened, search->nodes[net].b);
        } else {
            GEM_PUSH(context, search->terms, term_of(search, net));
        }
    }
}

static void plan_tree(Search *search, GemNet root, GemRoots *roots)
{
    GemContext *context = search->plan->context;
    gather_terms(search, root);
    qsort(search->terms.items, search->terms.count, sizeof(Term), by_word_and_bit);
    const Term *first = search->terms.items;
    const Term *last = &GEM_LAST(search->terms);
    /* One term may be from elsewhere, as the initial value of a fold is. */
    GemNet extra = GEM_NONE;
    if (first->word != last->word)
        extra = first[0].word != first[1].word ? (first++)->net : (last--)->net;
    search->nets.count = 0;
    for (; first <= last; first++)
        GEM_PUSH(context, search->nets, first->net);
    if (search->nets.count < FEWEST_BITS)
        return;
    uint32_t column =
        gem_plan_column(search->plan, search->nets.items, search->nets.count, root, GEM_FIT_EXACT);
    unsigned gate = search->nodes[root].op;
    unsigned op = gate == GEM_XOR ? GEM_PARITY : gate == GEM_AND ? GEM_ALL : GEM_ANY;
    if (column != GEM_NONE)
        GEM_PUSH(context, *roots, (GemRoot){root, column, op, extra});
}

/* Moves the mark of a seeded tree from an operand up to the gate. */
static bool inherit_seed(const Search *search, const GemNode *gate, GemNet operand)
{
    if (!search->is_seeded[operand] || !continues_tree(search, operand, gate->op))
        return false;
    search->is_seeded[operand] = false;
    return true;
}

void gem_plan_reductions(const GemTask *task, GemWordPlan *plan, GemRoots *roots)
{
    const GemModule *module = task->module;
    if (!has_seed(module))
        return;
    Search search = {plan, module->nodes.items, .readers = gem_count_readers(task)};
    search.is_seeded = gem_alloc(task->context, module->nodes.count, sizeof(bool));
    for (GemNet net = 0; net < module->nodes.count; net++) {
        const GemNode *node = &search.nodes[net];
        if (!is_gate(node))
            continue;
        bool from_first = inherit_seed(&search, node, node->a);
        if (inherit_seed(&search, node, node->b) || from_first ||
            is_seed(search.nodes, module->positions, node))
            search.is_seeded[net] = true;
    }
    for (GemNet net = 0; net < module->nodes.count; net++)
        if (search.is_seeded[net] && !gem_claim_on(plan, net))
            plan_tree(&search, net, roots);
    gem_free(task->context, search.readers);
    gem_free(task->context, search.is_seeded);
    GEM_RELEASE(task->context, search.unopened);
    GEM_RELEASE(task->context, search.nets);
    GEM_RELEASE(task->context, search.terms);
}
