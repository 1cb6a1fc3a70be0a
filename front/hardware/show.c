#include "front/hardware/show.h"

#include "front/hardware/packing.h"
#include "front/hardware/unions.h"
#include "front/hardware/unsized.h"
#include "front/machine/integers.h"
#include "ir/support/bits.h"
#include "ir/support/buffer.h"
#include "ir/support/utf8.h"

#include <inttypes.h>
#include <stdio.h>

enum { SUMMARY_LENGTH = 100, WIDEST_DECIMAL = 64 };

static void format_int(char text[NUMBER_TEXT_SIZE], int64_t number)
{
    (void)snprintf(text, NUMBER_TEXT_SIZE, "%" PRId64, number);
    if (number < 0)
        text[0] = '~';
}

void format_real(char text[NUMBER_TEXT_SIZE], double real)
{
    char plain[NUMBER_TEXT_SIZE] = "nan";
    if (real == real)
        (void)snprintf(plain, sizeof plain, "%.12g", real);
    char *to = text;
    for (const char *from = plain; *from; from++) {
        bool pads_exponent = *from == '0' && from > plain + 1 && from[-2] == 'e';
        if (*from != '+' && !pads_exponent)
            *to++ = (char)(*from == '-' ? '~' : *from == 'e' ? 'E' : *from);
    }
    *to = '\0';
    if (!strpbrk(text, ".En"))
        memcpy(to, ".0", sizeof ".0");
}

const char *number_text(Machine *machine, int64_t number)
{
    char *text = gem_arena(machine->context, NUMBER_TEXT_SIZE);
    format_int(text, number);
    return text;
}

typedef struct Printer {
    Machine *machine;
    GemBuffer *output;
    size_t longest;
    GEM_VECTOR(Value) open_refs; /* a ref may hold itself */
} Printer;

static bool is_full(const Printer *printer)
{
    return gem_buffer_length(printer->output) > printer->longest;
}

static void put_string(Printer *printer, GemText text)
{
    static const char special[] = "\\\"\a\b\033\f\n\r\t", letters[] = "\\\"abefnrt";
    GemBuffer *output = printer->output;
    gem_put_char(output, '"');
    for (size_t i = 0; i < text.length && !is_full(printer); i++) {
        unsigned char byte = (unsigned char)text.bytes[i];
        const char *named = byte ? strchr(special, byte) : NULL;
        if (named)
            gem_put_format(output, "\\%c", letters[named - special]);
        else if (!byte)
            gem_put(output, "\\0");
        else if (byte < ' ' || byte == 0x7f)
            gem_put_format(output, "\\x%02x", byte);
        else
            gem_put_char(output, (char)byte);
    }
    gem_put_char(output, '"');
}

static void put_value(Printer *printer, Value value, Type *type, bool is_argument);

static Type *part_type(TypeView view, uint32_t index)
{
    return view.tag != TYPE_NAMED && !view.is_open && index < view.count ? view.parts[index] : NULL;
}

static void put_hardware(Printer *printer, Value value);

static void put_fields(Printer *printer, const Object *record, Labels labels, TypeView view)
{
    gem_put(printer->output, labels.is_tuple ? "(" : "{");
    for (uint32_t i = 0; i < record->count && !is_full(printer); i++) {
        gem_put(printer->output, i ? ", " : "");
        if (!labels.is_tuple)
            gem_put_format(printer->output, "%s = ", labels.symbols[i]->text);
        if (record->kind == OBJECT_BUNDLE)
            put_hardware(printer, record->fields[i]);
        else
            put_value(printer, record->fields[i], part_type(view, i), false);
    }
    gem_put(printer->output, labels.is_tuple ? ")" : "}");
}

static void put_vector(Printer *printer, const uint64_t *words, uint32_t width)
{
    gem_put_format(printer->output, "%u'u:%s", width, width > WIDEST_DECIMAL ? "#'x:" : "");
    if (width > WIDEST_DECIMAL)
        gem_put_hex(printer->output, words, width);
    else
        gem_put_decimal(printer->output, words, width);
}

static void put_union(Printer *printer, Value value, const Shape *shape)
{
    Machine *machine = printer->machine;
    uint32_t chosen = known_constructor(machine, shape, pack(machine, value));
    gem_put(printer->output, constructor_of(machine, shape->number + chosen)->name.symbol->text);
    Value payload =
        shape->parts[chosen] == EMPTY_SHAPE ? NO_VALUE : union_payload(machine, value, chosen);
    if (payload == NO_VALUE)
        return;
    bool nests = is_kind(payload, OBJECT_UNION);
    gem_put(printer->output, nests ? " (" : " ");
    put_hardware(printer, payload);
    gem_put(printer->output, nests ? ")" : "");
}

