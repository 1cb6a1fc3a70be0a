/* From written types to types. Sizes and delays are checked as ints and then left out. A type
 * variable, or a `*` of nothing but variables, has no kind until its place gives it one. */
#include "front/types/checker.h"

static Type *add_type_variable(Checker *checker, Name name)
{
    Type *variable = type_variable(&checker->store, KIND_UNDECIDED, name.span);
    variable->written = name.symbol;
    GEM_PUSH(checker->context, checker->type_variables, variable);
    return variable;
}

/* The paper writes `a for a type that inference is to find, so outside a signature that spelling
 * may turn out to be one particular type. */
static Type *introduce_variable(Checker *checker, Name name)
{
    Type *variable = add_type_variable(checker, name);
    if (!checker->file.is_specifying && source_byte(checker, name.span.start) == '`')
        variable->link = type_variable(&checker->store, KIND_UNDECIDED, name.span);
    return type_resolve(variable);
}

static Type *check_variable(Checker *checker, Name name)
{
    for (uint32_t i = checker->type_variables.count; i > checker->file.first_type_variable; i--)
        if (checker->type_variables.items[i - 1]->written == name.symbol)
            return type_resolve(checker->type_variables.items[i - 1]);
    if (checker->file.annotating != ANNOTATING_DEFINITION)
        return introduce_variable(checker, name);
    GemDiagnostic *error =
        gem_error(checker->context, name.span, MSG_UNKNOWN_TYPE_VARIABLE, name.symbol->text);
    gem_note(error, GEM_NO_SPAN, "parameters are listed before the name, as in `type %s t = ...`",
             name.symbol->text);
    return checker->store.error;
}

Type *check_annotation_of_kind(Checker *checker, Demand site, TypeExpr *annotation, Kind kind)
{
    Type *type = check_annotation_type(checker, annotation);
    site.annotation = annotation;
    return require_kind(checker, site, type, kind) ? type : checker->store.error;
}

static Type *check_part(Checker *checker, const char *what, TypeExpr *annotation, Kind kind)
{
    return check_annotation_of_kind(checker, (Demand){.what = what}, annotation, kind);
}

/* Null if the name is not that of a built-in type. */
static Type *built_in_type(Checker *checker, TypeExpr *annotation)
{
    static const struct {
        const char *name;
        TypeTag tag;
    } types[] = {{"bit", TYPE_BIT},
                 {"int", TYPE_INT},
                 {"real", TYPE_REAL},
                 {"string", TYPE_STRING},
                 {"unit", TYPE_RECORD}};
    const Path *path = &annotation->named.path;
    if (path->structures.count || scope_find(&checker->scope, SPACE_TYPE, path->name.symbol))
        return NULL;
    for (size_t i = 0; i < GEM_COUNT_OF(types); i++) {
        if (strcmp(path->name.symbol->text, types[i].name) != 0)
            continue;
        annotation->named.is_bit = types[i].tag == TYPE_BIT;
        return types[i].tag == TYPE_RECORD
                   ? type_unit(&checker->store, annotation->span)
                   : type_basic(&checker->store, types[i].tag, annotation->span);
    }
    return NULL;
}

static bool has_arity(Checker *checker, const TypeExpr *annotation, uint32_t arity)
{
    uint32_t given = annotation->named.arguments.count;
    if (given != arity)
        gem_error(checker->context, annotation->span, MSG_TYPE_ARGUMENTS,
                  annotation->named.path.name.symbol->text, arity, arity == 1 ? "" : "s", given);
    return given == arity;
}

static bool fit_argument(Checker *checker, const TypeName *name, Type *parameter, Type *argument,
                         const TypeExpr *written)
{
    Demand site = {.what = "an argument of type", .name = name->full_name, .annotation = written};
    if (parameter->kind != KIND_UNDECIDED)
        return require_kind(checker, site, argument, type_kind(parameter));
    if (name->is_unfinished)
        GEM_PUSH(checker->context, checker->late_arguments,
                 (LateArgument){argument, parameter, written, name});
    return true;
}

