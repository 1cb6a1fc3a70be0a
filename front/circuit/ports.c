#include "front/circuit/ports.h"

#include "front/circuit/pins.h"
#include "front/circuit/written_order.h"
#include "front/hardware/layouts.h"
#include "front/hardware/names.h"
#include "front/hardware/packing.h"
#include "front/hardware/unsized.h"
#include "ir/support/buffer.h"

/* A wrapper's first instruction loads what it wraps. */
static Value unwrap(const Machine *machine, Value wrapper)
{
    const Instruction *load = routine_of(machine, wrapper)->code;
    if (load->op == OP_CONSTANT)
        return load->constant;
    return load->op == OP_GLOBAL ? machine->stack[load->b] : closure_of(wrapper)->fields[load->b];
}

const Function *declared_function(const Machine *machine, Value module)
{
    const Function *function = routine_of(machine, module)->function;
    while (function && function->wrapped) {
        module = unwrap(machine, module);
        function = module == NO_VALUE ? NULL : routine_of(machine, module)->function;
    }
    return function;
}

const Pattern *module_parameter(const Machine *machine, Value module)
{
    const Function *function = declared_function(machine, module);
    return function ? function->parameters.items[function->parameters.count - 1] : NULL;
}

PortWalk port_walk(Machine *machine, const Function *module, PortVisitor *visit)
{
    bool is_split = module && module->is_split;
    return (PortWalk){machine, is_split || machine->program->options->split_ports, visit,
                      .orders_result = is_split ? module : NULL};
}

static void add_port(PortWalk *walk, GemString name, Value part, GemNet net)
{
    Machine *machine = walk->machine;
    GemPort port = {.name = name, .position = walk->position, .role = GEM_PORT_DATA, .net = net};
    ShapeId shape = shape_of(machine, part);
    if (pin_share(machine, shape) != NO_PINS) {
        machine->circuit->has_pins = true;
        port.role = GEM_PORT_PIN;
        shape = shape_of_levels(machine, shape);
    }
    port.layout = layout_of(machine, shape);
    port.width = gem_width(builder_of(machine), net);
    GEM_PUSH(machine->context, walk->ports, port);
}

Value add_driven_port(PortWalk *walk, GemString name, Value part)
{
    add_port(walk, name, part, pack(walk->machine, part));
    return part;
}

Value add_input_port(PortWalk *walk, GemString name, Value part)
{
    Machine *machine = walk->machine;
    GemBuilder *builder = builder_of(machine);
    builder->position = walk->position;
    GemNet net =
        gem_build_input(builder, checked_width(machine, value_shape(machine, part)->width));
    builder->module.names[net] = name;
    add_port(walk, name, part, net);
    return unpack_like(machine, part, net);
}

static GemString field_name(Machine *machine, GemString outer, const Symbol *label)
{
    GemBuffer name = {.context = machine->context};
    gem_put(&name, name_text(machine, outer));
    gem_put(&name, outer ? "_" : "");
    gem_put(&name, label->text);
    GemString joined = gem_intern(design_of(machine), name.start, gem_buffer_length(&name));
    gem_buffer_release(&name);
    return joined;
}

static bool is_record_of(const Machine *machine, const Shape *shape, Names written)
{
    if (shape->kind != SHAPE_RECORD || written.count != shape->part_count)
        return false;
    const Labels *labels = labels_of(&machine->shapes, shape);
    for (uint32_t i = 0; i < written.count; i++) {
        uint32_t at = label_position(labels->symbols, labels->count, written.items[i].symbol);
        if (at == labels->count || labels->symbols[at] != written.items[i].symbol)
            return false;
    }
    return true;
}

static const Symbol *label_of_part(const Machine *machine, const Shape *shape, uint32_t index)
{
    if (shape->kind == SHAPE_RECORD)
        return labels_of(&machine->shapes, shape)->symbols[index];
    return symbol_number(machine->program->symbols, index);
}

/* One port cannot hold both pins and other signals. */
static bool is_one_port(const PortWalk *walk, ShapeId shape)
{
    if (walk->splits_records && shape_at(&walk->machine->shapes, shape)->kind == SHAPE_RECORD)
        return false;
    return pin_share(walk->machine, shape) != SOME_PINS;
}

static Value walk_written(PortWalk *walk, GemString name, Value value, Written written)
{
    Machine *machine = walk->machine;
    machine_descend(machine);
    const Shape *shape = value_shape(machine, value);
    require_no_unsized(machine, value);
    require_sized(machine, shape_of(machine, value));
    if (!shape->width)
        return value;
    if (is_one_port(walk, shape_of(machine, value)))
        return walk->visit(walk, name, value);
    Names order = written_labels(&written);
    bool is_ordered = is_record_of(machine, shape, order);
    Object *compound = begin_compound(machine, shape_of(machine, value));
    for (uint32_t i = 0; i < compound->count; i++) {
        uint32_t at =
            is_ordered ? labels_find(labels_of(&machine->shapes, shape), order.items[i].symbol) : i;
        GemString part = field_name(machine, name, label_of_part(machine, shape, at));
        set_part(compound, at,
                 walk_written(walk, part, part_of(machine, value, at),
                              is_ordered ? written_field(written, i) : (Written){0}));
    }
    return object_value(compound);
}

Value walk_named(PortWalk *walk, GemString name, Value value)
{
    return walk_written(walk, name, value, (Written){0});
}

static Value walk_fields(PortWalk *walk, const Pattern *pattern, Value value)
{
    Machine *machine = walk->machine;
    machine_descend(machine);
    Labels labels = *labels_of(&machine->shapes, value_shape(machine, value));
    Object *record = begin_compound(machine, shape_of(machine, value));
    for (uint32_t i = 0; i < record->count; i++) {
        uint32_t at = labels_find(&labels, pattern->record.labels.items[i].symbol);
        set_part(
            record, at,
            walk_parameter(walk, pattern->record.fields.items[i], part_of(machine, value, at)));
    }
    return object_value(record);
}

Value walk_parameter(PortWalk *walk, const Pattern *pattern, Value value)
{
    pattern = without_annotations(pattern);
    if (pattern && pattern->tag == PATTERN_RECORD)
        return walk_fields(walk, pattern, value);
    bool is_named = pattern && pattern->tag == PATTERN_NAME;
    if (pattern && walk->visit == add_input_port)
        walk->position = position_of(walk->machine, pattern->span);
    const char *name = is_named ? pattern->variable.name.symbol->text : "data";
    return walk_named(walk, intern_text(walk->machine, name), value);
}

Value walk_result(PortWalk *walk, Value value)
{
    Machine *machine = walk->machine;
    const Shape *shape = value_shape(machine, value);
    bool names_itself = walk->splits_records && shape->kind == SHAPE_RECORD &&
                        !labels_of(&machine->shapes, shape)->is_tuple;
    if (pin_share(machine, shape_of(machine, value)) != NO_PINS)
        FAIL(machine, MSG_PIN_AS_OUTPUT);
    return walk_written(walk, names_itself ? 0 : intern_text(machine, "out"), value,
                        written_result(walk->orders_result));
}

void release_ports(PortWalk *walk)
{
    GEM_RELEASE(walk->machine->context, walk->ports);
}
