#include "front/circuit/black_box.h"

#include "front/hardware/names.h"
#include "front/hardware/show.h"
#include "front/machine/failure.h"
#include "front/machine/integers.h"
#include "front/types/messages.h"

static GemParameter parameter_of(Machine *machine, const Symbol *label, Value value)
{
    GemParameter parameter = {.name = intern_text(machine, label->text)};
    if (is_int(value)) {
        parameter.number = small_int(machine, value, "a parameter");
    } else {
        parameter.is_text = true;
        parameter.text =
            gem_intern(design_of(machine), as_string(value).bytes, as_string(value).length);
    }
    return parameter;
}

static bool are_parameters(const Machine *machine, Value value)
{
    if (!is_kind(value, OBJECT_RECORD))
        return value == UNIT_VALUE;
    const Object *record = as_object(value);
    for (uint32_t i = 0; i < record->count; i++)
        if (machine->shapes.labels.items[record->detail].symbols[i]->number ||
            (!is_int(record->fields[i]) && !is_kind(record->fields[i], OBJECT_STRING)))
            return false;
    return true;
}

/* `known` of the module's parameters may have this name already. */
static void set_parameter(Machine *machine, GemModule *module, GemParameter parameter,
                          uint32_t known)
{
    machine_spend(machine, known);
    for (uint32_t i = 0; i < known; i++) {
        if (module->parameters.items[i].name == parameter.name) {
            module->parameters.items[i] = parameter;
            return;
        }
    }
    GEM_PUSH(machine->context, module->parameters, parameter);
}

static void add_parameters(Machine *machine, GemModule *module, Value parameters)
{
    if (!are_parameters(machine, parameters))
        FAIL(machine, MSG_EXTERN_PARAMETER, value_summary(machine, parameters));
    if (parameters == UNIT_VALUE)
        return;
    const Object *record = as_object(parameters);
    const Symbol *const *labels = machine->shapes.labels.items[record->detail].symbols;
    for (uint32_t i = 0, known = module->parameters.count; i < record->count; i++)
        set_parameter(machine, module, parameter_of(machine, labels[i], record->fields[i]), known);
}

Value configure_extern(Machine *machine, Value module, Value parameters)
{
    const Object *plain = as_object(module);
    Object *configured = new_object(machine, OBJECT_CLOSURE, plain->detail, plain->count + 1);
    memcpy(configured->fields, plain->fields, plain->count * sizeof(Value));
    configured->fields[plain->count] = parameters;
    return object_value(configured);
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
    const Object *closure = as_object(machine->frame[CLOSURE_REGISTER]);
    if (closure->count > routine->capture_count)
        add_parameters(machine, module, closure->fields[routine->capture_count]);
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
