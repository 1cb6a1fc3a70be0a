/* The parameters of an `extern` module. They may be given in its declaration, taken as a pattern,
 * or given at a use of one that takes none. What inference leaves open, stage two tests. */
#include "front/types/checker.h"

static bool is_parameter_type(Type *type)
{
    TypeTag tag = type_tag(type);
    return tag == TYPE_INT || tag == TYPE_STRING || tag == TYPE_REAL || tag == TYPE_SW;
}

static bool may_be_parameters(Type *type)
{
    type = type_resolve(type);
    if (type->tag != TYPE_RECORD || type->kind != KIND_SOFTWARE)
        return type->tag == TYPE_ERROR ||
               (type->tag == TYPE_VARIABLE && type->kind == KIND_SOFTWARE);
    for (uint32_t i = 0; i < type->count; i++) {
        TypeTag tag = type_tag(type->parts[i]);
        if (type->labels[i]->number ||
            (!is_parameter_type(type->parts[i]) && tag != TYPE_VARIABLE && tag != TYPE_ERROR))
            return false;
    }
    return true;
}

static void require_parameters(Checker *checker, Type *type, GemSpan span)
{
    if (may_be_parameters(type))
        return;
    GemDiagnostic *error =
        gem_error(checker->context, span, MSG_EXTERN_PARAMETER, checker_type_text(checker, type));
    gem_note(error, GEM_NO_SPAN, "each field names one of them, as in `<: {WIDTH = 8} :>`");
}

void check_extern_parameters(Checker *checker, const Function *module)
{
    Expr *given = module->extern_parameters;
    if (given)
        require_parameters(checker, infer_expr(checker, given), given->span);
    else if (module->parameters.count > 1)
        require_parameters(checker, type_part(module->type, 0), module->parameters.items[0]->span);
}

/* Whether the field is `LABEL = name`, written out, for a value in scope that suits. */
static bool names_a_value(Checker *checker, const Pattern *record, uint32_t index)
{
    const Pattern *field = record->record.fields.items[index];
    if (field->tag != PATTERN_NAME ||
        field->span.start == record->record.labels.items[index].span.start)
        return false;
    const Entry *entry = scope_find(&checker->scope, SPACE_VALUE, field->variable.name.symbol);
    return entry && entry->type && is_parameter_type(entry->type);
}

Expr *read_pattern_as_values(Checker *checker, const Function *module)
{
    const Pattern *pattern = module->parameters.count > 1 ? module->parameters.items[0] : NULL;
    if (!pattern || pattern->tag != PATTERN_RECORD)
        return NULL;
    uint32_t count = pattern->record.fields.count;
    for (uint32_t i = 0; i < count; i++)
        if (!names_a_value(checker, pattern, i))
            return NULL;
    Exprs fields = {GEM_NEW_ARRAY(checker->context, Expr *, count), count};
    for (uint32_t i = 0; i < count; i++) {
        Name name = pattern->record.fields.items[i]->variable.name;
        fields.items[i] = GEM_NEW(checker->context, Expr);
        *fields.items[i] = (Expr){EXPR_NAME, .span = name.span, .variable.path.name = name};
    }
    Expr *record = GEM_NEW(checker->context, Expr);
    *record = (Expr){EXPR_RECORD, .span = pattern->span,
                     .record = {RECORD_SOFTWARE, pattern->record.labels, fields, NULL}};
    infer_expr(checker, record);
    return record;
}

bool names_extern_module(const Expr *expr)
{
    const Binding *binding = expr->tag == EXPR_NAME ? expr->variable.binding : NULL;
    return binding && binding->function && binding->function->is_extern;
}

Type *infer_configured(Checker *checker, Expr *expr)
{
    expr->tag = EXPR_CONFIGURED;
    require_parameters(checker, expr->apply.argument->type, expr->apply.argument->span);
    return expr->apply.callee->type;
}

bool give_usual_parameters(Checker *checker, Expr *application)
{
    Expr *module = application->apply.callee;
    Expr *usual =
        names_extern_module(module) ? module->variable.binding->function->usual_parameters : NULL;
    Mismatch mismatch;
    if (!usual || !type_unify(&checker->store, usual->type, type_part(module->type, 0), &mismatch))
        return false;
    application->apply.callee = GEM_NEW(checker->context, Expr);
    *application->apply.callee = (Expr){EXPR_PARAMETER, KIND_SOFTWARE, module->span,
                                        type_part(module->type, 1), .apply = {module, usual}};
    return true;
}
