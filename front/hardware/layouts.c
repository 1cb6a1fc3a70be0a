#include "front/hardware/layouts.h"

#include "front/hardware/names.h"
#include "front/hardware/values.h"
#include "ir/verify.h"

static GemString member_name(Machine *machine, const Shape *shape, uint32_t index)
{
    const Symbol *name = shape->kind == SHAPE_UNION
                             ? constructor_of(machine, shape->number + index)->name.symbol
                             : labels_of(&machine->shapes, shape)->symbols[index];
    return intern_text(machine, name->text);
}

static GemLayout members_layout(Machine *machine, const Shape *shape)
{
    GemDesign *design = design_of(machine);
    /* The parts come first, so that the members stand together. */
    for (uint32_t i = 0; i < shape->part_count; i++)
        layout_of(machine, shape->parts[i]);
    GemLayout layout = {GEM_LAYOUT_RECORD, shape->width, design->members.count, shape->part_count,
                        0};
    for (uint32_t i = 0; i < shape->part_count; i++) {
        GemMember member = {member_name(machine, shape, i), layout_of(machine, shape->parts[i])};
        GEM_PUSH(machine->context, design->members, member);
    }
    if (shape->kind == SHAPE_UNION) {
        layout.kind = GEM_LAYOUT_UNION;
        layout.name = intern_text(
            machine, constructor_of(machine, shape->number)->datatype->name.symbol->text);
    }
    return layout;
}

GemLayoutId layout_of(Machine *machine, ShapeId id)
{
    Shape *shape = shape_at(&machine->shapes, id);
    if (id == EMPTY_SHAPE)
        return GEM_NONE;
    if (id == BIT_SHAPE || shape->layout)
        return shape->layout;
    machine_descend(machine);
    if (shape->depth >= GEM_MAX_LAYOUT_DEPTH)
        FAIL(machine, MSG_VALUE_TOO_DEEP);
    GemLayout layout = {.kind = GEM_LAYOUT_ARRAY, .width = shape->width, .count = shape->number};
    if (shape->kind != SHAPE_ARRAY)
        layout = members_layout(machine, shape);
    else if (shape->number)
        layout.first = layout_of(machine, shape->parts[0]);
    GEM_PUSH(machine->context, design_of(machine)->layouts, layout);
    shape->layout = design_of(machine)->layouts.count - 1;
    return shape->layout;
}

void hint_type(Machine *machine, Value value)
{
    const Shape *shape = value_shape(machine, value);
    if (!machine->hardware->probe && shape->is_sized && shape->width && shape->part_count > 1 &&
        shape->depth < GEM_MAX_LAYOUT_DEPTH)
        gem_set_type(builder_of(machine), net_of(as_object(value)->fields[0]),
                     layout_of(machine, shape_of(machine, value)));
}
