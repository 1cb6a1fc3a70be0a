/* A net gets its slots, and is compiled at all, only because something reads it. So a slice that
 * every reader takes straight from its source costs nothing. */
#include "sim/interpreter/compiler.h"

#include "ir/support/bits.h"

SimSlot gem_sim_new_slots(SimCompiler *compiler, uint64_t count)
{
    GemContext *context = compiler->context;
    uint64_t total = compiler->program.slot_count + count;
    if (total > context->byte_limit / sizeof(uint64_t))
        gem_stop(context, GEM_OVER_MEMORY_LIMIT);
    if (total > UINT32_MAX)
        gem_stop(context, GEM_OUT_OF_MEMORY);
    compiler->program.slot_count = (uint32_t)total;
    return (SimSlot)(total - count);
}

void gem_sim_preset(SimCompiler *compiler, SimSlot slot, uint64_t value)
{
    if (value)
        GEM_PUSH(compiler->context, compiler->program.presets, (SimPreset){slot, 1, NULL, value});
}

SimSlot gem_sim_constant(SimCompiler *compiler, uint64_t value)
{
    SimSlot slot = value ? gem_sim_new_slots(compiler, 1) : 0;
    gem_sim_preset(compiler, slot, value);
    return slot;
}

static SimSlot slots_for(SimCompiler *compiler, const GemNode *node)
{
    if (node->op == GEM_INPUT)
        return SIM_PANEL_SLOT + node->a;
    uint64_t words = gem_word_count(node->width);
    return gem_sim_new_slots(compiler, sim_is_wide_division(node) ? 2 * words : words);
}

SimSlot gem_sim_keep(SimCompiler *compiler, GemNet net)
{
    SimRegionId *home = &compiler->homes[net];
    if (*home == SIM_NO_REGION)
        compiler->program.slots[net] = slots_for(compiler, sim_node(compiler, net));
    *home = sim_region_join(&compiler->regions.tree, *home, compiler->region);
    return compiler->program.slots[net];
}

GemNet gem_sim_source(const SimCompiler *compiler, GemNet net)
{
    const SimMachine *machine = compiler->machine;
    const GemNode *node = sim_node(compiler, net);
    if (node->op != GEM_CONCAT || node->b != 2 || node->width > 64)
        return net;
    GemNet high = machine->lists.items[node->a + 1];
    bool is_extension =
        sim_node(compiler, high)->op == GEM_CONST && !*sim_constant_words(machine, high);
    return is_extension ? machine->lists.items[node->a] : net;
}

SimSlot gem_sim_read(SimCompiler *compiler, GemNet net)
{
    return gem_sim_keep(compiler, gem_sim_source(compiler, net));
}

SimField gem_sim_read_field(SimCompiler *compiler, GemNet net)
{
    const GemNode *node = sim_node(compiler, net);
    if (node->op == GEM_SLICE && node->b % 64 + node->width <= 64)
        return (SimField){gem_sim_read(compiler, node->a) + node->b / 64, node->b % 64, false};
    return (SimField){gem_sim_read(compiler, net), 0, true};
}

SimSlot gem_sim_read_number(SimCompiler *compiler, GemNet net)
{
    uint32_t width = sim_node(compiler, net)->width;
    SimSlot slot = gem_sim_read(compiler, net);
    if (width <= 64)
        return slot;
    SimSlot clamped = gem_sim_new_slots(compiler, 1);
    SIM_EMIT(compiler, SIM_CLAMP, .to = clamped, .a = slot, .c = width);
    return clamped;
}

SimSlot gem_sim_read_unless(SimCompiler *compiler, GemNet net, SimInstruction skip)
{
    net = gem_sim_source(compiler, net);
    SimRegionId outer = compiler->region;
    skip.to = sim_takes_no_work(sim_node(compiler, net)) || compiler->homes[net] != SIM_NO_REGION
                  ? SIM_NO_REGION
                  : sim_region_open(compiler->context, &compiler->regions.tree, outer);
    if (skip.to != SIM_NO_REGION) {
        GEM_PUSH(compiler->context, compiler->code, skip);
        compiler->region = skip.to;
    }
    SimSlot slot = gem_sim_keep(compiler, net);
    compiler->region = outer;
    return slot;
}
