#include "ir/clocks/faults.h"

#include "ir/clocks/trace.h"

static GemEndKind kind_of_op(unsigned op)
{
    switch (op) {
    case GEM_REGISTER: return GEM_END_REGISTER;
    case GEM_INPUT: return GEM_END_INPUT;
    case GEM_DRIVE: return GEM_END_PIN;
    case GEM_RESULT: return GEM_END_BOX;
    case GEM_CONST: return GEM_END_CONSTANT;
    default: return GEM_END_LOGIC;
    }
}

GemEnd gem_end_of_net(GemDesign *design, const GemModule *module, GemNet net)
{
    const GemNode *node = &module->nodes.items[net];
    GemEnd end = {kind_of_op(node->op), module->names[net], module->positions[net],
                  .width = node->width};
    if (node->op == GEM_INPUT)
        end.name = module->inputs.items[net].name;
    if (node->op == GEM_RESULT && !end.name) {
        const GemModule *child = gem_child_of(design, module, node->a);
        end.name = gem_intern_scoped(design, child->name, child->outputs.items[node->b].name);
    }
    return end;
}

GemEnd gem_end_of_reading(GemDesign *design, const GemModule *module, GemReading reading)
{
    GemEnd end = {.kind = GEM_END_CHECK};
    if (reading.reader == GEM_READER_REGISTER) {
        end = gem_end_of_net(design, module, module->registers.items[reading.index].output);
    } else if (reading.reader == GEM_READER_WRITE) {
        const GemWrite *write = &module->writes.items[reading.index];
        const GemMemory *memory = &module->memories.items[write->memory];
        end = (GemEnd){GEM_END_WRITE, memory->name, write->position, .width = memory->width};
    } else if (reading.reader == GEM_READER_INSTANCE) {
        end = (GemEnd){GEM_END_BOX, gem_child_of(design, module, reading.index)->name,
                       .position = module->instances.items[reading.index].position};
    } else {
        end.position = module->checks.items[reading.index].position;
    }
    end.use = reading.use;
    return end;
}

GemEnd gem_end_on_clock(GemDesign *design, const GemModule *module, GemEnd end, GemNet clock)
{
    const GemNode *node = &module->nodes.items[clock];
    end.clock = gem_end_of_net(design, module, clock).name;
    if (node->op == GEM_SLICE && !end.clock)
        end.clock =
            gem_intern_numbered(design, gem_end_of_net(design, module, node->a).name, '.', node->b);
    end.has_default_clock = node->op == GEM_INPUT && !module->inputs.items[clock].position;
    return end;
}
