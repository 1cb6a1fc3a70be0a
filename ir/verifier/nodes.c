/* A module's nodes, in one pass. */
#include "ir/lookup.h"
#include "ir/ops.h"
#include "ir/verifier/verifier.h"

const char *gem_verify_words(Verifier *verifier, uint32_t first, uint32_t width, uint32_t count)
{
    const GemModule *module = verifier->module;
    size_t stride = gem_word_count(width);
    uint64_t length = (uint64_t)stride * count;
    REQUIRE(first + length <= module->words.count, "its bits are missing");
    REQUIRE(may_read(verifier, length), "its bits are shared too often");
    for (uint32_t i = 0; i < count; i++)
        REQUIRE(is_padded(module->words.items + first + i * stride, width),
                "it has bits set above its width");
    return NULL;
}

/* The width of the port, register or memory that the node stands for; 0 if there is none. */
static uint32_t source_width(const Verifier *verifier, const GemNode *node, GemNet net)
{
    const GemModule *module = verifier->module;
    if (node->op == GEM_INPUT)
        return node->a == net && net < module->inputs.count ? module->inputs.items[net].width : 0;
    if (node->op == GEM_READ)
        return node->b < module->memories.count ? module->memories.items[node->b].width : 0;
    if (node->op == GEM_REGISTER)
        return node->a < module->registers.count && module->registers.items[node->a].output == net
                   ? node->width
                   : 0;
    if (node->a >= module->instances.count)
        return 0;
    const GemModule *child = gem_child_of(verifier->design, module, node->a);
    return node->b < child->outputs.count ? child->outputs.items[node->b].width : 0;
}

static const char *check_list(Verifier *verifier, const GemNode *node, GemNet net)
{
    const GemModule *module = verifier->module;
    REQUIRE(node->b && (uint64_t)node->a + node->b <= module->lists.count,
            "its list is empty or missing");
    /* What an earlier selection has vouched for needs only its width compared. */
    bool is_known = node->op == GEM_SELECT &&
                    gem_earlier_visits(verifier->design->context, &verifier->lists, node);
    uint32_t count = is_known ? 1 : node->b;
    REQUIRE(may_read(verifier, count), "its list is shared too often");
    uint64_t total = 0;
    for (uint32_t i = 0; i < count; i++) {
        GemNet part = module->lists.items[node->a + i];
        REQUIRE(part < net, "an operand does not come before it");
        uint32_t width = module->nodes.items[part].width;
        REQUIRE(node->op == GEM_CONCAT || width == node->width, "an operand has the wrong width");
        total += width;
    }
    REQUIRE(node->op != GEM_CONCAT || total == node->width, "an operand has the wrong width");
    return NULL;
}

static bool widths_agree(const GemNode *nodes, const GemNode *node)
{
    const GemOpInfo *info = &gem_ops[node->op];
    uint32_t width = node->width, a = nodes[node->a].width;
    switch (info->width_rule) {
    case GEM_WIDTH_SAME: return a == width && (info->net_count < 2 || nodes[node->b].width == a);
    case GEM_WIDTH_COMPARE: return width == 1 && nodes[node->b].width == a;
    case GEM_WIDTH_SHIFT: return a == width;
    case GEM_WIDTH_REDUCE: return width == 1;
    case GEM_WIDTH_MUX:
        return a == 1 && nodes[node->b].width == width && nodes[node->c].width == width;
    default: return (uint64_t)node->b + width <= a;
    }
}

static GEM_NOINLINE const char *check_node(Verifier *verifier, GemNet net)
{
    const GemNode *nodes = verifier->module->nodes.items, *node = &nodes[net];
    REQUIRE(node->op < GEM_OP_COUNT, "its operation is unknown");
    REQUIRE(node->width, "its width is 0");
    const GemOpInfo *info = &gem_ops[node->op];
    for (uint32_t i = 0; i < 3; i++) {
        uint32_t field = gem_field(node, i);
        REQUIRE(info->fields[i] != GEM_FIELD_UNUSED || !field, "an unused field is not 0");
        REQUIRE(info->fields[i] != GEM_FIELD_NET || field < net,
                "an operand does not come before it");
    }
    REQUIRE(node->op != GEM_DRIVE || node->width == 1, "it drives more than one pin");
    verifier->unkept_drives += node->op == GEM_DRIVE;
    if (info->has_list)
        return check_list(verifier, node, net);
    if (node->op == GEM_CONST)
        return gem_verify_words(verifier, node->a, node->width, 1);
    if (info->width_rule == GEM_WIDTH_OF_SOURCE)
        REQUIRE(source_width(verifier, node, net) == node->width,
                "what it stands for is missing or has another width");
    else
        REQUIRE(widths_agree(nodes, node), "an operand has the wrong width");
    return NULL;
}

/* Settles the nodes that large designs are made of, with few branches. */
static GEM_INLINE bool is_valid_gate(const GemNode *nodes, const GemNode *node, size_t net)
{
    uint32_t op = node->op, width = node->width;
    if (op - GEM_AND <= GEM_MUL - GEM_AND)
        return node->a < net && node->b < net && !node->c && nodes[node->a].width == width &&
               nodes[node->b].width == width;
    if (op == GEM_MUX)
        return node->a < net && node->b < net && node->c < net && nodes[node->a].width == 1 &&
               nodes[node->b].width == width && nodes[node->c].width == width;
    if (op == GEM_NOT)
        return node->a < net && !(node->b | node->c) && nodes[node->a].width == width;
    return op == GEM_SLICE && node->a < net && !node->c && width &&
           (uint64_t)node->b + width <= nodes[node->a].width;
}

/* The first node from `first` on that needs a closer look, or the number of nodes. */
static GEM_NOINLINE GemNet skip_valid_gates(const Verifier *verifier, GemNet first)
{
    const GemModule *module = verifier->module;
    const GemNode *nodes = module->nodes.items;
    const GemString *names = module->names;
    const GemPositionId *positions = module->positions;
    /* A design with a zero byte in some string has every name looked at. */
    uint32_t plain_names = verifier->holds_zero ? 1 : verifier->design->strings.count;
    uint32_t position_count = verifier->design->positions.count;
    size_t net = first, count = module->nodes.count;
    while (net < count && names[net] < plain_names && positions[net] < position_count &&
           is_valid_gate(nodes, &nodes[net], net))
        net++;
    return (GemNet)net;
}

const char *gem_verify_nodes(Verifier *verifier)
{
    const GemModule *module = verifier->module;
    REQUIRE(!module->nodes.count || (module->names && module->positions),
            "its nodes have no names or positions");
    gem_list_memo_release(verifier->design->context, &verifier->lists);
    for (GemNet net = 0; (net = skip_valid_gates(verifier, net)) < module->nodes.count; net++) {
        const char *fault = check_label(verifier, module->names[net], module->positions[net]);
        if (!fault)
            fault = check_node(verifier, net);
        if (fault)
            return gem_format(verifier->design->context, "node %u: %s", net, fault);
    }
    return NULL;
}
