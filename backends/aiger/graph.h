/* A module of gates as binary AIGER. A literal is twice a variable's number, plus one if it is
 * inverted; the variables are the input bits, then the latches, then the AND gates in dependency
 * order. The header needs every literal, so the gates are encoded into memory first. */
#ifndef BACKENDS_AIGER_GRAPH_H
#define BACKENDS_AIGER_GRAPH_H

#include <gemini/ir.h>

typedef uint32_t Literal;

enum { LITERAL_FALSE, LITERAL_TRUE };

typedef struct Latch {
    Literal held, next;
    bool initial;
} Latch;

typedef struct Graph {
    const GemModule *module;
    Literal *literals; /* of each net, or of its lowest bit; GEM_NONE for a clock left out */
    Latch *latches;    /* one for each register, and then any spare ones */
    uint32_t input_count, latch_count, variables;
    GemBuffer gates;
} Graph;

typedef struct Literals {
    Literal *items;
    uint32_t count;
} Literals;

/* Whether its literals, and those of a few gates for each output and check, fit in 32 bits. */
bool fits_in_graph(const GemModule *module);
/* Gives literals to the inputs and registers. The module is as the passes `flatten` and `gates`
 * leave it, and has no instance. No logic may read a clock that is left out. */
Graph start_graph(GemContext *context, const GemModule *module, bool keeps_clocks,
                  uint32_t spare_latches);
/* Gives literals to the gates. If `changed` is not null, only to those that read a net which it
 * marks, and it marks them in turn. */
void encode_gates(Graph *graph, bool *changed);

Literal literal_of(const Graph *graph, GemNet net, uint32_t bit);
Literal and_of(Graph *graph, Literal a, Literal b);
Literal choice_of(Graph *graph, Literal select, Literal if_one, Literal if_zero);

static inline Literal or_of(Graph *graph, Literal a, Literal b)
{
    return and_of(graph, a ^ 1, b ^ 1) ^ 1;
}

/* All but the symbols. */
void write_graph(GemBuffer *output, const Graph *graph, Literals outputs, Literals bad_states,
                 Literals constraints);

#endif
