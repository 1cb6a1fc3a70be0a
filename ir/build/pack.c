/* Packing the marked nodes. The body is copied first and the inputs and constants then go in front
 * of it, which lets the body be packed within the very arrays that it is read from. */
#include "ir/build/live.h"
#include "ir/build/owned.h"
#include "ir/ops.h"

typedef struct Packer {
    GemContext *context;
    GemLive *live;
    const GemModule *source;
    GemModule *module;
    GemNet *map;
    GemNets wires;     /* new nets */
    GemListMemo lists; /* of selections: where each now is */
} Packer;

/* The three arrays that have an entry for each node. */
typedef struct NodeArrays {
    GemNode *nodes;
    GemString *names;
    GemPositionId *positions;
} NodeArrays;

static NodeArrays resize_arrays(GemContext *context, NodeArrays old, uint32_t count)
{
    old.nodes = gem_resize(context, old.nodes, count, sizeof *old.nodes);
    old.names = gem_resize(context, old.names, count, sizeof *old.names);
    old.positions = gem_resize(context, old.positions, count, sizeof *old.positions);
    return old;
}

static NodeArrays arrays_from(NodeArrays arrays, uint32_t first)
{
    return (NodeArrays){arrays.nodes + first, arrays.names + first, arrays.positions + first};
}

static void move_arrays(NodeArrays to, NodeArrays from, uint32_t count)
{
    memmove(to.nodes, from.nodes, count * sizeof *to.nodes);
    memmove(to.names, from.names, count * sizeof *to.names);
    memmove(to.positions, from.positions, count * sizeof *to.positions);
}

static void rank_members(GemSubset *subset)
{
    gem_sort_indices(subset->members.items, subset->members.count);
    for (uint32_t i = 0; i < subset->members.count; i++)
        subset->ranks[subset->members.items[i]] = i + 1;
}

static uint32_t pack_words(Packer *packer, uint32_t first, size_t count)
{
    GemModule *module = packer->module;
    GEM_RESERVE(packer->context, module->words, count);
    memcpy(module->words.items + module->words.count, packer->source->words.items + first,
           count * sizeof(uint64_t));
    module->words.count += (uint32_t)count;
    return module->words.count - (uint32_t)count;
}

static uint32_t pack_list(Packer *packer, uint32_t first, uint32_t count)
{
    GemModule *module = packer->module;
    GEM_RESERVE(packer->context, module->lists, count);
    for (uint32_t i = first; i < first + count; i++)
        module->lists.items[module->lists.count++] = packer->map[packer->source->lists.items[i]];
    return module->lists.count - count;
}

static uint32_t pack_choices(Packer *packer, const GemNode *select)
{
    uint32_t *packed = gem_list_memo(packer->context, &packer->lists, select);
    if (*packed == GEM_NONE)
        *packed = pack_list(packer, select->a, select->b);
    return *packed;
}

static void pack_head(Packer *packer, NodeArrays head)
{
    const GemModule *source = packer->source;
    GemNet next = 0;
    for (; next < packer->module->inputs.count; next++) {
        GemPort *port = &packer->module->inputs.items[next];
        head.nodes[next] = (GemNode){.op = GEM_INPUT, .width = port->width, .a = next};
        head.names[next] = source->names[port->net];
        head.positions[next] = source->positions[port->net];
        packer->map[port->net] = next;
        port->net = next;
    }
    for (uint32_t i = packer->live->constants.count; i--; next++) {
        GemNet net = packer->live->constants.items[i];
        head.nodes[next] = source->nodes.items[net];
        head.nodes[next].a =
            pack_words(packer, head.nodes[next].a, gem_word_count(head.nodes[next].width));
        head.names[next] = head.positions[next] = 0;
        packer->map[net] = next;
    }
}

