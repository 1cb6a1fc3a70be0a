/* How the builder stores nodes and finds equal ones. Private to ir/build.
 *
 * Two equal nodes have the same newest operand, so each node is filed under that net, its key.
 * Most keys have a few users, kept in a chain; a key with more gets a small hash table of its own,
 * a crowd. A lookup thus touches only memory that is near its key, nothing is ever rehashed as a
 * whole, and a node costs the same however many there are. */
#ifndef IR_BUILD_SHARE_H
#define IR_BUILD_SHARE_H

#include "ir/build/builder.h"

typedef struct GemLinks {
    uint32_t first_user; /* 0, a net, or GEM_CROWDED plus an index into `crowds` */
    GemNet next_user;    /* of this node's own key */
} GemLinks;

/* Some neighbouring bits of a net. */
typedef struct GemPiece {
    GemNet net;
    uint32_t from, width;
} GemPiece;

typedef struct GemMemoryUse {
    uint32_t owner;
    bool is_rom;
} GemMemoryUse;

#define GEM_CROWDED 0x80000000U

enum { GEM_LONGEST_CHAIN = 16 };

/* Keys for the nodes that have no operand. */
enum { GEM_KEY_OF_CONSTANTS = GEM_CLOCK_NET, GEM_KEY_OF_RESULTS = GEM_RESET_NET };

void gem_make_room_for_node(GemBuilder *builder);

/* A new node, which no lookup will find. */
static GEM_INLINE GemNet gem_append_node(GemBuilder *builder, GemNode node)
{
    GemModule *module = &builder->module;
    GemNet net = module->nodes.count;
    if (GEM_UNLIKELY(net == module->nodes.capacity || net >= builder->node_limit))
        gem_make_room_for_node(builder);
    module->nodes.items[net] = node;
    module->names[net] = 0;
    module->positions[net] = builder->position;
    builder->links[net] = (GemLinks){0};
    module->nodes.count = net + 1;
    return net;
}

/* The net of an equal node, which is made if there is none. A list or a constant's words must
 * already be in the module. */
GemNet gem_share_node(GemBuilder *builder, GemNode node, GemNet key);

/* The same, quicker, for a node whose fields a and b say all. With `commutes` they may be swapped;
 * since the key is one of them, their exclusive or then identifies the other. */
static GEM_INLINE GemNet gem_share_pair(GemBuilder *builder, GemNode node, GemNet key,
                                        bool commutes)
{
    uint32_t first = builder->links[key].first_user;
    if (GEM_UNLIKELY(first & GEM_CROWDED))
        return gem_share_node(builder, node, key);
    uint32_t length = 0;
    for (GemNet user = first; user; user = builder->links[user].next_user, length++) {
        const GemNode *other = gem_node(builder, user);
        if (commutes ? (other->a ^ other->b) == (node.a ^ node.b) && other->op == node.op
                     : other->b == node.b && other->a == node.a && other->op == node.op &&
                           other->width == node.width)
            return user;
    }
    if (GEM_UNLIKELY(length == GEM_LONGEST_CHAIN))
        return gem_share_node(builder, node, key);
    GemNet net = gem_append_node(builder, node);
    builder->links[net].next_user = first;
    builder->links[key].first_user = net;
    return net;
}

/* The only way to a one-bit GEM_SLICE. */
GemNet gem_share_bit(GemBuilder *builder, GemNet word, uint32_t bit);

/* A constant is made in two steps: fill these zeroed words, which lie just past the end of the
 * module's, and then finish it. Earlier pointers to words become invalid. */
uint64_t *gem_begin_const(GemBuilder *builder, uint32_t width);
GemNet gem_finish_const(GemBuilder *builder, uint32_t width);

/* So is a concatenation: fill this room for `count` nets, then give the node, whose
 * `a` is ignored. Other nodes may be made in between, if they have no list. */
GemNet *gem_begin_list(GemBuilder *builder, uint32_t count);
GemNet gem_finish_list(GemBuilder *builder, GemNode node);

#endif
