#include "front/machine/shape.h"

#include "front/machine/value.h"

void shapes_init(Shapes *shapes, GemContext *context)
{
    shapes->context = context;
    shape_intern(shapes, SHAPE_HOLE, 0, NULL, 0);
    shape_intern(shapes, SHAPE_BIT, 0, NULL, 0);
    shape_intern(shapes, SHAPE_EMPTY, 0, NULL, 0);
    shape_intern(shapes, SHAPE_NUMBER, 0, NULL, 0);
}

LabelsId labels_intern(Shapes *shapes, const Symbol *const *symbols, uint32_t count)
{
    uint32_t hash = count;
    for (uint32_t i = 0; i < count; i++)
        hash = gem_hash_mix(hash, symbols[i]->id);
    size_t size = count * sizeof(const Symbol *);
    GemProbe probe = gem_table_probe(&shapes->labels_index, hash);
    for (LabelsId id; gem_table_next(&shapes->labels_index, &probe, &id);) {
        const Labels *known = &shapes->labels.items[id];
        if (known->count == count && (!count || !memcmp(known->symbols, symbols, size)))
            return id;
    }
    GemContext *context = shapes->context;
    if (shapes->labels.count == DETAIL_LIMIT)
        gem_stop(context, GEM_OUT_OF_MEMORY);
    bool is_tuple = count != 1 && (!count || symbols[count - 1]->number == count);
    GEM_PUSH(context, shapes->labels,
             (Labels){gem_arena_copy(context, symbols, size), count, is_tuple, HOLE_SHAPE});
    gem_table_add(context, &shapes->labels_index, hash, shapes->labels.count - 1);
    return shapes->labels.count - 1;
}

uint32_t union_tag_width(const Shape *shape)
{
    uint32_t width = 0;
    while (((uint64_t)1 << width) < shape->part_count)
        width++;
    return width;
}

static uint32_t measure_width(const Shapes *shapes, const Shape *shape)
{
    uint64_t width = shape->kind == SHAPE_BIT;
    for (uint32_t i = 0; i < shape->part_count; i++) {
        uint32_t part = shape_at(shapes, shape->parts[i])->width;
        width = shape->kind != SHAPE_UNION ? width + part : part > width ? part : width;
    }
    if (shape->kind == SHAPE_UNION)
        width += union_tag_width(shape);
    if (shape->kind == SHAPE_ARRAY)
        width *= shape->number == UNKNOWN_SIZE ? 0 : shape->number;
    return width > GEM_MAX_WIDTH ? GEM_MAX_WIDTH + 1 : (uint32_t)width;
}

static void describe(const Shapes *shapes, Shape *shape)
{
    bool is_array = shape->kind == SHAPE_ARRAY;
    shape->has_numbers = shape->kind == SHAPE_NUMBER;
    bool is_hole =
        shape->kind == SHAPE_HOLE || shape->has_numbers || shape->kind == SHAPE_PARAMETER;
    shape->width = measure_width(shapes, shape);
    shape->is_sized = shape->has_values = !is_hole && !(is_array && shape->number == UNKNOWN_SIZE);
    shape->has_sizes = is_array;
    shape->binds_delay = shape->kind == SHAPE_DELAY_BINDER;
    shape->has_delays = shape->kind == SHAPE_DELAYED || shape->binds_delay;
    shape->has_unions = shape->kind == SHAPE_UNION;
    shape->has_binders = shape->kind >= SHAPE_SIZE_BINDER;
    shape->has_parameters = shape->kind == SHAPE_PARAMETER;
    for (uint32_t i = 0; i < shape->part_count; i++) {
        const Shape *part = shape_at(shapes, shape->parts[i]);
        shape->is_sized &= part->is_sized || (is_array && !shape->number);
        shape->has_values &=
            part->has_values || (is_array && !shape->number) || shape->kind == SHAPE_UNION;
        shape->depth = part->depth < shape->depth ? shape->depth : part->depth + 1;
        shape->has_sizes |= part->has_sizes;
        shape->has_delays |= part->has_delays;
        shape->binds_delay |= part->binds_delay;
        shape->has_unions |= part->has_unions;
        shape->has_numbers |= part->has_numbers && (!is_array || shape->number);
        shape->has_binders |= part->has_binders;
        shape->has_parameters |= part->has_parameters;
    }
}

static ShapeId *copy_parts(Shapes *shapes, const Shape *shape)
{
    ShapeId *parts = gem_resize(shapes->context, NULL, shape->part_count, sizeof *parts);
    return memcpy(parts, shape->parts, shape->part_count * sizeof *parts);
}