static GEM_NOINLINE GemNode pack_node(Packer *packer, GemNode node, GemNet packed)
{
    GemModule *module = packer->module;
    if (gem_is_owned(node.op))
        node.c = 0;
    switch (node.op) {
    case GEM_WIRE: GEM_PUSH(packer->context, packer->wires, packed); return node;
    case GEM_REGISTER:
        GEM_PUSH(packer->context, module->registers, packer->source->registers.items[node.a]);
        node.a = module->registers.count - 1;
        break;
    case GEM_READ: node.b = packer->live->memories.ranks[node.b] - 1; break;
    case GEM_RESULT: node.a = packer->live->instances.ranks[node.a] - 1; break;
    case GEM_SELECT:
        node.a = pack_choices(packer, &node);
        node.c = packer->map[node.c];
        break;
    case GEM_CONCAT: node.a = pack_list(packer, node.a, node.b); break;
    default: break;
    }
    for (uint32_t i = 0; i < gem_ops[node.op].net_count; i++)
        *gem_field_slot(&node, i) = packer->map[gem_field(&node, i)];
    return node;
}

static void pack_body(Packer *packer, NodeArrays body, uint32_t head_count)
{
    const GemModule *source = packer->source;
    const NodeArrays from = {source->nodes.items, source->names, source->positions};
    const uint64_t *marks = packer->live->marks;
    GemNet *map = packer->map;
    uint32_t count = 0;
    for (GemNet net = packer->live->lowest, end = packer->live->end; net < end; net++) {
        if (GEM_UNLIKELY(!gem_bit(marks, net))) {
            net |= marks[net / 64] ? 0 : 63;
            continue;
        }
        const GemNode *node = &from.nodes[net];
        if (GEM_LIKELY(node->op >= GEM_AND && node->op <= GEM_SRA)) {
            GemNet a = map[node->a];
            GemNet b = map[node->b];
            memmove(&body.nodes[count], node, sizeof *node);
            body.nodes[count].a = a;
            body.nodes[count].b = b;
        } else if (gem_is_body(node->op)) {
            body.nodes[count] = pack_node(packer, *node, head_count + count);
        } else {
            continue;
        }
        body.names[count] = from.names[net];
        body.positions[count] = from.positions[net];
        map[net] = head_count + count++;
    }
}

static void pack_nodes(Packer *packer, bool consume)
{
    GemContext *context = packer->context;
    GemModule *source = packer->live->source;
    GemModule *module = packer->module;
    uint32_t head_count = module->inputs.count + packer->live->constants.count;
    uint32_t count = head_count + packer->live->body_count;
    NodeArrays all = resize_arrays(context, (NodeArrays){0}, consume ? head_count : count);
    pack_head(packer, all);
    if (consume) {
        NodeArrays head = all;
        all = (NodeArrays){source->nodes.items, source->names, source->positions};
        uint32_t start = gem_lesser(head_count, packer->live->lowest);
        pack_body(packer, arrays_from(all, start), head_count);
        if (start < head_count)
            move_arrays(arrays_from(all, head_count), arrays_from(all, start), count - head_count);
        move_arrays(all, head, head_count);
        gem_free(context, head.nodes);
        gem_free(context, head.names);
        gem_free(context, head.positions);
        source->nodes.items = NULL;
        source->nodes.count = source->nodes.capacity = 0;
        source->names = source->positions = NULL;
        all = resize_arrays(context, all, count);
    } else {
        pack_body(packer, arrays_from(all, head_count), head_count);
    }
    module->nodes.items = all.nodes;
    module->nodes.count = module->nodes.capacity = count;
    module->names = all.names;
    module->positions = all.positions;
}

static void pack_memories(Packer *packer)
{
    const GemSubset *memories = &packer->live->memories;
    for (uint32_t i = 0; i < memories->members.count; i++) {
        GemMemory memory = packer->source->memories.items[memories->members.items[i]];
        if (memory.initial != GEM_NONE)
            memory.initial = pack_words(packer, memory.initial,
                                        (size_t)memory.depth * gem_word_count(memory.width));
        GEM_PUSH(packer->context, packer->module->memories, memory);
        GemRun writes = gem_memory_writes(packer->source, memories->members.items[i]);
        for (uint32_t j = writes.first; j < writes.first + writes.count; j++) {
            GEM_PUSH(packer->context, packer->module->writes, packer->source->writes.items[j]);
            GEM_LAST(packer->module->writes).memory = i;
        }
    }
}

