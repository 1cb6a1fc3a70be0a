/* Tarjan's algorithm, with a stack of its own. A list that selections share is a vertex between
 * them and its nets, numbered like the first of them but from `node_count` on. */
#include "ir/build/components.h"

#include "ir/ops.h"

uint32_t gem_edge_count(const GemGraph *graph, GemNet net)
{
    const GemNode *node = &graph->module->nodes.items[net];
    if (node->op >= GEM_WIRE)
        return node->op == GEM_WIRE;
    if (node->op != GEM_RESULT || !graph->enters_instances)
        return gem_arity(node);
    const GemModule *child = gem_child_of(graph->design, graph->module, node->a);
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
    uint32_t node_count;
    GemListMemo lists;
    uint32_t *heights; /* for each vertex: UNSEEN, FINISHED, or its index in `open` plus 1 */
    GemNets open;      /* seen, and in no finished component */
    GEM_VECTOR(Step) path;
} Search;

static uint32_t count_edges(const Search *search, uint32_t vertex)
{
    const GemNode *nodes = search->graph->module->nodes.items;
    if (vertex >= search->node_count)
        return nodes[vertex - search->node_count].b;
    return nodes[vertex].op == GEM_SELECT ? 2 : gem_edge_count(search->graph, vertex);
}

static uint32_t follow_edge(Search *search, uint32_t vertex, uint32_t edge)
{
    if (vertex >= search->node_count)
        return gem_edge(search->graph, vertex - search->node_count, edge);
    const GemNode *node = &search->graph->module->nodes.items[vertex];
    if (node->op != GEM_SELECT)
        return gem_edge(search->graph, vertex, edge);
    if (edge)
        return node->c;
    uint32_t *list = gem_list_memo(search->graph->design->context, &search->lists, node);
    if (*list == GEM_NONE)
        *list = search->node_count + vertex;
    return *list;
}

static void enter(Search *search, GemNet net)
{
    GemContext *context = search->graph->design->context;
    GEM_PUSH(context, search->open, net);
    search->heights[net] = search->open.count;
    GEM_PUSH(context, search->path, (Step){net, 0, count_edges(search, net), FINISHED});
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
    uint32_t count = 0;
    for (uint32_t i = 0; i < search->open.count - (height - 1); i++) {
        search->heights[nets[i]] = FINISHED;
        if (nets[i] < search->node_count)
            nets[count++] = nets[i];
    }
    search->open.count = height - 1;
    if (count)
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
        GemNet read = follow_edge(search, step->net, step->next_edge++);
        if (search->heights[read] == UNSEEN)
            enter(search, read);
        else
            step->lowest = gem_lesser(step->lowest, search->heights[read]);
    }
}

void gem_visit_components(const GemGraph *graph, GemComponentVisitor *visit, void *data)
{
    GemContext *context = graph->design->context;
    Search search = {
        .graph = graph, .visit = visit, .data = data, .node_count = graph->module->nodes.count};
    search.heights = gem_alloc(context, search.node_count, 2 * sizeof *search.heights);
    for (GemNet net = 0; net < graph->module->nodes.count; net++)
        if (search.heights[net] == UNSEEN)
            explore(&search, net);
    gem_free(context, search.heights);
    gem_list_memo_release(context, &search.lists);
    GEM_RELEASE(context, search.open);
    GEM_RELEASE(context, search.path);
}
