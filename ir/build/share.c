/* A crowd is a run of `crowds`: a header, then its slots, each a net or 0. It is probed linearly
 * and kept at most half full; one that is outgrown is left behind. Once enough single bits have
 * been taken from a key, they get a plain array, also in `crowds`, and need no hashing. */
#include "ir/build/share.h"

#include "ir/ops.h"
#include "ir/support/bits.h"
#include "ir/support/table.h"

/* The log of its size, its count, and where its array of bits is, or 0. */
enum { CROWD_LOG, CROWD_COUNT, CROWD_BITS, CROWD_SLOTS };
enum { FIRST_CROWD_LOG = 6, FIRST_CAPACITY = 256, SPARSEST_BIT_ARRAY = 64 };

void gem_make_room_for_node(GemBuilder *builder)
{
    GemContext *context = builder->context;
    GemModule *module = &builder->module;
    if (module->nodes.count >= builder->node_limit && builder->on_node_limit)
        builder->on_node_limit(builder->node_limit_data);
    if (module->nodes.count >= gem_lesser(builder->node_limit, GEM_CROWDED))
        gem_stop(context, GEM_OUT_OF_MEMORY);
    uint32_t capacity = gem_greater(module->nodes.capacity * 2, FIRST_CAPACITY);
    module->nodes.items = gem_resize(context, module->nodes.items, capacity, sizeof(GemNode));
    module->names = gem_resize(context, module->names, capacity, sizeof(GemString));
    module->positions = gem_resize(context, module->positions, capacity, sizeof(GemPositionId));
    builder->links = gem_resize(context, builder->links, capacity, sizeof(GemLinks));
    module->nodes.capacity = capacity;
}

static GEM_INLINE uint32_t hash_node(const GemModule *module, const GemNode *node)
{
    const GemOpInfo *info = &gem_ops[node->op];
    if (node->op == GEM_CONST)
        return gem_hash_bytes(module->words.items + node->a,
                              gem_word_count(node->width) * sizeof(uint64_t)) +
               node->width * 0x9e3779b1U;
    if (node->op == GEM_CONCAT)
        return gem_hash_bytes(module->lists.items + node->a, node->b * sizeof(GemNet));
    uint32_t a = info->is_commutative ? node->a : node->a * 0x2c1b3c6dU;
    return (a + node->b + node->c * 0x297a2d39U + node->op * 0x632be5abU +
            node->width * 0x85ebca6bU) *
           0x9e3779b1U;
}

static GEM_INLINE bool are_equal(const GemModule *module, const GemNode *x, const GemNode *y)
{
    if (x->op != y->op || x->width != y->width || x->c != y->c)
        return false;
    if (x->a == y->a && x->b == y->b)
        return true;
    if (x->op == GEM_CONST)
        return gem_bits_equal(module->words.items + x->a, module->words.items + y->a, x->width);
    if (x->op == GEM_CONCAT)
        return x->b == y->b && !memcmp(module->lists.items + x->a, module->lists.items + y->a,
                                       x->b * sizeof(GemNet));
    return gem_ops[x->op].is_commutative && x->a == y->b && x->b == y->a;
}

/* The slot that holds an equal node, or else the empty one where it belongs. */
static GEM_INLINE GemNet *find_slot(const GemModule *module, uint32_t *crowd, const GemNode *node)
{
    uint32_t mask = (1U << crowd[CROWD_LOG]) - 1;
    uint32_t at = hash_node(module, node) >> (32 - crowd[CROWD_LOG]);
    GemNet *slots = crowd + CROWD_SLOTS;
    while (slots[at] && !are_equal(module, &module->nodes.items[slots[at]], node))
        at = (at + 1) & mask;
    return &slots[at];
}

static uint32_t *crowd_of(const GemBuilder *builder, GemNet key)
{
    return builder->crowds.items + (builder->links[key].first_user & ~GEM_CROWDED);
}

static uint32_t take_zeros(GemBuilder *builder, size_t size)
{
    if (builder->crowds.count + size >= GEM_CROWDED)
        gem_stop(builder->context, GEM_OUT_OF_MEMORY);
    GEM_RESERVE(builder->context, builder->crowds, size);
    memset(builder->crowds.items + builder->crowds.count, 0, size * sizeof(uint32_t));
    builder->crowds.count += (uint32_t)size;
    return builder->crowds.count - (uint32_t)size;
}

static void start_crowd(GemBuilder *builder, GemNet key, uint32_t log)
{
    builder->links[key].first_user =
        GEM_CROWDED | take_zeros(builder, CROWD_SLOTS + ((size_t)1 << log));
    crowd_of(builder, key)[CROWD_LOG] = log;
}

static void join_crowd(GemBuilder *builder, GemNet key, GemNet user)
{
    uint32_t *crowd = crowd_of(builder, key);
    *find_slot(&builder->module, crowd, gem_node(builder, user)) = user;
    crowd[CROWD_COUNT]++;
}

static void turn_chain_into_crowd(GemBuilder *builder, GemNet key)
{
    GemNet user = builder->links[key].first_user;
    start_crowd(builder, key, FIRST_CROWD_LOG);
    for (; user; user = builder->links[user].next_user)
        join_crowd(builder, key, user);
}

static void grow_crowd(GemBuilder *builder, GemNet key)
{
    uint32_t old = builder->links[key].first_user & ~GEM_CROWDED;
    uint32_t log = builder->crowds.items[old + CROWD_LOG];
    start_crowd(builder, key, log + 1);
    crowd_of(builder, key)[CROWD_BITS] = builder->crowds.items[old + CROWD_BITS];
    const GemNet *slots = builder->crowds.items + old + CROWD_SLOTS;
    for (uint32_t i = 0; i < 1U << log; i++)
        if (slots[i])
            join_crowd(builder, key, slots[i]);
}

