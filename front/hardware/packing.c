#include "front/hardware/packing.h"

#include "front/hardware/any.h"
#include "front/hardware/meeting.h"
#include "front/hardware/probe.h"
#include "front/hardware/show.h"
#include "front/hardware/unions.h"
#include "front/hardware/unsized.h"

uint32_t checked_width(Machine *machine, uint64_t width)
{
    if (width > GEM_MAX_WIDTH)
        FAIL(machine, MSG_VALUE_TOO_WIDE, GEM_MAX_WIDTH);
    /* Folding a constant takes time in step with its width. */
    machine_spend(machine, width / 32);
    return (uint32_t)width;
}

void require_sized(Machine *machine, ShapeId shape)
{
    if (shape_at(&machine->shapes, shape)->is_sized)
        return;
    if (machine->hardware->probe)
        probe_stall(machine, NO_VALUE);
    GemDiagnostic *error = ERROR_HERE(machine, MSG_SIZE_UNKNOWN, shape_text(machine, shape));
    gem_note(error, GEM_NO_SPAN, "%sgive the value a type annotation that has every size in it",
             shape_at(&machine->shapes, shape)->has_numbers
                 ? "an int in it has met no size: write one, as in `8'u:0`, or "
                 : "");
    fail_with(machine, error);
}

GemNet net_zeros(Machine *machine, uint32_t width)
{
    return width ? gem_build_number(builder_of(machine), checked_width(machine, width), 0)
                 : GEM_NONE;
}

GemNet net_slice(Machine *machine, GemNet net, uint32_t from, uint32_t width)
{
    return width ? gem_build_slice(builder_of(machine), net, from, width) : GEM_NONE;
}

GemNet net_join(Machine *machine, GemNet low, GemNet high)
{
    if (low == GEM_NONE || high == GEM_NONE)
        return low == GEM_NONE ? high : low;
    GemBuilder *builder = builder_of(machine);
    checked_width(machine, (uint64_t)gem_width(builder, low) + gem_width(builder, high));
    return gem_build_concat(builder, (GemNet[]){low, high}, 2);
}

GemNet net_pad(Machine *machine, GemNet net, uint32_t width)
{
    if (net == GEM_NONE)
        return net_zeros(machine, width);
    return gem_build_extend(builder_of(machine), net, checked_width(machine, width), false);
}

static GemNet pack_parts(Machine *machine, Value value)
{
    const Object *compound = as_object(value);
    uint32_t first = machine->hardware->spare_nets.count;
    machine_spend(machine, (uint64_t)compound->count * 2);
    for (uint32_t i = 0; i < compound->count; i++) {
        Value part = compound->fields[i];
        GemNet net = is_wire(part) ? net_of(part) : pack(machine, part_of(machine, value, i));
        if (net != GEM_NONE)
            GEM_PUSH(machine->context, machine->hardware->spare_nets, net);
    }
    uint32_t count = machine->hardware->spare_nets.count - first;
    machine->hardware->spare_nets.count = first;
    return gem_build_concat(builder_of(machine), machine->hardware->spare_nets.items + first,
                            count);
}

GemNet pack_compound(Machine *machine, Value value)
{
    machine_descend(machine);
    const Shape *shape = value_shape(machine, value);
    if (shape->has_numbers)
        require_no_unsized(machine, value);
    if (!shape->has_values && !machine->hardware->probe)
        part_of(machine, value, 0); /* a `gen` has not made its first element */
    if (!shape->has_values)
        probe_stall(machine, value);
    if (!checked_width(machine, shape->width))
        return GEM_NONE;
    switch (as_object(value)->kind) {
    case OBJECT_PENDING:
        return (machine->hardware->probe ? net_zeros : any_net)(machine, shape->width);
    case OBJECT_UNION: return net_of(as_object(value)->fields[0]);
    default: return pack_parts(machine, value);
    }
}

Value unpack(Machine *machine, ShapeId shape_id, GemNet net, Stamp stamp)
{
    if (shape_id == BIT_SHAPE)
        return bit_value(net, stamp);
    const Shape *shape = shape_at(&machine->shapes, shape_id);
    if (is_vector_shape(shape))
        return vector_value(machine, net, stamp);
    if (shape->kind == SHAPE_UNION)
        return union_value(machine, shape_id, net, stamp);
    machine_descend(machine);
    Object *compound = begin_compound(machine, shape_id);
    for (uint32_t i = 0, from = 0; i < compound->count; i++) {
        ShapeId part = part_shape(shape, i);
        uint32_t width = shape_width(machine, part);
        set_part(compound, i, unpack(machine, part, net_slice(machine, net, from, width), stamp));
        from += width;
    }
    return object_value(compound);
}

Value unpack_like(Machine *machine, Value like, GemNet net)
{
    ShapeId shape = shape_of(machine, like);
    if (is_uniform(timing_of(like)))
        return unpack(machine, shape, net, timing_of(like).latest);
    machine_descend(machine);
    Object *compound = begin_compound(machine, shape);
    for (uint32_t i = 0, from = 0; i < compound->count; i++) {
        Value part = part_of(machine, like, i);
        uint32_t width = value_shape(machine, part)->width;
        set_part(compound, i, unpack_like(machine, part, net_slice(machine, net, from, width)));
        from += width;
    }
    return object_value(compound);
}

Value zeros_value(Machine *machine, ShapeId shape_id, Stamp stamp)
{
    const Shape *shape = shape_at(&machine->shapes, shape_id);
    if (is_signal_shape(shape))
        return unpack(machine, shape_id, net_zeros(machine, shape->width), stamp);
    machine_descend(machine);
    Object *compound = begin_compound(machine, shape_id);
    for (uint32_t i = 0; i < compound->count; i++) {
        bool repeats = i && part_shape(shape, i) == part_shape(shape, i - 1);
        set_part(compound, i,
                 repeats ? compound->fields[i - 1]
                         : zeros_value(machine, part_shape(shape, i), stamp));
    }
    return object_value(compound);
}
