#include "front/circuit/top.h"

#include "front/circuit/attributes.h"
#include "front/circuit/clock_faults.h"
#include "front/circuit/context.h"
#include "front/circuit/controls.h"
#include "front/circuit/hierarchy.h"
#include "front/circuit/pins.h"
#include "front/circuit/port_names.h"
#include "front/hardware/names.h"
#include "front/hardware/packing.h"
#include "front/hardware/stamps.h"
#include "ir/clocks/editing.h"

static Value make_ports(Machine *machine, Ports *made, PortVisitor *visit, Value name, Value value)
{
    const char *text = as_string(name).bytes;
    if (!*text)
        FAIL(machine, MSG_EMPTY_NAME, "the name of a port");
    if (is_kept_apart(machine))
        FAIL(machine, MSG_PORT_KEPT_APART, text);
    if (machine->hardware->probe)
        return value;
    machine_spend(machine, 64);
    PortWalk walk = {machine, machine->circuit->top_splits, visit,
                     .position = blamed_site(machine)};
    value = walk_named(&walk, intern_text(machine, text), value);
    for (uint32_t i = 0; i < walk.ports.count; i++)
        GEM_PUSH(machine->context, *made, walk.ports.items[i]);
    release_ports(&walk);
    return value;
}

Value make_input(Machine *machine, Value name, int32_t size)
{
    ShapeId shape = array_shape(&machine->shapes, BIT_SHAPE, checked_size(machine, size));
    return make_ports(machine, &machine->circuit->made_inputs, add_input_port, name,
                      zeros_value(machine, shape, FIXED_ORIGIN));
}

void make_output(Machine *machine, Value name, Value value)
{
    if (pin_share(machine, shape_of(machine, value)) != NO_PINS)
        FAIL(machine, MSG_PIN_AS_OUTPUT);
    make_ports(machine, &machine->circuit->made_outputs, add_driven_port, name, value);
}

Value begin_top(Machine *machine, Top *top, Value module, Value argument)
{
    Circuit *circuit = machine->circuit;
    circuit->top_function = declared_function(machine, module);
    top->inputs = port_walk(machine, circuit->top_function, add_input_port);
    top->inputs.position = top->position;
    top->made_inputs = circuit->made_inputs.count;
    top->made_outputs = circuit->made_outputs.count;
    for (uint32_t i = 0; i < circuit->shared_writes.count; i++)
        gem_build_write(builder_of(machine), circuit->shared_writes.items[i]);
    circuit->is_in_top = true;
    circuit->top_splits = top->inputs.splits_records;
    return walk_parameter(&top->inputs, module_parameter(machine, module), argument);
}

static void add_made_ports(Machine *machine, PortWalk *walk, const Ports *made)
{
    for (uint32_t i = 0; i < made->count; i++)
        GEM_PUSH(machine->context, walk->ports, made->items[i]);
}

static SignalUse use_of_input(const Machine *machine, const GemModule *module, uint32_t input)
{
    StateUse use = machine->circuit->state_use;
    GemPortRole role = input < module->inputs.count ? module->inputs.items[input].role : 0;
    return role == GEM_PORT_CLOCK ? use.clock : role == GEM_PORT_RESET ? use.reset : BUILT_ON;
}

/* Only checks have read such a default clock or reset, and they add no port. */
static void drop_idle_defaults(Machine *machine, GemModule *module)
{
    GemWorkshop workshop = workshop_of(machine);
    for (uint32_t i = 2; i--;)
        if (use_of_input(machine, module, i) == UNUSED)
            gem_remove_input(&workshop, module, i);
}

static void name_ports(Machine *machine, GemModule *module)
{
    const Circuit *circuit = machine->circuit;
    refuse_taken_names(machine, module, circuit->made_inputs.count, circuit->made_outputs.count);
    uint32_t for_models = 0;
    while (use_of_input(machine, module, for_models) == GIVEN_TO_MODEL)
        for_models++;
    separate_port_names(machine, module, for_models, !machine->is_in_testcase);
}

uint32_t finish_top(Machine *machine, Top *top, Value result)
{
    Circuit *circuit = machine->circuit;
    PortWalk outputs = port_walk(machine, circuit->top_function, add_driven_port);
    builder_of(machine)->position = outputs.position = top->position;
    walk_result(&outputs, result);
    add_made_ports(machine, &top->inputs, &circuit->made_inputs);
    add_made_ports(machine, &outputs, &circuit->made_outputs);
    GemString name = apply_module_attributes(machine, &circuit->top_attributes, NULL);
    GemOutline outline = {.name = name && !top->keeps_name ? name : intern_text(machine, top->name),
                          .position = top->position,
                          .inputs = top->inputs.ports.items,
                          .input_count = top->inputs.ports.count,
                          .outputs = outputs.ports.items,
                          .output_count = outputs.ports.count,
                          .needs_clock = circuit->state_use.clock == BUILT_ON,
                          .needs_reset = circuit->state_use.reset == BUILT_ON,
                          .is_last = top->is_last};
    uint32_t index = define_outermost(machine, outline);
    drop_idle_defaults(machine, design_of(machine)->modules.items[index]);
    name_ports(machine, design_of(machine)->modules.items[index]);
    release_ports(&top->inputs);
    release_ports(&outputs);
    circuit->is_in_top = false;
    circuit->made_inputs.count = top->made_inputs;
    circuit->made_outputs.count = top->made_outputs;
    return index;
}

void finish_circuit(Machine *machine)
{
    gem_order_modules(design_of(machine));
    warn_of_idle_controls(machine);
    if (machine->circuit->has_pins)
        check_pins(machine);
    if (machine->circuit->has_clock_work)
        settle_clocks(machine);
    name_context_ports(design_of(machine));
}
