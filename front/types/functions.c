/* `fun`, `fn` and `module`. All the headers of a group are checked before any body, so that a
 * recursive call meets the annotations and a mistake in it is reported at the call. */
#include "front/types/checker.h"

typedef struct Header {
    Entries names; /* what the parameters declare */
    Type *result;
} Header;

static Demand site_in(const Function *function, const char *named, const char *nameless)
{
    return function->name.symbol ? (Demand){.what = named, .name = function->name.symbol->text}
                                 : (Demand){.what = nameless};
}

/* Leaves the names in scope. The error type if the pattern has a mistake of kind or type. */
static Type *check_parameter(Checker *checker, const Function *function, uint32_t index)
{
    Pattern *parameter = function->parameters.items[index];
    bool is_input = function->is_module && index + 1 == function->parameters.count;
    Kind kind = is_input ? KIND_HARDWARE : KIND_SOFTWARE;
    Type *type = type_variable(&checker->store, kind, parameter->span);
    Demand site = site_in(function,
                          is_input              ? "an input of module"
                          : function->is_module ? "the parameter of module"
                                                : "a parameter of function",
                          is_input ? "a module's input" : "a function's parameter");
    Purpose purpose = function->is_extern ? PURPOSE_EXPORT
                      : is_input          ? PURPOSE_INPUT
                                          : PURPOSE_PARAMETER;
    Annotating outer = checker->file.annotating;
    checker->file.annotating = ANNOTATING_HEADER;
    declare_pattern_sizes(checker, parameter, kind);
    if (check_pattern(checker, site, parameter, type, purpose))
        check_pattern_coverage(checker, parameter);
    checker->file.annotating = outer;
    return type;
}

static Type *check_result_type(Checker *checker, const Function *function)
{
    Kind kind = function->is_module ? KIND_HARDWARE : KIND_SOFTWARE;
    if (!function->result)
        return type_variable(&checker->store, kind, function->name.span);
    Demand site = site_in(
        function, function->is_module ? "the result of module" : "the result of function", NULL);
    return check_annotation_of_kind(checker, site, function->result, kind);
}

/* Leaves the parameters' names in scope, and returns the type of the result. */
static Type *check_header(Checker *checker, Function *function, GemSpan origin)
{
    uint32_t count = function->parameters.count, first_name = checker->pattern_names.count;
    Type **parameters = GEM_NEW_ARRAY(checker->context, Type *, count);
    for (uint32_t i = 0; i < count; i++)
        parameters[i] = check_parameter(checker, function, i);
    finish_pattern_names(checker, first_name);
    Type *result = check_result_type(checker, function);
    function->type = result;
    for (uint32_t i = count; i > 0; i--)
        function->type = type_arrow(&checker->store,
                                    function->is_module && i == count ? TYPE_MODULE : TYPE_FUNCTION,
                                    parameters[i - 1], function->type, origin);
    return result;
}

/* A function whose body gives `#()`, as a check does, gives `()`: there are no wires to return. */
static void drop_empty_hardware(Checker *checker, Expr *body)
{
    TypeView view = type_view(checker->context, body->type);
    if (type_kind(body->type) != KIND_HARDWARE || view.tag != TYPE_RECORD || view.count ||
        view.is_open)
        return;
    Type *unit = type_unit(&checker->store, body->span);
    Expr nothing = {EXPR_RECORD, KIND_SOFTWARE, body->span, unit, .record.syntax = RECORD_SOFTWARE};
    Exprs steps = {GEM_NEW_ARRAY(checker->context, Expr *, 2), 2};
    steps.items[0] = gem_arena_copy(checker->context, body, sizeof *body);
    steps.items[1] = gem_arena_copy(checker->context, &nothing, sizeof nothing);
    *body = (Expr){EXPR_SEQUENCE, KIND_SOFTWARE, body->span, unit, .elements = steps};
}

static void check_body(Checker *checker, Function *function, Type *result)
{
    check_attributes(checker, function->attributes, function);
    if (function->is_extern)
        check_extern_parameters(checker, function);
    if (!function->body)
        return;
    infer_expr(checker, function->body);
    if (!function->is_module)
        drop_empty_hardware(checker, function->body);
    Demand site = function->is_module
                      ? site_in(function, "the result of module", "a module's result")
                      : site_in(function, "the result of function", "a function's result");
    require_converted(checker, site, function->body, result);
}

Type *infer_fn(Checker *checker, Expr *expr, Type *given)
{
    Function *function = expr->function;
    uint32_t mark = scope_mark(&checker->scope);
    Watch watch = unused_begin(checker);
    Type *result = check_header(checker, function, expr->span);
    Demand site = {.what = "a function's parameter", .pattern = function->parameters.items[0]};
    if (given)
        require_type(checker, site, type_part(function->type, 0), given);
    check_body(checker, function, result);
    unused_end(checker, watch);
    scope_leave(&checker->scope, mark);
    /* An instance is named after its module. */
    if (function->is_module)
        function->name.symbol = symbol_of(checker->symbols, "fn");
    return function->type;
}

static void declare_group(Checker *checker, Function *functions, uint32_t count)
{
    uint32_t stamp = ++checker->stamp;
    for (Function *function = functions; function < functions + count; function++) {
        checker_note_name(checker, stamp, function->name, "function");
        function->binding = checker_new_binding(checker, function->name, function->type);
        function->binding->function = function;
        function->binding->is_parameterised = function->is_module;
        checker_declare(checker, function->binding);
    }
}

void check_functions(Checker *checker, Decl *decl)
{
    Scope *scope = &checker->scope;
    Function *functions = decl->functions.items;
    uint32_t count = decl->functions.count, first_type_variable = declaration_begin(checker);
    Watch watch = unused_begin(checker);
    Header *headers = GEM_NEW_ARRAY(checker->context, Header, count);
    for (uint32_t i = 0; i < count; i++) {
        uint32_t mark = scope_mark(scope);
        if (functions[i].is_extern)
            functions[i].usual_parameters = read_pattern_as_values(checker, &functions[i]);
        headers[i].result = check_header(checker, &functions[i], functions[i].name.span);
        headers[i].names = scope_take(scope, mark);
    }
    declare_group(checker, functions, count);
    for (uint32_t i = 0; i < count; i++) {
        uint32_t mark = scope_mark(scope);
        scope_declare_all(scope, headers[i].names);
        check_body(checker, &functions[i], headers[i].result);
        scope_leave(scope, mark);
    }
    unused_end(checker, watch);
    declaration_leave_level(checker);
    for (uint32_t i = 0; i < count; i++) {
        checker->store.where = functions[i].name.span;
        type_generalise(&checker->store, functions[i].type);
    }
    declaration_end(checker, first_type_variable);
}
