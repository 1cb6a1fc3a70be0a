#include "front/circuit/checks.h"

#include "front/circuit/branches.h"
#include "front/circuit/controls.h"
#include "front/circuit/pins.h"
#include "front/hardware/layouts.h"
#include "front/hardware/names.h"
#include "front/hardware/packing.h"

static void add_watch(Machine *machine, GemString name, Value value)
{
    GemWatch watch = {name, layout_of(machine, shape_of(machine, value)), pack(machine, value)};
    GEM_PUSH(machine->context, machine->circuit->watches, watch);
}

/* A name that cannot be shown is no reason to refuse the check. */
static bool can_be_shown(Machine *machine, Value value)
{
    const Shape *shape = value_shape(machine, value);
    if (!shape->is_sized || !shape->has_values || shape->width > GEM_MAX_WIDTH ||
        pin_share(machine, shape_of(machine, value)) != NO_PINS)
        return false;
    const Object *array = is_kind(value, OBJECT_ARRAY) ? as_object(value) : NULL;
    return !array || !array->count || array->fields[array->count - 1] != NO_VALUE;
}

void watch_value(Machine *machine, Value value, uint32_t symbol)
{
    if (!machine->hardware->probe && can_be_shown(machine, value))
        add_watch(machine, intern_text(machine, machine->program->symbols->all.items[symbol]->text),
                  value);
}

void add_check(Machine *machine, GemCheckKind kind, Value text, Value operand)
{
    Circuit *circuit = machine->circuit;
    GemBuilder *builder = builder_of(machine);
    if (machine->hardware->probe)
        return;
    machine_spend(machine, 32 + as_string(text).length);
    GemCheck check = {kind,
                      gem_intern(design_of(machine), as_string(text).bytes, as_string(text).length),
                      machine->hardware->scope,
                      builder->position,
                      .clock = circuit->controls.clock,
                      .condition = GEM_NONE};
    if (kind == GEM_CHECK_PRINT) {
        require_sized(machine, shape_of(machine, operand));
        add_watch(machine, 0, operand);
    } else {
        check.condition = bit_net(machine, operand);
    }
    check.enable = gem_build_gate(builder, GEM_AND, active_net(machine), guard_of_check(machine));
    check.enable = check.enable == GEM_ONE ? GEM_NONE : check.enable;
    check.watch_count = circuit->watches.count;
    gem_build_check(builder, check, circuit->watches.items);
    circuit->watches.count = 0;
    circuit->has_clock_work = true;
    note_state_use(machine, (StateUse){0});
}
