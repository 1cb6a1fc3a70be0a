#include "front/hardware/selection.h"

#include "front/hardware/combine.h"
#include "front/hardware/mismatch.h"
#include "front/hardware/packing.h"
#include "front/machine/integers.h"

enum { FEWEST_KEPT_ELEMENTS = 16, KEPT_ARRAYS = 16 };

/* An array as a list of choices for each signal of its elements. With these kept for the latest
 * arrays, n selections from one array of n cost n. */
typedef struct Columns {
    uint32_t roots; /* the array, and an element that has the delays of all */
    GEM_VECTOR(GemChoices) choices;
} Columns;

typedef struct Selections {
    Columns kept[KEPT_ARRAYS]; /* the latest first */
    uint32_t next;             /* of its choices */
} Selections;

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

static GemNet build_column(Machine *machine, const Combination *how, const GemNet *nets,
                           uint32_t count)
{
    (void)how;
    GemChoices choices = gem_build_choices(builder_of(machine), nets, count);
    GEM_PUSH(machine->context, machine->hardware->selections->kept[0].choices, choices);
    return nets[0];
}

static GemNet build_from_column(Machine *machine, const Combination *how, const GemNet *nets,
                                uint32_t count)
{
    (void)nets, (void)count;
    Selections *selections = machine->hardware->selections;
    return gem_build_select_from(builder_of(machine), how->controls[0],
                                 selections->kept[0].choices.items[selections->next++]);
}

static Selections *new_selections(Machine *machine)
{
    Selections *selections = GEM_NEW(machine->context, Selections);
    for (uint32_t i = 0; i < KEPT_ARRAYS; i++) {
        selections->kept[i].roots = machine_keep(machine, NO_VALUE);
        machine_keep(machine, NO_VALUE);
    }
    return selections;
}

static const Columns *columns_of(Machine *machine, Value array)
{
    if (!machine->hardware->selections)
        machine->hardware->selections = new_selections(machine);
    Columns *kept = machine->hardware->selections->kept;
    uint32_t at = 0;
    while (at + 1 < KEPT_ARRAYS && machine->roots.items[kept[at].roots] != array)
        at++;
    Columns found = kept[at];
    memmove(kept + 1, kept, at * sizeof *kept);
    kept[0] = found;
    if (machine->roots.items[found.roots] == array)
        return kept;
    machine->roots.items[found.roots] = NO_VALUE;
    kept->choices.count = 0;
    Combination how = {.build = build_column, .first_operand = 1};
    Value element = combine_elements(machine, &how, array);
    machine->roots.items[found.roots] = array;
    machine->roots.items[found.roots + 1] = element;
    return kept;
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
    if (count < FEWEST_KEPT_ELEMENTS || net == GEM_NONE || machine->hardware->probe ||
        !value_shape(machine, array)->is_sized)
        return combine_elements(machine, &how, array);
    const Columns *columns = columns_of(machine, array);
    Value element = machine->roots.items[columns->roots + 1];
    machine->hardware->selections->next = 0;
    how.build = build_from_column;
    return combine(machine, &how, &element, 1);
}

Value hardware_index(Machine *machine, Value array, Value index)
{
    if (!is_int(index))
        return select_element(machine, array, index);
    uint32_t count = part_count(machine, array);
    if (index >= count)
        fail_on_index(machine, index, "an array", count);
    return part_of(machine, array, (uint32_t)index);
}
