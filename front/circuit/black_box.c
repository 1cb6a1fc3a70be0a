#include "front/circuit/black_box.h"

#include "front/circuit/attributes.h"
#include "front/circuit/port_names.h"
#include "front/circuit/state.h"
#include "front/hardware/names.h"
#include "front/hardware/packing.h"
#include "front/hardware/show.h"
#include "front/machine/failure.h"
#include "front/machine/integers.h"
#include "front/types/messages.h"
#include "ir/support/bits.h"
#include "ir/support/buffer.h"

#include <math.h>

/* As Verilog and VHDL write it. */
static const char *real_text(Machine *machine, double real)
{
    char text[NUMBER_TEXT_SIZE];
    format_real(text, real);
    for (char *minus; (minus = strchr(text, '~'));)
        *minus = '-';
    int digits = (int)strcspn(text, "E");
    return gem_format(machine->context, "%.*s%s%s%s", digits, text, strchr(text, '.') ? "" : ".0",
                      text[digits] ? "e" : "", text + digits + (text[digits] != 0));
}

static GemString bits_text(Machine *machine, Value constant)
{
    GemBuffer digits = {.context = machine->context};
    gem_put_binary(&digits, constant_bits(machine, constant, "hardware in a parameter"),
                   value_shape(machine, constant)->width);
    GemString text = gem_intern(design_of(machine), digits.start, gem_buffer_length(&digits));
    gem_buffer_release(&digits);
    return text;
}

GemParameter parameter_of(Machine *machine, const Symbol *label, Value value)
{
    GemString name = intern_text(machine, label->text);
    if (tag_of(value) == TAG_INT)
        return (GemParameter){name, GEM_PARAMETER_INT, .number = as_int(value)};
    if (is_int(value))
        return (GemParameter){name, GEM_PARAMETER_BIG_INT,
                              .text = intern_text(machine, int_decimal(machine, value))};
    if (is_kind(value, OBJECT_STRING))
        return (GemParameter){name, GEM_PARAMETER_TEXT,
                              .text = gem_intern(design_of(machine), as_string(value).bytes,
                                                 as_string(value).length)};
    if (tag_of(value) >= TAG_FIRST_REAL && isfinite(as_real(value)))
        return (GemParameter){name, GEM_PARAMETER_REAL,
                              .text = intern_text(machine, real_text(machine, as_real(value)))};
    if (!is_hardware(value) || !value_shape(machine, value)->width)
        FAIL(machine, MSG_BAD_PARAMETER, label->text, value_summary(machine, value));
    require_sized(machine, shape_of(machine, value));
    return (GemParameter){name, GEM_PARAMETER_BITS, .text = bits_text(machine, value)};
}

static bool may_be_parameter(Value value)
{
    return is_int(value) || is_kind(value, OBJECT_STRING) || tag_of(value) >= TAG_FIRST_REAL ||
           is_hardware(value);
}

static bool are_parameters(const Machine *machine, Value value)
{
    if (!is_kind(value, OBJECT_RECORD))
        return value == UNIT_VALUE;
    const Object *record = as_object(value);
    for (uint32_t i = 0; i < record->count; i++)
        if (machine->shapes.labels.items[record->detail].symbols[i]->number ||
            !may_be_parameter(record->fields[i]))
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

/* The model's context ports are the box's too, for as long as it has the model. */
static void attach_model(Machine *machine, GemModule *box, uint32_t index, uint32_t declared_count)
{
    const GemModule *model = design_of(machine)->modules.items[index];
    box->has_model = true;
    box->model = index;
    box->model_inputs = model->inputs.count - declared_count;
    for (uint32_t i = 0; i < box->model_inputs; i++)
        GEM_PUSH(machine->context, box->inputs,
                 (GemPort){model->inputs.items[i].name, .width = 1, .net = GEM_NONE});
    machine->circuit->has_clock_work = true;
}

static void add_outputs(Machine *machine, GemModule *box, const Function *function, Value result)
{
    PortWalk outputs = port_walk(machine, function, add_driven_port);
    walk_result(&outputs, result);
    for (uint32_t i = 0; i < outputs.ports.count; i++)
        GEM_PUSH(machine->context, box->outputs,
                 unconnected(outputs.ports.items[i], box->position));
    release_ports(&outputs);
}

/* Each declaration draws its warnings once. */
static bool is_first_use(Machine *machine, const Routine *routine)
{
    Circuit *circuit = machine->circuit;
    while (circuit->is_box_used.count <= routine->id)
        GEM_PUSH(machine->context, circuit->is_box_used, false);
    bool is_first = !circuit->is_box_used.items[routine->id];
    circuit->is_box_used.items[routine->id] = true;
    return is_first;
}

static void warn_of_packing(Machine *machine, Name name)
{
    gem_note(
        gem_warning(machine->context, name.span, MSG_RESULT_PACKED, name.symbol->text), GEM_NO_SPAN,
        "for a port a field, write `[@split]` before `extern`, or compile with `--split-ports`");
}

GemModule *new_black_box(Machine *machine, const Routine *routine, const PortWalk *given,
                         Value result, Value parameters, uint32_t model)
{
    const Function *function = routine->function;
    GemModule *box = gem_module_new(machine->context);
    box->is_black_box = true;
    GemString name = apply_module_attributes(machine, &machine->circuit->inner_attributes, box);
    box->name = name ? name : intern_text(machine, function->name.symbol->text);
    box->position = position_of(machine, function->name.span);
    add_parameters(machine, box, parameters);
    const Object *closure = as_object(machine->frame[CLOSURE_REGISTER]);
    if (closure->count > routine->capture_count)
        add_parameters(machine, box, closure->fields[routine->capture_count]);
    if (model != GEM_NONE)
        attach_model(machine, box, model, given->ports.count);
    for (uint32_t i = 0; i < given->ports.count; i++)
        GEM_PUSH(machine->context, box->inputs, unconnected(given->ports.items[i], box->position));
    add_outputs(machine, box, function, result);
    bool warns = is_first_use(machine, routine);
    separate_port_names(machine, box, box->model_inputs, warns);
    if (warns && box->outputs.count && !given->splits_records &&
        value_shape(machine, result)->kind == SHAPE_RECORD)
        warn_of_packing(machine, function->name);
    return box;
}
