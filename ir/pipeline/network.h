/* A flow network, for its minimum cut. */
#ifndef IR_PIPELINE_NETWORK_H
#define IR_PIPELINE_NETWORK_H

#include "ir/support/vector.h"

enum { GEM_SOURCE, GEM_SINK, GEM_UNBOUNDED = INT32_MAX };

typedef struct GemNetwork {
    GemContext *context;
    GEM_VECTOR(struct GemVertex) vertices;
    GEM_VECTOR(struct GemEdge) edges;
    GEM_VECTOR(uint32_t) pending;
} GemNetwork;

GemNetwork gem_network_begin(GemContext *context);
void gem_network_release(GemNetwork *network);

uint32_t gem_add_vertex(GemNetwork *network);
void gem_add_edge(GemNetwork *network, uint32_t from, uint32_t to, uint32_t capacity);

/* Sends all the flow that fits. False if it gave up, so as to stay near linear time. */
bool gem_saturate(GemNetwork *network);
/* Afterwards: whether a vertex is on the sink's side of the minimum cut that is nearest the sink.
 */
bool gem_reaches_sink(const GemNetwork *network, uint32_t vertex);

#endif
