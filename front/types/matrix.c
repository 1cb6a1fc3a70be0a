/* Flattens patterns into tests. A constant such as `4'u:9` is one test, unless some arm takes the
 * same place apart with `#[...]` or `?`; then it is a test of each bit. */
#include "front/types/matrix.h"

#include "front/types/literal.h"
#include "ir/support/bits.h"

#include <stdlib.h>

enum { WORD_BITS = 64, WIDEST_SPELLED_OUT = 1 << 16, MOST_EXTRA_TESTS = 1 << 20 };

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

static bool has_width(const Place *place)
{
    return place->shape == PLACE_VECTOR || place->shape == PLACE_ARRAY;
}

/* False if the arms disagree on it, which is for stage two to report. */
static bool set_width(Matrix *matrix, uint32_t at, uint32_t width)
{
    Place *place = &matrix->places.items[at];
    matrix->has_stale_rows |= place->shape == PLACE_INTEGER;
    matrix->is_faulty |= has_width(place) && place->width != width;
    place->width = width;
    return !matrix->is_faulty;
}

static void add_each_bit(Matrix *matrix, uint32_t at, const Integer *value, uint32_t width)
{
    /* In two's complement, the bits above the lowest 1 are inverted. */
    bool inverts = false;
    for (uint32_t i = 0; i < width; i++) {
        bool bit = literal_magnitude_bit(value, i);
        add_test(matrix, place_at(matrix, (Step){at, 0, i}), PLACE_BIT, NULL, bit != inverts, 2);
        inverts |= bit && value->is_negative;
    }
}

/* Equal for equal constants. Wide ones are named by their text, apart from the small examples. */
static uint64_t vector_value(Matrix *matrix, const Integer *value, uint32_t width)
{
    if (width <= WORD_BITS)
        return literal_low_word(value) & gem_low_mask(width);
    if (literal_is_zero(value) || (!value->is_negative && literal_length(value) < WORD_BITS))
        return value->magnitude[0];
    uint64_t name = text_value(matrix, value->magnitude, sizeof(uint64_t) * value->word_count);
    return UINT64_C(1) << (WORD_BITS - 1) | name << 1 | value->is_negative;
}

static void add_vector(Matrix *matrix, uint32_t at, const Pattern *pattern, const Integer *value,
                       uint32_t width, Encoding encoding)
{
    bool is_spelled_out = matrix->places.items[at].shape == PLACE_ARRAY;
    matrix->is_faulty |=
        !literal_fits(value, width, encoding) || (is_spelled_out && width > WIDEST_SPELLED_OUT);
    if (!set_width(matrix, at, width))
        return;
    if (is_spelled_out)
        add_each_bit(matrix, at, value, width);
    else
        add_test(matrix, at, PLACE_VECTOR, pattern, vector_value(matrix, value, width),
                 width < WORD_BITS ? UINT64_C(1) << width : 0);
}

/* On hardware it takes the size that another arm gives; with none it is one of endlessly many. */
static void add_integer(Matrix *matrix, uint32_t at, const Pattern *pattern, const Integer *value)
{
    const Place *place = &matrix->places.items[at];
    Encoding encoding = value->is_negative ? ENCODING_SIGNED : ENCODING_UNSIGNED;
    if (type_view(matrix->context, pattern->type).tag == TYPE_BIT) {
        matrix->is_faulty |= !literal_fits(value, 1, encoding);
        add_test(matrix, at, PLACE_BIT, pattern, !literal_is_zero(value), 2);
    } else if (has_width(place)) {
        add_vector(matrix, at, pattern, value, place->width, encoding);
    } else {
        matrix->has_unknowns |= pattern->kind == KIND_HARDWARE;
        add_test(matrix, at, PLACE_INTEGER, pattern, vector_value(matrix, value, UINT32_MAX), 0);
    }
}

/* Two unknown constants are taken to be equal only if they are written in one place. */
static void add_unknown(Matrix *matrix, uint32_t at, const Pattern *pattern, GemSpan written)
{
    matrix->has_unknowns = true;
    add_test(matrix, place_at(matrix, (Step){at, UINT32_MAX, 0}), PLACE_NAMED, pattern,
             written.start, 0);
}

static bool add_encoded(Matrix *matrix, uint32_t at, const Pattern *pattern, const Encoded *encoded)
{
    if (encoded->encoding == ENCODING_FLOAT || encoded->size->tag != EXPR_INTEGER ||
        encoded->value->tag != EXPR_INTEGER)
        return false;
    const Integer *size = &encoded->size->integer;
    matrix->is_faulty |= !literal_fits(size, 31, ENCODING_UNSIGNED);
    if (!matrix->is_faulty)
        add_vector(matrix, at, pattern, &encoded->value->integer, (uint32_t)size->magnitude[0],
                   encoded->encoding);
    return true;
}

