/* Records and tuples of both kinds, and the reading of their fields. */
#include "front/types/checker.h"

#include <stdlib.h>

typedef struct Field {
    const Symbol *label;
    Type *type;
} Field;

static int compare_fields(const void *first, const void *second)
{
    return label_compare(((const Field *)first)->label, ((const Field *)second)->label);
}

static bool are_in_order(Names labels)
{
    for (uint32_t i = 1; i < labels.count; i++)
        if (label_compare(labels.items[i - 1].symbol, labels.items[i].symbol) >= 0)
            return false;
    return true;
}

static bool are_distinct(Checker *checker, Names labels)
{
    uint32_t stamp = ++checker->stamp;
    bool distinct = true;
    for (uint32_t i = 0; i < labels.count; i++)
        distinct &= checker_note_name(checker, stamp, labels.items[i], "field");
    return distinct;
}

static void sort_fields(Checker *checker, Type *record)
{
    Field *fields = GEM_NEW_ARRAY(checker->context, Field, record->count);
    for (uint32_t i = 0; i < record->count; i++)
        fields[i] = (Field){record->labels[i], record->parts[i]};
    qsort(fields, record->count, sizeof *fields, compare_fields);
    for (uint32_t i = 0; i < record->count; i++) {
        record->labels[i] = fields[i].label;
        record->parts[i] = fields[i].type;
    }
}

Type *checker_record_type(Checker *checker, int kind, Names labels, Type **fields, GemSpan span)
{
    Type *record = type_record(&checker->store, kind, labels.count, span);
    for (uint32_t i = 0; i < labels.count; i++) {
        record->labels[i] = labels.items[i].symbol;
        record->parts[i] = fields[i];
    }
    if (!are_in_order(labels)) {
        if (!are_distinct(checker, labels))
            return checker->store.error;
        sort_fields(checker, record);
    }
    checker->store.where = span;
    return type_refresh(&checker->store, record);
}

static const char *record_brackets(Kind kind, Names labels)
{
    bool is_tuple = labels.count && labels.items[0].symbol->number;
    if (kind == KIND_HARDWARE)
        return is_tuple ? "#(...)" : "#{...}";
    return is_tuple ? "(...)" : "{...}";
}

Type *infer_record(Checker *checker, Expr *expr)
{
    Exprs fields = expr->record.fields;
    Kind kind = expr->record.syntax == RECORD_HARDWARE ? KIND_HARDWARE : KIND_SOFTWARE;
    const Expr *call =
        checker->call && checker->call->apply.argument == expr ? checker->call : NULL;
    Type **types = GEM_NEW_ARRAY(checker->context, Type *, fields.count);
    for (uint32_t i = 0; i < fields.count; i++) {
        infer_expr(checker, fields.items[i]);
        if (kind == KIND_HARDWARE)
            convert_to_hardware(checker, fields.items[i]);
        types[i] = fields.items[i]->type;
    }
    Demand site = {"a field of", record_brackets(kind, expr->record.labels), .parent = expr,
                   .call = call};
    for (uint32_t i = 0; i < fields.count; i++) {
        site.expr = fields.items[i];
        if (!require_kind(checker, site, types[i], kind))
            return checker->store.error;
    }
    return checker_record_type(checker, kind, expr->record.labels, types, expr->span);
}

static Type *report_no_record(Checker *checker, const Expr *record, const char *label)
{
    Type *type = type_resolve(record->type);
    GemDiagnostic *error = gem_error(checker->context, record->span, MSG_NOT_A_RECORD, label,
                                     checker_type_text(checker, type));
    const char *whose = NULL, *written = NULL;
    switch (type->tag) {
    case TYPE_SW: whose = "what `sw` wraps", written = "(unsw x)"; break;
    case TYPE_ARRAY: whose = type_is_bits(type) ? NULL : "an element", written = "a[:i:]"; break;
    case TYPE_FUNCTION:
    case TYPE_MODULE: whose = "a result", written = "(f x)"; break;
    case TYPE_REF: whose = "what a `ref` holds", written = "($r)"; break;
    default: break;
    }
    if (whose && (*label < '0' || *label > '9'))
        gem_note(error, GEM_NO_SPAN, "a field of %s is written `%s.%s`", whose, written, label);
    else if (whose)
        gem_note(error, GEM_NO_SPAN, "a field of %s is written `#%s %s`", whose, label,
                 type->tag == TYPE_ARRAY ? "(a[:i:])" : written);
    return checker->store.error;
}

/* The type of a field of `expr`, which has been inferred. */
static Type *require_field(Checker *checker, const Expr *expr, Name label, GemSpan origin)
{
    TypeStore *store = &checker->store;
    Type *record = type_resolve(expr->type);
    if (checker->index)
        index_answer_from_record(checker, label.symbol, record);
    if (type_is_flexible(record) && !record->is_restricted) {
        record->link = type_open_record(store, record->kind, origin);
        record->link->level = record->level;
        record = record->link;
    }
    if (record->tag != TYPE_RECORD)
        return record->tag == TYPE_ERROR ? record
                                         : report_no_record(checker, expr, label.symbol->text);
    Type *field = type_field(record, label.symbol);
    if (field)
        return field;
    if (!record->is_open) {
        report_unknown_field(checker, expr, label);
        return store->error;
    }
    field = type_variable(store, record->kind, origin);
    field->level = record->level;
    type_add_field(store, record, label.symbol, field);
    return field;
}

Type *infer_field(Checker *checker, Expr *expr)
{
    infer_expr(checker, expr->field.record);
    return require_field(checker, expr->field.record, expr->field.label, expr->span);
}

Type *infer_update(Checker *checker, Expr *expr)
{
    Expr *original = expr->record.original;
    Kind kind = expr->record.syntax == RECORD_HARDWARE ? KIND_HARDWARE : KIND_SOFTWARE;
    infer_expr(checker, original);
    Demand site = {.what = "the record before", .name = "with", .parent = expr};
    bool is_sound = require_expr_kind(checker, site, original, kind) &&
                    are_distinct(checker, expr->record.labels);
    for (uint32_t i = 0; i < expr->record.fields.count; i++) {
        Name label = expr->record.labels.items[i];
        infer_expr(checker, expr->record.fields.items[i]);
        if (!is_sound)
            continue;
        Type *field = require_field(checker, original, label, label.span);
        is_sound = type_tag(original->type) == TYPE_RECORD;
        require_converted(checker, (Demand){.what = "the new value of", .name = label.symbol->text},
                          expr->record.fields.items[i], field);
    }
    return is_sound ? original->type : checker->store.error;
}

bool read_path_as_fields(Checker *checker, Expr *expr)
{
    Path path = expr->variable.path;
    uint32_t structures = count_structures(checker, &path), last = path.structures.count;
    if (structures == last)
        return false;
    Name value = path.structures.items[structures];
    Expr read = {EXPR_NAME, .span = gem_span_join(expr->span, value.span),
                 .variable.path = {{path.structures.items, structures}, value}};
    for (uint32_t i = structures + 1; i <= last; i++) {
        Name label = i < last ? path.structures.items[i] : path.name;
        Expr *record = gem_arena_copy(checker->context, &read, sizeof read);
        read = (Expr){EXPR_FIELD, .span = gem_span_join(expr->span, label.span),
                      .field = {label, record}};
    }
    *expr = read;
    return true;
}
