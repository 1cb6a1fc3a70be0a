#include "ir/pipeline/expand.h"

#include "ir/build/live.h"
#include "ir/layout.h"
#include "ir/pipeline/chains.h"
#include "ir/pipeline/words.h"

/* A net of the source that is on its way into a chain. */
typedef struct Link {
    GemNet net;
    bool is_negative;
} Link;

typedef struct Expander {
    GemRebuild rebuild;
    GemBuilder *builder;
    uint64_t longest_whole;
    GemChain chain;
    bool *is_inner; /* for each net: only the rest of its chain reads it */
    GEM_VECTOR(Link) links;
    GemNets words;
} Expander;

static bool is_too_slow(const GemModule *module, const GemNode *node, const GemDelays *delays,
                        uint64_t longest_whole)
{
    if (!gem_is_composite(node->op))
        return false;
    uint64_t delay = gem_composite_delay(delays, module, node);
    return delay > longest_whole || delay > UINT16_MAX;
}

uint32_t gem_count_expanded(const GemModule *module, const GemDelays *delays,
                            uint64_t longest_whole)
{
    uint32_t count = 0;
    for (GemNet net = 0; net < module->nodes.count; net++)
        count += is_too_slow(module, &module->nodes.items[net], delays, longest_whole);
    return count;
}

static bool must_expand(const Expander *expander, const GemNode *node)
{
    return is_too_slow(expander->rebuild.source, node, expander->chain.delays,
                       expander->longest_whole);
}

/* Chains */

/* The operation of the chain that a node can be part of, or GEM_CONST. */
static GemOp chain_of(const Expander *expander, const GemNode *node)
{
    if (node->op == GEM_SUB || (node->op == GEM_MUL && must_expand(expander, node)))
        return GEM_ADD;
    return node->op >= GEM_AND && node->op <= GEM_ADD ? node->op : GEM_CONST;
}

static void find_inner_nets(Expander *expander, const GemTask *task)
{
    const GemModule *module = task->module;
    uint8_t *readers = gem_count_readers(task);
    expander->is_inner = gem_alloc(task->context, module->nodes.count, sizeof(bool));
    for (GemNet net = 0; net < module->nodes.count; net++) {
        const GemNode *node = &module->nodes.items[net];
        if (node->op == GEM_MUL || chain_of(expander, node) == GEM_CONST)
            continue;
        GEM_EACH_OPERAND(operand, module, node)
            expander->is_inner[operand] =
                readers[operand] == 1 &&
                chain_of(expander, &module->nodes.items[operand]) == chain_of(expander, node);
    }
    gem_free(task->context, readers);
}

static GemNet build_chain(Expander *expander, GemNet root)
{
    GemContext *context = expander->builder->context;
    const GemNode *nodes = expander->rebuild.source->nodes.items;
    const GemNet *map = expander->rebuild.map;
    GEM_PUSH(context, expander->links, (Link){root, false});
    while (expander->links.count) {
        Link link = GEM_POP(expander->links);
        const GemNode *node = &nodes[link.net];
        if (link.net != root && !expander->is_inner[link.net]) {
            gem_add_term(&expander->chain, map[link.net], link.is_negative);
        } else if (node->op == GEM_MUL) {
            gem_add_product(&expander->chain, map[node->a], map[node->b], link.is_negative);
        } else {
            GEM_PUSH(context, expander->links,
                     (Link){node->b, link.is_negative != (node->op == GEM_SUB)});
            GEM_PUSH(context, expander->links, (Link){node->a, link.is_negative});
        }
    }
    return gem_join_terms(&expander->chain, chain_of(expander, &nodes[root]));
}

/* Other operations */

/* One half of the word is joined with the other, until a bit is left. */
static GemNet reduce(GemBuilder *builder, GemOp gate, GemNet word)
{
    for (uint32_t width; (width = gem_width(builder, word)) > 1;) {
        GemNet low = gem_build_slice(builder, word, 0, width / 2);
        GemNet high = gem_build_slice(builder, word, width / 2, width / 2);
        GemNet parts[2] = {gem_build_binary(builder, gate, low, high)};
        parts[1] = gem_build_slice(builder, word, width - 1, 1);
        word = gem_build_concat(builder, parts, 1 + width % 2);
    }
    return word;
}

/* `word`, or `otherwise` if a bit of the control is 1 from bit `from` up. */
static GemNet unless_beyond(GemBuilder *builder, GemNet control, uint32_t from, GemNet word,
                            GemNet otherwise)
{
    uint32_t width = gem_width(builder, control);
    if (from == width)
        return word;
    GemNet is_beyond =
        reduce(builder, GEM_OR, gem_build_slice(builder, control, from, width - from));
    return gem_build_trimmed_mux(builder, is_beyond, otherwise, word);
}

