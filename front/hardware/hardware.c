#include "front/hardware/hardware.h"

#include "front/hardware/stamps.h"
#include "front/machine/failure.h"

static void refuse_more_nodes(void *data)
{
    Machine *machine = data;
    FAIL_AT_LIMIT(machine, "--max-nodes", MSG_TOO_MANY_NODES, builder_of(machine)->node_limit);
}

void hardware_start(Machine *machine)
{
    GemDesign *design = gem_design_new(machine->context);
    GemBuilder *builder = gem_builder_new(design);
    builder->node_limit =
        machine->limits.nodes < NET_MASK ? (uint32_t)machine->limits.nodes : NET_MASK;
    builder->on_node_limit = refuse_more_nodes;
    builder->node_limit_data = machine;
    machine->hardware = GEM_NEW(machine->context, Hardware);
    *machine->hardware = (Hardware){.builder = builder, .design = design};
    timeline_start(machine);
}

void hardware_release(Machine *machine)
{
    gem_builder_free(machine->hardware->builder);
    machine->hardware->builder = NULL;
}
