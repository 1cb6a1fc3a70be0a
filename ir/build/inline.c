/* There is a stack of frames, one for each instance being copied. An instance is copied where its
 * first result stands, which keeps the source's order; an input that comes later than that arrives
 * through a wire, and only then is there anything to untangle. */
#include "ir/build/inline.h"

typedef struct Inlined {
    GemString scope;
    uint32_t first_output; /* in Inliner.outputs; GEM_NONE until it has been copied */
} Inlined;

typedef struct Frame {
    GemRebuild rebuild;
    GemNet next_net;
    uint32_t next_instance; /* after the nets come the instances that nothing reads */
    uint32_t instance;      /* which of its parent's it is */
    uint32_t first_output;  /* its own instances' outputs start here */
    Inlined *inlined;       /* for each instance */
} Frame;

typedef struct Inliner {
    GemDesign *design;
    GemBuilder *builder;
    GemInlining manner;
    const bool *chosen;
    GEM_VECTOR(Frame) frames;
    GemNets outputs;
    GEM_VECTOR(uint32_t) scope_uses; /* for each string */
} Inliner;

/* The nodes and instances that copying will visit, or more than `limit`. */
static uint64_t inlined_size(const GemModule *module, const uint64_t *sizes, uint64_t limit)
{
    uint64_t size = module->nodes.count;
    for (uint32_t i = 0; i < module->instances.count && size <= limit; i++)
        size += 1 + sizes[module->instances.items[i].module];
    return size <= limit ? size : limit + 1;
}

/* A small hierarchy can stand for an astronomical netlist, which folding might even keep small. */
static void check_size(const GemWorkshop *workshop, const GemModule *root)
{
    const GemDesign *design = workshop->design;
    uint64_t *sizes = gem_alloc(design->context, design->modules.count, sizeof *sizes);
    for (uint32_t i = 0; i < design->modules.count; i++)
        sizes[i] = inlined_size(design->modules.items[i], sizes, workshop->node_limit);
    bool fits = inlined_size(root, sizes, workshop->node_limit) <= workshop->node_limit;
    gem_free(design->context, sizes);
    if (!fits && workshop->on_node_limit)
        workshop->on_node_limit(workshop->node_limit_data);
    if (!fits)
        gem_stop(design->context, GEM_OUT_OF_MEMORY);
}

/* Instances of one name are told apart as `name`, `name_1`, ... */
static GemString new_scope(Inliner *inliner, GemString outer, GemString name)
{
    GemDesign *design = inliner->design;
    GemString scope = gem_intern_scoped(design, outer, name);
    while (inliner->scope_uses.count <= scope)
        GEM_PUSH(design->context, inliner->scope_uses, 0);
    uint32_t earlier = inliner->scope_uses.items[scope]++;
    return earlier ? gem_intern_numbered(design, scope, '_', earlier) : scope;
}

static Frame *push_frame(Inliner *inliner, const GemModule *source, GemString scope,
                         GemPositionId blame)
{
    GemContext *context = inliner->design->context;
    Frame frame = {{inliner->builder, source, .scope = scope, .blame = blame},
                   .first_output = inliner->outputs.count};
    gem_rebuild_open(&frame.rebuild);
    if (source->instances.count)
        frame.inlined = gem_alloc(context, source->instances.count, sizeof *frame.inlined);
    for (uint32_t i = 0; i < source->instances.count; i++) {
        const GemModule *child = gem_child_of(inliner->design, source, i);
        GemString name = source->instances.items[i].name;
        if (child->is_black_box ||
            (inliner->chosen && !inliner->chosen[source->instances.items[i].module]))
            gem_rebuild_instance(&frame.rebuild, i);
        else
            frame.inlined[i] =
                (Inlined){new_scope(inliner, scope, name ? name : child->name), GEM_NONE};
    }
    GEM_PUSH(context, inliner->frames, frame);
    return &GEM_LAST(inliner->frames);
}

/* To be opaque, a net is mixed with a value of which nothing is known. */
static GemNet across_port(const Inliner *inliner, GemNet net)
{
    if (inliner->manner != GEM_INLINE_OPAQUELY)
        return net;
    GemBuilder *builder = inliner->builder;
    GemNet zeros = gem_build_filled(builder, gem_width(builder, net), false);
    GemRegister unknown = {
        .next = net, .initial = zeros, .clock = GEM_ZERO, .reset = GEM_NONE, .enable = GEM_NONE};
    return gem_build_binary(builder, GEM_XOR, net, gem_build_register(builder, unknown));
}

static void enter_instance(Inliner *inliner, uint32_t index)
{
    Frame *parent = &GEM_LAST(inliner->frames);
    const GemModule *outer = parent->rebuild.source;
    const GemModule *child = gem_child_of(inliner->design, outer, index);
    GemPositionId blame = parent->rebuild.blame;
    if (inliner->manner == GEM_INLINE_BLAMING && blame == GEM_NONE)
        blame = inliner->builder->position;
    Frame *frame = push_frame(inliner, child, parent->inlined[index].scope, blame);
    parent = frame - 1;
    frame->instance = index;
    for (uint32_t i = 0; i < child->inputs.count; i++) {
        const GemPort *port = &child->inputs.items[i];
        GemNet argument = outer->lists.items[outer->instances.items[index].inputs + i];
        gem_rebuild_at(&frame->rebuild, port->net);
        frame->rebuild.map[port->net] =
            across_port(inliner, gem_rebuild_forward(&parent->rebuild, argument));
        gem_rebuild_name(&frame->rebuild, frame->rebuild.map[port->net], port->name);
    }
}

