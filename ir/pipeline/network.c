/* Dinitz's algorithm: each round finds how far every vertex is from the sink, and then fills all
 * the shortest paths. An edge and its reverse differ in the lowest bit of their numbers. */
#include "ir/pipeline/network.h"

enum { LEAST_ROUNDS = 16, EDGES_TO_SPARE = 1 << 24, NO_EDGE = 0, FAR = 0 };

typedef struct GemVertex {
    uint32_t first_edge, untried_edge;
    uint32_t distance; /* plus 1, or FAR */
} GemVertex;

typedef struct GemEdge {
    uint32_t to, room, next;
} GemEdge;

GemNetwork gem_network_begin(GemContext *context)
{
    GemNetwork network = {.context = context};
    for (uint32_t i = 0; i < 2; i++) {
        gem_add_vertex(&network);
        GEM_PUSH(context, network.edges, (GemEdge){0});
    }
    return network;
}

void gem_network_release(GemNetwork *network)
{
    GEM_RELEASE(network->context, network->vertices);
    GEM_RELEASE(network->context, network->edges);
    GEM_RELEASE(network->context, network->pending);
}

uint32_t gem_add_vertex(GemNetwork *network)
{
    GEM_PUSH(network->context, network->vertices, (GemVertex){0});
    return network->vertices.count - 1;
}

static void add_half(GemNetwork *network, uint32_t from, uint32_t to, uint32_t room)
{
    GemVertex *vertex = &network->vertices.items[from];
    GEM_PUSH(network->context, network->edges, (GemEdge){to, room, vertex->first_edge});
    vertex->first_edge = network->edges.count - 1;
}

void gem_add_edge(GemNetwork *network, uint32_t from, uint32_t to, uint32_t capacity)
{
    add_half(network, from, to, capacity);
    add_half(network, to, from, 0);
}

bool gem_reaches_sink(const GemNetwork *network, uint32_t vertex)
{
    return network->vertices.items[vertex].distance != FAR;
}

static void measure_distances(GemNetwork *network)
{
    GemVertex *vertices = network->vertices.items;
    const GemEdge *edges = network->edges.items;
    for (uint32_t i = 0; i < network->vertices.count; i++)
        vertices[i] = (GemVertex){vertices[i].first_edge, vertices[i].first_edge, i == GEM_SINK};
    network->pending.count = 0;
    GEM_PUSH(network->context, network->pending, GEM_SINK);
    for (uint32_t next = 0; next < network->pending.count; next++) {
        const GemVertex *near = &vertices[network->pending.items[next]];
        for (uint32_t edge = near->first_edge; edge != NO_EDGE; edge = edges[edge].next) {
            if (!edges[edge ^ 1].room || vertices[edges[edge].to].distance != FAR)
                continue;
            vertices[edges[edge].to].distance = near->distance + 1;
            if (edges[edge].to != GEM_SOURCE)
                GEM_PUSH(network->context, network->pending, edges[edge].to);
        }
    }
}

/* The path is in `pending`. It is left with the edges before the first that is now full. */
static void fill_path(GemNetwork *network)
{
    GemEdge *edges = network->edges.items;
    const uint32_t *path = network->pending.items;
    uint32_t tightest = 0;
    for (uint32_t i = 1; i < network->pending.count; i++)
        tightest = edges[path[i]].room < edges[path[tightest]].room ? i : tightest;
    uint32_t flow = edges[path[tightest]].room;
    for (uint32_t i = 0; i < network->pending.count; i++) {
        edges[path[i]].room -= flow;
        edges[path[i] ^ 1].room += flow;
    }
    network->pending.count = tightest;
}

/* From the source any edge towards the sink will do, so that one round serves paths of every
 * length. */
static bool leads_on(const GemNetwork *network, uint32_t from, const GemEdge *edge)
{
    const GemVertex *vertices = network->vertices.items;
    uint32_t distance = vertices[edge->to].distance;
    return edge->room && distance != FAR && edge->to != GEM_SOURCE &&
           (from == GEM_SOURCE || distance + 1 == vertices[from].distance);
}

static void fill_shortest_paths(GemNetwork *network)
{
    const GemEdge *edges = network->edges.items;
    for (network->pending.count = 0;;) {
        uint32_t at = network->pending.count ? edges[GEM_LAST(network->pending)].to : GEM_SOURCE;
        GemVertex *vertex = &network->vertices.items[at];
        if (at == GEM_SINK) {
            fill_path(network);
            continue;
        }
        while (vertex->untried_edge != NO_EDGE &&
               !leads_on(network, at, &edges[vertex->untried_edge]))
            vertex->untried_edge = edges[vertex->untried_edge].next;
        if (vertex->untried_edge != NO_EDGE) {
            GEM_PUSH(network->context, network->pending, vertex->untried_edge);
        } else if (at == GEM_SOURCE) {
            return;
        } else {
            vertex->distance = FAR;
            network->pending.count--;
        }
    }
}

bool gem_saturate(GemNetwork *network)
{
    for (uint32_t rounds = LEAST_ROUNDS + EDGES_TO_SPARE / network->edges.count; rounds; rounds--) {
        measure_distances(network);
        if (!gem_reaches_sink(network, GEM_SOURCE))
            return true;
        fill_shortest_paths(network);
    }
    return false;
}
