/* The plan of word recovery.
 *
 * A column is a row of nets that stand side by side in a word, each in a lane. If the lanes all do
 * one operation, their operands form further columns, and so on down to leaves, whose lanes are
 * bits of words that exist. Such a tree is built as word operations, and each lane's old node gives
 * way to a slice of its column. So no logic is duplicated, whoever else reads it; and since a
 * column is built before the first node that it replaces, from nets that come earlier still, no
 * loop can arise. */
#ifndef IR_PASSES_COLUMNS_H
#define IR_PASSES_COLUMNS_H

#include "ir/passes/pass.h"

/* Lanes that are no net. They stand for constants that folding removed. */
#define GEM_LANE_ZEROS (GEM_NONE - 2)
#define GEM_LANE_ONES (GEM_NONE - 1)
#define GEM_LANE_ANY GEM_NONE

enum { GEM_LEAF = GEM_OP_COUNT };

typedef struct GemLane {
    GemNet net;
    uint32_t column, start, width;
    /* In a leaf, where its bits are: in another column, or else in a net. */
    uint32_t source, from;
    bool source_is_column;
} GemLane;

typedef struct GemWordColumn {
    unsigned op; /* GEM_NOT, GEM_AND to GEM_XOR, GEM_MUX, GEM_REGISTER or GEM_LEAF */
    uint32_t first_lane, lane_count;
    uint32_t first_operand; /* a column; any second follows it */
    GemNet model;           /* one of the nodes that it replaces, else the net that it serves */
    GemNet deadline;        /* it may read only nets before this */
    GemNet built;
    bool replaces_nodes;
} GemWordColumn;

typedef struct GemWordPlan {
    GemContext *context;
    const GemModule *module;
    const GemDesign *design;
    GEM_VECTOR(GemWordColumn) columns;
    GEM_VECTOR(GemLane) lanes;
    uint32_t *claims; /* for each net that a column replaces, its lane plus 1; made when needed */
    uint8_t *misfits; /* for each net, how often a claim on it was taken back; made with `claims` */
    GemNets scratch, pending;
} GemWordPlan;

typedef enum GemFit {
    GEM_FIT_EXACT,     /* each leaf is one slice, one repeated bit or one constant */
    GEM_FIT_SCATTERED, /* leaves may be concatenations, if the whole still gets smaller */
} GemFit;

/* Plans the nets as one word, for the sake of the later net `reader`. Returns the new column, or
 * GEM_NONE with the plan as it was. */
uint32_t gem_plan_column(GemWordPlan *plan, const GemNet *nets, uint32_t count, GemNet reader,
                         GemFit fit);
/* Takes back that column, which must be the last planned. */
void gem_unplan_column(GemWordPlan *plan, uint32_t column);

/* The lane in which a column replaces the net, or null. */
static inline const GemLane *gem_claim_on(const GemWordPlan *plan, GemNet net)
{
    return plan->claims && plan->claims[net] ? &plan->lanes.items[plan->claims[net] - 1] : NULL;
}

static inline uint32_t gem_operand_columns(unsigned op)
{
    return op == GEM_LEAF || op == GEM_REGISTER ? 0 : op == GEM_NOT ? 1 : 2;
}

/* The net that is reached by following first operands for a few steps: a hint of where a lane's
 * bits come from. */
GemNet gem_lane_anchor(const GemModule *module, GemNet net);

/* The name of the word that a net is part of: `sum` for a bit called `sum.3`, else its own. */
GemText gem_word_name(const GemWordPlan *plan, GemNet net);
bool gem_share_word_name(const GemWordPlan *plan, GemNet first, GemNet second);

/* A net that is to be replaced by a column, or by its reduction. */
typedef struct GemRoot {
    GemNet net;
    uint32_t column;
    unsigned op;  /* GEM_CONCAT, GEM_ALL, GEM_ANY or GEM_PARITY */
    GemNet extra; /* one more term of a reduction, or GEM_NONE */
} GemRoot;

typedef GEM_VECTOR(GemRoot) GemRoots;

/* Plans each tree of one-bit gates whose leaves make a word. */
void gem_plan_reductions(const GemTask *task, GemWordPlan *plan, GemRoots *roots);

/* Rebuilds the module as planned. */
void gem_build_columns(GemTask *task, GemWordPlan *plan, const GemRoots *roots);

#endif
