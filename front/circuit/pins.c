#include "front/circuit/pins.h"

#include "front/hardware/meeting.h"
#include "front/hardware/packing.h"
#include "ir/clocks/trace.h"
#include "ir/lists.h"

static bool is_pin_shape(const Machine *machine, ShapeId id)
{
    const Shape *shape = shape_at(&machine->shapes, id);
    return shape->kind == SHAPE_UNION && shape->part_count == 1 &&
           is_library_constructor(machine, shape->number, "_Pin");
}

PinShare pin_share(Machine *machine, ShapeId id)
{
    const Shape *shape = shape_at(&machine->shapes, id);
    if (!shape->has_unions || shape->kind == SHAPE_UNION)
        return is_pin_shape(machine, id) ? ONLY_PINS : NO_PINS;
    machine_descend(machine);
    bool has_pins = false, has_data = false;
    for (uint32_t i = 0; i < shape->part_count; i++) {
        if (!shape_width(machine, shape->parts[i]))
            continue;
        PinShare share = pin_share(machine, shape->parts[i]);
        has_pins |= share != NO_PINS;
        has_data |= share != ONLY_PINS;
    }
    return !has_pins ? NO_PINS : has_data ? SOME_PINS : ONLY_PINS;
}

/* `id`, with `pin` wherever `like` has a pin; or that pin itself, if `pin` is NO_SHAPE. */
static ShapeId replace_at_pins(Machine *machine, ShapeId id, ShapeId like, ShapeId pin)
{
    if (is_pin_shape(machine, like))
        return pin == NO_SHAPE ? like : pin;
    const Shape *shape = shape_at(&machine->shapes, id), *model = shape_at(&machine->shapes, like);
    if (!model->has_unions || model->kind == SHAPE_UNION || shape->kind != model->kind)
        return id;
    machine_descend(machine);
    ShapeId *parts = gem_alloc(machine->context, shape->part_count, sizeof *parts);
    for (uint32_t i = 0; i < shape->part_count; i++)
        parts[i] = replace_at_pins(machine, shape->parts[i], model->parts[i], pin);
    id = shape_intern(&machine->shapes, shape->kind, shape->number, parts, shape->part_count);
    gem_free(machine->context, parts);
    return id;
}

ShapeId shape_of_levels(Machine *machine, ShapeId shape)
{
    return replace_at_pins(machine, shape, shape, BIT_SHAPE);
}

ShapeId shape_with_pins(Machine *machine, ShapeId levels, ShapeId like)
{
    return replace_at_pins(machine, levels, like, NO_SHAPE);
}

/* The level is the outside world's, so it has the pin's delay and not that of the data. */
Value drive_pin(Machine *machine, Value pin, Value enable, Value data)
{
    Meeting meeting = {.is_strict = true};
    meet(machine, &meeting, enable, 0);
    meet(machine, &meeting, data, 1);
    if (machine->hardware->probe)
        return bit_constant(false);
    machine->circuit->has_pins = true;
    GemNet pin_net = pack(machine, pin), enable_net = bit_net(machine, enable);
    return bit_value(
        gem_build_drive(builder_of(machine), pin_net, enable_net, bit_net(machine, data)),
        timing_of(pin).latest);
}

/* For each input of a module that is a pin: for each bit, the site that drives it, or 0. */
typedef GemPositionId **Drivers;

typedef struct Audit {
    Machine *machine;
    const GemModule *module;
    Drivers *drivers; /* for each module */
    uint32_t index;
    GemNet *pin_in; /* for each net: an input pin that it is wiring of, or GEM_NONE */
    GemListMemo lists;
} Audit;

static GemSpan span_at(const Audit *audit, GemPositionId position)
{
    return site_span(audit->machine, position ? position : audit->module->position);
}

static const char *pin_name(const Audit *audit, GemNet input)
{
    return name_text(audit->machine, audit->module->inputs.items[input].name);
}

static void refuse_as_data(const Audit *audit, GemNet net, GemPositionId position)
{
    GemContext *context = audit->machine->context;
    if (audit->pin_in[net] == GEM_NONE)
        return;
    gem_note(gem_error(context, span_at(audit, position), MSG_PIN_AS_DATA,
                       pin_name(audit, audit->pin_in[net])),
             GEM_NO_SPAN,
             "a pin can only be handed to a module or to `Port.drive`, which gives its level");
    gem_give_up(context);
}

