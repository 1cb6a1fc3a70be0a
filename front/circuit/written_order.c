#include "front/circuit/written_order.h"

/* A module may call itself. */
enum { MOST_STEPS = 256 };

Written written_result(const Function *module)
{
    return module ? (Written){module->result, module->body, module->body} : (Written){0};
}

static const TypeExpr *type_behind(const TypeExpr *type)
{
    if (type->tag == TYPE_EXPR_DELAYED)
        return type->sized.operand;
    const TypeName *name = type->tag == TYPE_EXPR_NAMED ? type->named.definition : NULL;
    return name ? name->alias : NULL;
}

static const Expr *definition_in(const Decl *declaration, const Binding *binding)
{
    for (uint32_t i = 0; declaration->tag == DECL_FEEDBACK && i < declaration->feedback.count; i++)
        if (declaration->feedback.items[i].binding == binding)
            return declaration->feedback.items[i].value;
    if (declaration->tag != DECL_VALUE)
        return NULL;
    const Pattern *pattern = without_annotations(declaration->value.pattern);
    bool is_it = pattern->tag == PATTERN_NAME && pattern->variable.binding == binding;
    return is_it ? declaration->value.value : NULL;
}

static const Expr *definition_of(const Expr *body, const Binding *binding)
{
    while (body->tag == EXPR_LET || body->tag == EXPR_CLOCKED) {
        for (uint32_t i = 0; body->tag == EXPR_LET && i < body->let.declarations.count; i++) {
            const Expr *definition = definition_in(body->let.declarations.items[i], binding);
            if (definition)
                return definition;
        }
        body = body->tag == EXPR_LET ? body->let.body : body->clocked.body;
    }
    return NULL;
}

/* The library's modules mostly give back the type of their argument, or of its last part. */
static Written behind_application(Written written)
{
    const Expr *callee = written.expr, *argument = callee->apply.argument;
    while (callee->tag == EXPR_APPLY || callee->tag == EXPR_PARAMETER ||
           callee->tag == EXPR_CONFIGURED)
        callee = callee->apply.callee;
    if (callee->tag == EXPR_NAME && callee->variable.binding->function)
        return written_result(callee->variable.binding->function);
    bool is_tuple = argument->tag == EXPR_RECORD && argument->record.labels.count &&
                    argument->record.labels.items[0].symbol->number;
    written.expr =
        is_tuple ? argument->record.fields.items[argument->record.fields.count - 1] : argument;
    return written;
}

static Written behind_expr(Written written)
{
    const Expr *expr = written.expr, *body = written.body;
    switch (expr->tag) {
    case EXPR_TYPED: return (Written){expr->typed.annotation, expr->typed.expr, body};
    case EXPR_NAME:
        return (Written){expr->variable.binding->annotation,
                         definition_of(body, expr->variable.binding), body};
    case EXPR_APPLY: return behind_application(written);
    case EXPR_LET: return (Written){NULL, expr->let.body, body};
    case EXPR_CLOCKED: return (Written){NULL, expr->clocked.body, body};
    case EXPR_UPDATE: return (Written){NULL, expr->record.original, body};
    case EXPR_IF: return (Written){NULL, expr->choice.then, body};
    case EXPR_CASE: return (Written){NULL, expr->match.arms.items[0].body, body};
    case EXPR_SEQUENCE:
        return (Written){NULL, expr->elements.items[expr->elements.count - 1], body};
    default: return (Written){0};
    }
}

Names written_labels(Written *written)
{
    for (int step = 0; step < MOST_STEPS && (written->type || written->expr); step++) {
        if (written->type && written->type->tag == TYPE_EXPR_RECORD)
            return written->type->record.labels;
        if (written->type)
            written->type = type_behind(written->type);
        else if (written->expr->tag == EXPR_RECORD)
            return written->expr->record.labels;
        else
            *written = behind_expr(*written);
    }
    return (Names){0};
}

Written written_field(Written record, uint32_t index)
{
    if (record.type)
        return (Written){.type = record.type->record.fields.items[index]};
    return (Written){NULL, record.expr->record.fields.items[index], record.body};
}
