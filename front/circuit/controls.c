#include "front/circuit/controls.h"

#include "front/hardware/packing.h"
#include "front/hardware/show.h"
#include "ir/clocks/synchronisers.h"

/* What has been built under an `@`, in all the times that it ran. */
enum { NOT_RUN, IDLE, CLOCKED };

static GemNet both(Machine *machine, GemNet first, GemNet second)
{
    return gem_build_gate(builder_of(machine), GEM_AND, first, second);
}

static GemNet either(Machine *machine, GemNet first, GemNet second)
{
    return gem_build_gate(builder_of(machine), GEM_OR, first, second);
}

static GemNet opposite(Machine *machine, GemNet net)
{
    return gem_build_unary(builder_of(machine), GEM_NOT, net);
}

/* Stage one has checked all but a record that came through a type variable. */
static void read_fields(Machine *machine, Value record, GemNet fields[CONTROL_COUNT])
{
    const Shape *shape = value_shape(machine, record);
    bool is_sound = shape->kind == SHAPE_RECORD;
    for (uint32_t i = 0; is_sound && i < shape->part_count; i++) {
        const char *label = labels_of(&machine->shapes, shape)->symbols[i]->text;
        uint32_t field = 0;
        while (field < CONTROL_COUNT && strcmp(label, control_names[field]) != 0)
            field++;
        is_sound = field < CONTROL_COUNT &&
                   (shape->parts[i] == BIT_SHAPE || shape->parts[i] == NUMBER_SHAPE);
        if (is_sound)
            fields[field] = bit_net(machine, part_of(machine, record, i));
    }
    if (!is_sound)
        FAIL(machine, MSG_BAD_CONTROLS, shape_text(machine, shape_of(machine, record)));
}

static void start_afresh(Machine *machine, Controls *controls, GemNet clock, GemNet reset)
{
    if (gem_constant_words(builder_of(machine), clock))
        FAIL(machine, MSG_CONSTANT_CLOCK);
    bool is_same = clock == controls->clock || opposite(machine, clock) == controls->clock;
    *controls = (Controls){clock,
                           GEM_ZERO,
                           GEM_ZERO,
                           GEM_ONE,
                           GEM_ONE,
                           .inherits_clock = controls->inherits_clock && is_same,
                           .inherits_reset = controls->inherits_reset && reset == controls->reset};
    machine->circuit->has_clock_work = true;
}

static void add_fields(Machine *machine, const GemNet fields[CONTROL_COUNT])
{
    Controls *controls = &machine->circuit->controls;
    GemNet reset = fields[CONTROL_RESET], async_reset = fields[CONTROL_ASYNC_RESET];
    if (fields[CONTROL_CLOCK] != GEM_NONE)
        start_afresh(machine, controls, fields[CONTROL_CLOCK], reset);
    GemNet runs = both(machine, fields[CONTROL_ENABLE],
                       opposite(machine, either(machine, reset, async_reset)));
    controls->active = both(machine, active_net(machine), runs);
    controls->reset = either(machine, controls->reset, both(machine, controls->enable, reset));
    controls->async_reset = either(machine, controls->async_reset, async_reset);
    controls->enable = both(machine, controls->enable, fields[CONTROL_ENABLE]);
}

void enter_controls(Machine *machine, Value record)
{
    Circuit *circuit = machine->circuit;
    if (machine->hardware->probe)
        return;
    GemNet fields[CONTROL_COUNT] = {GEM_NONE, GEM_ZERO, GEM_ZERO, GEM_ONE};
    read_fields(machine, record, fields);
    GEM_PUSH(machine->context, circuit->outer_controls,
             (OuterControls){circuit->controls, circuit->clocked_count});
    add_fields(machine, fields);
}

