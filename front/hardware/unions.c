#include "front/hardware/unions.h"

#include "front/hardware/meeting.h"
#include "front/hardware/packing.h"
#include "front/hardware/show.h"
#include "front/hardware/unsized.h"

Value union_value(Machine *machine, ShapeId shape, GemNet net, Stamp stamp)
{
    Object *value = new_object(machine, OBJECT_UNION, shape, 1);
    value->fields[0] = net == GEM_NONE ? NO_VALUE : wire_value(TAG_WORD, net, stamp);
    *timing_slot(value) = net == GEM_NONE ? (Timing){0} : timing_of(value->fields[0]);
    return object_value(value);
}

static uint32_t payload_width(Machine *machine, const Shape *shape)
{
    return checked_width(machine, shape->width) - union_tag_width(shape);
}

/* A clash is left for the caller to find, when the filled shape does not fit. */
static void find_arguments(Machine *machine, ShapeId generic, ShapeId actual, ShapeId *arguments)
{
    const Shape *pattern = shape_at(&machine->shapes, generic);
    const Shape *shape = shape_at(&machine->shapes, actual);
    machine_descend(machine);
    if (pattern->kind == SHAPE_PARAMETER) {
        ShapeId both = shape_unify(&machine->shapes, arguments[pattern->number], actual);
        if (both != NO_SHAPE)
            arguments[pattern->number] = both;
    } else if (pattern->has_parameters && pattern->part_count == shape->part_count) {
        for (uint32_t i = 0; i < pattern->part_count; i++)
            find_arguments(machine, pattern->parts[i], shape->parts[i], arguments);
    }
}

static ShapeId instance_shape(Machine *machine, ShapeId generic, uint32_t constructor,
                              ShapeId payload)
{
    const Shape *shape = shape_at(&machine->shapes, generic);
    if (!shape->has_parameters)
        return generic;
    uint32_t count = constructor_of(machine, shape->number)->datatype->parameters.count;
    ShapeId *arguments = gem_alloc(machine->context, count, sizeof *arguments);
    find_arguments(machine, shape->parts[constructor], payload, arguments);
    ShapeId filled = shape_fill(&machine->shapes, generic, arguments);
    gem_free(machine->context, arguments);
    return filled;
}

static Value finish_union(Machine *machine, const Work *work, Value *payload, uint32_t count,
                          ShapeId shape)
{
    (void)count;
    return new_union(machine, shape, work->constructor, *payload);
}

Value new_union(Machine *machine, ShapeId generic, uint32_t constructor, Value payload)
{
    generic = shape_at(&machine->shapes, generic)->untimed;
    ShapeId given = payload == NO_VALUE ? EMPTY_SHAPE : shape_of(machine, payload);
    ShapeId id = instance_shape(machine, generic, constructor, given);
    const Shape *shape = shape_at(&machine->shapes, id);
    ShapeId wanted = shape->parts[constructor];
    if (shape_unify(&machine->shapes, wanted, given) != wanted)
        FAIL(machine, MSG_PAYLOAD_DIFFERS,
             constructor_of(machine, shape->number + constructor)->name.symbol->text,
             shape_text(machine, wanted), shape_text(machine, given));
    Meeting meeting = {0};
    GemNet bits = GEM_NONE;
    if (payload != NO_VALUE) {
        meet(machine, &meeting, payload, 0);
        payload = refine(machine, payload, wanted);
        if (shape_at(&machine->shapes, wanted)->has_numbers) {
            payload = with_stamp(machine, payload, UNTIMED);
            return await_size(machine, &(Work){finish_union, .constructor = constructor}, &payload,
                              1, id, meeting.stamp);
        }
        bits = pack(machine, payload);
    }
    uint32_t tag_width = union_tag_width(shape);
    GemNet tag =
        tag_width ? gem_build_number(builder_of(machine), tag_width, constructor) : GEM_NONE;
    bits = net_pad(machine, bits, payload_width(machine, shape));
    return union_value(machine, id, net_join(machine, bits, tag), meeting.stamp);
}

GemNet union_tag(Machine *machine, const Shape *shape, GemNet net)
{
    return net_slice(machine, net, payload_width(machine, shape), union_tag_width(shape));
}

GemNet union_is(Machine *machine, const Shape *shape, GemNet net, uint32_t constructor)
{
    GemBuilder *builder = builder_of(machine);
    uint32_t width = union_tag_width(shape);
    if (!width)
        return GEM_ONE;
    GemNet tag = union_tag(machine, shape, net);
    GemNet number = gem_build_number(builder, width, constructor);
    if (constructor + 1 < shape->part_count || shape->part_count == (uint64_t)1 << width)
        return gem_build_binary(builder, GEM_EQ, tag, number);
    return gem_build_unary(builder, GEM_NOT, gem_build_binary(builder, GEM_LT, tag, number));
}

