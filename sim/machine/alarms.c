/* Checks, and writes that meet, as bits that halt the machine. */
#include "sim/machine/parts.h"

static void add_alarm(SimMaker *maker, SimAlarm alarm, GemNet sounds)
{
    SimMachine *machine = maker->machine;
    if (sounds == GEM_NONE)
        sounds = gem_sim_number(machine, 1, 1);
    alarm.word = gem_sim_view(machine, &machine->details, sounds);
    SIM_PUSH(machine->context, machine->alarms, alarm);
    maker->halt = gem_sim_gate(machine, GEM_OR, maker->halt, sounds);
}

static void add_check(SimMaker *maker, uint32_t index)
{
    SimMachine *machine = maker->machine;
    const GemCheck *check = &machine->module->checks.items[index];
    if ((check->kind == GEM_CHECK_COVER && !maker->demands.covers) ||
        (check->kind == GEM_CHECK_PRINT && !maker->demands.prints))
        return;
    GemNet matters = check->condition;
    if (check->kind == GEM_CHECK_ASSERT || check->kind == GEM_CHECK_ASSUME)
        matters = gem_sim_node(machine, (GemNode){GEM_NOT, 1, .a = matters});
    GemNet strobe = gem_sim_strobe(maker, check->clock, check->flags);
    GemNet is_due = gem_sim_gate(machine, GEM_AND, strobe, check->enable);
    add_alarm(maker, (SimAlarm){.check = index}, gem_sim_gate(machine, GEM_AND, is_due, matters));
    for (uint32_t i = 0; i < check->watch_count; i++) {
        GemNet net = machine->module->watches.items[check->first_watch + i].net;
        if (net != GEM_NONE)
            gem_sim_view(machine, &machine->details, net);
    }
}

static GemNet at_least(SimMachine *machine, GemNet net, uint32_t width)
{
    if (sim_width(machine, net) >= width)
        return net;
    GemNet parts[] = {net, gem_sim_number(machine, width - sim_width(machine, net), 0)};
    return gem_sim_concat(machine, parts, 2);
}

static void add_collision(SimMaker *maker, uint32_t first, uint32_t second)
{
    SimMachine *machine = maker->machine;
    SimWrite one = machine->writes.items[first], other = machine->writes.items[second];
    GemNet address = at_least(machine, one.address, 32);
    address = at_least(machine, address, sim_width(machine, other.address));
    uint32_t width = sim_width(machine, address);
    GemNet depth =
        gem_sim_number(machine, width, machine->module->memories.items[one.memory].depth);
    GemNet is_word = gem_sim_gate(machine, GEM_LT, address, depth);
    GemNet is_same =
        gem_sim_gate(machine, GEM_EQ, address, at_least(machine, other.address, width));
    GemNet both = gem_sim_gate(machine, GEM_AND, one.enable, other.enable);
    GemNet meet = gem_sim_gate(machine, GEM_AND, is_word, is_same);
    add_alarm(maker, (SimAlarm){GEM_NONE, {first, second}, 0},
              gem_sim_gate(machine, GEM_AND, both, meet));
    gem_sim_view(machine, &machine->details, address);
}

void gem_sim_add_alarms(SimMaker *maker)
{
    const GemModule *module = maker->machine->module;
    for (uint32_t i = 0; i < module->checks.count; i++)
        add_check(maker, i);
    const GemWrite *writes = module->writes.items;
    for (uint32_t i = 0; !maker->machine->sole_clock && i < module->writes.count; i++)
        for (uint32_t j = i + 1; j < module->writes.count && writes[j].memory == writes[i].memory;
             j++)
            if (writes[i].clock != writes[j].clock && writes[i].flags == writes[j].flags)
                add_collision(maker, i, j);
}