/* A wire that is not constant has no value to show. */
static void put_hardware(Printer *printer, Value value)
{
    Machine *machine = printer->machine;
    machine_descend(machine);
    const Shape *shape = value_shape(machine, value);
    Value number;
    if (is_kind(value, OBJECT_UNSIZED)) {
        gem_put(printer->output, unsized_number(value, &number) ? int_text(machine, number) : "-");
        return;
    }
    if (shape->kind == SHAPE_RECORD) {
        gem_put(printer->output, "#");
        put_fields(printer, as_object(value), *labels_of(&machine->shapes, shape), (TypeView){0});
        return;
    }
    if (shape->kind == SHAPE_ARRAY && (!is_vector_shape(shape) || !shape->width)) {
        gem_put(printer->output, "#[");
        for (uint32_t i = 0; i < part_count(machine, value) && !is_full(printer); i++) {
            gem_put(printer->output, i ? ", " : "");
            put_hardware(printer, part_of(machine, value, i));
        }
        gem_put(printer->output, "]");
        return;
    }
    GemNet net = pack(machine, value);
    if (net != GEM_NONE && !gem_constant_words(builder_of(machine), net))
        gem_put(printer->output, "-");
    else if (shape->kind == SHAPE_UNION)
        put_union(printer, value, shape);
    else if (shape->kind == SHAPE_BIT)
        gem_put(printer->output, net == GEM_ONE ? "'b:1" : "'b:0");
    else
        put_vector(printer, gem_constant_words(builder_of(machine), net), shape->width);
}

static void put_list(Printer *printer, Value list, Type *element)
{
    gem_put(printer->output, "[");
    for (; list != NIL_VALUE && !is_full(printer); list = tail_of(list)) {
        put_value(printer, head_of(list), element, false);
        gem_put(printer->output, tail_of(list) == NIL_VALUE ? "" : ", ");
    }
    gem_put(printer->output, "]");
}

static void put_contents(Printer *printer, Value ref, Type *type)
{
    machine_spend(printer->machine, printer->open_refs.count);
    for (uint32_t i = 0; i < printer->open_refs.count; i++) {
        if (printer->open_refs.items[i] == ref) {
            gem_put(printer->output, "...");
            return;
        }
    }
    GEM_PUSH(printer->machine->context, printer->open_refs, ref);
    put_value(printer, as_object(ref)->fields[0], type, true);
    printer->open_refs.count--;
}

/* What is written as one word applied to another. */
static void put_application(Printer *printer, Value value, TypeView view)
{
    if (is_hardware(value)) {
        bool nests = is_kind(value, OBJECT_UNION) &&
                     value_shape(printer->machine, value)->width >
                         union_tag_width(value_shape(printer->machine, value));
        gem_put(printer->output, nests ? "sw (" : "sw ");
        put_hardware(printer, value);
        gem_put(printer->output, nests ? ")" : "");
    } else if (is_kind(value, OBJECT_REF)) {
        gem_put(printer->output, "ref ");
        put_contents(printer, value, part_type(view, 0));
    } else {
        const Constructor *constructor = constructor_of(printer->machine, as_object(value)->detail);
        gem_put_format(printer->output, "%s ", constructor->name.symbol->text);
        put_value(printer, as_object(value)->fields[0], NULL, true);
    }
}

static void put_long_int(Printer *printer, Value number)
{
    Machine *machine = printer->machine;
    gem_put(printer->output, printer->longest == SIZE_MAX ? int_digits(machine, number, 10)
                                                          : int_text(machine, number));
}

static void put_immediate(Printer *printer, Value value)
{
    char number[NUMBER_TEXT_SIZE];
    const char *text = number;
    if (tag_of(value) == TAG_INT)
        format_int(number, as_int(value));
    else if (tag_of(value) >= TAG_FIRST_REAL)
        format_real(number, as_real(value));
    else if (value == NIL_VALUE || value == UNIT_VALUE)
        text = value == NIL_VALUE ? "[]" : "()";
    else
        text = constructor_of(printer->machine, (uint32_t)value)->name.symbol->text;
    gem_put(printer->output, text);
}

