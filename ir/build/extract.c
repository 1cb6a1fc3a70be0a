/* Marks and packs what a module needs. That is all unless it has wires; then the packed copy, the
 * cut, is untangled. */
#include "ir/build/extract.h"

#include "ir/build/inline.h"
#include "ir/build/live.h"
#include "ir/build/owned.h"
#include "ir/lookup.h"
#include "ir/ops.h"
#include "ir/support/bits.h"

static void mark_roots(GemLive *live, GemBuilder *builder, const GemOutline *outline)
{
    for (uint32_t i = 0; i < outline->output_count; i++)
        gem_mark_net(live, outline->outputs[i].net);
    for (uint32_t i = 0; i < outline->kept_instance_count; i++)
        gem_mark_instance(live, outline->kept_instances[i]);
    gem_mark_effects(live);
    while (builder->wires.count &&
           gem_node(builder, GEM_LAST(builder->wires))->c == outline->owner) {
        GemNet wire = GEM_POP(builder->wires);
        if (gem_node(builder, wire)->a != GEM_NONE)
            gem_mark_net(live, wire);
    }
}

static bool reads(const GemModule *module, const GemNode *node, GemNet net)
{
    if (node->op >= GEM_WIRE)
        return node->op == GEM_WIRE && node->a == net;
    if (node->op == GEM_REGISTER)
        return module->registers.items[node->a].next == net;
    GEM_EACH_OPERAND(operand, module, node)
        if (operand == net)
            return true;
    return false;
}

static void describe_foreign(const GemLive *live, GemFault *fault)
{
    GemContext *context = live->design->context;
    *fault = (GemFault){.kind = GEM_FAULT_FOREIGN};
    GEM_PUSH(context, fault->nets, live->foreign);
    for (GemNet net = live->lowest; net < live->end && fault->nets.count == 1; net++)
        if (gem_is_marked(live, net) &&
            reads(live->source, &live->source->nodes.items[net], live->foreign))
            GEM_PUSH(context, fault->nets, net);
}

static void add_control_port(GemDesign *design, GemModule *module, const char *name,
                             GemPortRole role, GemNet net)
{
    GemPort port = {gem_intern_string(design, name), .role = role, .width = 1, .net = net};
    GEM_PUSH(design->context, module->inputs, port);
}

static GemModule outer_shell(GemDesign *design, const GemLive *live, const GemOutline *outline)
{
    GemModule shell = {.name = outline->name, .position = outline->position};
    GemContextReads reads = {outline->needs_clock || gem_is_marked(live, GEM_CLOCK_NET),
                             outline->needs_reset || gem_is_marked(live, GEM_RESET_NET), 0};
    if (reads.clock)
        add_control_port(design, &shell, "clk", GEM_PORT_CLOCK, GEM_CLOCK_NET);
    if (reads.reset)
        add_control_port(design, &shell, "rst", GEM_PORT_RESET, GEM_RESET_NET);
    for (uint32_t i = 0; i < outline->context_count; i++) {
        if (outline->context[i].width && gem_is_marked(live, outline->context[i].net)) {
            GEM_PUSH(design->context, shell.inputs, outline->context[i]);
            reads.inputs |= 1u << i;
        }
    }
    if (outline->context_reads)
        *outline->context_reads = reads;
    for (uint32_t i = 0; i < outline->input_count; i++)
        GEM_PUSH(design->context, shell.inputs, outline->inputs[i]);
    for (uint32_t i = 0; i < outline->output_count; i++)
        GEM_PUSH(design->context, shell.outputs, outline->outputs[i]);
    return shell;
}

/* Whether the hierarchy as it stands has no loop, and no false one through arithmetic: in Verilog
 * one unknown bit makes a whole sum unknown, so such a cycle would never settle. */
static bool settles_with_instances(const GemWorkshop *workshop, const GemModule *cut, GemNets *loop)
{
    bool split_arithmetic = false;
    GemWorkshop watched = *workshop;
    watched.split_arithmetic = &split_arithmetic;
    GemModule flat;
    bool is_sound = gem_inline_all(&watched, cut, GEM_INLINE_OPAQUELY, &flat, loop);
    gem_module_clear(workshop->design->context, &flat);
    return is_sound && !split_arithmetic;
}

