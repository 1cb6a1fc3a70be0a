/* Stage one cannot test sizes and delays, and no module or function shows them until it is applied.
 * So one with a written type is replaced by a wrapper that makes stage two test each use:
 *     module m <:parameter : P:> (input : T) : U = original <:parameter:> input
 *     fn (parameter : P) : R => original parameter
 * A function that gives a module takes the second form, so that it still runs once for each call.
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
    return is_arrow(annotation) && annotation_has_amounts(annotation) ? annotation : NULL;
}

static Binding *new_named(Checker *checker, const char *text, Type *type, GemSpan span)
{
    Name name = {symbol_of(checker->symbols, text), span};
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

static Decl *declare_function(Checker *checker, Function *function)
{
    Decl *decl = GEM_NEW(checker->context, Decl);
    *decl = (Decl){DECL_FUNCTIONS, function->name.span, .functions = {function, 1}};
    return decl;
}

static Decl *declare_value(Checker *checker, Pattern *pattern, Expr *value)
{
    Decl *decl = GEM_NEW(checker->context, Decl);
    *decl = (Decl){DECL_VALUE, pattern->span, .value = {.pattern = pattern, .value = value}};
    return decl;
}

/* `let val original = value <second> in body end`, where `second` may be null. */
static Expr *new_let(Checker *checker, Binding *original, Expr *value, Decl *second, Expr *body)
{
    Expr *let = new_expr(checker, EXPR_LET, body->type, value->span);
    let->let.declarations = (Decls){GEM_NEW_ARRAY(checker->context, Decl *, 2), second ? 2 : 1};
    let->let.declarations.items[0] = declare_value(checker, new_name(checker, original), value);
    let->let.declarations.items[1] = second;
    let->let.body = body;
    return let;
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

static Expr *wrap(Checker *checker, Expr *value, TypeExpr *annotation, Name name, bool is_header);

static Function *new_wrapper(Checker *checker, const TypeExpr *arrow, Binding *original,
                             Binding *binding, bool is_header)
{
    Function *wrapper = GEM_NEW(checker->context, Function);
    bool is_module = arrow->tag == TYPE_EXPR_MODULE ||
                     (original->is_parameterised && type_is_module(binding->type));
    *wrapper = (Function){.name = binding->name,
                          .parameters = {GEM_NEW_ARRAY(checker->context, Pattern *, 2), 0},
                          .body = new_use(checker, original, binding->type, binding->name.span),
                          .is_module = is_module,
                          .binding = binding,
                          .type = binding->type,
                          .wrapped = original};
    pass_on(checker, wrapper, arrow);
    if (!is_module)
        wrapper->body = wrap(checker, wrapper->body, arrow->arrow.to, binding->name, is_header);
    else if (arrow->tag == TYPE_EXPR_FUNCTION)
        pass_on(checker, wrapper, arrow_to_test(arrow->arrow.to));
    if (is_module && !is_header)
        relax_result(checker, wrapper);
    binding->is_parameterised = is_module;
    return binding->function = wrapper;
}

/* After a mistake a type may not be what its annotation says. */
static bool can_wrap(Type *type, TypeExpr *arrow)
{
    if (type_tag(type) != (arrow->tag == TYPE_EXPR_MODULE ? TYPE_MODULE : TYPE_FUNCTION))
        return false;
    return type_tag(type_part(type, 1)) != TYPE_MODULE || arrow_to_test(arrow->arrow.to);
}

static Expr *wrap(Checker *checker, Expr *value, TypeExpr *annotation, Name name, bool is_header)
{
    checker_enter(checker, annotation->span);
    TypeExpr *arrow = arrow_to_test(annotation);
    Type *type = value->type;
    if (!arrow || !can_wrap(type, arrow))
        return value;
    Binding *binding = name.symbol ? checker_new_binding(checker, name, type)
                                   : new_named(checker, "annotated", type, annotation->span);
    Binding *original = new_named(checker, "original", type, binding->name.span);
    original->is_parameterised = is_parameterised_module(value);
    Function *wrapper = new_wrapper(checker, arrow, original, binding, is_header);
    return new_let(checker, original, value, declare_function(checker, wrapper),
                   new_use(checker, binding, type, value->span));
}

Expr *wrap_annotated(Checker *checker, Expr *value, TypeExpr *annotation, Name name)
{
    return wrap(checker, value, annotation, name, false);
}

Decl *make_wrapper(Checker *checker, const Specification *specification, Binding *original,
                   Type *type, Binding **wrapper)
{
    *wrapper = checker_new_binding(checker, specification->name, type);
    (*wrapper)->annotation = specification->type;
    (*wrapper)->constant = original->constant;
    (*wrapper)->is_parameterised = original->is_parameterised;
    TypeExpr *arrow = arrow_to_test(specification->type);
    if (arrow && can_wrap(type, arrow))
        return declare_function(checker, new_wrapper(checker, arrow, original, *wrapper, true));
    Pattern *pattern = new_typed_name(checker, *wrapper, specification->type);
    return declare_value(checker, pattern,
                         new_use(checker, original, type, specification->name.span));
}

/* A pattern for wrapped hardware, and the hardware that it names. */
typedef struct Unwrapping {
    Pattern *pattern;
    Expr *hardware;
} Unwrapping;

static Unwrapping unwrap_one(Checker *checker, Type *type, GemSpan span)
{
    Binding *binding =
        new_named(checker, "input", type_around(&checker->store, TYPE_SW, type, span), span);
    return (Unwrapping){new_name(checker, binding), new_use(checker, binding, type, span)};
}

static Unwrapping unwrap_tuple(Checker *checker, Type *tuple, GemSpan span)
{
    GemContext *context = checker->context;
    uint32_t count = tuple->count;
    Type *wrapped = type_tuple(&checker->store, checker->symbols, KIND_SOFTWARE, count, span);
    Names labels = {GEM_NEW_ARRAY(context, Name, count), count};
    Patterns patterns = {GEM_NEW_ARRAY(context, Pattern *, count), count};
    Exprs fields = {GEM_NEW_ARRAY(context, Expr *, count), count};
    for (uint32_t i = 0; i < count; i++) {
        Unwrapping field = unwrap_one(checker, type_part(tuple, i), span);
        labels.items[i] = (Name){tuple->labels[i], span};
        patterns.items[i] = field.pattern;
        fields.items[i] = field.hardware;
        wrapped->parts[i] = field.pattern->type;
    }
    Unwrapping whole = {GEM_NEW(context, Pattern), new_expr(checker, EXPR_RECORD, tuple, span)};
    *whole.pattern =
        (Pattern){PATTERN_RECORD, KIND_SOFTWARE, span, type_refresh(&checker->store, wrapped),
                  .record = {RECORD_SOFTWARE, labels, patterns}};
    whole.hardware->record.syntax = RECORD_HARDWARE;
    whole.hardware->record.labels = labels;
    whole.hardware->record.fields = fields;
    return whole;
}

Expr *wrap_as_function(Checker *checker, Expr *module, bool takes_tuple)
{
    TypeStore *store = &checker->store;
    GemSpan span = module->span;
    Type *input = type_part(module->type, 0), *output = type_part(module->type, 1);
    Binding *original = new_named(checker, "original", module->type, span);
    Unwrapping argument = (takes_tuple ? unwrap_tuple : unwrap_one)(checker, input, span);
    Function *function = GEM_NEW(checker->context, Function);
    function->name.span = span;
    function->parameters =
        (Patterns){gem_arena_copy(checker->context, &argument.pattern, sizeof(Pattern *)), 1};
    function->body = new_expr(checker, EXPR_APPLY, output, span);
    function->body->apply.callee = new_use(checker, original, module->type, span);
    function->body->apply.argument = argument.hardware;
    function->type = type_arrow(store, TYPE_FUNCTION, argument.pattern->type,
                                type_around(store, TYPE_SW, output, span), span);
    Expr *fn = new_expr(checker, EXPR_FN, function->type, span);
    fn->function = function;
    if (module->tag != EXPR_NAME)
        return new_let(checker, original, module, NULL, fn);
    /* So that it stays a value, and a known module is called directly. */
    function->body->apply.callee = module;
    return fn;
}

Expr *set_aside(Checker *checker, Expr *expr, Binding **binding)
{
    Expr *aside = gem_arena_copy(checker->context, expr, sizeof *expr);
    *binding = new_named(checker, "initial", expr->type, expr->span);
    *expr = *new_use(checker, *binding, expr->type, expr->span);
    return aside;
}