/* Frees `parts`. */
static ShapeId with_parts(Shapes *shapes, const Shape *shape, uint32_t number, ShapeId *parts)
{
    ShapeId id = shape_intern(shapes, shape->kind, number, parts, shape->part_count);
    gem_free(shapes->context, parts);
    return id;
}

static ShapeId without_delays(Shapes *shapes, ShapeId id)
{
    const Shape *shape = shape_at(shapes, id);
    if (shape->kind == SHAPE_DELAYED)
        return shape_at(shapes, shape->parts[0])->untimed;
    if (!shape->has_delays || shape->binds_delay)
        return id;
    ShapeId *parts = copy_parts(shapes, shape);
    for (uint32_t i = 0; i < shape->part_count; i++)
        parts[i] = shape_at(shapes, parts[i])->untimed;
    return with_parts(shapes, shape, shape->number, parts);
}

ShapeId shape_intern(Shapes *shapes, ShapeKind kind, uint32_t number, const ShapeId *parts,
                     uint32_t part_count)
{
    uint32_t hash = gem_hash_mix(kind, number);
    for (uint32_t i = 0; i < part_count; i++)
        hash = gem_hash_mix(hash, parts[i]);
    size_t size = part_count * sizeof *parts;
    GemProbe probe = gem_table_probe(&shapes->index, hash);
    for (ShapeId id; gem_table_next(&shapes->index, &probe, &id);) {
        const Shape *known = shape_at(shapes, id);
        if (known->kind == kind && known->number == number && known->part_count == part_count &&
            (!size || !memcmp(known->parts, parts, size)))
            return id;
    }
    ShapeId id = shapes->all.count;
    if (id == DETAIL_LIMIT)
        gem_stop(shapes->context, GEM_OUT_OF_MEMORY);
    Shape *shape = gem_arena(shapes->context, sizeof *shape + size);
    *shape = (Shape){.kind = kind, .number = number, .part_count = part_count};
    if (size)
        memcpy(shape->parts, parts, size);
    describe(shapes, shape);
    GEM_PUSH(shapes->context, shapes->all, shape);
    gem_table_add(shapes->context, &shapes->index, hash, id);
    shape->untimed = without_delays(shapes, id);
    return id;
}

/* Neighbouring parts that repeat share one answer, so `T * T` doubled often stays linear. */
static bool repeats_part(const Shape *shape, uint32_t index)
{
    return index && shape->parts[index] == shape->parts[index - 1];
}

static ShapeId unify_with_number(Shapes *shapes, ShapeId id)
{
    return id == BIT_SHAPE ? id
                           : shape_unify(shapes, id, array_shape(shapes, BIT_SHAPE, UNKNOWN_SIZE));
}

ShapeId shape_unify(Shapes *shapes, ShapeId first, ShapeId second)
{
    if (first == second || second == HOLE_SHAPE)
        return first;
    if (first == HOLE_SHAPE)
        return second;
    if (first == NUMBER_SHAPE || second == NUMBER_SHAPE)
        return unify_with_number(shapes, first == NUMBER_SHAPE ? second : first);
    gem_check_stack(shapes->context);
    const Shape *one = shape_at(shapes, first), *other = shape_at(shapes, second);
    uint32_t number = one->number == UNKNOWN_SIZE ? other->number : one->number;
    if (one->kind != other->kind || one->part_count != other->part_count ||
        (other->number != number && other->number != UNKNOWN_SIZE))
        return NO_SHAPE;
    ShapeId *parts = copy_parts(shapes, one);
    for (uint32_t i = 0; i < one->part_count; i++) {
        parts[i] = repeats_part(one, i) && repeats_part(other, i)
                       ? parts[i - 1]
                       : shape_unify(shapes, parts[i], other->parts[i]);
        if (parts[i] == NO_SHAPE) {
            gem_free(shapes->context, parts);
            return NO_SHAPE;
        }
    }
    return with_parts(shapes, one, number, parts);
}

ShapeId shape_fill(Shapes *shapes, ShapeId generic, const ShapeId *arguments)
{
    const Shape *shape = shape_at(shapes, generic);
    if (!shape->has_parameters)
        return generic;
    if (shape->kind == SHAPE_PARAMETER)
        return arguments[shape->number];
    gem_check_stack(shapes->context);
    ShapeId *parts = copy_parts(shapes, shape);
    for (uint32_t i = 0; i < shape->part_count; i++)
        parts[i] = repeats_part(shape, i) ? parts[i - 1] : shape_fill(shapes, parts[i], arguments);
    return with_parts(shapes, shape, shape->number, parts);
}
