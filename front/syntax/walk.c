#include "front/syntax/walk.h"

/* Each of these passes over a null node. */
static void walk_expr(const Walker *walker, const Expr *expr);
static void walk_type(const Walker *walker, const TypeExpr *type);
static void walk_declarations(const Walker *walker, Decls declarations);

static void walk_exprs(const Walker *walker, Exprs exprs)
{
    for (uint32_t i = 0; i < exprs.count; i++)
        walk_expr(walker, exprs.items[i]);
}

static void walk_types(const Walker *walker, TypeExprs types)
{
    for (uint32_t i = 0; i < types.count; i++)
        walk_type(walker, types.items[i]);
}

#define WALK_EXPRS(walker, ...)                                                                    \
    walk_exprs(walker, (Exprs){(Expr *[]){__VA_ARGS__}, GEM_COUNT_OF(((Expr *[]){__VA_ARGS__}))})

static void walk_type(const Walker *walker, const TypeExpr *type)
{
    if (!type)
        return;
    gem_check_stack(walker->context);
    if (walker->type)
        walker->type(walker->data, type);
    switch (type->tag) {
    case TYPE_EXPR_NAMED: walk_types(walker, type->named.arguments); break;
    case TYPE_EXPR_LIST:
    case TYPE_EXPR_REF:
    case TYPE_EXPR_SW: walk_type(walker, type->operand); break;
    case TYPE_EXPR_RECORD: walk_types(walker, type->record.fields); break;
    case TYPE_EXPR_FUNCTION:
    case TYPE_EXPR_MODULE:
        walk_type(walker, type->arrow.from);
        walk_type(walker, type->arrow.to);
        break;
    case TYPE_EXPR_ARRAY:
    case TYPE_EXPR_DELAYED:
        walk_type(walker, type->sized.operand);
        walk_expr(walker, type->sized.amount);
        break;
    case TYPE_EXPR_ERROR:
    case TYPE_EXPR_VARIABLE: break;
    }
}

static void walk_pattern(const Walker *walker, Pattern *pattern)
{
    gem_check_stack(walker->context);
    if (walker->pattern)
        walker->pattern(walker->data, pattern);
    Patterns parts = pattern_parts(pattern);
    for (uint32_t i = 0; i < parts.count; i++)
        walk_pattern(walker, parts.items[i]);
    if (pattern->tag == PATTERN_TYPED)
        walk_type(walker, pattern->typed.annotation);
    else if (pattern->tag == PATTERN_ENCODED)
        WALK_EXPRS(walker, pattern->encoded.size, pattern->encoded.value);
    else if (pattern->tag == PATTERN_EQUAL)
        walk_expr(walker, pattern->equal);
}

static void walk_attributes(const Walker *walker, Attributes attributes)
{
    for (uint32_t i = 0; i < attributes.count; i++)
        walk_expr(walker, attributes.items[i].value);
}

static void walk_function(const Walker *walker, const Function *function)
{
    walk_attributes(walker, function->attributes);
    for (uint32_t i = 0; i < function->parameters.count; i++)
        walk_pattern(walker, function->parameters.items[i]);
    walk_type(walker, function->result);
    WALK_EXPRS(walker, function->extern_parameters, function->body);
}

static void walk_case(const Walker *walker, const Expr *expr)
{
    walk_expr(walker, expr->match.subject);
    for (uint32_t i = 0; i < expr->match.arms.count; i++) {
        walk_pattern(walker, expr->match.arms.items[i].pattern);
        walk_expr(walker, expr->match.arms.items[i].body);
    }
}

