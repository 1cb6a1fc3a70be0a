#include "sim/machine/parts.h"

GemNet gem_sim_node(SimMachine *machine, GemNode node)
{
    SIM_PUSH(machine->context, machine->nodes, node);
    return machine->nodes.count - 1;
}

GemNet gem_sim_number(SimMachine *machine, uint32_t width, uint64_t value)
{
    uint32_t first = machine->module->words.count + machine->more_words.count;
    for (uint32_t i = 0; i < gem_word_count(width); i++)
        SIM_PUSH(machine->context, machine->more_words, i ? 0 : value);
    return gem_sim_node(machine, (GemNode){GEM_CONST, width, .a = first});
}

GemNet gem_sim_concat(SimMachine *machine, const GemNet *parts, uint32_t count)
{
    uint32_t first = machine->lists.count, width = 0;
    for (uint32_t i = 0; i < count; i++) {
        SIM_PUSH(machine->context, machine->lists, parts[i]);
        width += sim_width(machine, parts[i]);
    }
    return gem_sim_node(machine, (GemNode){GEM_CONCAT, width, first, count, 0});
}

GemNet gem_sim_gate(SimMachine *machine, GemOp op, GemNet a, GemNet b)
{
    if (a == GEM_NONE || b == GEM_NONE)
        return a == GEM_NONE ? b : a;
    return gem_sim_node(machine, (GemNode){op, 1, a, b, 0});
}

uint32_t gem_sim_panel_room(SimMachine *machine, uint32_t width)
{
    uint32_t first = machine->panel_words;
    if (first > INT32_MAX)
        gem_alloc(machine->context, SIZE_MAX, 1); /* which fails */
    machine->panel_words += gem_word_count(width);
    return first;
}

uint32_t gem_sim_view(SimMachine *machine, SimViews *views, GemNet net)
{
    SimView view = {net, gem_sim_panel_room(machine, sim_width(machine, net))};
    SIM_PUSH(machine->context, *views, view);
    return view.word;
}

GemNet gem_sim_strobe(SimMaker *maker, GemNet clock, uint32_t flags)
{
    SimMachine *machine = maker->machine;
    bool falls = flags & GEM_FALLING_EDGE;
    if (clock == GEM_NONE)
        return maker->phases[falls];
    GemNet *strobe = &maker->edges[clock][falls];
    if (!*strobe) {
        GemNode ticks = {GEM_INPUT, 1, .a = machine->input_words[clock]};
        *strobe =
            gem_sim_gate(machine, GEM_AND, gem_sim_node(machine, ticks), maker->phases[falls]);
    }
    return *strobe;
}