static void add_real(Matrix *matrix, uint32_t at, const Pattern *pattern, double real)
{
    add_test(matrix, at, PLACE_REAL, pattern, real_value(real), 0);
}

static void add_string(Matrix *matrix, uint32_t at, const Pattern *pattern, GemText text)
{
    add_test(matrix, at, PLACE_STRING, pattern, text_value(matrix, text.bytes, text.length), 0);
}

static void add_constructor(Matrix *matrix, uint32_t at, const Pattern *pattern,
                            const Constructor *constructor)
{
    add_test(matrix, at, PLACE_CONSTRUCTED, pattern, constructor->tag,
             constructor->datatype->constructors.count);
    matrix->places.items[at].datatype = constructor->datatype;
}

/* Past names, annotations and conversions. */
static const Expr *plainest_form(const Expr *value)
{
    for (;;) {
        if (value->tag == EXPR_NAME && value->variable.binding->constant)
            value = value->variable.binding->constant;
        else if (value->tag == EXPR_TYPED)
            value = value->typed.expr;
        else if (value->tag == EXPR_CONSTANT)
            value = value->operand;
        else
            return value;
    }
}

/* False unless the name stands for a literal. */
static bool add_named(Matrix *matrix, uint32_t at, const Pattern *pattern)
{
    const Expr *value = plainest_form(pattern->equal);
    const Constructor *constructor =
        value->tag == EXPR_NAME ? value->variable.binding->constructor : NULL;
    switch (value->tag) {
    case EXPR_INTEGER: add_integer(matrix, at, pattern, &value->integer); return true;
    case EXPR_REAL: add_real(matrix, at, pattern, value->real); return true;
    case EXPR_STRING: add_string(matrix, at, pattern, value->string); return true;
    case EXPR_BIT: add_test(matrix, at, PLACE_BIT, pattern, value->bit, 2); return true;
    case EXPR_ENCODED: return add_encoded(matrix, at, pattern, &value->encoded);
    default:
        if (constructor)
            add_constructor(matrix, at, pattern, constructor);
        return constructor != NULL;
    }
}

static void add_equal(Matrix *matrix, uint32_t at, const Pattern *pattern)
{
    const Expr *name = pattern->equal;
    if (!add_named(matrix, at, pattern))
        add_unknown(matrix, at, pattern,
                    name->tag == EXPR_NAME ? name->variable.binding->name.span : name->span);
}

static void add_pattern(Matrix *matrix, uint32_t at, const Pattern *pattern);

static void add_part(Matrix *matrix, Step step, const Pattern *pattern)
{
    if (pattern->tag != PATTERN_WILDCARD && pattern->tag != PATTERN_NAME)
        add_pattern(matrix, place_at(matrix, step), pattern);
}

static bool spell_out(Matrix *matrix, uint32_t at, const Pattern *pattern, uint32_t width)
{
    if (!set_width(matrix, at, width))
        return false;
    matrix->has_stale_rows |= matrix->places.items[at].shape == PLACE_VECTOR;
    give_shape(matrix, at, PLACE_ARRAY, pattern, 0);
    return true;
}

static void add_array(Matrix *matrix, uint32_t at, const Pattern *pattern)
{
    if (!spell_out(matrix, at, pattern, pattern->elements.count))
        return;
    for (uint32_t i = 0; i < pattern->elements.count; i++)
        add_part(matrix, (Step){at, 0, i}, pattern->elements.items[i]);
}

static void add_masked(Matrix *matrix, uint32_t at, const Pattern *pattern)
{
    uint32_t width = (uint32_t)pattern->digits.length;
    if (!spell_out(matrix, at, pattern, width))
        return;
    matrix->places.items[at].has_digits = true;
    for (uint32_t i = 0; i < width; i++) {
        char digit = pattern->digits.bytes[width - 1 - i];
        if (digit != '?')
            add_test(matrix, place_at(matrix, (Step){at, 0, i}), PLACE_BIT, NULL, digit == '1', 2);
    }
}

static void add_record(Matrix *matrix, uint32_t at, const Pattern *pattern)
{
    if (pattern->tag == PATTERN_RECORD || matrix->places.items[at].shape != PLACE_RECORD)
        give_shape(matrix, at, PLACE_RECORD, pattern, 0);
    for (uint32_t i = 0; i < pattern->record.fields.count; i++)
        add_part(matrix, (Step){at, 0, pattern->record.labels.items[i].symbol->id},
                 pattern->record.fields.items[i]);
}

static const Pattern *take_turn(Matrix *matrix, const Pattern *either)
{
    Patterns sides = either->either.alternatives;
    if (matrix->turns_taken == matrix->turns.count)
        GEM_PUSH(matrix->context, matrix->turns, (Turn){0, sides.count});
    return sides.items[matrix->turns.items[matrix->turns_taken++].side];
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
    add_constructor(matrix, at, pattern, constructor);
    if (pattern->constructed.argument)
        add_part(matrix, (Step){at, constructor->tag, 0}, pattern->constructed.argument);
}