uint32_t known_constructor(Machine *machine, const Shape *shape, GemNet net)
{
    for (uint32_t constructor = 0; constructor < shape->part_count; constructor++)
        if (union_is(machine, shape, net, constructor) == GEM_ONE)
            return constructor;
    return GEM_NONE;
}

static GemNet payload_net(Machine *machine, const Shape *shape, GemNet net, uint32_t constructor)
{
    return net_slice(machine, net, 0, shape_width(machine, shape->parts[constructor]));
}

Value union_payload(Machine *machine, Value value, uint32_t constructor)
{
    const Shape *shape = value_shape(machine, value);
    GemNet net = pack(machine, value);
    if (machine->hardware->probe)
        require_sized(machine, shape_of(machine, value));
    if (!shape_at(&machine->shapes, shape->parts[constructor])->has_values)
        return NO_VALUE;
    return unpack(machine, shape->parts[constructor], payload_net(machine, shape, net, constructor),
                  timing_of(value).latest);
}

/* Filling a hole inside a payload moves that payload's bits. */
Value refine_union(Machine *machine, Value value, ShapeId shape_id)
{
    const Shape *before = value_shape(machine, value),
                *after = shape_at(&machine->shapes, shape_id);
    GemNet net = pack(machine, value);
    uint32_t width = payload_width(machine, after);
    GemNet bits =
        net_pad(machine, net_slice(machine, net, 0, payload_width(machine, before)), width);
    for (uint32_t i = 0; width && i < after->part_count; i++) {
        if (before->parts[i] == after->parts[i] ||
            !shape_at(&machine->shapes, before->parts[i])->has_values)
            continue;
        Value payload = refine(machine, union_payload(machine, value, i), after->parts[i]);
        GemNet moved = net_pad(machine, pack(machine, payload), width);
        bits = gem_build_mux(builder_of(machine), union_is(machine, before, net, i), moved, bits);
    }
    GemNet tag = union_tag(machine, before, net);
    return union_value(machine, shape_id, net_join(machine, bits, tag), timing_of(value).latest);
}

static GemNet same_constructor(Machine *machine, const Shape *shape, GemNet one, GemNet other)
{
    GemBuilder *builder = builder_of(machine);
    uint32_t last = shape->part_count - 1;
    if (!last)
        return GEM_ONE;
    GemNet other_is_last = union_is(machine, shape, other, last);
    GemNet both_last =
        gem_build_gate(builder, GEM_AND, union_is(machine, shape, one, last), other_is_last);
    if (other_is_last == GEM_ONE)
        return both_last;
    GemNet same_tag = gem_build_binary(builder, GEM_EQ, union_tag(machine, shape, one),
                                       union_tag(machine, shape, other));
    bool has_spare_tags = shape->part_count != (uint64_t)1 << union_tag_width(shape);
    return has_spare_tags ? gem_build_gate(builder, GEM_OR, same_tag, both_last) : same_tag;
}

static GemNet unions_equal(Machine *machine, const Shape *shape, GemNet one, GemNet other)
{
    GemBuilder *builder = builder_of(machine);
    /* Testing the constant's constructor folds away. */
    if (gem_constant_words(builder, one) && !gem_constant_words(builder, other))
        return unions_equal(machine, shape, other, one);
    GemNet equal = same_constructor(machine, shape, one, other);
    for (uint32_t i = 0; i < shape->part_count; i++) {
        GemNet payload = payload_net(machine, shape, one, i);
        if (payload == GEM_NONE || !shape_at(&machine->shapes, shape->parts[i])->has_values)
            continue;
        GemNet same =
            nets_equal(machine, shape->parts[i], payload, payload_net(machine, shape, other, i));
        GemNet is_other = gem_build_unary(builder, GEM_NOT, union_is(machine, shape, other, i));
        equal = gem_build_gate(builder, GEM_AND, equal,
                               gem_build_gate(builder, GEM_OR, is_other, same));
    }
    return equal;
}

GemNet nets_equal(Machine *machine, ShapeId shape_id, GemNet one, GemNet other)
{
    const Shape *shape = shape_at(&machine->shapes, shape_id);
    if (one == GEM_NONE)
        return GEM_ONE;
    if (!shape->has_unions)
        return gem_build_binary(builder_of(machine), GEM_EQ, one, other);
    machine_descend(machine);
    if (shape->kind == SHAPE_UNION)
        return unions_equal(machine, shape, one, other);
    GemNet equal = GEM_ONE;
    uint32_t count = shape->kind == SHAPE_ARRAY ? shape->number : shape->part_count;
    for (uint32_t i = 0, from = 0; i < count; i++) {
        uint32_t width = shape_width(machine, part_shape(shape, i));
        GemNet one_part = net_slice(machine, one, from, width);
        GemNet other_part = net_slice(machine, other, from, width);
        GemNet same = nets_equal(machine, part_shape(shape, i), one_part, other_part);
        equal = gem_build_gate(builder_of(machine), GEM_AND, equal, same);
        from += width;
    }
    return equal;
}