/* An alias such as `'a * 'b` takes its kind from its arguments, which must then agree. */
static bool settle_like(Type *general, Type *instance, Kind kind)
{
    general = type_resolve(general);
    instance = type_resolve(instance);
    if (general->kind != KIND_UNDECIDED || general->tag == TYPE_NAMED)
        return true;
    bool agrees = type_settle_kind(instance, kind);
    for (uint32_t i = 0; i < general->count; i++)
        agrees &= settle_like(general->parts[i], instance->parts[i], kind);
    return agrees;
}

static Type *apply_name(Checker *checker, const TypeName *name, Type **arguments, GemSpan span)
{
    Type *type = type_apply_name(&checker->store, name, arguments);
    if (type->kind == KIND_UNDECIDED || settle_like(name->meaning, type, type_kind(type)))
        return type;
    gem_error(checker->context, span, MSG_MIXED_KINDS, name->full_name);
    return checker->store.error;
}

static Type *check_named(Checker *checker, TypeExpr *annotation)
{
    TypeExprs written = annotation->named.arguments;
    Type **arguments = GEM_NEW_ARRAY(checker->context, Type *, written.count);
    for (uint32_t i = 0; i < written.count; i++)
        arguments[i] = check_annotation_type(checker, written.items[i]);
    Type *built_in = built_in_type(checker, annotation);
    if (built_in)
        return has_arity(checker, annotation, 0) ? built_in : checker->store.error;
    TypeName *name = checker_resolve(checker, SPACE_TYPE, &annotation->named.path).type_name;
    annotation->named.definition = name;
    if (!name || !has_arity(checker, annotation, name->parameters.count))
        return checker->store.error;
    if (name->is_unfinished && name->tag == TYPE_NAME_HARDWARE_DATATYPE) {
        GemDiagnostic *error =
            gem_error(checker->context, annotation->span, MSG_RECURSIVE_HARDWARE, name->full_name);
        gem_note(error, GEM_NO_SPAN, "hardware has a fixed width; an `sdatatype` may be recursive");
        return checker->store.error;
    }
    for (uint32_t i = 0; i < written.count; i++)
        if (!fit_argument(checker, name, name->variables[i], arguments[i], written.items[i]))
            return checker->store.error;
    return apply_name(checker, name, arguments, annotation->span);
}

static int kind_of_record(RecordSyntax syntax, Type **fields, uint32_t count)
{
    if (syntax != RECORD_EITHER)
        return syntax == RECORD_HARDWARE ? KIND_HARDWARE : KIND_SOFTWARE;
    int kind = KIND_UNDECIDED;
    for (uint32_t i = 0; i < count; i++) {
        if (fields[i]->kind == KIND_SOFTWARE || fields[i]->kind == KIND_HARDWARE)
            return fields[i]->kind;
        if (fields[i]->kind != KIND_UNDECIDED)
            kind = KIND_ERROR;
    }
    return count ? kind : KIND_SOFTWARE;
}

static Type *check_record(Checker *checker, TypeExpr *annotation)
{
    TypeExprs written = annotation->record.fields;
    Type **fields = GEM_NEW_ARRAY(checker->context, Type *, written.count);
    for (uint32_t i = 0; i < written.count; i++)
        fields[i] = type_resolve(check_annotation_type(checker, written.items[i]));
    int kind = kind_of_record(annotation->record.syntax, fields, written.count);
    if (kind == KIND_ERROR)
        return checker->store.error;
    for (uint32_t i = 0; i < written.count && kind != KIND_UNDECIDED; i++) {
        Demand site = {.what = kind == KIND_HARDWARE ? "a field of a hardware record"
                                                     : "a field of a software record",
                       .annotation = written.items[i],
                       .record = annotation};
        if (!require_kind(checker, site, fields[i], (Kind)kind))
            return checker->store.error;
    }
    return checker_record_type(checker, kind, annotation->record.labels, fields, annotation->span);
}

