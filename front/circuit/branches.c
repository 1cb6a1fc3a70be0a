#include "front/circuit/branches.h"

#include "front/hardware/packing.h"

void begin_branches(Machine *machine)
{
    Circuit *circuit = machine->circuit;
    if (machine->hardware->probe)
        return;
    uint32_t first = circuit->conditions.count;
    GEM_PUSH(machine->context, circuit->arms, (OpenArm){0, first, first, first, GEM_ONE});
}

void enter_branch(Machine *machine, Value condition)
{
    Circuit *circuit = machine->circuit;
    if (machine->hardware->probe)
        return;
    OpenArm *arm = &GEM_LAST(circuit->arms);
    arm->serial = ++circuit->arm_serial;
    arm->own = circuit->conditions.count;
    GEM_PUSH(machine->context, circuit->conditions,
             bit_value(bit_net(machine, condition), timing_of(condition).latest));
}

void end_branches(Machine *machine)
{
    if (!machine->hardware->probe)
        machine->circuit->conditions.count = GEM_POP(machine->circuit->arms).first;
}

/* Its own condition, and none of those before it. */
static GemNet chosen_net(Machine *machine, OpenArm *arm)
{
    GemBuilder *builder = builder_of(machine);
    const Value *conditions = machine->circuit->conditions.items;
    machine_spend(machine, 4);
    for (; arm->passed < arm->own; arm->passed++) {
        GemNet missed = gem_build_unary(builder, GEM_NOT, net_of(conditions[arm->passed]));
        arm->none_passed = gem_build_gate(builder, GEM_AND, arm->none_passed, missed);
    }
    return gem_build_gate(builder, GEM_AND, arm->none_passed, net_of(conditions[arm->own]));
}

GemNet guard_since(Machine *machine, uint64_t serial, Meeting *meeting)
{
    Circuit *circuit = machine->circuit;
    GemNet guard = GEM_ONE;
    for (uint32_t i = circuit->first_arm; i < circuit->arms.count; i++) {
        OpenArm *arm = &circuit->arms.items[i];
        if (arm->serial <= serial)
            continue;
        guard = gem_build_gate(builder_of(machine), GEM_AND, guard, chosen_net(machine, arm));
        /* The choice itself makes the conditions between these agree with them. */
        if (meeting) {
            meet(machine, meeting, circuit->conditions.items[arm->first], WRITE_ENABLE);
            meet(machine, meeting, circuit->conditions.items[arm->own], WRITE_ENABLE);
        }
    }
    return guard;
}

GemNet guard_of_check(Machine *machine)
{
    return gem_build_gate(builder_of(machine), GEM_AND, machine->circuit->guard,
                          guard_since(machine, 0, NULL));
}