/* `driver` is 0 if the bit is only handed on. */
static void take_pin(const Audit *audit, GemBitOf at, GemPositionId taker, GemPositionId driver)
{
    GemContext *context = audit->machine->context;
    at = gem_trace_wiring(audit->module, at);
    if (at.net >= audit->module->inputs.count || audit->pin_in[at.net] == GEM_NONE) {
        gem_error(context, span_at(audit, taker), MSG_NOT_A_PIN);
        gem_give_up(context);
    }
    GemPositionId *known = &audit->drivers[audit->index][at.net][at.bit];
    if (driver && *known) {
        gem_note(gem_error(context, span_at(audit, taker), MSG_PIN_DRIVEN_TWICE,
                           pin_name(audit, at.net)),
                 span_at(audit, *known), "the other is here");
        gem_give_up(context);
    }
    *known = driver ? driver : *known;
}

static void audit_node(Audit *audit, GemNet net)
{
    const GemModule *module = audit->module;
    const GemNode *node = &module->nodes.items[net];
    GemPositionId position = module->positions[net] ? module->positions[net] : module->position;
    bool is_pin = node->op == GEM_INPUT && module->inputs.items[net].role == GEM_PORT_PIN;
    audit->pin_in[net] = is_pin ? net : GEM_NONE;
    if (node->op == GEM_DRIVE)
        take_pin(audit, (GemBitOf){.net = node->a}, position, position);
    bool has_seen_list =
        node->op == GEM_SELECT && gem_earlier_visits(audit->machine->context, &audit->lists, node);
    for (uint32_t i = has_seen_list ? node->b : node->op == GEM_DRIVE; i < gem_arity(node); i++) {
        GemNet operand = gem_operand_at(module, node, i);
        if (node->op != GEM_SLICE && node->op != GEM_CONCAT)
            refuse_as_data(audit, operand, position);
        else if (audit->pin_in[operand] != GEM_NONE)
            audit->pin_in[net] = audit->pin_in[operand];
    }
}

static void audit_reading(void *data, GemReading reading)
{
    const Audit *audit = data;
    GemNet pin = audit->pin_in[reading.net];
    if (reading.use != GEM_USE_PIN && pin != GEM_NONE)
        refuse_as_data(audit, reading.net, audit->module->inputs.items[pin].position);
}

static void audit_instance(const Audit *audit, const GemInstance *instance)
{
    const GemModule *child = design_of(audit->machine)->modules.items[instance->module];
    for (uint32_t i = 0; i < child->inputs.count; i++) {
        const GemPort *port = &child->inputs.items[i];
        GemNet given = audit->module->lists.items[instance->inputs + i];
        for (uint32_t bit = 0; port->role == GEM_PORT_PIN && bit < port->width; bit++)
            take_pin(audit, (GemBitOf){given, bit, false}, instance->position,
                     child->is_black_box ? instance->position
                                         : audit->drivers[instance->module][i][bit]);
    }
}

static void audit_module(Audit *audit)
{
    GemContext *context = audit->machine->context;
    const GemModule *module = audit->module;
    Drivers drivers = GEM_NEW_ARRAY(context, GemPositionId *, module->inputs.count);
    for (uint32_t i = 0; i < module->inputs.count; i++)
        if (module->inputs.items[i].role == GEM_PORT_PIN)
            drivers[i] = GEM_NEW_ARRAY(context, GemPositionId, module->inputs.items[i].width);
    audit->drivers[audit->index] = drivers;
    audit->pin_in = gem_alloc(context, module->nodes.count, sizeof(GemNet));
    for (GemNet net = 0; net < module->nodes.count; net++)
        audit_node(audit, net);
    for (uint32_t i = 0; i < module->instances.count; i++)
        audit_instance(audit, &module->instances.items[i]);
    gem_visit_readings(design_of(audit->machine), module, audit_reading, audit);
    gem_free(context, audit->pin_in);
    gem_list_memo_release(context, &audit->lists);
    audit->lists = (GemListMemo){0};
}

void check_pins(Machine *machine)
{
    const GemDesign *design = design_of(machine);
    Audit audit = {machine,
                   .drivers = gem_alloc(machine->context, design->modules.count, sizeof(Drivers))};
    for (; audit.index < design->modules.count; audit.index++) {
        audit.module = design->modules.items[audit.index];
        if (!audit.module->is_black_box)
            audit_module(&audit);
    }
    gem_free(machine->context, audit.drivers);
}
