/* Lone names that bind to a size or a delay, as `n` does in `(a: bit[n])`. They are found and
 * declared before the annotations are checked, so that each is in scope in all of its parameter. */
#include "front/types/checker.h"

static void bind_if_lone(Checker *checker, TypeExpr *annotation)
{
    Expr *amount = annotation->sized.amount;
    if (amount->tag != EXPR_NAME || amount->variable.path.structures.count ||
        annotation->sized.binds)
        return;
    Name name = amount->variable.path.name;
    const Entry *entry = scope_find(&checker->scope, SPACE_VALUE, name.symbol);
    annotation->sized.binds = !entry || (entry->is_later && !checker->file.is_library);
    if (!annotation->sized.binds)
        return;
    amount->kind = KIND_SOFTWARE;
    amount->type = type_basic(&checker->store, TYPE_INT, name.span);
    amount->variable.binding = checker_new_binding(checker, name, amount->type);
    checker_declare(checker, amount->variable.binding);
}

static void declare_each(Checker *checker, TypeExprs annotations)
{
    for (uint32_t i = 0; i < annotations.count; i++)
        declare_annotation_sizes(checker, annotations.items[i]);
}

/* The type of a function or a module is left out: it has a scope of its own. */
void declare_annotation_sizes(Checker *checker, TypeExpr *annotation)
{
    checker_enter(checker, annotation->span);
    switch (annotation->tag) {
    case TYPE_EXPR_NAMED: declare_each(checker, annotation->named.arguments); break;
    case TYPE_EXPR_RECORD: declare_each(checker, annotation->record.fields); break;
    case TYPE_EXPR_LIST:
    case TYPE_EXPR_REF:
    case TYPE_EXPR_SW: declare_annotation_sizes(checker, annotation->operand); break;
    case TYPE_EXPR_ARRAY:
    case TYPE_EXPR_DELAYED:
        declare_annotation_sizes(checker, annotation->sized.operand);
        bind_if_lone(checker, annotation);
        break;
    default: break;
    }
}

typedef struct Finding {
    bool is_software;
    bool is_in_alternative; /* which may not be the one that matches, so it binds no size */
} Finding;

static void find_in_pattern(Checker *checker, Pattern *pattern, Finding finding);

static void find_in_each(Checker *checker, Patterns patterns, Finding finding)
{
    for (uint32_t i = 0; i < patterns.count; i++)
        find_in_pattern(checker, patterns.items[i], finding);
}

/* A software name is in scope in the annotations after it, so it gets a stand-in with no meaning.
 */
static void find_in_pattern(Checker *checker, Pattern *pattern, Finding finding)
{
    checker_enter(checker, pattern->span);
    if (pattern->tag == PATTERN_NAME && finding.is_software)
        scope_declare(&checker->scope, (Entry){.symbol = pattern->variable.name.symbol});
    if (pattern->tag == PATTERN_TYPED && !finding.is_in_alternative)
        declare_annotation_sizes(checker, pattern->typed.annotation);
    finding.is_in_alternative |= pattern->tag == PATTERN_EITHER;
    find_in_each(checker, pattern_parts(pattern), finding);
}

void declare_pattern_sizes(Checker *checker, Pattern *parameter, Kind kind)
{
    if (parameter->tag == PATTERN_NAME)
        return;
    Scope *scope = &checker->scope;
    uint32_t mark = scope_mark(scope);
    find_in_pattern(checker, parameter, (Finding){.is_software = kind == KIND_SOFTWARE});
    uint32_t end = scope_mark(scope);
    scope_leave(scope, mark);
    /* Leaving a scope does not erase its entries, and each is copied before it is written over. */
    for (uint32_t i = mark; i < end; i++) {
        Entry entry = scope->log.items[i];
        if (!entry.binding)
            continue;
        scope_declare(scope, entry);
        unused_watch(checker, entry.binding, PURPOSE_SIZE);
    }
}

Type *check_specified_type(Checker *checker, TypeExpr *annotation)
{
    uint32_t mark = scope_mark(&checker->scope);
    Annotating outer = checker->file.annotating;
    checker->file.annotating = ANNOTATING_HEADER;
    bool was_specifying = checker->file.is_specifying;
    checker->file.is_specifying = true;
    declare_annotation_sizes(checker, annotation);
    Type *type = check_annotation_type(checker, annotation);
    checker->file.is_specifying = was_specifying;
    checker->file.annotating = outer;
    scope_leave(&checker->scope, mark);
    return type;
}

static bool any_has_amounts(TypeExprs annotations)
{
    for (uint32_t i = 0; i < annotations.count; i++)
        if (annotation_has_amounts(annotations.items[i]))
            return true;
    return false;
}

bool annotation_has_amounts(const TypeExpr *annotation)
{
    switch (annotation->tag) {
    case TYPE_EXPR_ARRAY:
    case TYPE_EXPR_DELAYED:
    case TYPE_EXPR_MODULE: return true;
    case TYPE_EXPR_NAMED:
        return (annotation->named.definition &&
                annotation->named.definition->tag == TYPE_NAME_ALIAS) ||
               any_has_amounts(annotation->named.arguments);
    case TYPE_EXPR_RECORD: return any_has_amounts(annotation->record.fields);
    case TYPE_EXPR_LIST:
    case TYPE_EXPR_REF:
    case TYPE_EXPR_SW: return annotation_has_amounts(annotation->operand);
    case TYPE_EXPR_FUNCTION:
        return annotation_has_amounts(annotation->arrow.from) ||
               annotation_has_amounts(annotation->arrow.to);
    default: return false;
    }
}