static void add_pattern(Matrix *matrix, uint32_t at, const Pattern *pattern)
{
    gem_check_stack(matrix->context);
    if (matrix->known && pattern->awaited && matrix->known[pattern->awaited - 1])
        pattern = matrix->known[pattern->awaited - 1];
    switch (pattern->tag) {
    case PATTERN_TYPED: add_pattern(matrix, at, pattern->typed.pattern); break;
    case PATTERN_CONSTRUCTOR: add_constructed(matrix, at, pattern); break;
    case PATTERN_BIT: add_test(matrix, at, PLACE_BIT, pattern, pattern->bit, 2); break;
    case PATTERN_INTEGER: add_integer(matrix, at, pattern, &pattern->integer); break;
    case PATTERN_REAL: add_real(matrix, at, pattern, pattern->real); break;
    case PATTERN_STRING: add_string(matrix, at, pattern, pattern->string); break;
    case PATTERN_ENCODED:
        if (!add_encoded(matrix, at, pattern, &pattern->encoded))
            add_unknown(matrix, at, pattern, pattern->span);
        break;
    case PATTERN_MASKED: add_masked(matrix, at, pattern); break;
    case PATTERN_EQUAL: add_equal(matrix, at, pattern); break;
    case PATTERN_EITHER: add_pattern(matrix, at, take_turn(matrix, pattern)); break;
    case PATTERN_ARRAY: add_array(matrix, at, pattern); break;
    case PATTERN_LIST: add_list(matrix, at, pattern); break;
    case PATTERN_CONS:
        add_test(matrix, at, PLACE_LIST, pattern, 1, 2);
        add_part(matrix, (Step){at, 1, 0}, pattern->cons.head);
        add_part(matrix, (Step){at, 1, 1}, pattern->cons.tail);
        break;
    case PATTERN_RECORD:
    case PATTERN_PARTIAL: add_record(matrix, at, pattern); break;
    default: break;
    }
}

static int compare_places(const void *first, const void *second)
{
    uint32_t one = ((const Test *)first)->place, other = ((const Test *)second)->place;
    return (one > other) - (one < other);
}

static void add_row(Matrix *matrix, uint32_t arm, const Pattern *pattern)
{
    Row row = {.first_test = matrix->tests.count, .arm = arm, .side = pattern};
    matrix->turns_taken = 0;
    add_pattern(matrix, 0, pattern);
    if (pattern->tag == PATTERN_EITHER)
        row.side = pattern->either.alternatives.items[matrix->turns.items[0].side];
    row.test_count = matrix->tests.count - row.first_test;
    if (row.test_count > 1)
        qsort(matrix->tests.items + row.first_test, row.test_count, sizeof(Test), compare_places);
    GEM_PUSH(matrix->context, matrix->rows, row);
}

/* Counts on like an odometer. False once every way has been taken. */
static bool find_another_way(Matrix *matrix)
{
    while (matrix->turns.count &&
           ++GEM_LAST(matrix->turns).side == GEM_LAST(matrix->turns).side_count)
        matrix->turns.count--;
    return matrix->turns.count > 0;
}

static void add_rows(Matrix *matrix, const Arm *arms, uint32_t count)
{
    uint64_t extra = 0;
    for (uint32_t i = 0; i < count; i++) {
        add_row(matrix, i, arms[i].pattern);
        while (find_another_way(matrix) && extra < MOST_EXTRA_TESTS) {
            add_row(matrix, i, arms[i].pattern);
            extra += 1 + GEM_LAST(matrix->rows).test_count + matrix->turns_taken;
        }
        matrix->is_cut_short |= matrix->turns.count > 0;
        matrix->turns.count = 0;
    }
}

void matrix_build(Matrix *matrix, const Arm *arms, uint32_t count)
{
    GEM_PUSH(matrix->context, matrix->places, (Place){0});
    do {
        matrix->has_stale_rows = matrix->has_unknowns = false;
        matrix->rows.count = matrix->tests.count = 0;
        add_rows(matrix, arms, count);
    } while (matrix->has_stale_rows && !matrix->is_faulty);
}

bool matrix_has_catch_all(const Matrix *matrix)
{
    for (uint32_t i = 0; i < matrix->rows.count; i++)
        if (!matrix->rows.items[i].test_count)
            return true;
    return false;
}

void matrix_release(Matrix *matrix)
{
    GEM_RELEASE(matrix->context, matrix->places);
    GEM_RELEASE(matrix->context, matrix->tests);
    GEM_RELEASE(matrix->context, matrix->rows);
    GEM_RELEASE(matrix->context, matrix->turns);
    gem_table_release(matrix->context, &matrix->index);
}
