/* The module's nodes are copied, and what its clocks need is added after them. With one rising
 * clock and no asynchronous reset, nothing is. */
#include "sim/machine/parts.h"

static void add_inputs(SimMachine *machine)
{
    const GemModule *module = machine->module;
    machine->input_words = gem_alloc(machine->context, module->inputs.count, sizeof(uint32_t));
    for (uint32_t i = 0; i < module->inputs.count; i++)
        machine->input_words[i] = gem_sim_panel_room(machine, module->inputs.items[i].width);
}

static void copy_node(SimMachine *machine, GemNode node)
{
    if (node.op == GEM_INPUT && machine->module->inputs.items[node.a].role == GEM_PORT_CLOCK) {
        gem_sim_number(machine, node.width, 0);
        return;
    }
    if (node.op == GEM_INPUT)
        node.a = machine->input_words[node.a];
    else if (node.op == GEM_BUFFER)
        node.op = GEM_SLICE;
    else if (node.op == GEM_DRIVE)
        node = (GemNode){GEM_MUX, 1, node.b, node.c, node.a};
    gem_sim_node(machine, node);
}

static void copy_logic(SimMachine *machine)
{
    const GemModule *module = machine->module;
    for (GemNet net = 0; net < module->nodes.count; net++)
        copy_node(machine, module->nodes.items[net]);
    for (uint32_t i = 0; i < module->lists.count; i++)
        SIM_PUSH(machine->context, machine->lists, module->lists.items[i]);
}

/* Clocks */

typedef struct Survey {
    GemNet clock;
    bool has_several;
    uint32_t flags;
} Survey;

static void note_clock(Survey *survey, GemNet clock, uint32_t flags)
{
    survey->has_several |= survey->clock != GEM_NONE && survey->clock != clock;
    survey->clock = clock;
    survey->flags |= flags;
}

static void survey_clocks(SimMaker *maker)
{
    SimMachine *machine = maker->machine;
    const GemModule *module = machine->module;
    Survey survey = {.clock = GEM_NONE};
    for (uint32_t i = 0; i < module->registers.count; i++) {
        const GemRegister *reg = &module->registers.items[i];
        note_clock(&survey, reg->clock, gem_register_flags(module, reg));
    }
    for (uint32_t i = 0; i < module->writes.count; i++)
        note_clock(&survey, module->writes.items[i].clock, module->writes.items[i].flags);
    for (uint32_t i = 0; i < module->checks.count; i++)
        survey.flags |= module->checks.items[i].flags;
    machine->has_falling_edges = survey.flags & GEM_FALLING_EDGE;
    maker->has_phases = survey.flags & (GEM_FALLING_EDGE | GEM_ASYNC_RESET);
    if (!maker->has_phases && !survey.has_several && survey.clock != GEM_NONE)
        machine->sole_clock = machine->input_words[survey.clock];
    for (uint32_t falls = 0; maker->has_phases && falls < 2; falls++)
        maker->phases[falls] =
            gem_sim_node(machine, (GemNode){GEM_INPUT, 1, .a = SIM_RISING + falls});
}

/* Neighbours nearly always have the same controls, and should go on having them. */
typedef struct Gated {
    GemNet strobe, control, both;
} Gated;

static GemNet gated(SimMachine *machine, Gated *last, GemNet strobe, GemNet control)
{
    if (last->strobe != strobe || last->control != control)
        *last = (Gated){strobe, control, gem_sim_gate(machine, GEM_AND, strobe, control)};
    return last->both;
}

static GemNet strobe_of_state(SimMaker *maker, GemNet clock, uint32_t flags)
{
    return maker->machine->sole_clock ? GEM_NONE : gem_sim_strobe(maker, clock, flags);
}

static void add_registers(SimMaker *maker)
{
    SimMachine *machine = maker->machine;
    Gated enable = {GEM_NONE, GEM_NONE, GEM_NONE}, reset = enable;
    for (uint32_t i = 0; i < machine->module->registers.count; i++) {
        GemRegister reg = machine->module->registers.items[i];
        uint32_t flags = gem_register_flags(machine->module, &reg);
        GemNet strobe = strobe_of_state(maker, reg.clock, flags);
        reg.enable = gated(machine, &enable, strobe, reg.enable);
        if (reg.reset != GEM_NONE && !(flags & GEM_ASYNC_RESET))
            reg.reset = gated(machine, &reset, strobe, reg.reset);
        SIM_PUSH(machine->context, machine->registers, reg);
    }
}

/* Writes */

static GemNet lane_mask(SimMachine *machine, GemNet lanes, uint32_t width)
{
    uint32_t count = sim_width(machine, lanes), size = width / count;
    if (size == 1)
        return lanes;
    GemNet zeros = gem_sim_number(machine, size, 0);
    GemNet ones = gem_sim_node(machine, (GemNode){GEM_NOT, size, .a = zeros});
    GemNet *parts = gem_alloc(machine->context, count, sizeof *parts);
    for (uint32_t i = 0; i < count; i++) {
        GemNet bit = gem_sim_node(machine, (GemNode){GEM_SLICE, 1, lanes, i, 0});
        parts[i] = gem_sim_node(machine, (GemNode){GEM_MUX, size, bit, ones, zeros});
    }
    GemNet mask = gem_sim_concat(machine, parts, count);
    gem_free(machine->context, parts);
    return mask;
}

