/* Slices and concatenations. Both gather pieces of nets, joining each to its neighbour where they
 * can, so that no slice is ever taken of a slice, a constant or a concatenation. */
#include "ir/build/share.h"
#include "ir/support/bits.h"

/* A concatenation inside another is opened up unless it is longer than this, which keeps a word
 * that grows a part at a time from being copied at every step. */
enum { LONGEST_OPENED = 64 };

/* Where in `lists` the part that holds a bit is. */
static GEM_INLINE uint32_t find_part(const GemBuilder *builder, const GemNode *concat, uint32_t bit)
{
    if (concat->b == concat->width)
        return concat->a + bit;
    uint32_t first = concat->a;
    for (uint32_t count = concat->b; count > 1;) {
        uint32_t half = count / 2;
        if (builder->part_starts.items[first + half] <= bit)
            first += half;
        count -= half;
    }
    return first;
}

/* The same bits of the innermost net that holds them all. */
static GEM_INLINE GemPiece look_through(const GemBuilder *builder, GemPiece piece)
{
    for (;;) {
        const GemNode *node = gem_node(builder, piece.net);
        if (node->op == GEM_SLICE)
            return (GemPiece){node->a, node->b + piece.from, piece.width};
        if (node->op != GEM_CONCAT || node->width == piece.width)
            return piece;
        uint32_t at = find_part(builder, node, piece.from);
        GemPiece inner = {builder->module.lists.items[at],
                          piece.from - builder->part_starts.items[at], piece.width};
        if (inner.from + inner.width > gem_width(builder, inner.net))
            return piece;
        piece = inner;
    }
}

static bool is_constant(const GemBuilder *builder, const GemPiece *piece)
{
    return gem_node(builder, piece->net)->op == GEM_CONST;
}

static GemNet join_constants(GemBuilder *builder, const GemPiece *pieces, uint32_t count)
{
    uint32_t width = 0;
    for (uint32_t i = 0; i < count; i++)
        width += pieces[i].width;
    uint64_t *words = gem_begin_const(builder, width);
    for (uint32_t i = 0, at = 0; i < count; at += pieces[i++].width)
        gem_bits_copy(words, at, gem_constant_words(builder, pieces[i].net), pieces[i].from,
                      pieces[i].width);
    return gem_finish_const(builder, width);
}

/* For a piece that cannot be looked through. */
static GEM_INLINE GemNet net_of_piece(GemBuilder *builder, GemPiece piece)
{
    if (piece.width == gem_width(builder, piece.net))
        return piece.net;
    if (is_constant(builder, &piece)) {
        if (piece.width == 1)
            return gem_bit(gem_constant_words(builder, piece.net), piece.from) ? GEM_ONE : GEM_ZERO;
        return join_constants(builder, &piece, 1);
    }
    if (piece.width == 1)
        return gem_share_bit(builder, piece.net, piece.from);
    GemNode node = {.op = GEM_SLICE, .width = piece.width, .a = piece.net, .b = piece.from};
    return gem_share_pair(builder, node, piece.net, false);
}

static bool needs_cutting(const GemBuilder *builder, GemPiece piece)
{
    const GemNode *node = gem_node(builder, piece.net);
    return node->op == GEM_CONCAT &&
           (piece.width < node->width ||
            (node->b <= LONGEST_OPENED && !builder->module.names[piece.net]));
}

/* Stacks the parts that a piece of a concatenation covers, the lowest on top. */
static void cut_into_parts(GemBuilder *builder, GemPiece piece)
{
    uint32_t end = piece.from + piece.width;
    for (uint32_t at = find_part(builder, gem_node(builder, piece.net), end - 1); end > piece.from;
         at--) {
        uint32_t start = builder->part_starts.items[at];
        uint32_t from = gem_greater(start, piece.from);
        GemPiece part = {builder->module.lists.items[at], from - start, end - from};
        GEM_PUSH(builder->context, builder->uncut_pieces, part);
        end = from;
    }
}