static void put_value(Printer *printer, Value value, Type *type, bool is_argument)
{
    Machine *machine = printer->machine;
    GemBuffer *output = printer->output;
    machine_descend(machine);
    machine_spend(machine, 32);
    TypeView view = type ? type_view(machine->context, type) : (TypeView){0};
    if (is_full(printer))
        return;
    if (view.tag == TYPE_NAMED && view.name->tag == TYPE_NAME_ABSTRACT) {
        gem_put(output, "-");
    } else if (is_hardware(value) && type && view.tag != TYPE_SW) {
        put_hardware(printer, value);
    } else if (is_hardware(value) || is_kind(value, OBJECT_REF) || is_kind(value, OBJECT_VARIANT)) {
        gem_put(output, is_argument ? "(" : "");
        put_application(printer, value, view);
        gem_put(output, is_argument ? ")" : "");
    } else if (!is_object(value)) {
        put_immediate(printer, value);
    } else if (is_kind(value, OBJECT_INTEGER)) {
        put_long_int(printer, value);
    } else if (is_kind(value, OBJECT_STRING)) {
        put_string(printer, as_string(value));
    } else if (is_kind(value, OBJECT_CONS)) {
        put_list(printer, value, part_type(view, 0));
    } else if (is_kind(value, OBJECT_RECORD)) {
        put_fields(printer, as_object(value),
                   machine->shapes.labels.items[as_object(value)->detail], view);
    } else {
        const Function *function = routine_of(machine, value)->function;
        gem_put(output,
                view.tag == TYPE_MODULE || (function && function->is_module) ? "module" : "fn");
    }
}

void show_value(Machine *machine, GemBuffer *output, Value value, Type *type)
{
    put_value(&(Printer){machine, output, .longest = SIZE_MAX}, value, type, false);
}

static const char *cut_short(Printer *printer)
{
    GemBuffer *text = printer->output;
    if (is_full(printer)) {
        text->next = text->start + printer->longest;
        while (gem_utf8_continues(*text->next) && text->next > text->start)
            text->next--;
        gem_put(text, "...");
    }
    return gem_buffer_text(text).bytes;
}

const char *value_summary(Machine *machine, Value value)
{
    Printer printer = {machine, &(GemBuffer){.context = machine->context},
                       .longest = SUMMARY_LENGTH};
    put_value(&printer, value, NULL, false);
    return cut_short(&printer);
}

void show_hardware(Machine *machine, GemBuffer *output, Value value)
{
    put_hardware(&(Printer){machine, output, .longest = SIZE_MAX}, value);
}

const char *hardware_text(Machine *machine, Value value)
{
    Printer printer = {machine, &(GemBuffer){.context = machine->context},
                       .longest = (size_t)4 * SUMMARY_LENGTH};
    put_hardware(&printer, value);
    return cut_short(&printer);
}

static void put_shape(Printer *printer, ShapeId id, bool is_operand);

static void put_record_shape(Printer *printer, const Shape *shape, bool is_operand)
{
    Labels labels = *labels_of(&printer->machine->shapes, shape);
    bool is_product = labels.is_tuple && labels.count;
    gem_put(printer->output, !is_product ? "#{" : is_operand ? "(" : "");
    for (uint32_t i = 0; i < labels.count && !is_full(printer); i++) {
        gem_put(printer->output, !i ? "" : is_product ? " #* " : ", ");
        if (!is_product)
            gem_put_format(printer->output, "%s: ", labels.symbols[i]->text);
        put_shape(printer, shape->parts[i], is_product);
    }
    gem_put(printer->output, !is_product ? "}" : is_operand ? ")" : "");
}

/* A datatype's arguments are not kept, so one that has any shows its payloads instead. */
static void put_union_shape(Printer *printer, const Shape *shape)
{
    const TypeName *datatype = constructor_of(printer->machine, shape->number)->datatype;
    gem_put(printer->output, datatype->name.symbol->text);
    const char *separator = " (";
    for (uint32_t i = 0; datatype->parameters.count && i < shape->part_count && !is_full(printer);
         i++) {
        if (shape->parts[i] == EMPTY_SHAPE)
            continue;
        gem_put_format(printer->output, "%s%s of ", separator,
                       datatype->constructors.items[i].name.symbol->text);
        put_shape(printer, shape->parts[i], false);
        separator = " |: ";
    }
    gem_put(printer->output, separator[1] == '(' ? "" : ")");
}

static void put_shape(Printer *printer, ShapeId id, bool is_operand)
{
    machine_descend(printer->machine);
    const Shape *shape = shape_at(&printer->machine->shapes, id);
    if (shape->kind == SHAPE_RECORD) {
        put_record_shape(printer, shape, is_operand);
    } else if (shape->kind == SHAPE_UNION) {
        put_union_shape(printer, shape);
    } else if (shape->kind == SHAPE_ARRAY) {
        put_shape(printer, shape->parts[0], true);
        gem_put_format(printer->output, shape->number == UNKNOWN_SIZE ? "[_]" : "[%u]",
                       shape->number);
    } else {
        gem_put(printer->output, id == BIT_SHAPE ? "bit" : id == NUMBER_SHAPE ? "bit[_]" : "_");
    }
}

const char *shape_text(Machine *machine, ShapeId shape)
{
    Printer printer = {machine, &(GemBuffer){.context = machine->context},
                       .longest = SUMMARY_LENGTH};
    put_shape(&printer, shape, false);
    return cut_short(&printer);
}