static GemNet shift(GemBuilder *builder, GemOp op, GemNet word, GemNet amount)
{
    uint32_t width = gem_width(builder, word);
    uint32_t levels = gem_lesser(gem_tag_width(width), gem_width(builder, amount));
    for (uint32_t level = 0; level < levels; level++) {
        GemNet select = gem_build_slice(builder, amount, level, 1);
        word = gem_build_trimmed_mux(builder, select,
                                     gem_build_shifted(builder, op, word, 1U << level), word);
    }
    return unless_beyond(builder, amount, levels, word,
                         gem_build_shifted(builder, op, word, width));
}

/* Among the expander's words. */
static GemNet choose(Expander *expander, GemNet index)
{
    GemBuilder *builder = expander->builder;
    GemNet *words = expander->words.items;
    /* NOLINTNEXTLINE(clang-analyzer-core.NullDereference): no list or ROM is empty. */
    GemNet zeros = gem_build_filled(builder, gem_width(builder, words[0]), false);
    uint32_t level = 0;
    for (uint32_t count = expander->words.count; count > 1 && level < gem_width(builder, index);
         count = (count + 1) / 2) {
        GemNet select = gem_build_slice(builder, index, level++, 1);
        for (uint32_t i = 0; i < count; i += 2)
            words[i / 2] = gem_build_trimmed_mux(builder, select,
                                                 i + 1 < count ? words[i + 1] : zeros, words[i]);
    }
    expander->words.count = 0;
    return unless_beyond(builder, index, level, words[0], zeros);
}

static GemNet expand_select(Expander *expander, const GemNode *node)
{
    const GemRebuild *rebuild = &expander->rebuild;
    for (uint32_t i = 0; i < node->b; i++)
        GEM_PUSH(expander->builder->context, expander->words,
                 rebuild->map[rebuild->source->lists.items[node->a + i]]);
    return choose(expander, rebuild->map[node->c]);
}

static GemNet expand_read(Expander *expander, const GemNode *node)
{
    const GemModule *source = expander->rebuild.source;
    const GemMemory *rom = &source->memories.items[node->b];
    if (rom->initial == GEM_NONE)
        return gem_build_filled(expander->builder, rom->width, false);
    for (size_t i = 0; i < rom->depth; i++)
        GEM_PUSH(expander->builder->context, expander->words,
                 gem_build_initial_word(expander->builder, source, rom, i));
    return choose(expander, expander->rebuild.map[node->a]);
}

static GemNet expand_composite(Expander *expander, const GemNode *node)
{
    GemBuilder *builder = expander->builder;
    const GemNet *map = expander->rebuild.map;
    switch (node->op) {
    case GEM_SELECT: return expand_select(expander, node);
    case GEM_ALL: return reduce(builder, GEM_AND, map[node->a]);
    case GEM_ANY: return reduce(builder, GEM_OR, map[node->a]);
    case GEM_PARITY: return reduce(builder, GEM_XOR, map[node->a]);
    case GEM_EQ:
        return gem_build_unary(
            builder, GEM_NOT,
            reduce(builder, GEM_OR,
                   gem_build_binary(builder, GEM_XOR, map[node->a], map[node->b])));
    case GEM_DIV:
    case GEM_MOD: return gem_build_long_division(builder, node->op, map[node->a], map[node->b]);
    default: return shift(builder, node->op, map[node->a], map[node->b]);
    }
}

static GemNet expand_net(Expander *expander, GemNet net)
{
    const GemNode *node = &expander->rebuild.source->nodes.items[net];
    const GemNet *map = expander->rebuild.map;
    gem_rebuild_at(&expander->rebuild, net);
    if (chain_of(expander, node) != GEM_CONST)
        return build_chain(expander, net);
    if (must_expand(expander, node))
        return expand_composite(expander, node);
    switch (node->op) {
    case GEM_BUFFER: return map[node->a];
    case GEM_READ: return expand_read(expander, node);
    case GEM_MUX:
        return gem_build_trimmed_mux(expander->builder, map[node->a], map[node->b], map[node->c]);
    default: return gem_rebuild_like(&expander->rebuild, net);
    }
}

GemModule gem_expanded(const GemTask *task, const GemDelays *delays, uint64_t longest_whole)
{
    Expander expander = {gem_rebuild_begin(&task->workshop, task->module),
                         .longest_whole = longest_whole};
    expander.builder = expander.rebuild.builder;
    expander.chain = (GemChain){expander.builder, .delays = delays};
    find_inner_nets(&expander, task);
    for (GemNet net = 0; net < task->module->nodes.count; net++)
        if (!expander.is_inner[net])
            gem_rebuild_set(&expander.rebuild, net, expand_net(&expander, net));
    gem_chain_release(&expander.chain);
    gem_free(task->context, expander.is_inner);
    GEM_RELEASE(task->context, expander.links);
    GEM_RELEASE(task->context, expander.words);
    gem_rebuild_connect(&expander.rebuild);
    GemModule expanded = gem_rebuild_end(&expander.rebuild);
    gem_sweep(task->design, &expanded, NULL);
    return expanded;
}
