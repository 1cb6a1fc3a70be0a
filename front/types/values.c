/* `val`, and the value restriction. */
#include "front/syntax/parser.h"
#include "front/types/checker.h"

static bool is_value(const Expr *expr);

/* A part whose type has no variables cannot leak a polymorphic `ref`, whatever it computes. */
static bool is_harmless(const Expr *expr)
{
    return type_resolve(expr->type)->level == LEVEL_GROUND || is_value(expr);
}

static bool are_harmless(Exprs exprs)
{
    for (uint32_t i = 0; i < exprs.count; i++)
        if (!is_harmless(exprs.items[i]))
            return false;
    return true;
}

static bool is_constructor(const Expr *expr)
{
    return expr->tag == EXPR_NAME && expr->variable.binding && expr->variable.binding->constructor;
}

/* The value restriction. Giving a module its parameter runs nothing, so that is a value too. */
static bool is_value(const Expr *expr)
{
    switch (expr->tag) {
    case EXPR_NAME:
    case EXPR_CONSTANT:
    case EXPR_FN: return true;
    case EXPR_LIST:
    case EXPR_ARRAY: return are_harmless(expr->elements);
    case EXPR_RECORD: return are_harmless(expr->record.fields);
    case EXPR_TYPED: return is_value(expr->typed.expr);
    case EXPR_APPLY: return is_constructor(expr->apply.callee) && is_harmless(expr->apply.argument);
    case EXPR_CONFIGURED: return is_harmless(expr->apply.argument);
    case EXPR_PARAMETER:
        return is_parameterised_module(expr->apply.callee) && is_value(expr->apply.callee) &&
               is_harmless(expr->apply.argument);
    case EXPR_PREFIX: return expr->prefix.op == OPERATOR_SW && is_harmless(expr->prefix.operand);
    case EXPR_INFIX:
        return expr->infix.op == OPERATOR_CONS && is_harmless(expr->infix.left) &&
               is_harmless(expr->infix.right);
    case EXPR_IF:
        return type_is_module(expr->type) && expr->choice.otherwise &&
               is_value(expr->choice.then) && is_value(expr->choice.otherwise);
    default: return false;
    }
}

/* `annotated` may be null. */
static Type *infer_right_side(Checker *checker, const Pattern *bare, Expr *value, Type *annotated)
{
    if (value->tag == EXPR_GENERATE && bare->tag == PATTERN_NAME &&
        !pattern_names_constructor(checker, bare))
        return infer_generate_with_self(checker, value, bare->variable.name, annotated);
    return infer_expr(checker, value);
}

static const Override *override_of(const Checker *checker, const Decl *decl)
{
    const Unit *unit = checker->file.unit;
    for (uint32_t i = unit->overrides.count; i > 0; i--)
        if (unit->overrides.items[i - 1].declaration == decl)
            return &unit->overrides.items[i - 1];
    return NULL;
}

static bool names_record(Checker *checker, const Symbol *name)
{
    const Entry *entry = scope_find(&checker->scope, SPACE_VALUE, name);
    return entry && entry->type && type_tag(entry->type) == TYPE_RECORD;
}

/* Whether this is no expression for a string, but text whose quotes the shell has taken. */
static bool lacks_quotes(Checker *checker, GemText text)
{
    if (strchr(text.bytes, '"'))
        return false;
    const char *word = text.bytes + strspn(text.bytes, " \t\n($");
    size_t length = strcspn(word, " \t\n.([{)$");
    const Symbol *first = symbol_intern(checker->symbols, word, length);
    if (word[length] == '.')
        return !scope_find(&checker->scope, SPACE_STRUCTURE, first) &&
               !checker_library(checker, first->text) && !names_record(checker, first);
    bool takes_operand = first->keyword || !strcmp(first->text, "read") || strchr(text.bytes, '#');
    return !scope_find(&checker->scope, SPACE_VALUE, first) && !(takes_operand && word[length]);
}

/* Null after a mistake. */
static Expr *parse_override(Checker *checker, const Override *override, Type *type)
{
    GemSource *source = override->source;
    if (type_tag(type) != TYPE_STRING || !lacks_quotes(checker, source->text))
        return parse_expression(checker->symbols, source, checker_nesting_limit(checker->limits));
    GemSpan span = {source->base, source->base + (uint32_t)source->text.length};
    gem_note(gem_error(checker->context, span, MSG_UNQUOTED_DEFINITION, override->name),
             GEM_NO_SPAN, "the shell removes quotes unless they are quoted too: -D '%s=\"%s\"'",
             override->name, source->text.bytes);
    return NULL;
}

static Demand site_of_value(const Pattern *bare)
{
    return bare->tag == PATTERN_NAME
               ? (Demand){.what = "the value of", .name = bare->variable.name.symbol->text}
               : (Demand){.what = "this value"};
}

/* The type that the pattern inside the annotation, if there is one, must match. */
static Type *check_right_side(Checker *checker, Decl *decl, const Pattern *bare)
{
    Pattern *pattern = decl->value.pattern;
    Type *annotated =
        bare != pattern ? check_annotation_type(checker, pattern->typed.annotation) : NULL;
    Type *type = infer_right_side(checker, bare, decl->value.value, annotated);
    if (annotated) {
        type_settle_kind(annotated, type_kind(type));
        require_converted(checker, site_of_value(bare), decl->value.value, annotated);
        pattern->type = type = annotated;
        pattern->kind = type_kind(annotated);
    }
    const Override *override = override_of(checker, decl);
    Expr *value = override ? parse_override(checker, override, type) : NULL;
    if (value) {
        infer_right_side(checker, bare, value, annotated);
        if (annotated)
            convert(checker, value, annotated);
        require_expr(checker, site_of_value(bare), value, type);
        decl->value.value = value;
    }
    return type;
}

void check_value(Checker *checker, Decl *decl)
{
    TypeStore *store = &checker->store;
    Pattern *bare = decl->value.pattern;
    bare = bare->tag == PATTERN_TYPED ? bare->typed.pattern : bare;
    uint32_t first_type_variable = declaration_begin(checker);
    uint32_t first_name = checker->pattern_names.count;
    check_attributes(checker, decl->value.attributes, NULL);
    Type *type = check_right_side(checker, decl, bare);
    if (check_pattern(checker, (Demand){.what = "this pattern"}, bare, type,
                      checker->file.block->purpose))
        check_pattern_coverage(checker, bare);
    note_annotation(decl->value.pattern);
    declaration_leave_level(checker);
    store->where = decl->span;
    if (!is_harmless(decl->value.value))
        type_keep_monomorphic(store, type);
    for (uint32_t i = first_name; i < checker->pattern_names.count; i++)
        type_generalise(store, checker->pattern_names.items[i]->type);
    finish_pattern_names(checker, first_name);
    if (bare->tag == PATTERN_NAME) {
        bare->variable.binding->is_used |= is_kept_by(decl->value.attributes);
        note_constant(checker, bare->variable.binding, decl->value.value);
        bare->variable.binding->is_parameterised =
            type_is_module(type) && is_parameterised_module(decl->value.value);
    }
    if (bare != decl->value.pattern && bare->tag == PATTERN_NAME)
        decl->value.value = wrap_annotated(
            checker, decl->value.value, decl->value.pattern->typed.annotation, bare->variable.name);
    declaration_end(checker, first_type_variable);
}
