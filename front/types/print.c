/* Writes types in source syntax, with the fewest parentheses. A size is written `_`, since stage
 * one does not know it. Every printing has a budget of nodes, so none can run away. */
#include "front/types/print.h"

#include "ir/support/buffer.h"

enum { NODES_IN_MESSAGE = 60, NODES_IN_FULL = 1 << 24, LETTERS = 26 };

/* From loosest to tightest. */
typedef enum Grip { GRIP_ARROW, GRIP_TUPLE, GRIP_POSTFIX } Grip;

typedef struct Writer {
    TypePrinter *printer;
    GemBuffer text;
    uint32_t budget;
} Writer;

static bool is_written(const TypePrinter *printer, const char *name)
{
    for (uint32_t i = 0; i < printer->written.count; i++) {
        const Symbol *written = printer->written.items[i]->written;
        if (written && !strcmp(written->text + 1, name))
            return true;
    }
    return false;
}

static const char *fresh_name(TypePrinter *printer)
{
    for (;;) {
        uint32_t round = printer->next_name / LETTERS;
        char letter = (char)('a' + printer->next_name++ % LETTERS);
        const char *name = round ? gem_format(printer->context, "%c%u", letter, round)
                                 : gem_arena_text(printer->context, &letter, 1);
        if (!is_written(printer, name))
            return name;
    }
}

static const char *restricted_name(TypePrinter *printer, Kind kind)
{
    const char *word = kind == KIND_HARDWARE ? "bits" : "sequence";
    uint32_t round = printer->next_restricted[kind]++;
    return round ? gem_format(printer->context, "%s%u", word, round) : word;
}

static const char *variable_name(TypePrinter *printer, const Type *variable)
{
    if (variable->written)
        return variable->written->text + 1;
    uint32_t hash = gem_hash_mix(0, (uintptr_t)variable);
    GemProbe probe = gem_table_probe(&printer->index, hash);
    for (uint32_t index; gem_table_next(&printer->index, &probe, &index);)
        if (printer->names.items[index].variable == variable)
            return printer->names.items[index].name;
    NamedVariable named = {variable, variable->is_restricted
                                         ? restricted_name(printer, (Kind)variable->kind)
                                         : fresh_name(printer)};
    gem_table_add(printer->context, &printer->index, hash, printer->names.count);
    GEM_PUSH(printer->context, printer->names, named);
    return named.name;
}

static void write_type(Writer *writer, Type *type, Grip grip);

static void write_parts(Writer *writer, const Type *type, const char *between, Grip grip,
                        bool with_labels)
{
    for (uint32_t i = 0; i < type->count; i++) {
        gem_put(&writer->text, i ? between : "");
        if (!writer->budget) {
            gem_put(&writer->text, "...");
            return;
        }
        if (with_labels)
            gem_put_format(&writer->text, "%s: ", type->labels[i]->text);
        write_type(writer, type->parts[i], grip);
    }
}

static void write_record(Writer *writer, Type *type)
{
    bool is_hardware = type->kind == KIND_HARDWARE;
    if (type_is_tuple(type)) {
        write_parts(writer, type, is_hardware ? " #* " : " * ", GRIP_POSTFIX, false);
    } else if (!type->count && !type->is_open && !is_hardware) {
        gem_put(&writer->text, "unit");
    } else {
        gem_put(&writer->text, is_hardware ? "#{" : "{");
        write_parts(writer, type, ", ", GRIP_ARROW, true);
        gem_put(&writer->text, !type->is_open ? "}" : type->count ? ", ...}" : "...}");
    }
}

static void write_named(Writer *writer, const Type *type)
{
    if (type->count == 1) {
        write_type(writer, type->parts[0], GRIP_POSTFIX);
        gem_put_char(&writer->text, ' ');
    } else if (type->count) {
        gem_put_char(&writer->text, '(');
        write_parts(writer, type, ", ", GRIP_ARROW, false);
        gem_put(&writer->text, ") ");
    }
    gem_put(&writer->text, type->name->full_name);
}

static void write_bare(Writer *writer, Type *type)
{
    static const char *const words[] = {
        [TYPE_ERROR] = "_",       [TYPE_INT] = "int",    [TYPE_REAL] = "real",
        [TYPE_STRING] = "string", [TYPE_BIT] = "bit",    [TYPE_LIST] = " list",
        [TYPE_REF] = " ref",      [TYPE_SW] = " sw",     [TYPE_ARRAY] = "[_]",
        [TYPE_FUNCTION] = " -> ", [TYPE_MODULE] = " ~> "};
    switch (type->tag) {
    case TYPE_VARIABLE:
        gem_put_format(&writer->text, "'%s", variable_name(writer->printer, type));
        break;
    case TYPE_RECORD: write_record(writer, type); break;
    case TYPE_NAMED: write_named(writer, type); break;
    case TYPE_FUNCTION:
    case TYPE_MODULE:
        write_type(writer, type->parts[0], GRIP_TUPLE);
        gem_put(&writer->text, words[type->tag]);
        write_type(writer, type->parts[1], GRIP_ARROW);
        break;
    default:
        if (type->count)
            write_type(writer, type->parts[0], GRIP_POSTFIX);
        gem_put(&writer->text,
                type->tag == TYPE_ARRAY && type->suffix ? type->suffix : words[type->tag]);
    }
}

static Grip grip_of(Type *type)
{
    if (type->tag == TYPE_FUNCTION || type->tag == TYPE_MODULE)
        return GRIP_ARROW;
    return type_is_tuple(type) ? GRIP_TUPLE : GRIP_POSTFIX;
}

static void write_type(Writer *writer, Type *type, Grip grip)
{
    if (!writer->budget || gem_stack_is_low(writer->text.context)) {
        gem_put(&writer->text, "...");
        return;
    }
    writer->budget--;
    type = type_resolve(type);
    bool needs_parentheses = grip_of(type) < grip;
    gem_put(&writer->text, needs_parentheses ? "(" : "");
    write_bare(writer, type);
    gem_put(&writer->text, needs_parentheses ? ")" : "");
}

static const char *print(TypePrinter *printer, Type *type, uint32_t budget)
{
    Writer writer = {printer, {.context = printer->context}, budget};
    write_type(&writer, type, GRIP_ARROW);
    const char *text =
        gem_arena_text(printer->context, writer.text.start, gem_buffer_length(&writer.text));
    gem_buffer_release(&writer.text);
    return text;
}

const char *type_print_briefly(TypePrinter *printer, Type *type)
{
    return print(printer, type, NODES_IN_MESSAGE);
}

void type_printer_release(TypePrinter *printer)
{
    GEM_RELEASE(printer->context, printer->names);
    gem_table_release(printer->context, &printer->index);
}

const char *type_text(GemContext *context, Type *type)
{
    TypePrinter printer = {.context = context};
    const char *text = print(&printer, type, NODES_IN_FULL);
    type_printer_release(&printer);
    return text;
}
