/* Requiring a type or a kind, and the message when it is not met: both types, the parts that
 * differ, where each came from, and then a hint. */
#include "front/types/checker.h"

TypePrinter checker_printer(const Checker *checker)
{
    return (TypePrinter){.context = checker->context,
                         .written = {checker->type_variables.items, checker->type_variables.count}};
}

const char *checker_type_text(const Checker *checker, Type *type)
{
    TypePrinter printer = checker_printer(checker);
    const char *text = type_print_briefly(&printer, type);
    type_printer_release(&printer);
    return text;
}

/* The part of an expression that gives its value. */
static const Expr *final_part(const Expr *expr)
{
    for (;;) {
        if (expr->tag == EXPR_LET)
            expr = expr->let.body;
        else if (expr->tag == EXPR_SEQUENCE)
            expr = expr->elements.items[expr->elements.count - 1];
        else
            return expr;
    }
}

char source_byte(const Checker *checker, uint32_t position)
{
    const GemSource *source = gem_source_at(checker->context, position);
    if (!source || position - source->base >= source->text.length)
        return '\0';
    return source->text.bytes[position - source->base];
}

static Demand locate(const Checker *checker, Demand site)
{
    if (site.expr) {
        site.expr = final_part(site.expr);
        site.span = site.expr->span;
        site.touches_bracket = source_byte(checker, site.span.end) == '[';
    } else if (site.annotation) {
        site.span = site.annotation->span;
    } else if (site.pattern) {
        site.span = site.pattern->span;
    }
    return site;
}

static Type *as_written(Checker *checker, const Demand *site, Type *actual)
{
    return site->expr ? type_of_expr_as_written(checker->context, site->expr)
                      : type_as_written(checker->context, actual, site->annotation);
}

static const char *subject_of(Checker *checker, const Demand *site)
{
    const char *name = site->name;
    if (!name && site->parent &&
        (site->parent->tag == EXPR_APPLY || site->parent->tag == EXPR_PARAMETER)) {
        name = callee_name(checker->context, site->parent);
        if (!name)
            return gem_format(checker->context, "%s this call", site->what);
    }
    return name ? gem_format(checker->context, "%s `%s`", site->what, name) : site->what;
}

static bool is_within(GemSpan inner, GemSpan outer)
{
    return inner.start >= outer.start && inner.end <= outer.end;
}

static bool is_shown_to_user(Checker *checker, GemSpan span)
{
    const GemSource *source = gem_source_at(checker->context, span.start);
    return source && (!source->is_library || checker->file.is_library);
}

static void note_actual_origin(Checker *checker, GemDiagnostic *error, const Demand *site,
                               const char *text, const Type *actual)
{
    GemSpan origin = actual->origin;
    if (!is_shown_to_user(checker, origin) && site->expr && site->expr->tag == EXPR_NAME)
        origin = site->expr->variable.binding->name.span;
    if (is_shown_to_user(checker, origin) && !is_within(origin, site->span))
        gem_note(error, origin, "`%s` comes from here", text);
}

static void note_callee(Checker *checker, GemDiagnostic *error, const Expr *call)
{
    const char *name = callee_name(checker->context, call);
    call = without_arguments(call);
    if (!name || call->tag != EXPR_NAME)
        return;
    const Binding *binding = call->variable.binding;
    gem_note(
        error, GEM_NO_SPAN, "`%s` has type `%s`", name,
        checker_type_text(checker, type_as_declared(checker->context, binding->type, binding)));
}

static void note_expected_origin(Checker *checker, GemDiagnostic *error, const Demand *site,
                                 const char *text, const Type *expected)
{
    const Expr *parent = site->parent;
    GemSpan origin = expected->origin;
    bool is_parent =
        parent &&
        ((origin.start == parent->span.start && origin.end == parent->span.end) ||
         (parent->tag == EXPR_INFIX && origin.start == parent->infix.operator_span.start));
    if (is_parent || (origin.start && is_within(origin, site->span)))
        return;
    if (is_shown_to_user(checker, origin))
        gem_note(error, origin, "`%s` is needed because of this", text);
    else if (parent && (parent->tag == EXPR_APPLY || parent->tag == EXPR_PARAMETER))
        note_callee(checker, error, parent);
}

