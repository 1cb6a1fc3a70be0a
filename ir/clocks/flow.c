#include "ir/clocks/flow.h"

#include "ir/ops.h"

/* Bits of an operand that make as many bits of its reader, one for one. With a width of 0, all of
 * the operand goes into every bit. */
typedef struct Link {
    GemNet operand;
    uint32_t operand_bit, reader_bit, width;
} Link;

typedef void FollowLink(GemFlow *flow, GemNet reader, Link link);

GemFlow gem_flow_begin(GemContext *context, const GemModule *module, bool stops_at_unchecked)
{
    GemFlow flow = {context, module, .stops_at_unchecked = stops_at_unchecked};
    flow.of_nets = gem_alloc(context, module->nodes.count, sizeof(GemLabels));
    flow.of_bits = gem_alloc(context, module->nodes.count, sizeof(GemLabels *));
    GEM_PUSH(context, flow.clocks, GEM_NONE);
    return flow;
}

void gem_flow_release(GemFlow *flow)
{
    for (GemNet net = 0; net < flow->module->nodes.count; net++)
        gem_free(flow->context, flow->of_bits[net]);
    gem_free(flow->context, flow->of_bits);
    gem_free(flow->context, flow->of_nets);
    GEM_RELEASE(flow->context, flow->clocks);
    GEM_RELEASE(flow->context, flow->of_lists);
    gem_list_memo_release(flow->context, &flow->lists);
}

uint32_t gem_flow_new_label(GemFlow *flow, GemNet clock)
{
    GEM_PUSH(flow->context, flow->clocks, clock);
    return flow->clocks.count - 1;
}

static GemLabels joined(const GemFlow *flow, GemLabels known, GemLabels more)
{
    if (!known.first)
        return more;
    if (!known.second && more.first) {
        bool is_alike = flow->clocks.items[known.first] == flow->clocks.items[more.first];
        known.second = is_alike ? more.second : more.first;
    }
    return known;
}

static uint32_t width_of(const GemFlow *flow, GemNet net)
{
    return flow->module->nodes.items[net].width;
}

void gem_flow_add(GemFlow *flow, GemNet net, uint32_t from, uint32_t width, GemLabels labels)
{
    if (!labels.first)
        return;
    if (width == width_of(flow, net)) {
        flow->of_nets[net] = joined(flow, flow->of_nets[net], labels);
        return;
    }
    if (!flow->of_bits[net])
        flow->of_bits[net] = gem_alloc(flow->context, width_of(flow, net), sizeof(GemLabels));
    for (GemLabels *bit = flow->of_bits[net] + from; width--; bit++)
        *bit = joined(flow, *bit, labels);
}

GemLabels gem_flow_at(const GemFlow *flow, GemNet net, uint32_t bit)
{
    GemLabels whole = flow->of_nets[net];
    return flow->of_bits[net] ? joined(flow, whole, flow->of_bits[net][bit]) : whole;
}

GemLabels gem_flow_of(const GemFlow *flow, GemNet net)
{
    GemLabels all = flow->of_nets[net];
    for (uint32_t i = 0; flow->of_bits[net] && i < width_of(flow, net); i++)
        all = joined(flow, all, flow->of_bits[net][i]);
    return all;
}

static bool goes_bit_for_bit(const GemNode *node, uint32_t operand)
{
    switch (node->op) {
    case GEM_NOT:
    case GEM_AND:
    case GEM_OR:
    case GEM_XOR:
    case GEM_SLICE:
    case GEM_BUFFER: return true;
    case GEM_MUX: return operand > 0;
    case GEM_SELECT: return operand < node->b;
    default: return false;
    }
}

/* The level of a pin comes from outside, whatever drives it. */
static void follow_links(GemFlow *flow, GemNet net, uint32_t first, uint32_t end,
                         FollowLink *follow)
{
    const GemNode *node = &flow->module->nodes.items[net];
    if (node->op == GEM_DRIVE ||
        (flow->stops_at_unchecked && gem_is_bare_buffer(flow->module, net)))
        return;
    for (uint32_t i = first, reader_bit = 0; i < end; i++) {
        Link link = {gem_operand_at(flow->module, node, i), node->op == GEM_SLICE ? node->b : 0,
                     reader_bit, goes_bit_for_bit(node, i) ? node->width : 0};
        if (node->op == GEM_CONCAT) {
            link.width = width_of(flow, link.operand);
            reader_bit += link.width;
        }
        follow(flow, net, link);
    }
}

static void copy_labels(GemFlow *flow, GemNet to, uint32_t to_bit, GemNet from, uint32_t from_bit,
                        uint32_t width)
{
    if (!width) {
        gem_flow_add(flow, to, 0, width_of(flow, to), gem_flow_of(flow, from));
        return;
    }
    gem_flow_add(flow, to, to_bit, width, flow->of_nets[from]);
    for (uint32_t i = 0; flow->of_bits[from] && i < width; i++)
        gem_flow_add(flow, to, to_bit + i, 1, flow->of_bits[from][from_bit + i]);
}

static void copy_backwards(GemFlow *flow, GemNet reader, Link link)
{
    copy_labels(flow, link.operand, link.operand_bit, reader, link.reader_bit, link.width);
}

static void copy_forwards(GemFlow *flow, GemNet reader, Link link)
{
    copy_labels(flow, reader, link.reader_bit, link.operand, link.operand_bit, link.width);
}

static void remember_list(GemFlow *flow, uint32_t *place, GemLabels labels)
{
    *place = flow->of_lists.count;
    GEM_PUSH(flow->context, flow->of_lists, labels);
}

/* Whether a selection's list already has all that it would get from this one. */
static bool has_reached_list(GemFlow *flow, GemNet net)
{
    const GemNode *node = &flow->module->nodes.items[net];
    if (node->op != GEM_SELECT || flow->of_bits[net])
        return false;
    uint32_t *place = gem_list_memo(flow->context, &flow->lists, node);
    GemLabels known = *place == GEM_NONE ? (GemLabels){0} : flow->of_lists.items[*place];
    GemLabels all = joined(flow, known, flow->of_nets[net]);
    if (all.first == known.first && all.second == known.second)
        return true;
    remember_list(flow, place, all);
    return false;
}

void gem_flow_backwards(GemFlow *flow)
{
    for (GemNet net = flow->module->nodes.count; net--;) {
        const GemNode *node = &flow->module->nodes.items[net];
        if (flow->of_nets[net].first || flow->of_bits[net])
            follow_links(flow, net, has_reached_list(flow, net) ? node->b : 0, gem_arity(node),
                         copy_backwards);
    }
}

static void flow_from_list(GemFlow *flow, GemNet net, const GemNode *node)
{
    uint32_t *place = gem_list_memo(flow->context, &flow->lists, node);
    if (*place != GEM_NONE) {
        gem_flow_add(flow, net, 0, node->width, flow->of_lists.items[*place]);
        return;
    }
    follow_links(flow, net, 0, node->b, copy_forwards);
    if (!flow->of_bits[net])
        remember_list(flow, place, flow->of_nets[net]);
}

void gem_flow_into(GemFlow *flow, GemNet net)
{
    const GemNode *node = &flow->module->nodes.items[net];
    if (node->op == GEM_SELECT)
        flow_from_list(flow, net, node);
    follow_links(flow, net, node->op == GEM_SELECT ? node->b : 0, gem_arity(node), copy_forwards);
}
