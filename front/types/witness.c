/* Writes a value that no arm matches, as a pattern. What the search did not need to assume is `_`.
 */
#include "front/types/matrix.h"

#include "ir/support/buffer.h"

#include <inttypes.h>

enum { LONGEST_WITNESS = 400 };

typedef struct Writer {
    const Matrix *matrix;
    GemBuffer text;
} Writer;

static void write_place(Writer *writer, int64_t at, bool is_operand);

static bool is_full(const Writer *writer)
{
    return gem_buffer_length(&writer->text) > LONGEST_WITNESS;
}

static void write_part(Writer *writer, Step step, bool is_operand)
{
    write_place(writer, matrix_find_place(writer->matrix, step), is_operand);
}

static bool are_tuple_labels(Names labels)
{
    for (uint32_t i = 0; i < labels.count; i++)
        if (labels.items[i].symbol->number != i + 1)
            return false;
    return labels.count != 1;
}

static void write_record(Writer *writer, uint32_t at, const Pattern *example)
{
    Names labels = example->record.labels;
    bool is_tuple = are_tuple_labels(labels);
    gem_put_format(&writer->text, "%s%c", example->kind == KIND_HARDWARE ? "#" : "",
                   is_tuple ? '(' : '{');
    for (uint32_t i = 0; i < labels.count && (!i || !is_full(writer)); i++) {
        gem_put(&writer->text, i ? ", " : "");
        if (!is_tuple)
            gem_put_format(&writer->text, "%s = ", labels.items[i].symbol->text);
        write_part(writer, (Step){at, 0, labels.items[i].symbol->id}, false);
    }
    gem_put_format(&writer->text, "%s%c", is_full(writer) ? " ..." : "", is_tuple ? ')' : '}');
}

/* Only the fields that matter. */
static void write_partial(Writer *writer, uint32_t at, const Pattern *example)
{
    TypeView record = type_view(writer->matrix->context, example->type);
    gem_put(&writer->text, example->kind == KIND_HARDWARE ? "#{" : "{");
    for (uint32_t i = 0; i < record.count && !is_full(writer); i++) {
        int64_t field = matrix_find_place(writer->matrix, (Step){at, 0, record.labels[i]->id});
        if (field == NO_PLACE)
            continue;
        gem_put_format(&writer->text, "%s = ", record.labels[i]->text);
        write_place(writer, field, false);
        gem_put(&writer->text, ", ");
    }
    gem_put(&writer->text, "...}");
}

static void write_digits(Writer *writer, uint32_t at, uint32_t width)
{
    gem_put(&writer->text, "0b");
    for (uint32_t i = width; i-- > 0 && !is_full(writer);) {
        int64_t bit = matrix_find_place(writer->matrix, (Step){at, 0, i});
        const Place *place = bit == NO_PLACE ? NULL : &writer->matrix->places.items[bit];
        gem_put(&writer->text, !place || !place->is_assumed ? "?" : place->value ? "1" : "0");
    }
    gem_put(&writer->text, is_full(writer) ? " ..." : "");
}

static void write_array(Writer *writer, uint32_t at, uint32_t width)
{
    gem_put(&writer->text, "#[");
    for (uint32_t i = 0; i < width && !is_full(writer); i++) {
        gem_put(&writer->text, i ? ", " : "");
        write_part(writer, (Step){at, 0, i}, false);
    }
    gem_put(&writer->text, is_full(writer) ? " ...]" : "]");
}

static void write_constructed(Writer *writer, uint32_t at, const Place *place, bool is_operand)
{
    const Constructor *constructor = &place->datatype->constructors.items[place->value];
    if (!constructor->payload) {
        gem_put(&writer->text, constructor->name.symbol->text);
        return;
    }
    gem_put_format(&writer->text, "%s%s ", is_operand ? "(" : "", constructor->name.symbol->text);
    write_part(writer, (Step){at, constructor->tag, 0}, true);
    gem_put(&writer->text, is_operand ? ")" : "");
}

static void write_cons(Writer *writer, uint32_t at, bool is_operand)
{
    gem_put(&writer->text, is_operand ? "(" : "");
    write_part(writer, (Step){at, 1, 0}, true);
    gem_put(&writer->text, " :: ");
    write_part(writer, (Step){at, 1, 1}, false);
    gem_put(&writer->text, is_operand ? ")" : "");
}

static void write_constant(Writer *writer, const Place *place)
{
    double real;
    memcpy(&real, &place->value, sizeof real);
    if (place->shape == PLACE_BIT)
        gem_put(&writer->text, place->value ? "'b:1" : "'b:0");
    else if (place->literal && place->literal->span.start)
        gem_put(&writer->text, gem_span_text(writer->text.context, place->literal->span));
    else if (place->literal && place->width > 64)
        gem_put(&writer->text, "...");
    else if (place->shape == PLACE_VECTOR)
        gem_put_format(&writer->text, "%u'u:%" PRIu64, place->width, place->value);
    else if (place->shape == PLACE_REAL)
        gem_put_format(&writer->text, "%" PRIu64 ".0", (uint64_t)real);
    else if (place->shape == PLACE_STRING)
        gem_put_format(&writer->text, "\"%s\"",
                       writer->matrix->symbols->all.items[place->value]->text);
    else
        gem_put_number(&writer->text, place->value);
}

static void write_place(Writer *writer, int64_t at, bool is_operand)
{
    const Place *place = at == NO_PLACE ? NULL : &writer->matrix->places.items[at];
    if (!place || is_full(writer) ||
        (!place->is_assumed && place->shape != PLACE_RECORD && place->shape != PLACE_ARRAY))
        gem_put_char(&writer->text, '_');
    else if (place->shape == PLACE_RECORD && place->example->tag == PATTERN_PARTIAL)
        write_partial(writer, (uint32_t)at, place->example);
    else if (place->shape == PLACE_ARRAY && place->has_digits)
        write_digits(writer, (uint32_t)at, place->width);
    else if (place->shape == PLACE_RECORD)
        write_record(writer, (uint32_t)at, place->example);
    else if (place->shape == PLACE_ARRAY)
        write_array(writer, (uint32_t)at, place->width);
    else if (place->shape == PLACE_CONSTRUCTED)
        write_constructed(writer, (uint32_t)at, place, is_operand);
    else if (place->shape == PLACE_LIST && place->value)
        write_cons(writer, (uint32_t)at, is_operand);
    else if (place->shape == PLACE_LIST)
        gem_put(&writer->text, "[]");
    else
        write_constant(writer, place);
}

const char *matrix_witness(const Matrix *matrix)
{
    Writer writer = {matrix, {.context = matrix->context}};
    write_place(&writer, 0, false);
    const char *text =
        gem_arena_text(matrix->context, writer.text.start, gem_buffer_length(&writer.text));
    gem_buffer_release(&writer.text);
    return text;
}