static void label_operands(GemDiagnostic *error, TypePrinter *printer, const Demand *site,
                           const char *actual)
{
    const Expr *parent = site->parent;
    if (!parent || parent->tag != EXPR_INFIX)
        return;
    gem_label(error, site->span, "%s", actual);
    const Expr *other =
        is_within(site->span, parent->infix.left->span) ? parent->infix.right : parent->infix.left;
    if (!type_is_error(other->type) && !type_is_flexible(other->type))
        gem_label(error, other->span, "%s",
                  type_print_briefly(printer, type_of_expr_as_written(printer->context, other)));
}

static const char *describe_kind(Checker *checker, TypePrinter *printer, Kind kind, Type *type)
{
    const char *word = kind == KIND_HARDWARE          ? "hardware"
                       : type && type_is_module(type) ? "a module"
                                                      : "software";
    if (!type || type_is_flexible(type))
        return word;
    return gem_format(checker->context, "%s of type `%s`", word, type_print_briefly(printer, type));
}

static bool has_faulty_field(Type *type)
{
    type = type_resolve(type);
    for (uint32_t i = 0; type->tag == TYPE_RECORD && i < type->count; i++)
        if (type_is_error(type->parts[i]))
            return true;
    return false;
}

/* A function written as if it were a module, or an `sdatatype` meant for hardware, is one mistake
 * however often it is used. */
static bool repeats_a_mistake(Type *actual, Kind kind, Type *expected)
{
    if (expected && has_faulty_field(expected))
        return true;
    if (kind != KIND_HARDWARE || !is_software_datatype(actual))
        return false;
    TypeName *name = type_resolve(actual)->name;
    bool was_misused = name->is_misused;
    name->is_misused = true;
    return was_misused;
}

/* `expected` may be null. */
static void report_kind(Checker *checker, const Demand *site, Type *actual, Kind kind,
                        Type *expected)
{
    if (repeats_a_mistake(actual, kind, expected)) {
        checker->silent_mistakes++;
        return;
    }
    TypePrinter printer = checker_printer(checker);
    Type *shown = as_written(checker, site, actual);
    const char *wanted = describe_kind(checker, &printer, kind, expected);
    const char *found = type_resolve(actual)->kind == KIND_UNDECIDED
                            ? "not"
                            : describe_kind(checker, &printer, type_kind(actual), shown);
    GemDiagnostic *error = gem_error(checker->context, site->span, MSG_KIND_MISMATCH,
                                     subject_of(checker, site), wanted, found);
    if (site->expr && !type_is_flexible(actual))
        label_operands(error, &printer, site, type_print_briefly(&printer, shown));
    if (expected && !type_is_flexible(expected))
        note_expected_origin(checker, error, site, type_print_briefly(&printer, expected),
                             type_resolve(expected));
    hint_at_kind(error, site, actual, kind, expected);
    type_printer_release(&printer);
}

static void explain_fields(GemDiagnostic *diagnostic, TypePrinter *printer,
                           const Mismatch *mismatch)
{
    Type *actual = mismatch->actual, *expected = mismatch->expected;
    if (type_is_tuple(actual) && type_is_tuple(expected)) {
        gem_note(diagnostic, GEM_NO_SPAN, "a tuple of %u stands where one of %u is needed",
                 actual->count, expected->count);
        return;
    }
    if (actual->count && expected->count && !actual->is_open && !expected->is_open &&
        type_is_tuple(actual) != type_is_tuple(expected)) {
        gem_note(diagnostic, GEM_NO_SPAN, "one is a tuple, and the other has named fields");
        return;
    }
    bool is_lacking = !type_field(actual, mismatch->label);
    gem_note(diagnostic, GEM_NO_SPAN, "`%s` has no field `%s`",
             type_print_briefly(printer, is_lacking ? actual : expected), mismatch->label->text);
    for (uint32_t i = 0; i < actual->count && !expected->is_open; i++) {
        if (!type_field(expected, actual->labels[i])) {
            suggest_field(diagnostic, expected, actual->labels[i], actual);
            return;
        }
    }
    if (expected->is_open)
        suggest_field(diagnostic, actual, mismatch->label, expected);
}

