/* Tarjan's algorithm, with a stack of its own. */
#include "ir/build/components.h"

#include "ir/ops.h"

uint32_t gem_edge_count(const GemGraph *graph, GemNet net)
{
    const GemNode *node = &graph->module->nodes.items[net];
    if (node->op >= GEM_WIRE)
        return node->op == GEM_WIRE;
    if (node->op != GEM_RESULT || !graph->enters_instances)
        return gem_arity(node);
    const GemModule *child =
        graph->design->modules.items[graph->module->instances.items[node->a].module];
    return child->is_black_box ? 0 : child->inputs.count;
}

GemNet gem_edge(const GemGraph *graph, GemNet net, uint32_t index)
{
    const GemModule *module = graph->module;
    const GemNode *node = &module->nodes.items[net];
    if (node->op == GEM_WIRE)
        return node->a;
    if (node->op == GEM_RESULT)
        return module->lists.items[module->instances.items[node->a].inputs + index];
    return gem_operand_at(module, node, index);
}

enum { UNSEEN = 0 };
#define FINISHED UINT32_MAX

typedef struct Step {
    GemNet net;
    uint32_t next_edge, edge_count;
    uint32_t lowest; /* the least height that can be reached from the net */
} Step;

typedef struct Search {
    const GemGraph *graph;
    GemComponentVisitor *visit;
    void *data;
    uint32_t *heights; /* for each net: UNSEEN, FINISHED, or its index in `open` plus 1 */
    GemNets open;      /* seen, and in no finished component */
    GEM_VECTOR(Step) path;
} Search;

static void enter(Search *search, GemNet net)
{
    GemContext *context = search->graph->design->context;
    GEM_PUSH(context, search->open, net);
    search->heights[net] = search->open.count;
    GEM_PUSH(context, search->path, (Step){net, 0, gem_edge_count(search->graph, net), FINISHED});
}

static void leave(Search *search)
{
    Step step = GEM_POP(search->path);
    uint32_t height = search->heights[step.net];
    if (step.lowest < height) {
        GEM_LAST(search->path).lowest = gem_lesser(GEM_LAST(search->path).lowest, step.lowest);
        return;
    }
    GemNet *nets = search->open.items + height - 1;
    uint32_t count = search->open.count - (height - 1);
    for (uint32_t i = 0; i < count; i++)
        search->heights[nets[i]] = FINISHED;
    search->open.count = height - 1;
    search->visit(search->data, nets, count, step.lowest == height);
}

static void explore(Search *search, GemNet root)
{
    for (enter(search, root); search->path.count;) {
        Step *step = &GEM_LAST(search->path);
        if (step->next_edge == step->edge_count) {
            leave(search);
            continue;
        }
        GemNet read = gem_edge(search->graph, step->net, step->next_edge++);
        if (search->heights[read] == UNSEEN)
            enter(search, read);
        else
            step->lowest = gem_lesser(step->lowest, search->heights[read]);
    }
}

void gem_visit_components(const GemGraph *graph, GemComponentVisitor *visit, void *data)
{
    GemContext *context = graph->design->context;
    Search search = {.graph = graph, .visit = visit, .data = data};
    search.heights = gem_alloc(context, graph->module->nodes.count, sizeof *search.heights);
    for (GemNet net = 0; net < graph->module->nodes.count; net++)
        if (search.heights[net] == UNSEEN)
            explore(&search, net);
    gem_free(context, search.heights);
    GEM_RELEASE(context, search.open);
    GEM_RELEASE(context, search.path);
}
