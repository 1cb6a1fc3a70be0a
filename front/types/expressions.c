/* The type of an expression: the dispatch, and the forms that need no file of their own. */
#include "front/types/checker.h"

bool check_int(Checker *checker, Demand site, Expr *expr)
{
    infer_expr(checker, expr);
    return require_basic(checker, site, expr, TYPE_INT, GEM_NO_SPAN);
}

static Type *infer_name(Checker *checker, Expr *expr)
{
    if (expr->variable.path.structures.count && read_path_as_fields(checker, expr))
        return infer_field(checker, expr);
    Entry entry = checker_resolve(checker, SPACE_VALUE, &expr->variable.path);
    expr->variable.binding = entry.binding;
    if (!entry.binding)
        return checker->store.error;
    entry.binding->is_used = true;
    if (entry.binding->member)
        note_feedback_use(checker, entry.binding->member, expr->span);
    checker->store.where = expr->span;
    uint32_t level = checker->store.level;
    checker->store.level = entry.binding->is_monomorphic ? LEVEL_OUTERMOST : level;
    Type *type = type_instantiate(&checker->store, entry.type);
    checker->store.level = level;
    return type;
}

/* A list or an array. The elements are compared with the first, and only one mistake is reported.
 */
static Type *infer_elements(Checker *checker, Expr *expr, TypeTag tag)
{
    Kind kind = tag == TYPE_ARRAY ? KIND_HARDWARE : KIND_SOFTWARE;
    Demand site = {.what = tag == TYPE_ARRAY ? "an array's element" : "a list's element",
                   .parent = expr};
    Type *element = NULL;
    bool is_sound = true;
    for (uint32_t i = 0; i < expr->elements.count; i++) {
        Expr *item = expr->elements.items[i];
        infer_expr(checker, item);
        if (!element && kind == KIND_HARDWARE)
            convert_to_hardware(checker, item);
        is_sound = is_sound && (element ? require_converted(checker, site, item, element)
                                        : require_expr_kind(checker, site, item, kind));
        element = element ? element : item->type;
        site.what = "this element";
    }
    if (!is_sound)
        return checker->store.error;
    if (!element)
        element = type_variable(&checker->store, kind, expr->span);
    return type_around(&checker->store, tag, element, expr->span);
}

/* `self` may be null. */
static Type *infer_generate(Checker *checker, Expr *expr, Binding *self)
{
    check_int(checker, (Demand){.what = "an array's size"}, expr->generate.size);
    uint32_t mark = scope_mark(&checker->scope);
    if (self)
        checker_declare(checker, self);
    Type *index = type_basic(&checker->store, TYPE_INT, expr->generate.index.span);
    expr->generate.index_binding = checker_new_binding(checker, expr->generate.index, index);
    checker_declare(checker, expr->generate.index_binding);
    infer_expr(checker, expr->generate.body);
    convert_to_hardware(checker, expr->generate.body);
    Type *element = expr->generate.body->type;
    scope_leave(&checker->scope, mark);
    Demand site = {.what = "an array's element", .parent = expr};
    if (!require_expr_kind(checker, site, expr->generate.body, KIND_HARDWARE))
        return checker->store.error;
    if (self && self->is_used) {
        expr->generate.self = self;
        site = (Demand){.what = "an element of", .name = self->name.symbol->text};
        if (!require_expr(checker, site, expr->generate.body, type_part(self->type, 0)))
            return checker->store.error;
    }
    return type_around(&checker->store, TYPE_ARRAY, element, expr->span);
}

static Type *record_result(Expr *expr, Type *type)
{
    expr->type = type_resolve(type);
    expr->kind = (Kind)expr->type->kind;
    return expr->type;
}

Type *infer_generate_with_self(Checker *checker, Expr *expr, Name self, Type *annotated)
{
    TypeStore *store = &checker->store;
    Type *type = annotated && type_tag(annotated) == TYPE_ARRAY
                     ? annotated
                     : type_around(store, TYPE_ARRAY,
                                   type_variable(store, KIND_HARDWARE, self.span), expr->span);
    return record_result(expr,
                         infer_generate(checker, expr, checker_new_binding(checker, self, type)));
}

static void check_float(Checker *checker, Encoded *encoded)
{
    TypeStore *store = &checker->store;
    Type *sizes = type_tuple(store, checker->symbols, KIND_SOFTWARE, 2, GEM_NO_SPAN);
    sizes->parts[0] = sizes->parts[1] = type_basic(store, TYPE_INT, GEM_NO_SPAN);
    infer_expr(checker, encoded->size);
    require_expr(checker, (Demand){.what = "the (fraction, exponent) size before", .name = "'r:"},
                 encoded->size, type_refresh(store, sizes));
    infer_expr(checker, encoded->value);
    require_basic(checker, (Demand){.what = "the value after", .name = "'r:"}, encoded->value,
                  TYPE_REAL, GEM_NO_SPAN);
}

Type *check_encoded(Checker *checker, Encoded *encoded, GemSpan span)
{
    if (encoded->encoding == ENCODING_FLOAT) {
        check_float(checker, encoded);
        return type_bits(&checker->store, span);
    }
    const char *mark = encoded->encoding == ENCODING_SIGNED ? "'s:" : "'u:";
    check_int(checker, (Demand){.what = "the size before", .name = mark}, encoded->size);
    check_int(checker, (Demand){.what = "the value after", .name = mark}, encoded->value);
    /* In `#(4'u:0 q)`, the value has taken in what should have followed it. */
    if (encoded->value->tag == EXPR_APPLY && type_is_error(encoded->value->type))
        return checker->store.error;
    return type_bits(&checker->store, span);
}