void leave_controls(Machine *machine)
{
    Circuit *circuit = machine->circuit;
    if (machine->hardware->probe)
        return;
    OuterControls outer = GEM_POP(circuit->outer_controls);
    circuit->controls = outer.controls;
    uint32_t site = machine->pc->site;
    while (circuit->control_uses.count <= site)
        GEM_PUSH(machine->context, circuit->control_uses, NOT_RUN);
    if (circuit->control_uses.items[site] != CLOCKED)
        circuit->control_uses.items[site] =
            circuit->clocked_count > outer.clocked_count ? CLOCKED : IDLE;
}

void warn_of_idle_controls(Machine *machine)
{
    const Circuit *circuit = machine->circuit;
    for (uint32_t site = 1; site < circuit->control_uses.count; site++)
        if (circuit->control_uses.items[site] == IDLE)
            gem_note(gem_warning(machine->context, site_span(machine, site), MSG_NOTHING_CLOCKED),
                     GEM_NO_SPAN,
                     "`@` acts on the registers that its left side builds, not on those built "
                     "before: put it on the expression that makes them");
}

void note_state_use(Machine *machine, StateUse use)
{
    Circuit *circuit = machine->circuit;
    StateUse *own = &circuit->state_use;
    if (circuit->controls.inherits_clock && use.clock > own->clock)
        own->clock = use.clock;
    if (circuit->controls.inherits_reset && use.reset > own->reset)
        own->reset = use.reset;
    circuit->clocked_count++;
}

GemNet read_clock(Machine *machine)
{
    note_state_use(machine, (StateUse){.clock = READ_AS_WIRE});
    machine->circuit->has_clock_work = true;
    return machine->circuit->controls.clock;
}

GemNet read_reset(Machine *machine)
{
    const Controls *controls = &machine->circuit->controls;
    note_state_use(machine, (StateUse){.reset = READ_AS_WIRE});
    return either(machine, controls->reset, controls->async_reset);
}

GemNet active_net(Machine *machine)
{
    GemNet active = machine->circuit->controls.active;
    return active == GEM_NONE ? opposite(machine, GEM_RESET_NET) : active;
}

GemRegister bare_register(const Machine *machine, GemNet initial, GemNet next)
{
    return (GemRegister){.next = next,
                         .initial = initial,
                         .clock = machine->circuit->controls.clock,
                         .reset = GEM_NONE,
                         .enable = GEM_NONE};
}

GemNet build_register(Machine *machine, GemRegister description, uint32_t flags)
{
    GemBuilder *builder = builder_of(machine);
    machine_spend(machine, 16);
    description.reset = description.reset == GEM_ZERO ? GEM_NONE : description.reset;
    description.enable = description.enable == GEM_ONE ? GEM_NONE : description.enable;
    GemNet output = gem_build_register(builder, description);
    gem_set_register_flags(&builder->module, output,
                           description.reset == GEM_NONE ? flags & ~GEM_ASYNC_RESET : flags);
    return output;
}

GemNet build_enabled_register(Machine *machine, GemNet initial, GemNet next)
{
    GemRegister description = bare_register(machine, initial, next);
    description.enable = machine->circuit->controls.enable;
    return build_register(machine, description, 0);
}

GemNet build_reset_register(Machine *machine, GemNet initial, GemNet next)
{
    const Controls *controls = &machine->circuit->controls;
    GemRegister description = bare_register(machine, initial, next);
    description.enable = controls->enable;
    description.reset = controls->reset;
    if (controls->async_reset == GEM_ZERO)
        return build_register(machine, description, 0);
    description.reset = controls->async_reset;
    if (controls->reset == GEM_ZERO)
        return build_register(machine, description, GEM_ASYNC_RESET);
    /* A register has one reset, so the synchronous one becomes logic. */
    description.next = gem_build_mux(builder_of(machine), controls->reset, initial, next);
    description.enable = either(machine, controls->reset, controls->enable);
    machine->circuit->has_clock_work = true;
    return build_register(machine, description, GEM_ASYNC_RESET | GEM_RESET_IN_NEXT);
}