static Type *check_arrow(Checker *checker, TypeExpr *annotation)
{
    TypeExpr *from = annotation->arrow.from, *to = annotation->arrow.to;
    if (annotation->tag == TYPE_EXPR_MODULE) {
        Type *input = check_part(checker, "a module's input", from, KIND_HARDWARE);
        Type *output = check_part(checker, "a module's result", to, KIND_HARDWARE);
        return type_arrow(&checker->store, TYPE_MODULE, input, output, annotation->span);
    }
    Type *argument = check_part(checker, "what `->` takes", from, KIND_SOFTWARE);
    Type *result = check_annotation_type(checker, to);
    Demand site = {.what = "what `->` gives", .annotation = to};
    if (type_is_error(argument) || type_is_error(result) ||
        !require_kind(checker, site, result, KIND_SOFTWARE))
        return checker->store.error;
    return type_arrow(&checker->store, TYPE_FUNCTION, argument, result, annotation->span);
}

/* The type variables around it are out of its sight: those of a definition are already generic. */
static void check_amount(Checker *checker, Expr *amount, bool is_delay)
{
    FileState *file = &checker->file;
    Annotating annotating = file->annotating;
    uint32_t first = file->first_type_variable, count = checker->type_variables.count;
    file->annotating = ANNOTATING_EXPRESSION;
    file->first_type_variable = count;
    check_int(checker, (Demand){.what = is_delay ? "a delay" : "a size", .is_delay = is_delay},
              amount);
    checker->type_variables.count = count;
    file->first_type_variable = first;
    file->annotating = annotating;
}

static Type *check_sized(Checker *checker, TypeExpr *annotation)
{
    bool is_array = annotation->tag == TYPE_EXPR_ARRAY;
    Type *operand = check_part(checker, is_array ? "an array's element" : "what `@` delays",
                               annotation->sized.operand, KIND_HARDWARE);
    if (!annotation->sized.binds)
        check_amount(checker, annotation->sized.amount, !is_array);
    if (!is_array || type_is_error(operand))
        return operand;
    return type_around(&checker->store, TYPE_ARRAY, operand, annotation->span);
}

static Type *check_around(Checker *checker, TypeExpr *annotation, TypeTag tag, const char *what)
{
    Type *part = check_part(checker, what, annotation->operand,
                            tag == TYPE_SW ? KIND_HARDWARE : KIND_SOFTWARE);
    return type_is_error(part) ? part : type_around(&checker->store, tag, part, annotation->span);
}

/* A module and its parameter share their names. */
static void declare_arrow_sizes(Checker *checker, TypeExpr *arrow)
{
    declare_annotation_sizes(checker, arrow->arrow.from);
    if (arrow->tag == TYPE_EXPR_FUNCTION && arrow->arrow.to->tag == TYPE_EXPR_MODULE)
        declare_arrow_sizes(checker, arrow->arrow.to);
    else
        declare_annotation_sizes(checker, arrow->arrow.to);
}

/* No value shows the sizes in the type of a function or a module, so a name that one binds is known
 * only there. */
static Type *check_function_type(Checker *checker, TypeExpr *annotation)
{
    uint32_t mark = scope_mark(&checker->scope);
    if (checker->file.annotating == ANNOTATING_HEADER)
        declare_arrow_sizes(checker, annotation);
    Type *type = check_arrow(checker, annotation);
    scope_leave(&checker->scope, mark);
    return type;
}

Type *check_annotation_type(Checker *checker, TypeExpr *annotation)
{
    checker_enter(checker, annotation->span);
    switch (annotation->tag) {
    case TYPE_EXPR_VARIABLE: return check_variable(checker, annotation->variable);
    case TYPE_EXPR_NAMED: return check_named(checker, annotation);
    case TYPE_EXPR_LIST: return check_around(checker, annotation, TYPE_LIST, "a list's element");
    case TYPE_EXPR_REF: return check_around(checker, annotation, TYPE_REF, "what a `ref` holds");
    case TYPE_EXPR_SW: return check_around(checker, annotation, TYPE_SW, "what `sw` wraps");
    case TYPE_EXPR_RECORD: return check_record(checker, annotation);
    case TYPE_EXPR_FUNCTION:
    case TYPE_EXPR_MODULE: return check_function_type(checker, annotation);
    case TYPE_EXPR_ARRAY:
    case TYPE_EXPR_DELAYED: return check_sized(checker, annotation);
    default: return checker_pass_over(checker);
    }
}
