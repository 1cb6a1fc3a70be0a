/* The arms of a `case`, flattened for the search in coverage.c. A place is a part of the matched
 * value, such as "field 2 of what JUST holds", and an arm is the list of tests that it makes at
 * places. Wildcards and records leave no test, so a wide sparse pattern costs only what it says. */
#ifndef FRONT_TYPES_MATRIX_H
#define FRONT_TYPES_MATRIX_H

#include "front/types/type.h"

typedef enum PlaceKind {
    PLACE_ANY, /* no pattern looks at it */
    PLACE_RECORD,
    PLACE_ARRAY,
    PLACE_CONSTRUCTED, /* this and the rest are tested */
    PLACE_LIST,        /* 0 is [], 1 is :: */
    PLACE_BIT,
    PLACE_VECTOR,
    PLACE_INTEGER,
    PLACE_REAL,
    PLACE_STRING
} PlaceKind;

/* From a place to a part of it: a label's symbol, an element's index or, with the value that the
 * place must have, an argument. */
typedef struct Step {
    uint32_t from, value, index;
} Step;

typedef struct Place {
    Step step;
    PlaceKind shape;
    const Pattern *example; /* one that gave it the shape */
    uint32_t width;         /* ARRAY, VECTOR */
    uint64_t value_count;   /* 0 if no `case` could list them all */
    /* The search's current assumption. `literal` is a pattern that has the value, if one does. */
    bool is_assumed;
    uint64_t value;
    const Pattern *literal;
} Place;

typedef struct Test {
    uint32_t place;
    uint64_t value;
    const Pattern *pattern;
} Test;

/* Its tests are in the order of their places, in which a whole comes before its parts. */
typedef struct Row {
    uint32_t first_test, test_count;
    bool is_reached;
} Row;

enum { NO_PLACE = -1 };

/* Start one as `{context, symbols}`. Place 0 is the whole value. */
typedef struct Matrix {
    GemContext *context;
    Symbols *symbols;
    GEM_VECTOR(Place) places;
    GemTable index;
    GEM_VECTOR(Test) tests;
    GEM_VECTOR(Row) rows;
    bool is_undecidable; /* a size or a constant is not known, or is at fault, until stage two */
    bool has_stale_rows;
} Matrix;

void matrix_build(Matrix *matrix, const Arm *arms, uint32_t count);
void matrix_release(Matrix *matrix);

/* NO_PLACE if no pattern goes there. */
int64_t matrix_find_place(const Matrix *matrix, Step step);
/* The value of the `n`th of an endless run of examples, which witness.c can write. */
uint64_t matrix_example_value(Matrix *matrix, const Place *place, uint64_t n);

/* witness.c: the current assumptions, as a pattern. */
const char *matrix_witness(const Matrix *matrix);

#endif