static void add_write(SimMaker *maker, const GemWrite *source)
{
    SimMachine *machine = maker->machine;
    SimWrite write = {source->memory, source->enable, source->address, source->data, GEM_NONE};
    if (sim_width(machine, write.enable) > 1) {
        write.mask = lane_mask(machine, write.enable, sim_width(machine, write.data));
        write.enable = gem_sim_node(machine, (GemNode){GEM_ANY, 1, .a = write.enable});
    }
    GemNet strobe = strobe_of_state(maker, source->clock, source->flags);
    write.enable = gem_sim_gate(machine, GEM_AND, strobe, write.enable);
    SIM_PUSH(machine->context, machine->writes, write);
}

/* Asynchronous resets */

/* A selection is counted in unseen, since looking through a list for each can take long. */
static bool *find_nets_of_state(const SimMachine *machine)
{
    const GemModule *module = machine->module;
    bool *is_of_state = gem_alloc(machine->context, module->nodes.count, sizeof(bool));
    for (GemNet net = 0; net < module->nodes.count; net++) {
        const GemNode *node = &module->nodes.items[net];
        is_of_state[net] =
            node->op == GEM_REGISTER || node->op == GEM_READ || node->op == GEM_SELECT;
        for (uint32_t i = 0; !is_of_state[net] && i < gem_operand_count(node); i++)
            is_of_state[net] = is_of_state[gem_operand(module, node, i)];
    }
    return is_of_state;
}

/* The registers of a reset are compared under a multiplexer, so only while that reset is 1. */
static void add_clearing(SimMaker *maker)
{
    SimMachine *machine = maker->machine;
    const GemModule *module = machine->module;
    bool *is_of_state = find_nets_of_state(machine);
    GemNet *any_differs = gem_alloc(machine->context, module->nodes.count, sizeof(GemNet));
    for (uint32_t i = 0; i < module->registers.count; i++) {
        const GemRegister *reg = &module->registers.items[i];
        if (!(gem_register_flags(module, reg) & GEM_ASYNC_RESET))
            continue;
        GemNet is_clear = gem_sim_gate(machine, GEM_EQ, reg->output, reg->initial);
        GemNet differs = gem_sim_node(machine, (GemNode){GEM_NOT, 1, .a = is_clear});
        GemNet *any = &any_differs[reg->reset];
        *any = *any ? gem_sim_gate(machine, GEM_OR, *any, differs) : differs;
        machine->resets_follow_state |= is_of_state[reg->reset];
    }
    GemNet zero = gem_sim_number(machine, 1, 0);
    for (GemNet reset = 0; reset < module->nodes.count; reset++) {
        if (!any_differs[reset])
            continue;
        GemNet acts = gem_sim_node(machine, (GemNode){GEM_MUX, 1, reset, any_differs[reset], zero});
        maker->halt = gem_sim_gate(machine, GEM_OR, maker->halt, acts);
    }
    if (maker->halt != GEM_NONE)
        SIM_PUSH(machine->context, machine->details, (SimView){maker->halt, SIM_CLEARING});
    gem_free(machine->context, any_differs);
    gem_free(machine->context, is_of_state);
}

static void add_halt(SimMaker *maker)
{
    SimMachine *machine = maker->machine;
    if (maker->has_phases)
        add_clearing(maker);
    gem_sim_add_alarms(maker);
    if (maker->demands.until != GEM_NONE) {
        GemNet arrived = gem_sim_node(machine, (GemNode){GEM_ANY, 1, .a = maker->demands.until});
        maker->halt = gem_sim_gate(machine, GEM_OR, maker->halt, arrived);
    }
    if (maker->halt != GEM_NONE)
        SIM_PUSH(machine->context, machine->views, (SimView){maker->halt, SIM_HALT});
}

SimMachine gem_sim_machine(GemContext *context, const GemModule *module, SimDemands demands)
{
    SimMachine machine = {context, module, .panel_words = SIM_FIRST_PORT};
    SimMaker maker = {&machine, demands, .phases = {GEM_NONE, GEM_NONE}, .halt = GEM_NONE};
    maker.edges = gem_alloc(context, module->inputs.count, sizeof *maker.edges);
    add_inputs(&machine);
    copy_logic(&machine);
    for (uint32_t i = 0; i < module->outputs.count; i++)
        gem_sim_view(&machine, &machine.views, module->outputs.items[i].net);
    if (demands.levels)
        gem_sim_add_levels(&machine);
    if (demands.names)
        gem_sim_add_names(&machine);
    survey_clocks(&maker);
    add_registers(&maker);
    for (uint32_t i = 0; i < module->writes.count; i++)
        add_write(&maker, &module->writes.items[i]);
    add_halt(&maker);
    gem_free(context, maker.edges);
    return machine;
}
