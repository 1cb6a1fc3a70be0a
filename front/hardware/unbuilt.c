#include "front/hardware/unbuilt.h"

Value unsized_value(Machine *machine, Value number, bool is_bit)
{
    (void)number, (void)is_bit;
    FAIL(machine, MSG_UNBUILT);
}

Value hardware_slice(Machine *machine, Value array, Value high, Value low)
{
    (void)array, (void)high, (void)low;
    FAIL(machine, MSG_UNBUILT);
}

Value hardware_update(Machine *machine, Value bundle, uint32_t index, Value field)
{
    (void)bundle, (void)index, (void)field;
    FAIL(machine, MSG_UNBUILT);
}
