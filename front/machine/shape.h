/* Stage two's types: hardware types with their sizes. Equal shapes have one id, so comparing them
 * is one test. An annotation evaluates to a shape too, which may also hold delays, software
 * containers and holes. All of it is in the context's memory. */
#ifndef FRONT_MACHINE_SHAPE_H
#define FRONT_MACHINE_SHAPE_H

#include "front/types/type.h"

typedef uint32_t ShapeId;
typedef uint32_t LabelsId;

/* The labels of a record, in label order. */
typedef struct Labels {
    const Symbol *const *symbols;
    uint32_t count;
    bool is_tuple;
    ShapeId latest_shape; /* of a hardware record with them: usually the next one's too */
} Labels;

typedef enum ShapeKind {
    SHAPE_HOLE, /* anything */
    SHAPE_BIT,
    SHAPE_EMPTY,  /* the payload of a constructor that takes none */
    SHAPE_NUMBER, /* a bit or a vector, from an int that has not met a size */
    SHAPE_ARRAY,  /* `number` of part 0 */
    SHAPE_RECORD, /* `number` is its labels */
    SHAPE_UNION,  /* a part for each constructor; `number` is the first one's atom */
    /* Only in annotations. */
    SHAPE_LIST,
    SHAPE_REF,
    SHAPE_DELAYED,      /* part 0, `number` cycles late */
    SHAPE_PARAMETER,    /* number `number` of a type's parameters */
    SHAPE_SIZE_BINDER,  /* an array of part 0, whose size goes to register `number` */
    SHAPE_SIZE_ECHO,    /* likewise, but only if that binder met an int */
    SHAPE_DELAY_BINDER, /* likewise a delay */
    SHAPE_TYPE_BINDER   /* likewise the whole shape */
} ShapeKind;

/* The shapes without parts, whose ids are their kinds. */
enum {
    HOLE_SHAPE = SHAPE_HOLE,
    BIT_SHAPE = SHAPE_BIT,
    EMPTY_SHAPE = SHAPE_EMPTY,
    NUMBER_SHAPE = SHAPE_NUMBER
};

#define UNKNOWN_SIZE UINT32_MAX

typedef struct Shape {
    ShapeKind kind;
    uint32_t number;
    uint32_t part_count;
    uint32_t width; /* holes count as 0, and anything too wide as GEM_MAX_WIDTH + 1 */
    uint32_t depth;
    ShapeId untimed; /* itself without delays */
    bool is_sized;   /* no hole could change its width */
    bool has_values; /* false if any value of it would have to hold a hole */
    bool has_sizes, has_delays, has_unions, has_numbers, has_parameters, has_binders, binds_delay;
    uint32_t layout; /* its GemLayoutId, once it has one */
    ShapeId parts[];
} Shape;

enum { QUICK_VECTOR_SHAPES = 256 };

typedef struct Shapes {
    GemContext *context;
    GEM_VECTOR(Shape *) all;
    GemTable index;
    GEM_VECTOR(Labels) labels;
    GemTable labels_index;
    ShapeId vectors[QUICK_VECTOR_SHAPES]; /* bit[n], at n modulo the size */
} Shapes;

void shapes_init(Shapes *shapes, GemContext *context);

/* `symbols` are in label order, and are copied. */
LabelsId labels_intern(Shapes *shapes, const Symbol *const *symbols, uint32_t count);

ShapeId shape_intern(Shapes *shapes, ShapeKind kind, uint32_t number, const ShapeId *parts,
                     uint32_t part_count);

static inline Shape *shape_at(const Shapes *shapes, ShapeId id)
{
    return shapes->all.items[id];
}

static inline const Labels *labels_of(const Shapes *shapes, const Shape *record)
{
    return &shapes->labels.items[record->number];
}

/* Of a label that is there. */
static inline uint32_t labels_find(const Labels *labels, const Symbol *label)
{
    return label_position(labels->symbols, labels->count, label);
}

static inline ShapeId array_shape(Shapes *shapes, ShapeId element, uint32_t size)
{
    if (element != BIT_SHAPE)
        return shape_intern(shapes, SHAPE_ARRAY, size, &element, 1);
    ShapeId *quick = &shapes->vectors[size % QUICK_VECTOR_SHAPES];
    if (!*quick || shape_at(shapes, *quick)->number != size)
        *quick = shape_intern(shapes, SHAPE_ARRAY, size, &element, 1);
    return *quick;
}

static inline bool is_vector_shape(const Shape *shape)
{
    return shape->kind == SHAPE_ARRAY && shape->parts[0] == BIT_SHAPE;
}

/* A bit, a vector or a union, which is built and named as one net. */
static inline bool is_signal_shape(const Shape *shape)
{
    return shape->kind == SHAPE_BIT || is_vector_shape(shape) || shape->kind == SHAPE_UNION;
}

/* The shape of field or element `index`. */
static inline ShapeId part_shape(const Shape *shape, uint32_t index)
{
    return shape->parts[shape->kind == SHAPE_ARRAY ? 0 : index];
}

uint32_t union_tag_width(const Shape *shape);

#define NO_SHAPE UINT32_MAX

/* The shape that both describe, each filling the other's holes, or NO_SHAPE. */
ShapeId shape_unify(Shapes *shapes, ShapeId first, ShapeId second);

/* Replaces the parameters. */
ShapeId shape_fill(Shapes *shapes, ShapeId generic, const ShapeId *arguments);

#endif
