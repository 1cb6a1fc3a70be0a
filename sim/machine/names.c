/* A place in the panel for all that waves show. A net that repeats another shares its place. */
#include "sim/machine/parts.h"

/* The pin input that a drive drives, and which of its bits. */
static GemNet pin_of(const SimMachine *machine, const GemNode *drive, uint32_t *bit)
{
    GemNet net = drive->a;
    for (*bit = 0; machine->nodes.items[net].op == GEM_SLICE; net = machine->nodes.items[net].a)
        *bit += machine->nodes.items[net].b;
    return net;
}

/* What is on the wires: ours where we drive them, and else the input. */
static GemNet pin_level(SimMachine *machine, GemNet pin)
{
    const GemModule *module = machine->module;
    uint32_t width = sim_width(machine, pin), bit;
    GemNet *bits = gem_alloc(machine->context, width, sizeof *bits);
    for (bit = 0; bit < width; bit++)
        bits[bit] = gem_sim_node(machine, (GemNode){GEM_SLICE, 1, pin, bit, 0});
    for (uint32_t i = 0; i < module->kept.count; i++) {
        const GemNode *node = &module->nodes.items[module->kept.items[i]];
        if (node->op == GEM_DRIVE && pin_of(machine, node, &bit) == pin)
            bits[bit] = module->kept.items[i];
    }
    GemNet level = gem_sim_concat(machine, bits, width);
    gem_free(machine->context, bits);
    return level;
}

void gem_sim_add_levels(SimMachine *machine)
{
    const GemModule *module = machine->module;
    machine->level_words = gem_alloc(machine->context, module->inputs.count, sizeof(uint32_t));
    for (uint32_t i = 0; i < module->inputs.count; i++)
        machine->level_words[i] =
            module->inputs.items[i].role == GEM_PORT_PIN
                ? gem_sim_view(machine, &machine->views, pin_level(machine, i))
                : machine->input_words[i];
}

void gem_sim_add_names(SimMachine *machine)
{
    const GemModule *module = machine->module;
    uint32_t *words = machine->net_words =
        gem_alloc(machine->context, module->nodes.count, sizeof *words);
    for (uint32_t i = 0; i < module->inputs.count; i++)
        words[i] = machine->level_words[i];
    for (uint32_t i = 0; i < module->outputs.count; i++) {
        SimView output = machine->views.items[i];
        GemNet original = sim_original(machine, output.net);
        words[output.net] = words[original] = words[original] ? words[original] : output.word;
    }
    for (GemNet net = 0; net < module->nodes.count; net++) {
        if (!module->names[net])
            continue;
        GemNet original = sim_original(machine, net);
        if (!words[original])
            words[original] = gem_sim_view(machine, &machine->views, original);
        words[net] = words[original];
    }
}