static void pack_instances(Packer *packer)
{
    const GemSubset *instances = &packer->live->instances;
    for (uint32_t i = 0; i < instances->members.count; i++) {
        GemInstance instance = packer->source->instances.items[instances->members.items[i]];
        const GemModule *child = packer->live->design->modules.items[instance.module];
        instance.inputs = pack_list(packer, instance.inputs, child->inputs.count);
        GEM_PUSH(packer->context, packer->module->instances, instance);
    }
}

#define COPY_ALL(packer, array)                                                                    \
    for (uint32_t i = 0; i < (packer)->source->array.count; i++)                                   \
    GEM_PUSH((packer)->context, (packer)->module->array, (packer)->source->array.items[i])

static void pack_effects(Packer *packer)
{
    COPY_ALL(packer, kept);
    COPY_ALL(packer, checks);
    COPY_ALL(packer, watches);
}

/* GEM_NONE if it is dropped. */
static uint32_t packed_index(const GemLive *live, GemSubject subject, uint32_t index)
{
    switch (subject) {
    case GEM_SUBJECT_NET: return gem_is_marked(live, index) ? live->map[index] : GEM_NONE;
    case GEM_SUBJECT_MEMORY: return live->memories.ranks[index] - 1;
    case GEM_SUBJECT_INSTANCE: return live->instances.ranks[index] - 1;
    default: return 0;
    }
}

static void pack_annotations(Packer *packer)
{
    const GemModule *source = packer->source;
    for (uint32_t i = 0; i < source->attributes.count; i++) {
        GemAttribute attribute = source->attributes.items[i];
        attribute.index = packed_index(packer->live, attribute.subject, attribute.index);
        if (attribute.index != GEM_NONE)
            GEM_PUSH(packer->context, packer->module->attributes, attribute);
    }
    for (uint32_t i = 0; i < source->types.count; i++) {
        GemTypedNet typed = source->types.items[i];
        typed.net = packed_index(packer->live, GEM_SUBJECT_NET, typed.net);
        if (typed.net != GEM_NONE)
            GEM_PUSH(packer->context, packer->module->types, typed);
    }
    gem_order_annotations(packer->context, packer->module);
}

void gem_pack_marked(GemLive *live, GemModule *module, bool consume)
{
    GemContext *context = live->design->context;
    live->map = gem_resize(context, NULL, live->source->nodes.count, sizeof(GemNet));
    Packer packer = {context, live, live->source, module, .map = live->map};
    rank_members(&live->memories);
    rank_members(&live->instances);
    pack_nodes(&packer, consume);
    pack_memories(&packer);
    pack_instances(&packer);
    pack_effects(&packer);
    for (uint32_t i = 0; i < module->registers.count; i++)
        module->registers.items[i].output = live->map[module->registers.items[i].output];
    GEM_EACH_READING(at, live->design, module)
        if (at.reading.reader != GEM_READER_INSTANCE) /* those were mapped with their lists */
            *at.slot = live->map[at.reading.net];
    pack_annotations(&packer);
    for (uint32_t i = 0; i < packer.wires.count; i++) {
        GemNode *wire = &module->nodes.items[packer.wires.items[i]];
        wire->a = live->map[wire->a];
    }
    GEM_RELEASE(context, packer.wires);
    gem_list_memo_release(context, &packer.lists);
}

void gem_sweep(const GemDesign *design, GemModule *module, const bool *kept_modules)
{
    GemLive live = gem_live_begin(design, module, 0, module->inputs.items, module->inputs.count);
    for (uint32_t i = 0; i < module->outputs.count; i++)
        gem_mark_net(&live, module->outputs.items[i].net);
    for (uint32_t i = 0; kept_modules && i < module->instances.count; i++)
        if (kept_modules[module->instances.items[i].module])
            gem_mark_instance(&live, i);
    gem_mark_effects(&live);
    gem_spread_marks(&live);
    GemModule swept = gem_module_shell(design->context, module);
    gem_pack_marked(&live, &swept, true);
    gem_live_release(&live);
    gem_module_clear(design->context, module);
    *module = swept;
}
