/* A machine's cycle as terms, and the stores that they end in. The generator's parts share it. */
#ifndef SIM_GENERATOR_CYCLE_H
#define SIM_GENERATOR_CYCLE_H

#include "sim/generator/generator.h"
#include "sim/generator/terms.h"

/* In the order in which they happen. Every term has the value that it had before any of them. */
typedef enum SimStoreKind {
    STORE_PANEL,
    STORE_STOP, /* no store, but where a run that takes no edge ends */
    STORE_MEMORY,
    STORE_CELL
} SimStoreKind;

typedef struct SimStore {
    SimStoreKind kind;
    SimValue guard; /* GEM_NONE for always */
    SimValue value; /* a vector fills as many cells as it has lanes */
    uint32_t bank;
    uint64_t index;
    SimValue offset, mask; /* in a memory: added to the index; the bits stored, or GEM_NONE */
    bool is_reset;         /* which is seldom made */
} SimStore;

/* What a cell becomes at the edge. */
typedef struct SimUpdate {
    SimValue now, next, initial;
    SimValue enable, reset; /* GEM_NONE if it has none */
    bool has_rare_reset;    /* which is best left to a branch of its own */
    /* `next` and `initial` may be vectors, which stand for the following cells of the family too.
     * Those have this mark. */
    bool is_in_vector;
} SimUpdate;

typedef struct SimCycle {
    GemContext *context;
    const SimMachine *machine;
    SimStyle style;
    SimStorage storage;
    SimTerms terms;
    uint32_t *first_words; /* by net: an index into `words` */
    SimNumbers words;      /* the value of each 64 bits of each net */
    uint64_t scratch_words;
    struct SimPlanes *planes;
    struct SimSharedList *shared_lists; /* by the start of a list */
    SimUpdate *updates;                 /* by cell */
    SIM_LIST(SimStore) stores;
} SimCycle;

static inline SimValue sim_word(const SimCycle *cycle, GemNet net, uint32_t word)
{
    return cycle->words.items[cycle->first_words[net] + word];
}

static inline uint32_t sim_lanes(const SimCycle *cycle, const SimTerm *term)
{
    return term->is_vector ? cycle->style.vector_bytes * 8 / term->width : 1;
}

/* Fills `words`. */
void gem_sim_lower(SimCycle *cycle);
SimValue gem_sim_is_below(SimCycle *cycle, GemNet net, uint32_t limit);
/* A net's value, or `limit` if that is less. */
SimValue gem_sim_clamp(SimCycle *cycle, GemNet net, uint32_t limit);
/* Each adds the words of one net. */
void gem_sim_lower_wiring(SimCycle *cycle, const GemNode *node);
void gem_sim_lower_select(SimCycle *cycle, const GemNode *node);

/* Up to 64 one-bit nets that have been lowered, side by side, the first lowest. */
SimValue gem_sim_join_bits(SimCycle *cycle, const GemNet *nets, uint32_t count);

/* Fills `updates`, and then `stores`. */
void gem_sim_list_updates(SimCycle *cycle);
void gem_sim_list_stores(SimCycle *cycle);
/* Turns the enable, and perhaps the reset, to multiplexers in `next`. */
void gem_sim_fold_controls(SimCycle *cycle, SimUpdate *update, bool with_reset);
/* After the updates are listed, and before the stores are. */
void gem_sim_use_vectors(SimCycle *cycle);

#endif
