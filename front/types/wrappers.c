/* Stage one cannot test sizes and delays, and no module or function shows them until it is applied.
 * So one with a written type is replaced by a wrapper that makes stage two test each use:
 *     module m <:parameter : P:> (input : T) : U = original <:parameter:> input
 *     fn (parameter : P) : R => original parameter
 * Any other member of a signature becomes `val x : T = x`. All are made already checked, and their
 * parts are located at the written type. */
#include "front/types/checker.h"

static Expr *new_expr(Checker *checker, ExprTag tag, Type *type, GemSpan span)
{
    Expr *expr = GEM_NEW(checker->context, Expr);
    *expr = (Expr){.tag = tag, .kind = type_kind(type), .span = span, .type = type};
    return expr;
}

static Expr *new_use(Checker *checker, Binding *binding, Type *type, GemSpan span)
{
    Expr *use = new_expr(checker, EXPR_NAME, type, span);
    use->variable.path.name = (Name){binding->name.symbol, span};
    use->variable.binding = binding;
    binding->is_used = true;
    return use;
}

static Pattern *new_name(Checker *checker, Binding *binding)
{
    Pattern *name = GEM_NEW(checker->context, Pattern);
    *name = (Pattern){PATTERN_NAME, binding->kind, binding->name.span, binding->type,
                      .variable = {binding->name, binding}};
    return name;
}

static Pattern *new_typed_name(Checker *checker, Binding *binding, TypeExpr *annotation)
{
    Pattern *name = new_name(checker, binding), *typed = GEM_NEW(checker->context, Pattern);
    *typed = (Pattern){PATTERN_TYPED, binding->kind, annotation->span, binding->type,
                       .typed = {name, annotation}};
    return typed;
}

/* The arrow that the annotation is or names, if it says anything for stage two; else null. */
static TypeExpr *arrow_to_test(TypeExpr *annotation)
{
    while (annotation->tag == TYPE_EXPR_NAMED && annotation->named.definition &&
           annotation->named.definition->alias && !annotation->named.arguments.count)
        annotation = annotation->named.definition->alias;
    bool is_arrow = annotation->tag == TYPE_EXPR_FUNCTION || annotation->tag == TYPE_EXPR_MODULE;
    return is_arrow && annotation_has_amounts(annotation) ? annotation : NULL;
}

static Binding *new_named(Checker *checker, const char *text, Type *type, GemSpan span)
{
    Name name = {symbol_intern(checker->symbols, text, strlen(text)), span};
    return checker_new_binding(checker, name, type);
}

/* Adds a parameter for the left side of `arrow`, and passes it on to the body so far. */
static void pass_on(Checker *checker, Function *wrapper, const TypeExpr *arrow)
{
    bool is_input = arrow->tag == TYPE_EXPR_MODULE;
    Expr *callee = wrapper->body;
    Binding *binding = new_named(checker, is_input ? "input" : "parameter",
                                 type_part(callee->type, 0), callee->span);
    wrapper->parameters.items[wrapper->parameters.count++] =
        new_typed_name(checker, binding, arrow->arrow.from);
    wrapper->body = new_expr(checker, wrapper->is_module && !is_input ? EXPR_PARAMETER : EXPR_APPLY,
                             type_part(callee->type, 1), callee->span);
    wrapper->body->apply.callee = callee;
    wrapper->body->apply.argument = new_use(checker, binding, binding->type, callee->span);
    wrapper->result = arrow->arrow.to;
}

static Function *new_wrapper(Checker *checker, const TypeExpr *arrow, Binding *original,
                             Binding *binding)
{
    Function *wrapper = GEM_NEW(checker->context, Function);
    *wrapper = (Function){.name = binding->name,
                          .parameters = {GEM_NEW_ARRAY(checker->context, Pattern *, 2), 0},
                          .body = new_use(checker, original, binding->type, binding->name.span),
                          .is_module = binding->kind == KIND_MODULE,
                          .binding = binding,
                          .type = binding->type,
                          .wrapped = original};
    pass_on(checker, wrapper, arrow);
    if (!wrapper->is_module)
        wrapper->body = wrap_annotated(checker, wrapper->body, arrow->arrow.to, binding->name);
    else if (arrow->tag == TYPE_EXPR_FUNCTION)
        pass_on(checker, wrapper, arrow_to_test(arrow->arrow.to));
    return binding->function = wrapper;
}

static Decl *declare_function(Checker *checker, Function *function)
{
    Decl *decl = GEM_NEW(checker->context, Decl);
    *decl = (Decl){DECL_FUNCTIONS, function->name.span, .functions = {function, 1}};
    return decl;
}

static Decl *declare_value(Checker *checker, Pattern *pattern, Expr *value)
{
    Decl *decl = GEM_NEW(checker->context, Decl);
    *decl = (Decl){DECL_VALUE, pattern->span, .value = {pattern, value}};
    return decl;
}

/* Outside a header, a result's delay is tested only where `@` is written. */
static void relax_result(Checker *checker, Function *wrapper)
{
    Expr *typed = new_expr(checker, EXPR_TYPED, wrapper->body->type, wrapper->result->span);
    typed->typed.expr = typed->typed.tested = wrapper->body;
    typed->typed.annotation = wrapper->result;
    wrapper->body = typed;
    wrapper->result = NULL;
}

static Expr *wrap_in_let(Checker *checker, Expr *value, const TypeExpr *arrow, Name name)
{
    Type *type = value->type;
    Binding *original = new_named(checker, "original", type, name.span);
    Binding *binding = checker_new_binding(checker, name, type);
    Function *wrapper = new_wrapper(checker, arrow, original, binding);
    if (wrapper->is_module)
        relax_result(checker, wrapper);
    Expr *let = new_expr(checker, EXPR_LET, type, value->span);
    let->let.declarations = (Decls){GEM_NEW_ARRAY(checker->context, Decl *, 2), 2};
    let->let.declarations.items[0] = declare_value(checker, new_name(checker, original), value);
    let->let.declarations.items[1] = declare_function(checker, wrapper);
    let->let.body = new_use(checker, binding, type, value->span);
    return let;
}

/* After a mistake a type may not be what its annotation says. */
static bool can_wrap(Type *type, TypeExpr *arrow)
{
    if (type_tag(type) != (arrow->tag == TYPE_EXPR_MODULE ? TYPE_MODULE : TYPE_FUNCTION))
        return false;
    return type_tag(type_part(type, 1)) != TYPE_MODULE || arrow_to_test(arrow->arrow.to);
}

Expr *wrap_annotated(Checker *checker, Expr *value, TypeExpr *annotation, Name name)
{
    checker_enter(checker, annotation->span);
    TypeExpr *arrow = arrow_to_test(annotation);
    if (!arrow || !can_wrap(value->type, arrow))
        return value;
    if (!name.symbol)
        name = new_named(checker, "annotated", value->type, annotation->span)->name;
    return wrap_in_let(checker, value, arrow, name);
}

Decl *make_wrapper(Checker *checker, const Specification *specification, Binding *original,
                   Type *type, Binding **wrapper)
{
    *wrapper = checker_new_binding(checker, specification->name, type);
    (*wrapper)->annotation = specification->type;
    TypeExpr *arrow = arrow_to_test(specification->type);
    if (arrow && can_wrap(type, arrow))
        return declare_function(checker, new_wrapper(checker, arrow, original, *wrapper));
    Pattern *pattern = new_typed_name(checker, *wrapper, specification->type);
    return declare_value(checker, pattern,
                         new_use(checker, original, type, specification->name.span));
}