static GemNet share_in_crowd(GemBuilder *builder, GemNode node, GemNet key)
{
    uint32_t *crowd = crowd_of(builder, key);
    GemNet *slot = find_slot(&builder->module, crowd, &node);
    if (*slot)
        return *slot;
    GemNet net = *slot = gem_append_node(builder, node);
    if (++crowd[CROWD_COUNT] > 1U << (crowd[CROWD_LOG] - 1))
        grow_crowd(builder, key);
    return net;
}

GemNet gem_share_node(GemBuilder *builder, GemNode node, GemNet key)
{
    uint32_t first = builder->links[key].first_user;
    if (first & GEM_CROWDED)
        return share_in_crowd(builder, node, key);
    uint32_t length = 0;
    for (GemNet user = first; user; user = builder->links[user].next_user, length++)
        if (are_equal(&builder->module, gem_node(builder, user), &node))
            return user;
    GemNet net = gem_append_node(builder, node);
    builder->links[net].next_user = first;
    builder->links[key].first_user = net;
    if (length == GEM_LONGEST_CHAIN)
        turn_chain_into_crowd(builder, key);
    return net;
}

static GEM_NOINLINE void start_bit_array(GemBuilder *builder, GemNet word)
{
    uint32_t bits = take_zeros(builder, gem_width(builder, word));
    uint32_t *crowd = crowd_of(builder, word);
    crowd[CROWD_BITS] = bits;
    for (uint32_t i = 0; i < 1U << crowd[CROWD_LOG]; i++) {
        const GemNode *user = gem_node(builder, crowd[CROWD_SLOTS + i]);
        if (user->op == GEM_SLICE && user->width == 1)
            builder->crowds.items[bits + user->b] = crowd[CROWD_SLOTS + i];
    }
}

GemNet gem_share_bit(GemBuilder *builder, GemNet word, uint32_t bit)
{
    GemNode node = {.op = GEM_SLICE, .width = 1, .a = word, .b = bit};
    if (!(builder->links[word].first_user & GEM_CROWDED))
        return gem_share_pair(builder, node, word, false);
    if (GEM_UNLIKELY(!crowd_of(builder, word)[CROWD_BITS])) {
        if (crowd_of(builder, word)[CROWD_COUNT] < gem_width(builder, word) / SPARSEST_BIT_ARRAY)
            return share_in_crowd(builder, node, word);
        start_bit_array(builder, word);
    }
    GemNet *slot = &builder->crowds.items[crowd_of(builder, word)[CROWD_BITS] + bit];
    if (!*slot)
        *slot = gem_append_node(builder, node);
    return *slot;
}

uint64_t *gem_begin_const(GemBuilder *builder, uint32_t width)
{
    GemModule *module = &builder->module;
    GEM_RESERVE(builder->context, module->words, gem_word_count(width));
    uint64_t *words = module->words.items + module->words.count;
    gem_bits_from_number(words, 0, width);
    return words;
}

GemNet gem_finish_const(GemBuilder *builder, uint32_t width)
{
    GemModule *module = &builder->module;
    uint32_t start = module->words.count;
    gem_bits_trim(module->words.items + start, width);
    if (width == 1)
        return module->words.items[start] ? GEM_ONE : GEM_ZERO;
    GemNode node = {.op = GEM_CONST, .width = width, .a = start};
    GemNet net = gem_share_node(builder, node, GEM_KEY_OF_CONSTANTS);
    if (gem_node(builder, net)->a == start)
        module->words.count += gem_word_count(width);
    return net;
}

void gem_drop_constants(GemBuilder *builder, GemNet first)
{
    GemModule *module = &builder->module;
    if (first == module->nodes.count)
        return;
    if (!(builder->links[GEM_KEY_OF_CONSTANTS].first_user & GEM_CROWDED))
        turn_chain_into_crowd(builder, GEM_KEY_OF_CONSTANTS);
    uint32_t *crowd = crowd_of(builder, GEM_KEY_OF_CONSTANTS), size = 1U << crowd[CROWD_LOG];
    builder->operands.count = 0;
    for (uint32_t i = CROWD_SLOTS; i < CROWD_SLOTS + size; i++)
        if (crowd[i] - 1 < first - 1) /* one predictable test, since 0 wraps round */
            GEM_PUSH(builder->context, builder->operands, crowd[i]);
    memset(crowd + CROWD_SLOTS, 0, size * sizeof *crowd);
    crowd[CROWD_COUNT] = 0;
    while (builder->operands.count)
        join_crowd(builder, GEM_KEY_OF_CONSTANTS, GEM_POP(builder->operands));
    module->words.count = module->nodes.items[first].a;
    module->nodes.count = first;
}

GemNet *gem_begin_list(GemBuilder *builder, uint32_t count)
{
    GemModule *module = &builder->module;
    GEM_RESERVE(builder->context, module->lists, count);
    builder->part_starts.count = module->lists.count;
    GEM_RESERVE(builder->context, builder->part_starts, count);
    return module->lists.items + module->lists.count;
}

GemNet gem_finish_list(GemBuilder *builder, GemNode node)
{
    GemModule *module = &builder->module;
    node.a = module->lists.count;
    GemNet key = 0;
    uint32_t start = 0;
    for (uint32_t i = node.a; i < node.a + node.b; i++) {
        key = gem_greater(key, module->lists.items[i]);
        builder->part_starts.items[i] = start;
        start += gem_width(builder, module->lists.items[i]);
    }
    GemNet net = gem_share_node(builder, node, key);
    if (gem_node(builder, net)->a == node.a)
        module->lists.count += node.b;
    return net;
}
