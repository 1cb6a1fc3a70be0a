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
    for (uint32_t i = 0; i < fields.count; i++)
        types[i] = infer_expr(checker, fields.items[i]);
    Demand site = {"a field of", record_brackets(kind, expr->record.labels), .parent = expr,
                   .call = call};
    for (uint32_t i = 0; i < fields.count; i++) {
        site.expr = fields.items[i];
        if (!require_kind(checker, site, types[i], kind))
            return checker->store.error;
    }
    return checker_record_type(checker, kind, expr->record.labels, types, expr->span);
}

static Type *report_no_record(Checker *checker, const Expr *expr, Type *type)
{
    GemDiagnostic *error =
        gem_error(checker->context, expr->field.record->span, MSG_NOT_A_RECORD,
                  expr->field.label.symbol->text, checker_type_text(checker, type));
    const char *label = expr->field.label.symbol->text;
    if (type->tag == TYPE_SW)
        gem_note(error, GEM_NO_SPAN, "`unsw` is missing: write `#%s (unsw x)`", label);
    else if (type->tag == TYPE_ARRAY)
        gem_note(error, GEM_NO_SPAN, "a field of an element is written `#%s (a[:i:])`", label);
    else if (type->tag == TYPE_FUNCTION || type->tag == TYPE_MODULE)
        gem_note(error, GEM_NO_SPAN, "a field of a result is written `#%s (f x)`", label);
    else if (type->tag == TYPE_REF)
        gem_note(error, GEM_NO_SPAN, "a field of what a `ref` holds is written `#%s ($r)`", label);
    return checker->store.error;
}

Type *infer_field(Checker *checker, Expr *expr)
{
    TypeStore *store = &checker->store;
    Name label = expr->field.label;
    Type *record = infer_expr(checker, expr->field.record);
    if (type_is_flexible(record)) {
        record->link = type_open_record(store, record->kind, expr->span);
        record->link->level = record->level;
        record = record->link;
    }
    if (record->tag != TYPE_RECORD)
        return record->tag == TYPE_ERROR ? record : report_no_record(checker, expr, record);
    Type *field = type_field(record, label.symbol);
    if (field)
        return field;
    if (!record->is_open) {
        report_unknown_field(checker, expr->field.record, label);
        return store->error;
    }
    field = type_variable(store, record->kind, expr->span);
    field->level = record->level;
    type_add_field(store, record, label.symbol, field);
    return field;
}
