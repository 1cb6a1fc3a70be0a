#include "front/elaborate/sized_type.h"

#include "front/hardware/values.h"

/* Copying a record's type for each of its fields is quadratic. */
enum { MOST_FIELDS = 64 };

static ShapeId sizes_in(Machine *machine, Type *type, Value value);

static ShapeId sizes_in_list(Machine *machine, Type *element, Value list)
{
    ShapeId common = HOLE_SHAPE;
    for (; list != NIL_VALUE && common != NO_SHAPE; list = tail_of(list))
        common = shape_unify(&machine->shapes, common, sizes_in(machine, element, head_of(list)));
    return common == NO_SHAPE ? HOLE_SHAPE : common;
}

/* A list and a wrapper have the shape of what they hold. */
static ShapeId sizes_in(Machine *machine, Type *type, Value value)
{
    machine_descend(machine);
    if (is_hardware(value))
        return shape_of(machine, value);
    TypeView view = type_view(machine->context, type);
    if (view.tag == TYPE_LIST)
        return sizes_in_list(machine, view.parts[0], value);
    if (view.tag != TYPE_RECORD || view.is_open || !view.count || view.count > MOST_FIELDS)
        return HOLE_SHAPE;
    ShapeId parts[MOST_FIELDS];
    for (uint32_t i = 0; i < view.count; i++)
        parts[i] = sizes_in(machine, view.parts[i], as_object(value)->fields[i]);
    return shape_intern(&machine->shapes, SHAPE_RECORD, as_object(value)->detail, parts,
                        view.count);
}

static Type *with_sizes(Machine *machine, Type *type, ShapeId id)
{
    machine_descend(machine);
    GemContext *context = machine->context;
    const Shape *shape = shape_at(&machine->shapes, id);
    TypeView view = type_view(context, type);
    if (view.tag == TYPE_LIST || view.tag == TYPE_SW)
        return type_with_part(context, type, 0, with_sizes(machine, view.parts[0], id));
    if (id == HOLE_SHAPE || (view.tag != TYPE_ARRAY && view.tag != TYPE_RECORD) || view.is_open ||
        view.count > MOST_FIELDS)
        return type;
    for (uint32_t i = 0; i < view.count; i++)
        type =
            type_with_part(context, type, i, with_sizes(machine, view.parts[i], shape->parts[i]));
    return view.tag == TYPE_ARRAY && shape->number != UNKNOWN_SIZE
               ? type_with_size(context, type, shape->number)
               : type;
}

const char *sized_type_text(Machine *machine, Type *type, Value value)
{
    const char *text = type_text(machine->context, type);
    if (!strstr(text, "[_]"))
        return text;
    return type_text(machine->context, with_sizes(machine, type, sizes_in(machine, type, value)));
}
