/* What the writer and the reader of sections agree on.
 *
 * Generated hardware repeats itself, so a node is predicted from those one and two periods before
 * it, and the file holds only the corrections. That leaves zlib, which is many times slower for
 * each node, little to do. */
#ifndef IR_FILE_FORMAT_H
#define IR_FILE_FORMAT_H

#include "ir/file/container.h"
#include "ir/lookup.h"
#include "ir/ops.h"

enum {
    GIR_STRINGS,
    GIR_POSITIONS,
    GIR_LAYOUTS,
    GIR_MODULES,
    GIR_TESTCASES,
    GIR_ADDITIONS,
    GIR_HINTS,
    GIR_SECTION_COUNT
};

#define GIR_SECTIONS                                                                               \
    {                                                                                              \
        {.tag = "STRS"}, {.tag = "POSN"}, {.tag = "LAYO"}, {.tag = "MODS"}, {.tag = "TEST"},       \
            {.tag = "MORE"}, {.tag = "hint"},                                                      \
    }

/* The write that a memory's own entry states: its only one, if version 1 can say that. Else null.
 */
static inline const GemWrite *gir_plain_write(const GemModule *module, uint32_t memory)
{
    GemRun run = gem_memory_writes(module, memory);
    const GemWrite *write = run.count == 1 ? &module->writes.items[run.first] : NULL;
    return write && !write->flags && gem_lane_count(module, write) == 1 ? write : NULL;
}

/* What a corrected node states, in the order in which it does. */
enum {
    GIR_NEW_PERIOD = 1 << 0,
    GIR_NEW_OP = 1 << 1,
    GIR_NEW_WIDTH = 1 << 2,
    GIR_NEW_A = 1 << 3, /* b and c follow */
    GIR_NEW_NAME = 1 << 6,
    GIR_NEW_POSITION = 1 << 7
};

typedef struct GirNode {
    GemNode node;
    GemString name;
    GemPositionId position;
} GirNode;

/* `near`, with each field moved on by as much as it moved since `far`. */
static GEM_INLINE GemNode gir_extrapolate(const GemNode *near, const GemNode *far)
{
    GemNode node = *near;
    node.a += near->a - far->a;
    node.b += near->b - far->b;
    node.c += near->c - far->c;
    return node;
}

/* The same where the two have one operation and width, which then come out unchanged. As four
 * equal sums, this takes a few vector instructions. False if they differ. */
static GEM_INLINE bool gir_extrapolate_alike(const GemNode *near, const GemNode *far, GemNode *node)
{
    _Static_assert(sizeof *node == 4 * sizeof(uint32_t), "a node is four words");
    uint32_t words[4], earlier[4];
    memcpy(words, near, sizeof words);
    memcpy(earlier, far, sizeof earlier);
    bool are_alike = !memcmp(near, far, sizeof(uint32_t));
    for (int i = 0; i < 4; i++)
        words[i] += words[i] - earlier[i];
    memcpy(node, words, sizeof words);
    return are_alike;
}

/* `near`, with the nets that it reads moved on by a period. */
static inline GemNode gir_advance(const GemNode *near, uint32_t period)
{
    const uint8_t *fields = gem_ops[near->op].fields;
    GemNode node = *near;
    node.a += fields[0] == GEM_FIELD_NET ? period : 0;
    node.b += fields[1] == GEM_FIELD_NET ? period : 0;
    node.c += fields[2] == GEM_FIELD_NET ? period : 0;
    return node;
}

/* For a period from 1 to `net`. */
static GEM_INLINE GemNode gir_predict_node(const GemNode *nodes, GemNet net, uint32_t period)
{
    const GemNode *near = &nodes[net - period];
    if (GEM_LIKELY(net - period >= period && (near - period)->op == near->op))
        return gir_extrapolate(near, near - period);
    return gir_advance(near, period);
}

/* The first node is predicted to be all zeros. */
static GEM_INLINE GirNode gir_predict(const GemModule *module, GemNet net, uint32_t period)
{
    if (!net)
        return (GirNode){0};
    return (GirNode){gir_predict_node(module->nodes.items, net, period),
                     module->names[net - period], module->positions[net - period]};
}

/* Whether a corrected node that does not state such a field has 0 there, whatever was predicted.
 * Version 1 had no flags, and left their field unused. */
static inline bool gir_defaults_to_zero(GemField field)
{
    return field == GEM_FIELD_UNUSED || field == GEM_FIELD_FLAGS;
}

/* A difference modulo 2^32 as a number that is small when it is near 0: 0, -1, 1, -2, ... */
static inline uint32_t gir_fold_sign(uint32_t difference)
{
    return difference << 1 ^ (0 - (difference >> 31));
}

static inline uint32_t gir_unfold_sign(uint32_t number)
{
    return number >> 1 ^ (0 - (number & 1));
}

#endif
