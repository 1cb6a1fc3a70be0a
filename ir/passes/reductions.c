/* The part of word recovery that finds reductions: trees of one kind of gate, which nothing else
 * reads the inside of, over the bits of one word. */
#include "ir/passes/columns.h"

#include <stdlib.h>

enum { FEWEST_BITS = 3 };

typedef struct Term {
    uint32_t bit; /* of the word that it seems to come from */
    GemNet net;
} Term;

typedef struct Search {
    GemColumns *plan;
    const GemNode *nodes;
    uint8_t *readers;
    bool *is_inner; /* a gate that is part of a larger tree */
    GemNets unopened, nets;
    GEM_VECTOR(Term) terms;
} Search;

static GEM_INLINE bool is_gate(const GemNode *node)
{
    return node->op >= GEM_AND && node->op <= GEM_XOR && node->width == 1;
}

static GEM_NOINLINE bool joins_neighbours(const GemModule *module, const GemNode *gate)
{
    const GemNode *a = &module->nodes.items[gem_lane_anchor(module, gate->a)];
    const GemNode *b = &module->nodes.items[gem_lane_anchor(module, gate->b)];
    return a->op == GEM_SLICE && b->op == GEM_SLICE && a->a == b->a &&
           (a->b + 1 == b->b || b->b + 1 == a->b);
}

/* A reduction starts somewhere with two like terms from neighbouring bits. This is far quicker to
 * look for than the trees are. */
static bool may_have_reduction(const GemModule *module)
{
    const GemNode *nodes = module->nodes.items;
    for (const GemNode *node = nodes; node < nodes + module->nodes.count; node++)
        if (is_gate(node) && nodes[node->a].op == nodes[node->b].op &&
            nodes[node->a].op != node->op && joins_neighbours(module, node))
            return true;
    return false;
}

static bool continues_tree(const Search *search, GemNet net, unsigned op)
{
    return search->nodes[net].op == op && search->readers[net] == 1;
}

static int by_bit(const void *first, const void *second)
{
    const Term *a = first;
    const Term *b = second;
    uint64_t a_key = (uint64_t)a->bit << 32 | a->net;
    uint64_t b_key = (uint64_t)b->bit << 32 | b->net;
    return (a_key > b_key) - (a_key < b_key);
}

static void gather_terms(Search *search, GemNet root)
{
    GemContext *context = search->plan->context;
    search->terms.count = 0;
    GEM_PUSH(context, search->unopened, root);
    while (search->unopened.count) {
        GemNet net = GEM_POP(search->unopened);
        if (net == root || search->is_inner[net]) {
            GEM_PUSH(context, search->unopened, search->nodes[net].a);
            GEM_PUSH(context, search->unopened, search->nodes[net].b);
        } else {
            const GemNode *anchor = &search->nodes[gem_lane_anchor(search->plan->module, net)];
            GEM_PUSH(context, search->terms, (Term){anchor->op == GEM_SLICE ? anchor->b : 0, net});
        }
    }
}

static void plan_tree(Search *search, GemNet root, GemRoots *roots)
{
    GemContext *context = search->plan->context;
    gather_terms(search, root);
    if (search->terms.count < FEWEST_BITS)
        return;
    qsort(search->terms.items, search->terms.count, sizeof(Term), by_bit);
    search->nets.count = 0;
    for (uint32_t i = 0; i < search->terms.count; i++)
        GEM_PUSH(context, search->nets, search->terms.items[i].net);
    uint32_t column =
        gem_plan_column(search->plan, search->nets.items, search->nets.count, root, GEM_FIT_EXACT);
    unsigned gate = search->nodes[root].op;
    unsigned op = gate == GEM_XOR ? GEM_PARITY : gate == GEM_AND ? GEM_ALL : GEM_ANY;
    if (column != GEM_NONE)
        GEM_PUSH(context, *roots, (GemRoot){root, column, op});
}

void gem_plan_reductions(const GemTask *task, GemColumns *plan, GemRoots *roots)
{
    const GemModule *module = task->module;
    if (!may_have_reduction(module))
        return;
    Search search = {plan, module->nodes.items, .readers = gem_count_readers(task)};
    search.is_inner = gem_alloc(task->context, module->nodes.count, sizeof(bool));
    for (const GemNode *node = search.nodes; node < search.nodes + module->nodes.count; node++) {
        if (is_gate(node)) {
            search.is_inner[node->a] = continues_tree(&search, node->a, node->op);
            search.is_inner[node->b] = continues_tree(&search, node->b, node->op);
        }
    }
    for (GemNet net = 0; net < module->nodes.count; net++)
        if (is_gate(&search.nodes[net]) && !search.is_inner[net] && !gem_claim_on(plan, net))
            plan_tree(&search, net, roots);
    gem_free(task->context, search.readers);
    gem_free(task->context, search.is_inner);
    GEM_RELEASE(task->context, search.unopened);
    GEM_RELEASE(task->context, search.nets);
    GEM_RELEASE(task->context, search.terms);
}
