/* The ports are walked on one wide net, so that each turns out as a slice of it. */
#include "front/elaborate/harness.h"

#include "front/circuit/ports.h"
#include "front/hardware/any.h"
#include "front/hardware/packing.h"

static Value add_place(PortWalk *walk, GemString name, Value part)
{
    (void)name;
    Machine *machine = walk->machine;
    GemNet net = pack(machine, part);
    const GemNode *node = gem_node(builder_of(machine), net);
    Side *side = walk->data;
    GEM_PUSH(machine->context, side->ports,
             (PortPlace){node->op == GEM_SLICE ? node->b : 0, node->width});
    return part;
}

static Value one_net(Machine *machine, ShapeId shape)
{
    uint32_t width = checked_width(machine, shape_width(machine, shape));
    return unpack(machine, shape, any_net(machine, width), UNTIMED);
}

Harness find_harness(Machine *machine, const Outermost *module)
{
    Harness harness = {{module->input, .made_count = module->made_inputs},
                       {module->output, .made_count = module->made_outputs}};
    Value subject = machine->roots.items[module->root];
    PortWalk walk = port_walk(machine, declared_function(machine, subject), add_place);
    walk.data = &harness.input;
    walk_parameter(&walk, module_parameter(machine, subject), one_net(machine, module->argument));
    walk.data = &harness.output;
    walk_result(&walk, one_net(machine, module->output));
    return harness;
}
