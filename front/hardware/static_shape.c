#include "front/hardware/static_shape.h"

#include "front/machine/failure.h"

static ShapeId generic_shape(const Machine *machine, const TypeName *name)
{
    while (name && name->tag == TYPE_NAME_ABSTRACT)
        name = name->implementation;
    const Variable *variable = name ? name->variable : NULL;
    if (!variable)
        return HOLE_SHAPE;
    if (!variable->owner)
        return (ShapeId)variable->constant;
    return variable->is_global ? (ShapeId)machine->stack[variable->at] : variable->skeleton;
}

static ShapeId compound_shape(Machine *machine, TypeView view, bool *is_vague)
{
    Shapes *shapes = &machine->shapes;
    ShapeId *parts = gem_alloc(machine->context, view.count, sizeof *parts);
    for (uint32_t i = 0; i < view.count; i++)
        parts[i] = shape_from_type(machine, view.parts[i], is_vague);
    ShapeId shape =
        view.tag == TYPE_NAMED
            ? shape_fill(shapes, generic_shape(machine, view.name), parts)
            : shape_intern(shapes, SHAPE_RECORD, labels_intern(shapes, view.labels, view.count),
                           parts, view.count);
    gem_free(machine->context, parts);
    return shape_at(shapes, shape)->untimed;
}

ShapeId shape_from_type(Machine *machine, Type *type, bool *is_vague)
{
    machine_descend(machine);
    machine_spend(machine, 64);
    TypeView view = type_view(machine->context, type);
    ShapeId shape = HOLE_SHAPE;
    if (view.tag == TYPE_BIT)
        shape = BIT_SHAPE;
    else if (view.tag == TYPE_SW)
        shape = shape_from_type(machine, view.parts[0], is_vague);
    else if (view.tag == TYPE_ARRAY)
        shape = array_shape(&machine->shapes, shape_from_type(machine, view.parts[0], is_vague),
                            UNKNOWN_SIZE);
    else if (view.tag == TYPE_NAMED || (view.tag == TYPE_RECORD && !view.is_open))
        shape = compound_shape(machine, view, is_vague);
    *is_vague |= shape == HOLE_SHAPE;
    return shape;
}
