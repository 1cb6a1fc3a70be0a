#include "front/circuit/checks.h"

#include "front/circuit/branches.h"
#include "front/circuit/controls.h"
#include "front/circuit/pins.h"
#include "front/hardware/layouts.h"
#include "front/hardware/names.h"
#include "front/hardware/packing.h"
#include "front/hardware/show.h"
#include "ir/support/buffer.h"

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
    if (!machine->hardware->probe && !machine->is_in_bench && can_be_shown(machine, value))
        add_watch(machine, intern_text(machine, symbol_at(machine, symbol)->text), value);
}

/* A bench's own hardware is constant, so its checks are made at once. */
static void check_now(Machine *machine, GemCheckKind kind, Value text, Value operand)
{
    GemNet guard = guard_of_check(machine);
    if (kind == GEM_CHECK_COVER || guard == GEM_ZERO)
        return;
    GemNet holds = kind == GEM_CHECK_PRINT ? GEM_ONE : bit_net(machine, operand);
    if (guard != GEM_ONE || holds > GEM_ONE)
        FAIL(machine, MSG_NOT_CONSTANT, "the condition of a check in a bench");
    if (holds == GEM_ZERO)
        FAIL(machine, MSG_CHECK_IN_BENCH, as_string(text).bytes);
    if (kind != GEM_CHECK_PRINT)
        return;
    gem_put_format(machine->printed, "%" PRIu64 ": %s ", machine->bench_cycle,
                   as_string(text).bytes);
    show_hardware(machine, machine->printed, operand);
    gem_put_char(machine->printed, '\n');
    gem_buffer_flush(machine->printed);
}

void add_check(Machine *machine, GemCheckKind kind, Value text, Value operand)
{
    Circuit *circuit = machine->circuit;
    GemBuilder *builder = builder_of(machine);
    if (machine->hardware->probe)
        return;
    machine_spend(machine, 32 + as_string(text).length);
    if (machine->is_in_bench) {
        check_now(machine, kind, text, operand);
        return;
    }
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
