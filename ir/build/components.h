/* The strongly connected components of a module that may hold wires. */
#ifndef IR_BUILD_COMPONENTS_H
#define IR_BUILD_COMPONENTS_H

#include "ir/build/modules.h"

typedef struct GemGraph {
    const GemDesign *design;
    const GemModule *module;
    /* Whether a result reads every input of its instance, unless that is a black box. */
    bool enters_instances;
} GemGraph;

/* The nets that a net reads within the cycle: how many, and the one at `index`. */
uint32_t gem_edge_count(const GemGraph *graph, GemNet net);
GemNet gem_edge(const GemGraph *graph, GemNet net, uint32_t index);

/* The visitor may reorder the nets. Unless they form a cycle there is just one. */
typedef void GemComponentVisitor(void *data, GemNet *nets, uint32_t count, bool is_cycle);

/* Visits each component after those that it reads, and otherwise in the order of the nodes. */
void gem_visit_components(const GemGraph *graph, GemComponentVisitor *visit, void *data);

#endif
