#include "front/hardware/selection.h"

#include "front/hardware/combine.h"
#include "front/hardware/packing.h"
#include "front/machine/integers.h"

static Value combine_elements(Machine *machine, const Combination *how, Value array)
{
    uint32_t count = part_count(machine, array);
    Value *elements = gem_alloc(machine->context, count, sizeof *elements);
    for (uint32_t i = 0; i < count; i++)
        elements[i] = part_of(machine, array, i);
    Value combined = combine(machine, how, elements, count);
    gem_free(machine->context, elements);
    return combined;
}

static GemNet build_select(Machine *machine, const Combination *how, const GemNet *nets,
                           uint32_t count)
{
    GemNet index = how->controls[0];
    return index == GEM_NONE ? nets[0] : gem_build_select(builder_of(machine), index, nets, count);
}

static Value select_element(Machine *machine, Value array, Value index)
{
    GemNet net = pack(machine, index);
    Combination how = {.build = build_select,
                       .controls = &net,
                       .control_count = 1,
                       .first_operand = 1,
                       .needs_size = true};
    meet(machine, &how.control, index, 0);
    uint32_t count = part_count(machine, array);
    if (!count) {
        ShapeId element = value_shape(machine, array)->parts[0];
        require_sized(machine, element);
        return zeros_value(machine, element, how.control.stamp);
    }
    return combine_elements(machine, &how, array);
}

Value hardware_index(Machine *machine, Value array, Value index)
{
    if (!is_int(index))
        return select_element(machine, array, index);
    uint32_t count = part_count(machine, array);
    if (index >= count)
        FAIL(machine, MSG_INDEX_OUT_OF_RANGE, int_text(machine, index), "an array", count,
             count == 1 ? "" : "s");
    return part_of(machine, array, (uint32_t)index);
}
