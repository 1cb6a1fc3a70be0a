#include "front/circuit/state.h"

#include "front/hardware/combine.h"
#include "front/hardware/names.h"
#include "front/hardware/packing.h"

static GemNet add_register(Machine *machine, GemNet initial, GemNet next, GemNet reset)
{
    GemRegister description = {.next = next,
                               .initial = initial,
                               .clock = GEM_CLOCK_NET,
                               .reset = reset,
                               .enable = GEM_NONE};
    machine_spend(machine, 16);
    return gem_build_register(builder_of(machine), description);
}

static GemNet build_delay(Machine *machine, const Combination *how, const GemNet *nets,
                          uint32_t count)
{
    (void)count;
    GemNet net = nets[0], zeros = net_zeros(machine, gem_width(builder_of(machine), net));
    for (uint32_t i = 0; i < how->latency; i++)
        net = add_register(machine, zeros, net, GEM_NONE);
    return net;
}

Value delay_value(Machine *machine, Value value, uint32_t cycles)
{
    if (!cycles)
        return value;
    checked_delay(machine, cycles);
    machine->circuit->state_use.clock = true;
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
    return add_register(machine, nets[0], nets[1], GEM_RESET_NET);
}

Value state_register(Machine *machine, Value initial, Value next)
{
    machine->circuit->state_use = (StateUse){.clock = true, .reset = true};
    if (is_plain(timing_of(initial).earliest))
        FAIL(machine, MSG_NOT_CONSTANT, "a register's initial value");
    Combination how = {.build = build_state, .is_state = true, .needs_size = true};
    return combine(machine, &how, (Value[]){initial, next}, 2);
}

static GemNet address_net(Machine *machine, Value address)
{
    GemNet net = pack(machine, address);
    return net == GEM_NONE ? GEM_ZERO : net;
}

/* The register straight after the read is what lets synthesis use block RAM. */
static Value read_memory(Machine *machine, ShapeId word, GemMemory memory, const uint64_t *contents,
                         Value address)
{
    GemBuilder *builder = builder_of(machine);
    Stamp stamp = sole_stamp(machine, address);
    stamp = stamp == UNTIMED ? own_stamp(machine, GRADE_LAX) : later_stamp(machine, stamp, 1);
    machine->circuit->state_use.clock = true;
    if (!memory.width || !memory.depth)
        return zeros_value(machine, word, stamp);
    memory.position = builder->position;
    GemNet at = address_net(machine, address);
    GemNet read = gem_build_read(builder, gem_build_memory(builder, memory, contents), at);
    GemNet held = add_register(machine, net_zeros(machine, memory.width), read, GEM_NONE);
    return unpack(machine, word, held, stamp);
}

static uint32_t word_width(Machine *machine, ShapeId word)
{
    require_sized(machine, word);
    return checked_width(machine, shape_at(&machine->shapes, word)->width);
}

Value new_ram(Machine *machine, int32_t depth, RamPorts ports)
{
    Meeting write = {.kind = MEETING_OF_WRITE, .is_lax = true};
    meet(machine, &write, ports.write_address, 0);
    meet(machine, &write, ports.write_data, 1);
    meet(machine, &write, ports.write_enable, 2);
    ShapeId word = shape_of(machine, ports.write_data);
    GemMemory memory = {.name = scoped_name(machine, "ram"), .clock = GEM_CLOCK_NET};
    memory.depth = checked_size(machine, depth);
    memory.width = word_width(machine, word);
    memory.write_enable = pack(machine, ports.write_enable);
    memory.write_address = address_net(machine, ports.write_address);
    memory.write_data = pack(machine, ports.write_data);
    return read_memory(machine, word, memory, NULL, ports.read_address);
}

Value new_rom(Machine *machine, Value words, Value address)
{
    if (words == NIL_VALUE)
        FAIL(machine, MSG_EMPTY_ROM);
    const Object *table = as_object(array_from_list(machine, words));
    ShapeId word = shape_at(&machine->shapes, table->detail)->parts[0];
    GemMemory memory = {.name = scoped_name(machine, "rom"), .depth = table->count};
    memory.clock = memory.write_enable = memory.write_address = memory.write_data = GEM_NONE;
    memory.width = word_width(machine, word);
    size_t stride = gem_word_count(memory.width);
    uint64_t *contents = gem_alloc(machine->context, table->count, stride * sizeof *contents);
    for (uint32_t i = 0; stride && i < table->count; i++)
        memcpy(contents + i * stride,
               constant_bits(machine, table->fields[i], "each word of a ROM"),
               stride * sizeof *contents);
    Value read = read_memory(machine, word, memory, contents, address);
    gem_free(machine->context, contents);
    return read;
}