static void walk_expr(const Walker *walker, const Expr *expr)
{
    if (!expr)
        return;
    gem_check_stack(walker->context);
    if (walker->expr)
        walker->expr(walker->data, expr);
    switch (expr->tag) {
    case EXPR_LIST:
    case EXPR_ARRAY:
    case EXPR_SEQUENCE: walk_exprs(walker, expr->elements); break;
    case EXPR_RECORD:
    case EXPR_UPDATE:
        walk_expr(walker, expr->record.original);
        walk_exprs(walker, expr->record.fields);
        break;
    case EXPR_GENERATE: WALK_EXPRS(walker, expr->generate.size, expr->generate.body); break;
    case EXPR_ENCODED: WALK_EXPRS(walker, expr->encoded.size, expr->encoded.value); break;
    case EXPR_CONSTANT: walk_expr(walker, expr->operand); break;
    case EXPR_FIELD: walk_expr(walker, expr->field.record); break;
    case EXPR_INDEX: WALK_EXPRS(walker, expr->index.array, expr->index.index); break;
    case EXPR_SLICE:
        WALK_EXPRS(walker, expr->slice.array, expr->slice.high, expr->slice.low);
        break;
    case EXPR_APPLY:
    case EXPR_PARAMETER:
    case EXPR_CONFIGURED: WALK_EXPRS(walker, expr->apply.callee, expr->apply.argument); break;
    case EXPR_PREFIX: walk_expr(walker, expr->prefix.operand); break;
    case EXPR_INFIX: WALK_EXPRS(walker, expr->infix.left, expr->infix.right); break;
    case EXPR_CLOCKED: WALK_EXPRS(walker, expr->clocked.body, expr->clocked.controls); break;
    case EXPR_IF:
        WALK_EXPRS(walker, expr->choice.guard, expr->choice.then, expr->choice.otherwise);
        break;
    case EXPR_CASE: walk_case(walker, expr); break;
    case EXPR_FN: walk_function(walker, expr->function); break;
    case EXPR_LET:
        walk_declarations(walker, expr->let.declarations);
        walk_expr(walker, expr->let.body);
        break;
    case EXPR_TYPED:
        walk_expr(walker, expr->typed.expr);
        walk_type(walker, expr->typed.annotation);
        break;
    default: break;
    }
}

static void walk_definition(const Walker *walker, const TypeDefinition *definition)
{
    walk_type(walker, definition->alias);
    for (uint32_t i = 0; i < definition->variants.count; i++)
        walk_type(walker, definition->variants.items[i].payload);
}

void walk_signature(const Walker *walker, const Signature *signature)
{
    for (uint32_t i = 0; signature && i < signature->specifications.count; i++) {
        walk_type(walker, signature->specifications.items[i].type);
        walk_definition(walker, &signature->specifications.items[i].definition);
    }
}

static void walk_feedback(const Walker *walker, const Feedback *feedback)
{
    walk_attributes(walker, feedback->attributes);
    walk_type(walker, feedback->annotation);
    WALK_EXPRS(walker, feedback->initial, feedback->value);
}

static void walk_declaration(const Walker *walker, const Decl *decl)
{
    switch (decl->tag) {
    case DECL_VALUE:
        walk_attributes(walker, decl->value.attributes);
        walk_pattern(walker, decl->value.pattern);
        walk_expr(walker, decl->value.value);
        break;
    case DECL_FEEDBACK:
        for (uint32_t i = 0; i < decl->feedback.count; i++)
            walk_feedback(walker, &decl->feedback.items[i]);
        break;
    case DECL_FUNCTIONS:
        for (uint32_t i = 0; i < decl->functions.count; i++)
            walk_function(walker, &decl->functions.items[i]);
        break;
    case DECL_TYPE:
    case DECL_SOFTWARE_DATATYPES:
    case DECL_HARDWARE_DATATYPES:
        for (uint32_t i = 0; i < decl->types.count; i++)
            walk_definition(walker, &decl->types.items[i]);
        break;
    case DECL_STRUCTURE:
        walk_signature(walker, decl->structure.signature);
        walk_declarations(walker, decl->structure.body);
        break;
    case DECL_SIGNATURE: walk_signature(walker, decl->signature.signature); break;
    case DECL_TESTCASE: WALK_EXPRS(walker, decl->testcase.module, decl->testcase.cycles); break;
    case DECL_PRIMITIVE: walk_type(walker, decl->primitive.type); break;
    default: break;
    }
}

static void walk_declarations(const Walker *walker, Decls declarations)
{
    gem_check_stack(walker->context);
    for (uint32_t i = 0; i < declarations.count; i++)
        walk_declaration(walker, declarations.items[i]);
}

void walk_file(const Walker *walker, const File *file)
{
    walk_declarations(walker, file->declarations);
    walk_expr(walker, file->result);
}
