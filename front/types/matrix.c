/* Flattens patterns into tests. A constant such as `4'u:9` is one test, unless some arm takes the
 * same place apart with `#[...]`; then it is a test of each bit. */
#include "front/types/matrix.h"

#include <stdlib.h>

enum { WORD_BITS = 64, WIDEST_SPELLED_OUT = 1 << 16 };

static uint32_t step_hash(Step step)
{
    return gem_hash_mix(step.from, (uint64_t)step.value << 32 | step.index);
}

int64_t matrix_find_place(const Matrix *matrix, Step step)
{
    GemProbe probe = gem_table_probe(&matrix->index, step_hash(step));
    for (uint32_t at; gem_table_next(&matrix->index, &probe, &at);) {
        Step own = matrix->places.items[at].step;
        if (own.from == step.from && own.value == step.value && own.index == step.index)
            return at;
    }
    return NO_PLACE;
}

static uint32_t place_at(Matrix *matrix, Step step)
{
    int64_t found = matrix_find_place(matrix, step);
    if (found != NO_PLACE)
        return (uint32_t)found;
    gem_table_add(matrix->context, &matrix->index, step_hash(step), matrix->places.count);
    GEM_PUSH(matrix->context, matrix->places, (Place){.step = step});
    return matrix->places.count - 1;
}

static void give_shape(Matrix *matrix, uint32_t at, PlaceKind shape, const Pattern *pattern,
                       uint64_t value_count)
{
    Place *place = &matrix->places.items[at];
    place->shape = shape;
    place->example = pattern;
    place->value_count = value_count;
}

static void add_test(Matrix *matrix, uint32_t at, PlaceKind shape, const Pattern *pattern,
                     uint64_t value, uint64_t value_count)
{
    give_shape(matrix, at, shape, pattern, value_count);
    GEM_PUSH(matrix->context, matrix->tests, (Test){at, value, pattern});
}

static uint64_t text_value(Matrix *matrix, const void *bytes, size_t length)
{
    return symbol_intern(matrix->symbols, bytes, length)->id;
}

static uint64_t real_value(double real)
{
    uint64_t bits = 0;
    if (real != 0)
        memcpy(&bits, &real, sizeof bits);
    return bits;
}

uint64_t matrix_example_value(Matrix *matrix, const Place *place, uint64_t n)
{
    if (place->shape != PLACE_STRING)
        return place->shape == PLACE_REAL ? real_value((double)n) : n;
    const char *text = n ? gem_format(matrix->context, "%u", (unsigned)n) : "";
    return text_value(matrix, text, strlen(text));
}

/* The low word of its two's complement. */
static uint64_t low_word(const Integer *integer)
{
    return integer->is_negative ? 0 - integer->magnitude[0] : integer->magnitude[0];
}

static bool is_zero(const Integer *integer)
{
    return integer->word_count == 1 && !integer->magnitude[0];
}

static bool magnitude_bit(const Integer *integer, uint64_t index)
{
    return index / WORD_BITS < integer->word_count &&
           integer->magnitude[index / WORD_BITS] >> index % WORD_BITS & 1;
}

static uint64_t bit_length(const Integer *integer)
{
    uint64_t length = (uint64_t)(integer->word_count - 1) * WORD_BITS;
    for (uint64_t top = integer->magnitude[integer->word_count - 1]; top; top >>= 1)
        length++;
    return length;
}

static uint64_t lowest_set_bit(const Integer *integer)
{
    uint64_t index = 0;
    while (!is_zero(integer) && !magnitude_bit(integer, index))
        index++;
    return index;
}

static bool fits(const Integer *integer, uint32_t width, Encoding encoding)
{
    uint64_t length = bit_length(integer);
    if (!length || encoding == ENCODING_UNSIGNED)
        return !length || (!integer->is_negative && length <= width);
    return length < width ||
           (integer->is_negative && length == width && lowest_set_bit(integer) + 1 == width);
}

/* False if the arms disagree on it, which is for stage two to report. */
static bool set_width(Matrix *matrix, uint32_t at, uint32_t width)
{
    Place *place = &matrix->places.items[at];
    matrix->is_undecidable |= place->shape != PLACE_ANY && place->width != width;
    place->width = width;
    return !matrix->is_undecidable;
}

static void add_each_bit(Matrix *matrix, uint32_t at, const Integer *value, uint32_t width)
{
    uint64_t lowest = lowest_set_bit(value);
    for (uint32_t i = 0; i < width; i++) {
        bool bit = magnitude_bit(value, i) ^ (value->is_negative && !is_zero(value) && i > lowest);
        add_test(matrix, place_at(matrix, (Step){at, 0, i}), PLACE_BIT, NULL, bit, 2);
    }
}

/* Equal for equal constants. Wide ones are named by their text, apart from the small examples. */
static uint64_t vector_value(Matrix *matrix, const Integer *value, uint32_t width)
{
    if (width <= WORD_BITS)
        return width == WORD_BITS ? low_word(value)
                                  : low_word(value) & ((UINT64_C(1) << width) - 1);
    if (is_zero(value) || (!value->is_negative && bit_length(value) < WORD_BITS))
        return value->magnitude[0];
    uint64_t name = text_value(matrix, value->magnitude, sizeof(uint64_t) * value->word_count);
    return UINT64_C(1) << (WORD_BITS - 1) | name << 1 | value->is_negative;
}

