/* The primitives of HW.pipeline and its kin. */
#include "front/circuit/pipelines.h"
#include "front/hardware/annotation.h"
#include "front/hardware/meeting.h"
#include "front/machine/integers.h"
#include "front/primitives/messages.h"
#include "front/primitives/primitives.h"

Value primitive_next_net(Machine *machine, const Value *arguments)
{
    (void)arguments;
    return int_from_int64(machine, builder_of(machine)->module.nodes.count);
}

Value primitive_isolate(Machine *machine, const Value *arguments)
{
    return isolated_value(machine, arguments[0]);
}

Value primitive_cut(Machine *machine, const Value *arguments)
{
    int32_t stages = small_int(machine, arguments[1], "a number of stages");
    if (stages < 0)
        FAIL(machine, MSG_NEGATIVE_AMOUNT, "number of stages", -(int64_t)stages);
    return pipelined_value(machine, arguments[2], (GemNet)as_int(arguments[0]), (uint32_t)stages);
}

Value primitive_cut_within(Machine *machine, const Value *arguments)
{
    return pipelined_within(machine, arguments[2], (GemNet)as_int(arguments[0]),
                            clamped_int(arguments[1]));
}

Value primitive_delay_of(Machine *machine, const Value *arguments)
{
    Time time = time_of(machine, sole_stamp(machine, arguments[0]));
    Value moment = enclosing_moment(machine);
    Time start = time_of(machine, moment == NO_MOMENT ? FIXED_ORIGIN : (Stamp)moment);
    if (time.origin && time.origin == start.origin)
        return int_from_int64(machine, time.cycles - start.cycles);
    if (machine->hardware->probe)
        return int_from_int64(machine, 0);
    FAIL(machine, MSG_DELAY_NOT_FIXED,
         time.origin ? "it is not fixed until the wire has met one from the module's argument"
                     : "the wire suits any delay, as a constant does");
}