void explain_mismatch(GemDiagnostic *diagnostic, TypePrinter *printer, Type *actual,
                      const Mismatch *mismatch)
{
    const char *found = type_print_briefly(printer, mismatch->actual);
    const char *wanted = type_print_briefly(printer, mismatch->expected);
    if (mismatch->clash == CLASH_FIELD)
        explain_fields(diagnostic, printer, mismatch);
    else if (!strcmp(found, wanted))
        gem_note(diagnostic, GEM_NO_SPAN, "these are two different types, both called `%s`", found);
    else if (type_resolve(actual) != mismatch->actual)
        gem_note(diagnostic, GEM_NO_SPAN, "they differ where one has `%s` and the other `%s`",
                 found, wanted);
}

static void report_type(Checker *checker, const Demand *site, Type *actual, Type *expected,
                        const Mismatch *mismatch)
{
    TypePrinter printer = checker_printer(checker);
    const char *found = type_print_briefly(&printer, as_written(checker, site, actual));
    GemDiagnostic *error =
        gem_error(checker->context, site->span, MSG_TYPE_MISMATCH, subject_of(checker, site), found,
                  type_print_briefly(&printer, expected));
    label_operands(error, &printer, site, found);
    explain_mismatch(error, &printer, actual, mismatch);
    note_actual_origin(checker, error, site, type_print_briefly(&printer, mismatch->actual),
                       mismatch->actual);
    note_expected_origin(checker, error, site, type_print_briefly(&printer, mismatch->expected),
                         mismatch->expected);
    hint_at_type(error, site, expected, mismatch);
    type_printer_release(&printer);
}

static void report_circle(Checker *checker, const Demand *site, const Mismatch *mismatch)
{
    TypePrinter printer = checker_printer(checker);
    const char *found = type_print_briefly(&printer, mismatch->actual);
    gem_error(checker->context, site->span, MSG_CIRCULAR_TYPE, subject_of(checker, site), found,
              type_print_briefly(&printer, mismatch->expected));
    type_printer_release(&printer);
}

bool require_type(Checker *checker, Demand site, Type *actual, Type *expected)
{
    TypeStore *store = &checker->store;
    Mismatch mismatch;
    if (GEM_LIKELY(type_unify(store, actual, expected, &mismatch)))
        return true;
    site = locate(checker, site);
    /* The mistake in a field may be a missing comma. */
    if (mismatch.clash == CLASH_FIELD && has_faulty_field(mismatch.actual))
        checker->silent_mistakes++;
    else if (mismatch.clash == CLASH_CIRCULAR)
        report_circle(checker, &site, &mismatch);
    else if (type_kind(actual) != type_kind(expected))
        report_kind(checker, &site, actual, type_kind(expected), expected);
    else
        report_type(checker, &site, actual, expected, &mismatch);
    type_poison_bound(store);
    type_poison(store, mismatch.actual);
    type_poison(store, mismatch.expected);
    return false;
}

bool require_kind(Checker *checker, Demand site, Type *actual, Kind kind)
{
    if (GEM_LIKELY(type_settle_kind(actual, kind)))
        return true;
    site = locate(checker, site);
    report_kind(checker, &site, actual, kind, NULL);
    type_poison(&checker->store, actual);
    return false;
}

bool require_expr(Checker *checker, Demand site, const Expr *expr, Type *expected)
{
    site.expr = expr;
    checker->store.where = expr->span;
    return require_type(checker, site, expr->type, expected) && !type_is_error(expr->type);
}

bool require_expr_kind(Checker *checker, Demand site, const Expr *expr, Kind kind)
{
    site.expr = expr;
    return require_kind(checker, site, expr->type, kind) && !type_is_error(expr->type);
}

bool require_basic(Checker *checker, Demand site, const Expr *expr, TypeTag tag, GemSpan origin)
{
    return type_tag(expr->type) == tag ||
           require_expr(checker, site, expr, type_basic(&checker->store, tag, origin));
}
