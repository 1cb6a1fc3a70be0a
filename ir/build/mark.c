/* Marking. An operand comes before its reader, so one backward scan reaches nearly everything; only
 * wires, registers, memories and instances can point behind the scan, and those go on a stack. */
#include "ir/build/live.h"
#include "ir/build/owned.h"
#include "ir/lookup.h"
#include "ir/ops.h"
#include "ir/support/bits.h"

GemLive gem_live_begin(const GemDesign *design, GemModule *source, uint32_t owner,
                       const GemPort *inputs, uint32_t input_count)
{
    GemContext *context = design->context;
    GemLive live = {.design = design, .source = source, .owner = owner, .foreign = GEM_NONE};
    gem_order_writes(context, source);
    live.lowest = live.cursor = source->nodes.count;
    live.marks = gem_alloc(context, gem_word_count(source->nodes.count), sizeof(uint64_t));
    live.memories.ranks = gem_alloc(context, source->memories.count, sizeof(uint32_t));
    live.instances.ranks = gem_alloc(context, source->instances.count, sizeof(uint32_t));
    for (uint32_t i = 0; i < input_count; i++)
        gem_set_bit(live.marks, inputs[i].net, true);
    return live;
}

void gem_live_release(GemLive *live)
{
    void *blocks[] = {live->map,
                      live->marks,
                      live->passed.items,
                      live->constants.items,
                      live->memories.members.items,
                      live->memories.ranks,
                      live->instances.members.items,
                      live->instances.ranks};
    for (size_t i = 0; i < GEM_COUNT_OF(blocks); i++)
        gem_free(live->design->context, blocks[i]);
    gem_list_memo_release(live->design->context, &live->lists);
}

static void note_foreign(GemLive *live, GemNet net)
{
    if (live->foreign == GEM_NONE)
        live->foreign = net;
}

static bool is_optional_input(const GemLive *live, GemNet net)
{
    for (uint32_t i = 0; i < live->optional_count; i++)
        if (live->optional_inputs[i].width && live->optional_inputs[i].net == net)
            return true;
    return false;
}

static GEM_NOINLINE void note_leaf(GemLive *live, GemNet net)
{
    unsigned op = live->source->nodes.items[net].op;
    if (op == GEM_CONST)
        GEM_PUSH(live->design->context, live->constants, net);
    else if (op == GEM_INPUT && !is_optional_input(live, net))
        note_foreign(live, net);
}

/* Returns the lowest net that is now to be visited. */
static GEM_INLINE GemNet mark(GemLive *live, const GemNode *nodes, uint64_t *marks, GemNet net,
                              GemNet lowest)
{
    uint64_t word = marks[net / 64];
    if (word >> (net % 64) & 1)
        return lowest;
    marks[net / 64] = word | (uint64_t)1 << (net % 64);
    if (GEM_LIKELY(gem_is_body(nodes[net].op)))
        return gem_lesser(lowest, net);
    note_leaf(live, net);
    return lowest;
}

void gem_mark_net(GemLive *live, GemNet net)
{
    if (net == GEM_NONE || gem_is_marked(live, net))
        return;
    live->lowest = mark(live, live->source->nodes.items, live->marks, net, live->lowest);
    if (!gem_is_body(live->source->nodes.items[net].op))
        return;
    live->end = gem_greater(live->end, net + 1);
    if (net >= live->cursor)
        GEM_PUSH(live->design->context, live->passed, net);
}

static bool join_subset(GemLive *live, GemSubset *subset, uint32_t index)
{
    if (subset->ranks[index])
        return false;
    subset->ranks[index] = 1;
    GEM_PUSH(live->design->context, subset->members, index);
    return true;
}

static GEM_INLINE void mark_readers(GemLive *live, GemReader reader, GemRun run)
{
    GEM_EACH_READING_BY(at, live->design, live->source, reader, run.first, run.count)
        gem_mark_net(live, at.reading.net);
}

void gem_mark_instance(GemLive *live, uint32_t instance)
{
    if (join_subset(live, &live->instances, instance))
        mark_readers(live, GEM_READER_INSTANCE, (GemRun){instance, 1});
}

static void mark_memory(GemLive *live, uint32_t memory)
{
    if (join_subset(live, &live->memories, memory))
        mark_readers(live, GEM_READER_WRITE, gem_memory_writes(live->source, memory));
}

void gem_mark_effects(GemLive *live)
{
    const GemModule *source = live->source;
    GEM_EACH_READING_FROM(at, live->design, source, GEM_READER_KEPT)
        gem_mark_net(live, at.reading.net);
    for (uint32_t i = 0; i < source->attributes.count; i++) {
        const GemAttribute *attribute = &source->attributes.items[i];
        if (!gem_attribute_keeps(live->design, attribute))
            continue;
        if (attribute->subject == GEM_SUBJECT_MEMORY)
            mark_memory(live, attribute->index);
        else
            gem_mark_instance(live, attribute->index);
    }
}

static void visit_owned(GemLive *live, GemNet net, const GemNode *node)
{
    if (node->c != live->owner || (node->op == GEM_WIRE && node->a == GEM_NONE)) {
        note_foreign(live, net);
    } else if (node->op == GEM_REGISTER) {
        mark_readers(live, GEM_READER_REGISTER, (GemRun){node->a, 1});
    } else if (node->op == GEM_RESULT) {
        gem_mark_instance(live, node->a);
    } else {
        gem_mark_net(live, node->a);
        if (node->op == GEM_READ)
            mark_memory(live, node->b);
        else
            live->has_wires = true;
    }
}

static void visit(GemLive *live, GemNet net)
{
    const GemNode *node = &live->source->nodes.items[net];
    if (!gem_is_body(node->op))
        return;
    live->body_count++;
    if (gem_is_owned(node->op)) {
        visit_owned(live, net, node);
        return;
    }
    GEM_EACH_NEW_OPERAND(operand, live->source, node, live->design->context, &live->lists)
        gem_mark_net(live, operand);
}

static GEM_NOINLINE void visit_and_catch_up(GemLive *live, GemNet net)
{
    live->cursor = net;
    visit(live, net);
    while (live->passed.count)
        visit(live, GEM_POP(live->passed));
}

void gem_spread_marks(GemLive *live)
{
    const GemNode *nodes = live->source->nodes.items;
    uint64_t *marks = live->marks;
    uint32_t gate_count = 0;
    GemNet lowest = live->lowest;
    for (GemNet net = live->end; net-- > lowest;) {
        if (GEM_UNLIKELY(!gem_bit(marks, net))) {
            net -= marks[net / 64] ? 0 : net % 64;
        } else if (GEM_LIKELY(nodes[net].op >= GEM_AND && nodes[net].op <= GEM_SRA)) {
            lowest = mark(live, nodes, marks, nodes[net].a, lowest);
            lowest = mark(live, nodes, marks, nodes[net].b, lowest);
            gate_count++;
        } else {
            visit_and_catch_up(live, net);
            lowest = gem_lesser(lowest, live->lowest);
        }
    }
    live->lowest = lowest;
    live->body_count += gate_count;
}
