/* Which `val`s are constants, and the warning for a pattern's name that hides one: who writes
 * `LOAD => ...` almost always means `^LOAD`. */
#include "front/types/checker.h"

static bool is_constant(const Expr *expr);

static bool are_constants(Exprs exprs)
{
    for (uint32_t i = 0; i < exprs.count; i++)
        if (!is_constant(exprs.items[i]))
            return false;
    return true;
}

static bool is_constant(const Expr *expr)
{
    const Binding *binding = expr->tag == EXPR_NAME ? expr->variable.binding : NULL;
    switch (expr->tag) {
    case EXPR_INTEGER:
    case EXPR_REAL:
    case EXPR_STRING:
    case EXPR_BIT:
    case EXPR_ENCODED:
    case EXPR_CONSTANT: return true;
    case EXPR_NAME: return binding && (binding->constant || binding->constructor);
    case EXPR_ARRAY: return are_constants(expr->elements);
    case EXPR_RECORD: return are_constants(expr->record.fields);
    case EXPR_TYPED: return is_constant(expr->typed.expr);
    case EXPR_PREFIX: return is_constant(expr->prefix.operand);
    case EXPR_INFIX: return is_constant(expr->infix.right) && is_constant(expr->infix.left);
    default: return false;
    }
}

/* Outside every function and module, a value is the same wherever it is read. */
void note_constant(Checker *checker, Binding *binding, const Expr *value)
{
    TypeTag tag = type_tag(binding->type);
    bool has_equality =
        tag != TYPE_FUNCTION && tag != TYPE_MODULE && tag != TYPE_SW && tag != TYPE_REF;
    if (has_equality && (checker->store.level == LEVEL_OUTERMOST || is_constant(value)))
        binding->constant = value;
}

const Binding *find_constant(Checker *checker, const Symbol *name)
{
    const Entry *entry = scope_find(&checker->scope, SPACE_VALUE, name);
    return entry && entry->binding && entry->binding->constant && !entry->is_later ? entry->binding
                                                                                   : NULL;
}

static bool could_be_meant(Checker *checker, Hiding hiding)
{
    Type *own = type_resolve(hiding.binding->type), *hidden = hiding.constant->type;
    if (type_is_flexible(own) && !hiding.binding->is_used)
        return own->kind == type_kind(hidden) || type_tag(hidden) == TYPE_INT;
    if (type_tag(hidden) == TYPE_INT && own->kind == KIND_HARDWARE)
        return own->tag == TYPE_BIT || type_is_bits(own) || own->is_restricted;
    return own->tag != TYPE_ERROR && type_equals(&checker->store, own, hidden);
}

void finish_hidings(Checker *checker, uint32_t first)
{
    for (uint32_t i = first; i < checker->hidings.count; i++) {
        Hiding hiding = checker->hidings.items[i];
        if (!could_be_meant(checker, hiding))
            continue;
        Name name = hiding.binding->name;
        GemDiagnostic *warning =
            gem_warning(checker->context, name.span, MSG_HIDES_CONSTANT, name.symbol->text);
        gem_note(warning, hiding.constant->name.span, "the constant is declared here");
        if (hiding.binding->is_label)
            gem_note(warning, GEM_NO_SPAN,
                     "to match what equals it, write `%s = ^%s`; else give the field another name, "
                     "as in `%s = x`",
                     name.symbol->text, name.symbol->text, name.symbol->text);
        else
            gem_note(warning, GEM_NO_SPAN,
                     "to match what equals it, write `^%s`; else choose another name",
                     name.symbol->text);
        gem_fix(warning, name.span, "%s%s^%s", hiding.binding->is_label ? name.symbol->text : "",
                hiding.binding->is_label ? " = " : "", name.symbol->text);
        hiding.binding->is_used = true;
    }
    checker->hidings.count = first;
}
