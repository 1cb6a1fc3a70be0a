#include "front/circuit/state.h"

#include "front/circuit/controls.h"
#include "front/hardware/combine.h"
#include "front/hardware/packing.h"

GemNet delayed_net(Machine *machine, GemNet net, uint32_t cycles)
{
    GemNet zeros = net_zeros(machine, gem_width(builder_of(machine), net));
    for (uint32_t i = 0; i < cycles; i++)
        net = build_enabled_register(machine, zeros, net);
    return net;
}

static GemNet build_delay(Machine *machine, const Combination *how, const GemNet *nets,
                          uint32_t count)
{
    (void)count;
    return delayed_net(machine, nets[0], how->latency);
}

Value delay_value(Machine *machine, Value value, uint32_t cycles)
{
    note_state_use(machine, (StateUse){.clock = cycles ? BUILT_ON : UNUSED});
    if (!cycles)
        return value;
    checked_delay(machine, cycles);
    Combination how = {
        .build = build_delay, .latency = cycles, .is_state = true, .needs_size = true};
    return combine(machine, &how, &value, 1);
}

static GemNet build_same(Machine *machine, const Combination *how, const GemNet *nets,
                         uint32_t count)
{
    (void)machine, (void)how, (void)count;
    return nets[0];
}

Value untimed_value(Machine *machine, Value value)
{
    return combine(machine, &(Combination){.build = build_same, .is_untimed = true}, &value, 1);
}

static const uint64_t *constant_words(Machine *machine, GemNet net, const char *what)
{
    const uint64_t *words = gem_constant_words(builder_of(machine), net);
    if (!words)
        FAIL(machine, MSG_NOT_CONSTANT, what);
    return words;
}

const uint64_t *constant_bits(Machine *machine, Value value, const char *what)
{
    GemNet net = pack(machine, value);
    return net == GEM_NONE ? NULL : constant_words(machine, net, what);
}

static GemNet build_state(Machine *machine, const Combination *how, const GemNet *nets,
                          uint32_t count)
{
    (void)how, (void)count;
    constant_words(machine, nets[0], "a register's initial value");
    return build_reset_register(machine, nets[0], nets[1]);
}

Value state_register(Machine *machine, Value initial, Value next, uint32_t latency)
{
    note_state_use(machine, (StateUse){BUILT_ON, BUILT_ON});
    if (is_plain(timing_of(initial).earliest))
        FAIL(machine, MSG_NOT_CONSTANT, "a register's initial value");
    Combination how = {.build = build_state,
                       .latency = latency,
                       .is_strict = latency > 0,
                       .is_state = true,
                       .needs_size = true};
    return combine(machine, &how, (Value[]){initial, next}, 2);
}