static void keep_piece(GemBuilder *builder, GemPiece piece)
{
    GemPiece *last = builder->pieces.count ? &GEM_LAST(builder->pieces) : NULL;
    if (last && last->net == piece.net && last->from + last->width == piece.from)
        last->width += piece.width;
    else
        GEM_PUSH(builder->context, builder->pieces, piece);
}

static void gather(GemBuilder *builder, GemPiece piece)
{
    for (;; piece = GEM_POP(builder->uncut_pieces)) {
        piece = look_through(builder, piece);
        if (needs_cutting(builder, piece))
            cut_into_parts(builder, piece);
        else
            keep_piece(builder, piece);
        if (!builder->uncut_pieces.count)
            return;
    }
}

static void start_gathering(GemBuilder *builder)
{
    builder->pieces.count = builder->uncut_pieces.count = 0;
}

static GemNet concatenate_gathered(GemBuilder *builder)
{
    const GemPiece *pieces = builder->pieces.items;
    uint32_t count = builder->pieces.count;
    GemNet *parts = gem_begin_list(builder, count);
    uint32_t part_count = 0;
    uint32_t width = 0;
    for (uint32_t first = 0, end; first < count; first = end) {
        for (end = first + 1; end < count && is_constant(builder, &pieces[first]) &&
                              is_constant(builder, &pieces[end]);)
            end++;
        GemNet part = end - first > 1 ? join_constants(builder, pieces + first, end - first)
                                      : net_of_piece(builder, pieces[first]);
        width += gem_width(builder, part);
        parts[part_count++] = part;
    }
    if (part_count == 1)
        return parts[0];
    return gem_finish_list(builder, (GemNode){.op = GEM_CONCAT, .width = width, .b = part_count});
}

static GEM_NOINLINE GemNet slice_anything(GemBuilder *builder, GemNet net, uint32_t from,
                                          uint32_t width)
{
    GemPiece piece = look_through(builder, (GemPiece){net, from, width});
    const GemNode *node = gem_node(builder, piece.net);
    if (GEM_LIKELY(node->op != GEM_CONCAT) || node->width == width)
        return net_of_piece(builder, piece);
    start_gathering(builder);
    gather(builder, piece);
    return concatenate_gathered(builder);
}

GemNet gem_build_slice(GemBuilder *builder, GemNet net, uint32_t from, uint32_t width)
{
    const GemNode *node = gem_node(builder, net);
    if (width == 1 && node->op == GEM_CONCAT && node->b == node->width)
        return builder->module.lists.items[node->a + from];
    if (width == 1 && node->op == GEM_INPUT && node->width > 1)
        return gem_share_bit(builder, net, from);
    return slice_anything(builder, net, from, width);
}

GemNet gem_build_concat(GemBuilder *builder, const GemNet *parts, uint32_t count)
{
    if (count == 1)
        return parts[0];
    start_gathering(builder);
    for (uint32_t i = 0; i < count; i++)
        gather(builder, (GemPiece){parts[i], 0, gem_width(builder, parts[i])});
    return concatenate_gathered(builder);
}

GemNet gem_build_bundle(GemBuilder *builder, const GemNet *parts, uint32_t count)
{
    uint32_t width = 0;
    for (uint32_t i = 0; i < count; i++)
        width += gem_width(builder, parts[i]);
    memcpy(gem_begin_list(builder, count), parts, count * sizeof *parts);
    return gem_finish_list(builder, (GemNode){.op = GEM_CONCAT, .width = width, .b = count});
}

GemNet gem_build_extend(GemBuilder *builder, GemNet net, uint32_t width, bool is_signed)
{
    uint32_t own_width = gem_width(builder, net);
    if (width == own_width)
        return net;
    GemNet top = is_signed ? gem_build_slice(builder, net, own_width - 1, 1) : GEM_ZERO;
    if (top <= GEM_ONE) {
        GemNet parts[] = {net, gem_build_filled(builder, width - own_width, top == GEM_ONE)};
        return gem_build_concat(builder, parts, 2);
    }
    start_gathering(builder);
    gather(builder, (GemPiece){net, 0, own_width});
    for (uint32_t bit = own_width; bit < width; bit++)
        gather(builder, (GemPiece){top, 0, 1});
    return concatenate_gathered(builder);
}
