/* Applying a function to software, a module to hardware, or a module to its parameter. The last is
 * an EXPR_PARAMETER afterwards, whether or not it was written with `<: :>`. */
#include "front/types/checker.h"

const char *callee_name(GemContext *context, const Expr *expr)
{
    while (expr->tag == EXPR_APPLY || expr->tag == EXPR_PARAMETER)
        expr = expr->apply.callee;
    if (expr->tag != EXPR_NAME || !expr->variable.binding)
        return NULL;
    const Path *path = &expr->variable.path;
    if (!path->structures.count)
        return path->name.symbol->text;
    return gem_format(context, "%s.%s",
                      path->structures.items[path->structures.count - 1].symbol->text,
                      path->name.symbol->text);
}

static const char *describe_callee(Checker *checker, const Expr *callee)
{
    const char *name = callee_name(checker->context, callee);
    if (!name)
        return "this";
    return gem_format(checker->context, callee->tag == EXPR_NAME ? "`%s`" : "this use of `%s`",
                      name);
}

static Type *report_not_applicable(Checker *checker, const Expr *expr)
{
    const Expr *callee = expr->apply.callee;
    GemDiagnostic *error =
        gem_error(checker->context, callee->span, MSG_NOT_APPLICABLE,
                  describe_callee(checker, callee), checker_type_text(checker, callee->type));
    gem_label(error, callee->span, "%s", checker_type_text(checker, callee->type));
    gem_label(error, expr->apply.argument->span, "taken as its argument");
    hint_at_application(checker, error, expr);
    return checker->store.error;
}

static Type *report_no_parameter(Checker *checker, const Expr *callee)
{
    gem_error(checker->context, callee->span, MSG_NO_PARAMETER, describe_callee(checker, callee),
              checker_type_text(checker, callee->type));
    return checker->store.error;
}

static Type *report_parameter_first(Checker *checker, const Expr *expr)
{
    const Expr *callee = expr->apply.callee;
    const char *name = callee_name(checker->context, callee);
    GemDiagnostic *error = gem_error(checker->context, callee->span, MSG_PARAMETER_FIRST,
                                     checker_type_text(checker, type_part(callee->type, 0)));
    gem_note(error, GEM_NO_SPAN,
             "write `%s <:parameter:> input`; hardware in a parameter must be wrapped by `sw`",
             name ? name : "m");
    return checker->store.error;
}

static Type *pass_argument(Checker *checker, Expr *expr, const char *what)
{
    Type *callee = expr->apply.callee->type;
    Demand site = {.what = what, .parent = expr};
    if (!require_expr(checker, site, expr->apply.argument, type_part(callee, 0)))
        return checker->store.error;
    return type_part(callee, 1);
}

static Type *apply_unknown(Checker *checker, Expr *expr)
{
    TypeStore *store = &checker->store;
    Expr *argument = expr->apply.argument;
    if (!require_expr_kind(checker, (Demand){"the argument of", .parent = expr}, argument,
                           KIND_SOFTWARE)) {
        type_poison(store, expr->apply.callee->type);
        return store->error;
    }
    Type *result = type_variable(store, KIND_SOFTWARE, expr->span);
    Type *function = type_arrow(store, TYPE_FUNCTION, argument->type, result, expr->span);
    return require_expr(checker, (Demand){.what = "this function"}, expr->apply.callee, function)
               ? result
               : store->error;
}

Type *infer_application(Checker *checker, Expr *expr)
{
    infer_expr(checker, expr->apply.callee);
    Expr *argument = expr->apply.argument;
    if (expr->tag == EXPR_APPLY && expr->apply.callee->kind == KIND_HARDWARE &&
        !type_is_error(expr->apply.callee->type) && argument->tag == EXPR_LIST &&
        argument->elements.count == 1) {
        /* This is `a[i]`, whose index may be hardware: it must not be judged as a list. */
        infer_expr(checker, argument->elements.items[0]);
        return report_not_applicable(checker, expr);
    }
    checker->call = expr;
    infer_expr(checker, argument);
    Type *callee = type_resolve(expr->apply.callee->type);
    if (callee->tag == TYPE_ERROR)
        return callee;
    if (callee->tag == TYPE_FUNCTION && callee->kind == KIND_MODULE) {
        if (expr->tag == EXPR_APPLY && type_kind(expr->apply.argument->type) == KIND_HARDWARE)
            return give_usual_parameters(checker, expr)
                       ? pass_argument(checker, expr, "the input of")
                       : report_parameter_first(checker, expr);
        expr->tag = EXPR_PARAMETER;
        return pass_argument(checker, expr, "the parameter of");
    }
    if (expr->tag == EXPR_PARAMETER)
        return names_extern_module(expr->apply.callee)
                   ? infer_configured(checker, expr)
                   : report_no_parameter(checker, expr->apply.callee);
    if (callee->tag == TYPE_FUNCTION || callee->tag == TYPE_MODULE)
        return pass_argument(checker, expr,
                             callee->tag == TYPE_MODULE ? "the input of" : "the argument of");
    if (type_is_flexible(callee) && callee->kind == KIND_SOFTWARE)
        return apply_unknown(checker, expr);
    if (type_is_error(expr->apply.argument->type))
        return checker->store.error;
    return report_not_applicable(checker, expr);
}
