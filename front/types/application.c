/* Applying a function to software, a module to hardware, or a module to its parameter. Whatever
 * gives a module is an EXPR_PARAMETER afterwards, whether or not it was written with `<: :>`. */
#include "front/types/checker.h"

const char *callee_name(GemContext *context, const Expr *expr)
{
    expr = without_arguments(expr);
    if (expr->tag == EXPR_FIELD && !expr->field.label.symbol->number)
        return expr->field.label.symbol->text;
    if (expr->tag != EXPR_NAME || !expr->variable.binding)
        return NULL;
    const Path *path = &expr->variable.path;
    if (!path->structures.count)
        return path->name.symbol->text;
    return gem_format(context, "%s.%s",
                      path->structures.items[path->structures.count - 1].symbol->text,
                      path->name.symbol->text);
}

bool is_parameterised_module(const Expr *expr)
{
    switch (expr->tag) {
    case EXPR_NAME: return expr->variable.binding && expr->variable.binding->is_parameterised;
    case EXPR_TYPED: return is_parameterised_module(expr->typed.expr);
    case EXPR_LET: return is_parameterised_module(expr->let.body);
    case EXPR_SEQUENCE:
        return is_parameterised_module(expr->elements.items[expr->elements.count - 1]);
    case EXPR_IF:
        return expr->choice.otherwise && is_parameterised_module(expr->choice.then) &&
               is_parameterised_module(expr->choice.otherwise);
    case EXPR_CASE:
        for (uint32_t i = 0; i < expr->match.arms.count; i++)
            if (!is_parameterised_module(expr->match.arms.items[i].body))
                return false;
        return true;
    default: return false;
    }
}

static const char *describe_callee(Checker *checker, const Expr *callee)
{
    const char *name = callee_name(checker->context, callee);
    if (!name)
        return "this";
    return gem_format(
        checker->context,
        callee->tag == EXPR_NAME || callee->tag == EXPR_FIELD ? "`%s`" : "this use of `%s`", name);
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
    if (!require_converted(checker, site, expr->apply.argument, type_part(callee, 0)))
        return checker->store.error;
    return type_part(callee, 1);
}

static Type *unknown_module(Checker *checker, GemSpan origin)
{
    TypeStore *store = &checker->store;
    Type *input = type_variable(store, KIND_HARDWARE, origin);
    return type_arrow(store, TYPE_MODULE, input, type_variable(store, KIND_HARDWARE, origin),
                      origin);
}

/* Its argument tells whether it is a module or a function. */
static Type *apply_unknown(Checker *checker, Expr *expr)
{
    TypeStore *store = &checker->store;
    Expr *argument = expr->apply.argument;
    bool is_module = expr->tag == EXPR_APPLY && argument->kind == KIND_HARDWARE;
    Kind kind = is_module ? KIND_HARDWARE : KIND_SOFTWARE;
    if (!require_expr_kind(checker, (Demand){"the argument of", .parent = expr}, argument, kind)) {
        type_poison(store, expr->apply.callee->type);
        return store->error;
    }
    Type *result = expr->tag == EXPR_PARAMETER ? unknown_module(checker, expr->span)
                                               : type_variable(store, kind, expr->span);
    Type *callee = type_arrow(store, is_module ? TYPE_MODULE : TYPE_FUNCTION, argument->type,
                              result, expr->span);
    Demand site = {.what = is_module ? "this module" : "this function"};
    return require_expr(checker, site, expr->apply.callee, callee) ? result : store->error;
}

static Type *apply_function(Checker *checker, Expr *expr, Type *function)
{
    Mismatch mismatch;
    if (expr->tag == EXPR_PARAMETER && type_is_unknown_software(type_part(function, 1)))
        type_unify(&checker->store, unknown_module(checker, expr->span), type_part(function, 1),
                   &mismatch);
    if (!type_is_module(function))
        return expr->tag == EXPR_PARAMETER ? report_no_parameter(checker, expr->apply.callee)
                                           : pass_argument(checker, expr, "the argument of");
    if (expr->tag == EXPR_APPLY && type_kind(expr->apply.argument->type) == KIND_HARDWARE)
        return give_usual_parameters(checker, expr) ? pass_argument(checker, expr, "the input of")
                                                    : report_parameter_first(checker, expr);
    expr->tag = EXPR_PARAMETER;
    return pass_argument(checker, expr, "the parameter of");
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
    if (callee->tag == TYPE_FUNCTION)
        return apply_function(checker, expr, callee);
    if (type_is_unknown_software(callee))
        return apply_unknown(checker, expr);
    if (expr->tag == EXPR_PARAMETER)
        return names_extern_module(expr->apply.callee)
                   ? infer_configured(checker, expr)
                   : report_no_parameter(checker, expr->apply.callee);
    if (callee->tag == TYPE_MODULE)
        return pass_argument(checker, expr, "the input of");
    if (type_is_error(expr->apply.argument->type))
        return checker->store.error;
    return report_not_applicable(checker, expr);
}
