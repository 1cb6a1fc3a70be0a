/* Flattening leaves one name to a net, so a port that waves must show gets a buffer of its own. */
#include "ir/build/port_names.h"
#include "ir/passes/passes.h"
#include "sim/simulator.h"

static void add_probe(GemContext *context, GemModule *module, const GemPort *port)
{
    GemNet net = module->nodes.count;
    GEM_PUSH(context, module->nodes, (GemNode){GEM_BUFFER, port->width, .a = port->net});
    module->names[net] = port->name;
    module->positions[net] = port->position;
    GEM_PUSH(context, module->kept, net);
    GEM_PUSH(context, module->types, (GemTypedNet){net, port->layout});
}

static void probe_ports(GemContext *context, GemModule *module)
{
    size_t count = (size_t)module->nodes.count + gem_port_count(module);
    module->names = gem_resize(context, module->names, count, sizeof *module->names);
    module->positions = gem_resize(context, module->positions, count, sizeof *module->positions);
    for (uint32_t i = 0; i < gem_port_count(module); i++)
        add_probe(context, module, gem_port_at(module, i));
}

void gem_sim_prepare(GemDesign *design, bool for_waves)
{
    for (uint32_t i = 0; i < design->modules.count; i++)
        gem_number_repeated_ports(design, design->modules.items[i], 0);
    for (uint32_t i = 0; for_waves && i < design->modules.count; i++)
        if (!design->modules.items[i]->is_black_box)
            probe_ports(design->context, design->modules.items[i]);
    gem_use_models(design);
    gem_find_pass("flatten")->run(design);
}