/* The type of an element of what `expr` indexes or slices. */
static Type *require_array(Checker *checker, const Expr *expr, const Expr *array)
{
    TypeStore *store = &checker->store;
    if (type_tag(array->type) == TYPE_ARRAY)
        return type_part(array->type, 0);
    Type *element = type_variable(store, KIND_HARDWARE, expr->span);
    Demand site = {.what = "what is indexed", .parent = expr};
    return require_expr(checker, site, array, type_around(store, TYPE_ARRAY, element, expr->span))
               ? element
               : store->error;
}

static Type *infer_index(Checker *checker, Expr *expr)
{
    Expr *index = expr->index.index;
    infer_expr(checker, expr->index.array);
    Demand site = {.what = "an index", .parent = expr};
    if (type_kind(infer_expr(checker, index)) == KIND_HARDWARE)
        require_expr(checker, site, index, type_bits(&checker->store, expr->span));
    else
        require_basic(checker, site, index, TYPE_INT, expr->span);
    return require_array(checker, expr, expr->index.array);
}

static Type *infer_slice(Checker *checker, Expr *expr)
{
    Type *array = infer_expr(checker, expr->slice.array);
    Demand site = {.what = "a slice's bound", .parent = expr};
    if (check_int(checker, site, expr->slice.high))
        check_int(checker, site, expr->slice.low);
    else
        infer_expr(checker, expr->slice.low);
    return type_is_error(require_array(checker, expr, expr->slice.array)) ? checker->store.error
                                                                          : array;
}

static Type *infer_let(Checker *checker, Expr *expr)
{
    uint32_t mark = scope_mark(&checker->scope);
    bool was_incomplete = checker->file.is_incomplete;
    const char *prefix = checker->file.structure_prefix;
    Watch watch = unused_begin(checker);
    checker->file.structure_prefix = "";
    check_block(checker, expr->let.declarations, PURPOSE_VALUE, NULL);
    Type *type = infer_expr(checker, expr->let.body);
    unused_end(checker, watch);
    checker->file.structure_prefix = prefix;
    checker->file.is_incomplete = was_incomplete;
    scope_leave(&checker->scope, mark);
    return type;
}

static Type *infer_sequence(Checker *checker, Expr *expr)
{
    Type *type = checker->store.error;
    for (uint32_t i = 0; i < expr->elements.count; i++)
        type = infer_expr(checker, expr->elements.items[i]);
    return type;
}

static Type *infer_typed(Checker *checker, Expr *expr)
{
    Type *actual = infer_expr(checker, expr->typed.expr);
    Type *annotated = check_annotation_type(checker, expr->typed.annotation);
    type_settle_kind(annotated, type_kind(actual));
    require_converted(checker, (Demand){.what = "this expression"}, expr->typed.expr, annotated);
    expr->typed.tested =
        wrap_annotated(checker, expr->typed.expr, expr->typed.annotation, (Name){0});
    return annotated;
}

static Type *infer_form(Checker *checker, Expr *expr)
{
    TypeStore *store = &checker->store;
    switch (expr->tag) {
    case EXPR_INTEGER: return type_basic(store, TYPE_INT, expr->span);
    case EXPR_REAL: return type_basic(store, TYPE_REAL, expr->span);
    case EXPR_STRING: return type_basic(store, TYPE_STRING, expr->span);
    case EXPR_BIT: return type_basic(store, TYPE_BIT, expr->span);
    case EXPR_NAME: return infer_name(checker, expr);
    case EXPR_LIST: return infer_elements(checker, expr, TYPE_LIST);
    case EXPR_ARRAY: return infer_elements(checker, expr, TYPE_ARRAY);
    case EXPR_RECORD: return infer_record(checker, expr);
    case EXPR_GENERATE: return infer_generate(checker, expr, NULL);
    case EXPR_ENCODED: return check_encoded(checker, &expr->encoded, expr->span);
    case EXPR_FIELD: return infer_field(checker, expr);
    case EXPR_INDEX: return infer_index(checker, expr);
    case EXPR_SLICE: return infer_slice(checker, expr);
    case EXPR_UPDATE: return infer_update(checker, expr);
    case EXPR_CLOCKED: return infer_clocked(checker, expr);
    case EXPR_APPLY:
    case EXPR_PARAMETER: return infer_application(checker, expr);
    case EXPR_PREFIX: return infer_prefix(checker, expr);
    case EXPR_INFIX: return infer_infix(checker, expr);
    case EXPR_IF: return infer_if(checker, expr);
    case EXPR_CASE: return infer_case(checker, expr);
    case EXPR_FN: return infer_fn(checker, expr, NULL);
    case EXPR_LET: return infer_let(checker, expr);
    case EXPR_SEQUENCE: return infer_sequence(checker, expr);
    case EXPR_TYPED: return infer_typed(checker, expr);
    default: return checker_pass_over(checker);
    }
}

Type *infer_expr(Checker *checker, Expr *expr)
{
    if (expr->type)
        return type_resolve(expr->type);
    checker_enter(checker, expr->span);
    return record_result(expr, infer_form(checker, expr));
}

Expr *checker_mention(Checker *checker, Binding *binding)
{
    Expr *expr = GEM_NEW(checker->context, Expr);
    expr->tag = EXPR_NAME;
    expr->span = checker->store.where = binding->name.span;
    expr->variable.path.name = binding->name;
    expr->variable.binding = binding;
    binding->is_used = true;
    record_result(expr, type_instantiate(&checker->store, binding->type));
    return expr;
}
