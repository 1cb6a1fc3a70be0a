/* Stage one cannot test the sizes and delays in a signature, so it writes declarations that make
 * stage two do so, and exports those in place of the originals:
 *     module m <:parameter : P:> (input : T) : U = m <:parameter:> input
 *     val x : T = x
 * They are made already checked, and all their parts are located at the specification. */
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

static Pattern *new_typed_name(Checker *checker, Binding *binding, TypeExpr *annotation)
{
    Pattern *name = GEM_NEW(checker->context, Pattern), *typed = GEM_NEW(checker->context, Pattern);
    *name = (Pattern){PATTERN_NAME, binding->kind, binding->name.span, binding->type,
                      .variable = {binding->name, binding}};
    *typed = (Pattern){PATTERN_TYPED, binding->kind, annotation->span, binding->type,
                       .typed = {name, annotation}};
    return typed;
}

/* Adds a parameter for the left side of `arrow`, and passes it on to the body so far. */
static void pass_on(Checker *checker, Function *wrapper, const TypeExpr *arrow)
{
    bool is_input = arrow->tag == TYPE_EXPR_MODULE;
    const char *text = is_input ? "input" : "parameter";
    Expr *callee = wrapper->body;
    Name name = {symbol_intern(checker->symbols, text, strlen(text)), callee->span};
    Binding *binding = checker_new_binding(checker, name, type_part(callee->type, 0));
    wrapper->parameters.items[wrapper->parameters.count++] =
        new_typed_name(checker, binding, arrow->arrow.from);
    wrapper->body = new_expr(checker, is_input ? EXPR_APPLY : EXPR_PARAMETER,
                             type_part(callee->type, 1), callee->span);
    wrapper->body->apply.callee = callee;
    wrapper->body->apply.argument = new_use(checker, binding, binding->type, callee->span);
    wrapper->result = arrow->arrow.to;
}

static Function *wrap_module(Checker *checker, const TypeExpr *header, Expr *original,
                             Binding *binding)
{
    Function *wrapper = GEM_NEW(checker->context, Function);
    Function *wrapped = original->variable.binding->function;
    *wrapper = (Function){.name = binding->name,
                          .parameters = {GEM_NEW_ARRAY(checker->context, Pattern *, 2), 0},
                          .body = original,
                          .is_module = true,
                          .binding = binding,
                          .type = binding->type,
                          .is_wrapper = true,
                          .wrapped = wrapped && wrapped->is_wrapper ? wrapped->wrapped : wrapped};
    pass_on(checker, wrapper, header);
    if (header->tag == TYPE_EXPR_FUNCTION)
        pass_on(checker, wrapper, header->arrow.to);
    return binding->function = wrapper;
}

static bool is_module_header(const TypeExpr *type)
{
    return type->tag == TYPE_EXPR_MODULE ||
           (type->tag == TYPE_EXPR_FUNCTION && type->arrow.to->tag == TYPE_EXPR_MODULE);
}

Decl *make_wrapper(Checker *checker, const Specification *specification, Binding *original,
                   Type *type, Binding **wrapper)
{
    Decl *decl = GEM_NEW(checker->context, Decl);
    Expr *use = new_use(checker, original, type, specification->name.span);
    *wrapper = checker_new_binding(checker, specification->name, type);
    decl->span = gem_span_join(specification->name.span, specification->type->span);
    if (is_module_header(specification->type)) {
        decl->tag = DECL_FUNCTIONS;
        decl->functions.items = wrap_module(checker, specification->type, use, *wrapper);
        decl->functions.count = 1;
    } else {
        decl->tag = DECL_VALUE;
        decl->value.pattern = new_typed_name(checker, *wrapper, specification->type);
        decl->value.value = use;
        note_annotation(decl->value.pattern);
    }
    return decl;
}