static void add_encoded(Matrix *matrix, uint32_t at, const Pattern *pattern)
{
    const Encoded *encoded = &pattern->encoded;
    if (encoded->encoding == ENCODING_FLOAT || encoded->size->tag != EXPR_INTEGER ||
        encoded->size->integer.is_negative || encoded->value->tag != EXPR_INTEGER) {
        matrix->is_undecidable = true;
        return;
    }
    uint32_t width = (uint32_t)encoded->size->integer.magnitude[0];
    const Integer *value = &encoded->value->integer;
    bool is_spelled_out = matrix->places.items[at].shape == PLACE_ARRAY;
    matrix->is_undecidable |=
        !fits(value, width, encoded->encoding) || (is_spelled_out && width > WIDEST_SPELLED_OUT);
    if (!set_width(matrix, at, width))
        return;
    if (is_spelled_out)
        add_each_bit(matrix, at, value, width);
    else
        add_test(matrix, at, PLACE_VECTOR, pattern, vector_value(matrix, value, width),
                 width < WORD_BITS ? UINT64_C(1) << width : 0);
}

static void add_pattern(Matrix *matrix, uint32_t at, const Pattern *pattern);

static void add_part(Matrix *matrix, Step step, const Pattern *pattern)
{
    if (pattern->tag != PATTERN_WILDCARD && pattern->tag != PATTERN_NAME)
        add_pattern(matrix, place_at(matrix, step), pattern);
}

static void add_array(Matrix *matrix, uint32_t at, const Pattern *pattern)
{
    if (!set_width(matrix, at, pattern->elements.count))
        return;
    matrix->has_stale_rows |= matrix->places.items[at].shape == PLACE_VECTOR;
    give_shape(matrix, at, PLACE_ARRAY, pattern, 0);
    for (uint32_t i = 0; i < pattern->elements.count; i++)
        add_part(matrix, (Step){at, 0, i}, pattern->elements.items[i]);
}

static void add_list(Matrix *matrix, uint32_t at, const Pattern *pattern)
{
    for (uint32_t i = 0; i < pattern->elements.count; i++) {
        add_test(matrix, at, PLACE_LIST, pattern, 1, 2);
        add_part(matrix, (Step){at, 1, 0}, pattern->elements.items[i]);
        at = place_at(matrix, (Step){at, 1, 1});
    }
    add_test(matrix, at, PLACE_LIST, pattern, 0, 2);
}

static void add_constructed(Matrix *matrix, uint32_t at, const Pattern *pattern)
{
    const Constructor *constructor = pattern->constructed.constructor;
    add_test(matrix, at, PLACE_CONSTRUCTED, pattern, constructor->tag,
             constructor->datatype->constructors.count);
    if (pattern->constructed.argument)
        add_part(matrix, (Step){at, constructor->tag, 0}, pattern->constructed.argument);
}

static void add_pattern(Matrix *matrix, uint32_t at, const Pattern *pattern)
{
    gem_check_stack(matrix->context);
    switch (pattern->tag) {
    case PATTERN_TYPED: add_pattern(matrix, at, pattern->typed.pattern); break;
    case PATTERN_CONSTRUCTOR: add_constructed(matrix, at, pattern); break;
    case PATTERN_BIT: add_test(matrix, at, PLACE_BIT, pattern, pattern->bit, 2); break;
    case PATTERN_INTEGER:
        add_test(matrix, at, PLACE_INTEGER, pattern, low_word(&pattern->integer), 0);
        break;
    case PATTERN_REAL:
        add_test(matrix, at, PLACE_REAL, pattern, real_value(pattern->real), 0);
        break;
    case PATTERN_STRING:
        add_test(matrix, at, PLACE_STRING, pattern,
                 text_value(matrix, pattern->string.bytes, pattern->string.length), 0);
        break;
    case PATTERN_ENCODED: add_encoded(matrix, at, pattern); break;
    case PATTERN_ARRAY: add_array(matrix, at, pattern); break;
    case PATTERN_LIST: add_list(matrix, at, pattern); break;
    case PATTERN_CONS:
        add_test(matrix, at, PLACE_LIST, pattern, 1, 2);
        add_part(matrix, (Step){at, 1, 0}, pattern->cons.head);
        add_part(matrix, (Step){at, 1, 1}, pattern->cons.tail);
        break;
    case PATTERN_RECORD:
        give_shape(matrix, at, PLACE_RECORD, pattern, 0);
        for (uint32_t i = 0; i < pattern->record.fields.count; i++)
            add_part(matrix, (Step){at, 0, pattern->record.labels.items[i].symbol->id},
                     pattern->record.fields.items[i]);
        break;
    default: break;
    }
}

static int compare_places(const void *first, const void *second)
{
    uint32_t one = ((const Test *)first)->place, other = ((const Test *)second)->place;
    return (one > other) - (one < other);
}

static void add_row(Matrix *matrix, const Pattern *pattern)
{
    Row row = {.first_test = matrix->tests.count};
    add_pattern(matrix, 0, pattern);
    row.test_count = matrix->tests.count - row.first_test;
    if (row.test_count > 1)
        qsort(matrix->tests.items + row.first_test, row.test_count, sizeof(Test), compare_places);
    GEM_PUSH(matrix->context, matrix->rows, row);
}

void matrix_build(Matrix *matrix, const Arm *arms, uint32_t count)
{
    GEM_PUSH(matrix->context, matrix->places, (Place){0});
    do {
        matrix->has_stale_rows = false;
        matrix->rows.count = matrix->tests.count = 0;
        for (uint32_t i = 0; i < count; i++)
            add_row(matrix, arms[i].pattern);
    } while (matrix->has_stale_rows);
}

void matrix_release(Matrix *matrix)
{
    GEM_RELEASE(matrix->context, matrix->places);
    GEM_RELEASE(matrix->context, matrix->tests);
    GEM_RELEASE(matrix->context, matrix->rows);
    gem_table_release(matrix->context, &matrix->index);
}
