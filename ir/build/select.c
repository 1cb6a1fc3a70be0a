/* Selections. Equal lists of choices are stored once, so a selection is known by where its list is,
 * and making one takes no time for the list's length. */
#include "ir/build/share.h"
#include "ir/support/bits.h"

typedef struct GemChoiceList {
    uint32_t first, count; /* in `lists` */
    GemNet newest;
    bool are_all_same;
    GemChoices shorter; /* its longest start of a length that is a power of two; made when needed */
} GemChoiceList;

static const GemNet *nets_of(const GemBuilder *builder, GemChoices choices)
{
    return builder->module.lists.items + builder->choices.items[choices].first;
}

/* For nets that have been put just past the end of `lists`. */
static GemChoices finish_choices(GemBuilder *builder, uint32_t count)
{
    GemChoiceList list = {builder->module.lists.count, count, 0, true, GEM_NONE};
    const GemNet *nets = builder->module.lists.items + list.first;
    uint32_t hash = gem_hash_bytes(nets, count * sizeof *nets);
    GemProbe probe = gem_table_probe(&builder->choice_index, hash);
    for (GemChoices known; gem_table_next(&builder->choice_index, &probe, &known);)
        if (builder->choices.items[known].count == count &&
            !memcmp(nets_of(builder, known), nets, count * sizeof *nets))
            return known;
    for (uint32_t i = 0; i < count; i++) {
        list.newest = gem_greater(list.newest, nets[i]);
        list.are_all_same &= nets[i] == nets[0];
    }
    builder->module.lists.count += count;
    gem_table_add(builder->context, &builder->choice_index, hash, builder->choices.count);
    GEM_PUSH(builder->context, builder->choices, list);
    return builder->choices.count - 1;
}

GemChoices gem_build_choices(GemBuilder *builder, const GemNet *nets, uint32_t count)
{
    memcpy(gem_begin_list(builder, count), nets, count * sizeof *nets);
    return finish_choices(builder, count);
}

static GemChoices shorter_than(GemBuilder *builder, GemChoices choices)
{
    if (builder->choices.items[choices].shorter == GEM_NONE) {
        uint32_t count = 1;
        while (count < builder->choices.items[choices].count - count)
            count *= 2;
        GemNet *start = gem_begin_list(builder, count);
        memcpy(start, nets_of(builder, choices), count * sizeof *start);
        GemChoices shorter = finish_choices(builder, count);
        builder->choices.items[choices].shorter = shorter;
    }
    return builder->choices.items[choices].shorter;
}

/* An index that is a net with zeros above it reaches only what that net does. */
static GemNet without_zero_extension(const GemBuilder *builder, GemNet index)
{
    const GemNode *node = gem_node(builder, index);
    if (node->op != GEM_CONCAT || node->b != 2)
        return index;
    const GemNet *parts = builder->module.lists.items + node->a;
    return gem_is_zeros(&builder->module, parts[1]) ? parts[0] : index;
}

static uint32_t reach_of(const GemBuilder *builder, GemNet index)
{
    return gem_width(builder, index) < 32 ? 1U << gem_width(builder, index) : UINT32_MAX;
}

/* For a constant or one-bit index; else GEM_NONE. */
static GemNet select_simply(GemBuilder *builder, GemNet index, const GemNet *nets, uint32_t count)
{
    uint32_t width = gem_width(builder, nets[0]);
    const uint64_t *known = gem_constant_words(builder, index);
    if (known) {
        uint32_t chosen = gem_bits_clamp(known, gem_width(builder, index), count);
        return chosen < count ? nets[chosen] : gem_build_filled(builder, width, false);
    }
    if (gem_width(builder, index) > 1)
        return GEM_NONE;
    GemNet second = count > 1 ? nets[1] : gem_build_filled(builder, width, false);
    return gem_build_mux(builder, index, second, nets[0]);
}

static GemNet select_within_reach(GemBuilder *builder, GemNet index, GemChoices choices)
{
    GemChoiceList list = builder->choices.items[choices];
    GemNet first = *nets_of(builder, choices);
    if (list.are_all_same &&
        (list.count == reach_of(builder, index) || gem_is_zeros(&builder->module, first)))
        return first;
    GemNode node = {GEM_SELECT, gem_width(builder, first), list.first, list.count, index};
    return gem_share_node(builder, node, gem_greater(index, list.newest));
}

GemNet gem_build_select_from(GemBuilder *builder, GemNet index, GemChoices choices)
{
    index = without_zero_extension(builder, index);
    GemNet simple = select_simply(builder, index, nets_of(builder, choices),
                                  builder->choices.items[choices].count);
    if (simple != GEM_NONE)
        return simple;
    while (builder->choices.items[choices].count > reach_of(builder, index))
        choices = shorter_than(builder, choices);
    return select_within_reach(builder, index, choices);
}

GemNet gem_build_select(GemBuilder *builder, GemNet index, const GemNet *nets, uint32_t count)
{
    index = without_zero_extension(builder, index);
    GemNet simple = select_simply(builder, index, nets, count);
    if (simple != GEM_NONE)
        return simple;
    count = gem_lesser(count, reach_of(builder, index));
    return select_within_reach(builder, index, gem_build_choices(builder, nets, count));
}
