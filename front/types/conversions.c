/* The two conversions: an int to a hardware constant, and a module to a function over wrapped
 * values. Each applies only where inference already needs something else, so neither decides a type
 * that could have been found without it. */
#include "front/types/checker.h"

void assume_int(Checker *checker, Type *type, Guess guess, GemSpan origin)
{
    if (!type_is_unknown_software(type))
        return;
    Type *number = type_basic(&checker->store, TYPE_INT, origin);
    number->guess = (uint8_t)guess;
    type_resolve(type)->link = number;
}

bool may_be_int(Type *type)
{
    return type_tag(type) == TYPE_INT || type_is_unknown_software(type);
}

static Expr *moved(Checker *checker, const Expr *expr)
{
    return gem_arena_copy(checker->context, expr, sizeof *expr);
}

void convert_to_hardware(Checker *checker, Expr *expr)
{
    if (!may_be_int(expr->type))
        return;
    assume_int(checker, expr->type, GUESS_CONSTANT, expr->span);
    *expr = (Expr){EXPR_CONSTANT, KIND_HARDWARE, expr->span,
                   type_restricted(&checker->store, KIND_HARDWARE, expr->span),
                   .operand = moved(checker, expr)};
}

static bool may_be_wrapped(Type *type)
{
    return type_tag(type) == TYPE_SW || type_is_unknown_software(type);
}

/* Whether the module can take a tuple like `parameter`, with each of its fields unwrapped. */
static bool takes_tuple(Checker *checker, const Expr *module, Type *parameter)
{
    TypeStore *store = &checker->store;
    Type *input =
        type_tuple(store, checker->symbols, KIND_HARDWARE, parameter->count, module->span);
    for (uint32_t i = 0; i < parameter->count; i++) {
        if (!may_be_wrapped(parameter->parts[i]))
            return false;
        input->parts[i] = type_variable(store, KIND_HARDWARE, module->span);
    }
    Mismatch mismatch;
    return type_unify(store, type_refresh(store, input), type_part(module->type, 0), &mismatch);
}

static void convert_to_function(Checker *checker, Expr *module, Type *function)
{
    Type *parameter = type_part(function, 0);
    bool is_tuple = type_is_tuple(parameter);
    if (may_be_wrapped(type_part(function, 1)) &&
        (is_tuple ? takes_tuple(checker, module, parameter) : may_be_wrapped(parameter)))
        *module = *wrap_as_function(checker, moved(checker, module), is_tuple);
}

void convert(Checker *checker, Expr *expr, Type *expected)
{
    if (expr->kind != KIND_SOFTWARE)
        return;
    if (type_may_be_number(expected))
        convert_to_hardware(checker, expr);
    else if (type_tag(expr->type) == TYPE_MODULE && type_tag(expected) == TYPE_FUNCTION)
        convert_to_function(checker, expr, expected);
}

bool require_converted(Checker *checker, Demand site, Expr *expr, Type *expected)
{
    convert(checker, expr, expected);
    return require_expr(checker, site, expr, expected);
}