/* Instances are kept where that can be done, but it is the fully inlined module that decides
 * whether there is a loop, so that keeping a module changes no verdict. */
static bool resolve_wires(const GemWorkshop *workshop, const GemModule *cut, GemModule *result)
{
    GemContext *context = workshop->design->context;
    GemNets loop = {0};
    bool is_sound = gem_untangle(workshop, cut, result, &loop);
    bool can_stay = is_sound && (!gem_has_cycle_through_instance(workshop->design, result) ||
                                 settles_with_instances(workshop, cut, &loop));
    if (!can_stay && cut->instances.count) {
        gem_module_clear(context, result);
        is_sound = gem_inline_all(workshop, cut, GEM_INLINE_PLAINLY, result, &loop);
    }
    GEM_RELEASE(context, loop);
    return is_sound;
}

/* Finds the loop again, with each node's net in the builder standing in for its position. */
static void describe_loop(const GemWorkshop *workshop, GemLive *live, GemModule *cut,
                          GemFault *fault)
{
    GemContext *context = workshop->design->context;
    for (GemNet net = live->lowest; net < live->end; net++)
        if (gem_is_marked(live, net))
            cut->positions[live->map[net]] = net;
    GemNets loop = {0};
    GemModule unused;
    gem_inline_all(workshop, cut, GEM_INLINE_BLAMING, &unused, &loop);
    gem_module_clear(context, &unused);

    *fault = (GemFault){.kind = GEM_FAULT_LOOP};
    uint32_t start = 0;
    while (start + 1 < loop.count && live->source->nodes.items[loop.items[start]].op != GEM_WIRE)
        start++;
    for (uint32_t i = 0; i < loop.count; i++) {
        GemNet net = loop.items[(start + i) % loop.count];
        if (gem_is_marked(live, net))
            GEM_PUSH(context, fault->nets, net);
        gem_set_bit(live->marks, net, false);
    }
    GEM_RELEASE(context, loop);
}

static void sweep_resolved(const GemBuilder *builder, const GemOutline *outline, GemModule *module)
{
    const GemDesign *design = builder->design;
    bool *is_kept = gem_alloc(builder->context, design->modules.count, sizeof *is_kept);
    for (uint32_t i = 0; i < outline->kept_instance_count; i++)
        is_kept[builder->module.instances.items[outline->kept_instances[i]].module] = true;
    for (uint32_t i = 0; i < module->instances.count; i++) {
        uint32_t child = module->instances.items[i].module;
        is_kept[child] |= gem_has_own_effect(design, design->modules.items[child]);
    }
    gem_sweep(design, module, is_kept);
    gem_free(builder->context, is_kept);
}

static bool replace_wires(const GemBuilder *builder, const GemOutline *outline, GemLive *live,
                          GemModule *module, GemFault *fault)
{
    GemWorkshop workshop = {builder->design, builder->node_limit, builder->on_node_limit,
                            builder->node_limit_data, NULL};
    GemModule cut = *module;
    bool is_sound = resolve_wires(&workshop, &cut, module);
    if (!is_sound) {
        gem_module_clear(builder->context, module);
        describe_loop(&workshop, live, &cut, fault);
    }
    gem_module_clear(builder->context, &cut);
    if (is_sound)
        sweep_resolved(builder, outline, module);
    return is_sound;
}

GemModule *gem_extract(GemBuilder *builder, const GemOutline *outline, GemFault *fault)
{
    gem_turn_to_owner(builder, outline->owner);
    GemLive live = gem_live_begin(builder->design, &builder->module, outline->owner,
                                  outline->inputs, outline->input_count);
    live.optional_inputs = outline->context;
    live.optional_count = outline->context_count;
    mark_roots(&live, builder, outline);
    gem_spread_marks(&live);
    GemModule *module = NULL;
    if (live.foreign != GEM_NONE) {
        describe_foreign(&live, fault);
    } else {
        module = gem_module_new(builder->context);
        *module = outer_shell(builder->design, &live, outline);
        gem_pack_marked(&live, module, outline->is_last && !live.has_wires);
        if (live.has_wires && !replace_wires(builder, outline, &live, module, fault))
            module = NULL;
    }
    gem_live_release(&live);
    gem_empty_owned_arrays(&builder->module);
    return module;
}
