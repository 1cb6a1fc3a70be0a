#include "front/hardware/any.h"

#include "front/hardware/packing.h"
#include "front/hardware/probe.h"
#include "front/hardware/static_shape.h"
#include "front/hardware/unsized.h"

#define NO_MODULE UINT32_MAX

GemNet any_net(Machine *machine, uint32_t width)
{
    GemBuilder *builder = builder_of(machine);
    uint32_t owner = builder->owner;
    builder->owner = NO_MODULE;
    GemNet net = width ? gem_build_input(builder, width) : GEM_NONE;
    builder->owner = owner;
    return net;
}

bool is_any(const GemBuilder *builder, GemNet net)
{
    return gem_node(builder, net)->op == GEM_INPUT && gem_node(builder, net)->c == NO_MODULE;
}

static Value finish_vector(Machine *machine, const Work *self, Value *operands, uint32_t count,
                           ShapeId shape)
{
    (void)self, (void)operands, (void)count;
    return unpack(machine, shape, any_net(machine, shape_width(machine, shape)), UNTIMED);
}

/* A vector waits for its size as an int does, and so may stand wherever one may. */
static Value any_leaf(Machine *machine, ShapeId shape)
{
    if (!is_vector_shape(shape_at(&machine->shapes, shape)))
        return probe_placeholder(machine, shape);
    Value none = NO_VALUE;
    return await_size(machine, &(Work){.finish = finish_vector}, &none, 0, NUMBER_SHAPE, UNTIMED);
}

Value any_value(Machine *machine, Type *type)
{
    bool is_vague = !type;
    ShapeId shape = type ? shape_from_type(machine, type, &is_vague) : HOLE_SHAPE;
    if (is_vague)
        FAIL(machine, MSG_ANY_WITHOUT_TYPE);
    return build_records(machine, shape, any_leaf);
}
