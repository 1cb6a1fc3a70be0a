#include "front/circuit/synchronisers.h"

#include "front/circuit/controls.h"
#include "front/hardware/combine.h"
#include "front/hardware/names.h"
#include "front/hardware/packing.h"

static void note_synchroniser(Machine *machine)
{
    note_state_use(machine, (StateUse){.clock = BUILT_ON});
    machine->circuit->has_clock_work = true;
}

/* Constraints and reports find a stage by its name. The last takes that of its `val`. */
static void name_stage(Machine *machine, GemNet net, uint32_t stage)
{
    builder_of(machine)->module.names[net] =
        scoped_name(machine, gem_format(machine->context, "sync%u", stage));
}

/* One chain takes the whole value, so that the bits of a register are judged together. */
Value synchronise(Machine *machine, Value value, uint32_t stages)
{
    ShapeId shape = shape_of(machine, value);
    require_sized(machine, shape);
    note_synchroniser(machine);
    GemNet net = pack(machine, value);
    GemNet zeros = net_zeros(machine, shape_width(machine, shape));
    for (uint32_t stage = 1; net != GEM_NONE && stage <= stages; stage++) {
        net = build_register(machine, bare_register(machine, zeros, net), GEM_SYNCHRONISER);
        if (stage < stages)
            name_stage(machine, net, stage);
    }
    return unpack(machine, shape, net, own_stamp(machine, GRADE_STRICT));
}

static GemNet reset_stage(Machine *machine, GemNet next, GemNet reset)
{
    GemRegister description = bare_register(machine, GEM_ONE, next);
    description.reset = reset;
    return build_register(machine, description, GEM_SYNCHRONISER | GEM_ASYNC_RESET);
}

Value synchronise_reset(Machine *machine, Value reset)
{
    note_synchroniser(machine);
    GemNet net = bit_net(machine, reset), first = reset_stage(machine, GEM_ZERO, net);
    name_stage(machine, first, 1);
    return bit_value(reset_stage(machine, first, net), own_stamp(machine, GRADE_STRICT));
}

static GemNet build_unchecked(Machine *machine, const Combination *how, const GemNet *nets,
                              uint32_t count)
{
    (void)how, (void)count;
    GemBuilder *builder = builder_of(machine);
    return gem_constant_words(builder, nets[0]) ? nets[0] : gem_build_buffer(builder, nets[0]);
}

Value unchecked_value(Machine *machine, Value value)
{
    machine->circuit->has_clock_work = true;
    return combine(machine, &(Combination){.build = build_unchecked}, &value, 1);
}
