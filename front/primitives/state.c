/* The primitives of Clock, Memory and Port, and those of HW that hold or check state. */
#include "front/circuit/state.h"
#include "front/circuit/checks.h"
#include "front/circuit/controls.h"
#include "front/circuit/memories.h"
#include "front/circuit/pins.h"
#include "front/circuit/synchronisers.h"
#include "front/circuit/top.h"
#include "front/hardware/values.h"
#include "front/machine/integers.h"
#include "front/primitives/messages.h"
#include "front/primitives/primitives.h"

Value primitive_reg(Machine *machine, const Value *arguments)
{
    return state_register(machine, arguments[0], arguments[1], 0);
}

Value primitive_stage(Machine *machine, const Value *arguments)
{
    return state_register(machine, arguments[0], arguments[1], 1);
}

Value primitive_ram(Machine *machine, const Value *arguments)
{
    return new_ram(machine, small_int(machine, arguments[0], "a size"), arguments[1],
                   (MemoryWrite){arguments[2], arguments[3], arguments[4], false});
}

Value primitive_rom(Machine *machine, const Value *arguments)
{
    return new_rom(machine, arguments[0], arguments[1]);
}

Value primitive_clock(Machine *machine, const Value *arguments)
{
    (void)arguments;
    return bit_value(read_clock(machine), UNTIMED);
}

Value primitive_reset(Machine *machine, const Value *arguments)
{
    (void)arguments;
    return bit_value(read_reset(machine), UNTIMED);
}

static Value check(Machine *machine, GemCheckKind kind, const Value *arguments)
{
    add_check(machine, kind, arguments[0], arguments[1]);
    return empty_bundle(machine);
}

Value primitive_assert(Machine *machine, const Value *arguments)
{
    return check(machine, GEM_CHECK_ASSERT, arguments);
}

Value primitive_assume(Machine *machine, const Value *arguments)
{
    return check(machine, GEM_CHECK_ASSUME, arguments);
}

Value primitive_cover(Machine *machine, const Value *arguments)
{
    return check(machine, GEM_CHECK_COVER, arguments);
}

Value primitive_print_wires(Machine *machine, const Value *arguments)
{
    return check(machine, GEM_CHECK_PRINT, arguments);
}

Value primitive_clock_sync(Machine *machine, const Value *arguments)
{
    int32_t stages = small_int(machine, arguments[0], "a number of registers");
    if (stages < 1)
        FAIL(machine, MSG_BAD_ARGUMENT, "Clock.sync", int_text(machine, arguments[0]),
             "it needs at least one register, and two are usual");
    return synchronise(machine, arguments[1], (uint32_t)stages);
}

Value primitive_clock_sync_reset(Machine *machine, const Value *arguments)
{
    return synchronise_reset(machine, arguments[0]);
}

Value primitive_clock_unchecked(Machine *machine, const Value *arguments)
{
    return unchecked_value(machine, arguments[0]);
}

Value primitive_memory_make(Machine *machine, const Value *arguments)
{
    return make_memory(machine, small_int(machine, arguments[0], "a size"), arguments[1]);
}

Value primitive_memory_load(Machine *machine, const Value *arguments)
{
    return load_memory(machine, arguments[0]);
}

Value primitive_memory_read(Machine *machine, const Value *arguments)
{
    return read_memory(machine, arguments[0], arguments[1]);
}

static Value write_word(Machine *machine, const Value *arguments, bool has_lanes)
{
    write_memory(machine, arguments[0],
                 (MemoryWrite){arguments[1], arguments[2], arguments[3], has_lanes});
    return empty_bundle(machine);
}

Value primitive_memory_write(Machine *machine, const Value *arguments)
{
    return write_word(machine, arguments, false);
}

Value primitive_memory_write_lanes(Machine *machine, const Value *arguments)
{
    return write_word(machine, arguments, true);
}

Value primitive_port_input(Machine *machine, const Value *arguments)
{
    return make_input(machine, arguments[0], small_int(machine, arguments[1], "a size"));
}

Value primitive_port_output(Machine *machine, const Value *arguments)
{
    make_output(machine, arguments[0], arguments[1]);
    return empty_bundle(machine);
}

Value primitive_port_drive(Machine *machine, const Value *arguments)
{
    return drive_pin(machine, arguments[2], arguments[1], arguments[0]);
}