static void leave_instance(Inliner *inliner)
{
    GemContext *context = inliner->design->context;
    Frame frame = GEM_POP(inliner->frames);
    const GemModule *child = frame.rebuild.source;
    inliner->outputs.count = frame.first_output;
    GEM_LAST(inliner->frames).inlined[frame.instance].first_output = frame.first_output;
    for (uint32_t i = 0; i < child->outputs.count; i++)
        GEM_PUSH(context, inliner->outputs,
                 across_port(inliner, frame.rebuild.map[child->outputs.items[i].net]));
    gem_free(context, frame.rebuild.map);
}

static void map_result(const Inliner *inliner, const Frame *frame, GemNet net)
{
    const GemModule *source = frame->rebuild.source;
    const GemNode *node = &source->nodes.items[net];
    Inlined inlined = frame->inlined[node->a];
    GemNet built = inliner->outputs.items[inlined.first_output + node->b];
    gem_rebuild_set(&frame->rebuild, net, built);
    GemRebuild inside = {.builder = inliner->builder, .scope = inlined.scope};
    gem_rebuild_name(&inside, built,
                     gem_child_of(inliner->design, source, node->a)->outputs.items[node->b].name);
}

/* Copies on until an instance has to be inlined, and returns that, or GEM_NONE at the end. */
static uint32_t advance(const Inliner *inliner, Frame *frame)
{
    GemRebuild *rebuild = &frame->rebuild;
    const GemModule *source = rebuild->source;
    for (; frame->next_net < source->nodes.count; frame->next_net++) {
        const GemNode *node = &source->nodes.items[frame->next_net];
        if (node->op == GEM_WIRE) {
            /* It is kept even if its driver is known, so that a loop through it shows it. */
            gem_rebuild_at(rebuild, frame->next_net);
            gem_rebuild_set(rebuild, frame->next_net, gem_rebuild_wire(rebuild, node->a));
        } else if (node->op != GEM_RESULT || rebuild->instances[node->a] != GEM_NONE) {
            gem_rebuild_copy(rebuild, frame->next_net);
        } else if (frame->inlined[node->a].first_output != GEM_NONE) {
            map_result(inliner, frame, frame->next_net);
        } else {
            gem_rebuild_at(rebuild, frame->next_net);
            return node->a;
        }
    }
    for (; frame->next_instance < source->instances.count; frame->next_instance++)
        if (frame->inlined[frame->next_instance].first_output == GEM_NONE)
            return frame->next_instance;
    return GEM_NONE;
}

static void copy_hierarchy(Inliner *inliner)
{
    for (;;) {
        Frame *frame = &GEM_LAST(inliner->frames);
        uint32_t instance = advance(inliner, frame);
        if (instance != GEM_NONE) {
            enter_instance(inliner, instance);
            continue;
        }
        gem_rebuild_connect(&frame->rebuild);
        gem_free(inliner->design->context, frame->inlined);
        if (inliner->frames.count == 1)
            return;
        leave_instance(inliner);
    }
}

static bool inline_chosen(const GemWorkshop *workshop, const GemModule *source, GemInlining manner,
                          const bool *chosen, GemModule *result, GemNets *loop)
{
    GemContext *context = workshop->design->context;
    check_size(workshop, source);
    Inliner inliner = {workshop->design, gem_workshop_builder(workshop), .manner = manner,
                       .chosen = chosen};
    gem_rebuild_inputs(&push_frame(&inliner, source, 0, GEM_NONE)->rebuild);
    copy_hierarchy(&inliner);
    bool has_wires = inliner.builder->wires.count;
    *result = gem_rebuild_end(&inliner.frames.items[0].rebuild);
    GEM_RELEASE(context, inliner.frames);
    GEM_RELEASE(context, inliner.outputs);
    GEM_RELEASE(context, inliner.scope_uses);
    if (!has_wires)
        return true;
    GemModule tangled = *result;
    bool is_sound = gem_untangle(workshop, &tangled, result, loop);
    gem_module_clear(context, &tangled);
    return is_sound;
}

bool gem_inline_all(const GemWorkshop *workshop, const GemModule *source, GemInlining manner,
                    GemModule *result, GemNets *loop)
{
    return inline_chosen(workshop, source, manner, NULL, result, loop);
}

GemModule gem_inline_some(const GemWorkshop *workshop, const GemModule *source, const bool *chosen)
{
    GemModule result;
    GemNets loop = {0};
    inline_chosen(workshop, source, GEM_INLINE_PLAINLY, chosen, &result, &loop);
    GEM_RELEASE(workshop->design->context, loop);
    return result;
}
