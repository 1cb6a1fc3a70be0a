#include "front/hardware/black_box.h"

#include "front/hardware/names.h"

static GemParameter parameter_of(Machine *machine, const Symbol *label, Value value)
{
    GemParameter parameter = {.name = intern_text(machine, label->text)};
    if (tag_of(value) == TAG_INT) {
        parameter.number = as_int(value);
    } else {
        parameter.is_text = true;
        parameter.text =
            gem_intern(machine->design, as_string(value).bytes, as_string(value).length);
    }
    return parameter;
}

static void add_parameters(Machine *machine, GemModule *module, Value parameters)
{
    if (parameters == UNIT_VALUE)
        return;
    const Object *record = as_object(parameters);
    const Symbol *const *labels = machine->shapes.labels.items[record->detail].symbols;
    for (uint32_t i = 0; i < record->count; i++) {
        GemParameter parameter = parameter_of(machine, labels[i], record->fields[i]);
        GEM_PUSH(machine->context, module->parameters, parameter);
    }
}

static GemPort unconnected(GemPort port, GemPositionId position)
{
    port.net = GEM_NONE;
    port.position = position;
    return port;
}

GemModule *new_black_box(Machine *machine, const Routine *routine, const PortWalk *given,
                         Value result, Value parameters)
{
    GemContext *context = machine->context;
    GemModule *module = gem_module_new(context);
    module->is_black_box = true;
    module->name = intern_text(machine, routine->function->name.symbol->text);
    module->position = position_of(machine, routine->function->name.span);
    add_parameters(machine, module, parameters);
    for (uint32_t i = 0; i < given->ports.count; i++)
        GEM_PUSH(context, module->inputs, unconnected(given->ports.items[i], module->position));
    PortWalk outputs = {
        .machine = machine, .splits_records = given->splits_records, .visit = add_driven_port};
    walk_result(&outputs, result);
    for (uint32_t i = 0; i < outputs.ports.count; i++)
        GEM_PUSH(context, module->outputs, unconnected(outputs.ports.items[i], module->position));
    release_ports(&outputs);
    return module;
}
