/* An instance is a cell whose type is its module. */
#include "backends/cells/mapping.h"

void map_instance(Mapper *mapper, uint32_t index)
{
    const GemJob *job = mapper->job;
    const GemInstance *instance = &mapper->module->instances.items[index];
    const GemModule *inner = job->design->modules.items[instance->module];
    const Interface *names = &mapper->interfaces[instance->module];
    const GemNet *drivers = mapper->module->lists.items;
    uint32_t inputs = inner->inputs.count, outputs = inner->outputs.count;
    CellPin *pins = gem_alloc(job->context, (size_t)inputs + outputs, sizeof *pins);
    for (uint32_t i = 0; i < inputs; i++)
        pins[i] = (CellPin){names->inputs[i], direction_of_input(&inner->inputs.items[i]),
                            signal_of(mapper, drivers[instance->inputs + i])};
    for (uint32_t i = 0; i < outputs; i++) {
        Signal result = {mapper->results[index][i], inner->outputs.items[i].width};
        pins[inputs + i] = (CellPin){names->outputs[i], OUTWARD, result};
    }
    Cell cell = {.type = names->name,
                 .name = claim_instance_name(job->design, mapper->own->inside, instance),
                 .position = instance->position,
                 .pins = pins,
                 .pin_count = inputs + outputs};
    cell.parameters = parameters_of(job, instance, names->parameters);
    cell.attributes = attributes_of(job, mapper->module, GEM_SUBJECT_INSTANCE, index, NULL);
    mapper->write_cell(mapper, &cell);
    gem_free(job->context, pins);
}
