/* The arms of a `case`, flattened for the search in coverage.c. A place is a part of the matched
 * value, such as "field 2 of what JUST holds", and an arm is the list of tests that it makes at
 * places. Wildcards and records leave no test, so a wide sparse pattern costs only what it says. An
 * arm with `|` in it is a row for each way through. */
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
    PLACE_STRING,
    PLACE_NAMED /* stands beside a place, and tells which unknown constant that one equals */
} PlaceKind;

/* From a place to a part of it: a label's symbol, an element's index or, with the value that the
 * place must have, an argument. */
typedef struct Step {
    uint32_t from, value, index;
} Step;

typedef struct Place {
    Step step;
    PlaceKind shape;
    const Pattern *example;   /* one that gave it the shape */
    const TypeName *datatype; /* CONSTRUCTED */
    uint32_t width;           /* ARRAY, VECTOR */
    uint64_t value_count;     /* 0 if no `case` could list them all */
    bool has_digits;          /* ARRAY: some pattern writes it as a number */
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
    uint32_t arm;
    const Pattern *side; /* of the arm's outermost `|`; else its whole pattern */
    bool is_reached;
} Row;

enum { NO_PLACE = -1 };

/* Which side of a `|` the row being made takes. */
typedef struct Turn {
    uint32_t side, side_count;
} Turn;

/* Start one with its first three fields. Place 0 is the whole value. */
typedef struct Matrix {
    GemContext *context;
    Symbols *symbols;
    const Pattern *const
        *known; /* what each awaited pattern turned out to be; may be or hold null */
    GEM_VECTOR(Place) places;
    GemTable index;
    GEM_VECTOR(Test) tests;
    GEM_VECTOR(Row) rows;
    GEM_VECTOR(Turn) turns;
    uint32_t turns_taken;
    bool is_faulty;    /* a size or a constant is wrong, which is for stage two to report */
    bool has_unknowns; /* so a row that is not reached never is, but a miss may be none */
    bool is_cut_short; /* there were too many rows */
    bool has_stale_rows;
} Matrix;

void matrix_build(Matrix *matrix, const Arm *arms, uint32_t count);
void matrix_release(Matrix *matrix);

/* NO_PLACE if no pattern goes there. */
int64_t matrix_find_place(const Matrix *matrix, Step step);
/* The value of the `n`th of an endless run of examples, which witness.c can write. */
uint64_t matrix_example_value(Matrix *matrix, const Place *place, uint64_t n);

/* Whether a row matches every value. */
bool matrix_has_catch_all(const Matrix *matrix);

/* witness.c: the current assumptions, as a pattern. */
const char *matrix_witness(const Matrix *matrix);

#endif
