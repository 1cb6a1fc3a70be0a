/* Matching a structure, or a file, with a signature. Each specification comes into scope for those
 * after it, and together they are all that shows of the structure. An abstract type is a new type,
 * which equals its implementation only while the match lasts. */
#include "front/types/checker.h"

typedef struct Sealing {
    Checker *checker;
    const Structure *structure;
    const Signature *signature;
    Owner owner;
    GEM_VECTOR(Decl *) body;
} Sealing;

static void require_distinct_names(Checker *checker, const Signature *signature)
{
    for (int is_type = 0; is_type < 2; is_type++) {
        uint32_t stamp = ++checker->stamp;
        for (uint32_t i = 0; i < signature->specifications.count; i++) {
            const Specification *specification = &signature->specifications.items[i];
            if ((specification->tag == SPECIFICATION_TYPE) == is_type)
                checker_note_name(checker, stamp, specification->name, "the specification of");
        }
    }
}

/* The type variables of a specification are its own, and rigid until leave_value(). */
typedef struct SpecifiedValue {
    Type *type;
    uint32_t first_type_variable, outer_first_type_variable;
} SpecifiedValue;

static SpecifiedValue enter_value(Checker *checker, const Specification *specification)
{
    SpecifiedValue value = {.first_type_variable = declaration_begin(checker),
                            .outer_first_type_variable = checker->file.first_type_variable};
    checker->file.first_type_variable = value.first_type_variable;
    value.type = check_specified_type(checker, specification->type);
    if (specification->tag == SPECIFICATION_MODULE && !type_is_module(value.type) &&
        !type_is_error(value.type)) {
        Name name = specification->name;
        gem_note(
            gem_error(checker->context, specification->type->span, MSG_KIND_MISMATCH,
                      gem_format(checker->context, "the type of `%s`", name.symbol->text),
                      "that of a module",
                      gem_format(checker->context, "`%s`", checker_type_text(checker, value.type))),
            GEM_NO_SPAN, "a module's type is written with `~>`; anything else is a `val`");
        value.type = checker->store.error;
    }
    return value;
}

static void leave_value(Checker *checker, SpecifiedValue value)
{
    declaration_leave_level(checker);
    type_generalise(&checker->store, value.type);
    checker->type_variables.count = value.first_type_variable;
    checker->file.first_type_variable = value.outer_first_type_variable;
}

void check_specifications(Checker *checker, Signature *signature)
{
    uint32_t mark = scope_mark(&checker->scope);
    require_distinct_names(checker, signature);
    for (uint32_t i = 0; i < signature->specifications.count; i++) {
        Specification *specification = &signature->specifications.items[i];
        Name name = specification->name;
        if (specification->tag == SPECIFICATION_TYPE) {
            checker_declare_type(checker, name.symbol,
                                 check_type_definition(checker, &specification->definition));
            continue;
        }
        SpecifiedValue value = enter_value(checker, specification);
        leave_value(checker, value);
        /* Only a structure will tell the kind of an abstract type. */
        bool is_undecided = type_resolve(value.type)->kind == KIND_UNDECIDED;
        checker_declare(
            checker,
            checker_new_binding(checker, name, is_undecided ? checker->store.error : value.type));
    }
    scope_leave(&checker->scope, mark);
}

/* It has no meaning if it is missing, which is reported, or was declared badly. */
static Entry find_member(Sealing *sealing, const Specification *specification)
{
    static const char *const words[] = {[SPECIFICATION_VALUE] = "value",
                                        [SPECIFICATION_MODULE] = "module",
                                        [SPECIFICATION_TYPE] = "type"};
    const Structure *structure = sealing->structure;
    Space space = specification->tag == SPECIFICATION_TYPE ? SPACE_TYPE : SPACE_VALUE;
    Name name = specification->name;
    const Entry *member = structure_find(structure, space, name.symbol);
    if (member && sealing->checker->index)
        index_mention(sealing->checker, name.span, *member);
    if (member || structure->is_incomplete)
        return member ? *member : (Entry){0};
    GemSpan at = sealing->owner.span.start ? sealing->owner.span : name.span;
    GemDiagnostic *error =
        gem_error(sealing->checker->context, at, MSG_SIGNATURE_LACKS, sealing->owner.description,
                  words[specification->tag], name.symbol->text);
    if (sealing->owner.span.start)
        gem_note(error, name.span, "it is specified here");
    suggest_member(sealing->checker, error, structure, space, name.symbol, sealing->signature);
    return (Entry){0};
}

/* Whether the two names mean the same for all arguments. */
static bool are_same_type(Checker *checker, const TypeName *specified, const TypeName *actual)
{
    TypeStore *store = &checker->store;
    Type **arguments = GEM_NEW_ARRAY(checker->context, Type *, actual->parameters.count);
    for (uint32_t i = 0; i < actual->parameters.count; i++) {
        int kind = specified->variables[i]->kind;
        arguments[i] = type_variable(
            store, kind == KIND_UNDECIDED ? actual->variables[i]->kind : kind, GEM_NO_SPAN);
        arguments[i]->written = actual->parameters.items[i].symbol;
    }
    Type *wanted = type_reveal(store, type_apply_name(store, specified, arguments));
    Mismatch mismatch;
    return type_unify(store, type_apply_name(store, actual, arguments), wanted, &mismatch);
}

/* Null if they agree. */
static const char *type_difference(Checker *checker, const TypeName *specified,
                                   const TypeName *actual)
{
    if (specified->parameters.count != actual->parameters.count)
        return gem_format(checker->context, "its parameters number %u here and %u there",
                          actual->parameters.count, specified->parameters.count);
    if (!specified->alias || are_same_type(checker, specified, actual))
        return NULL;
    return gem_format(checker->context, "it is `%s`, not `%s`",
                      checker_type_text(checker, actual->meaning),
                      checker_type_text(checker, specified->meaning));
}

static void seal_type(Sealing *sealing, Specification *specification)
{
    Checker *checker = sealing->checker;
    TypeName *specified = check_type_definition(checker, &specification->definition);
    TypeName *actual = find_member(sealing, specification).type_name;
    const char *difference = actual ? type_difference(checker, specified, actual) : NULL;
    if (difference) {
        GemDiagnostic *error = gem_error(checker->context, actual->name.span, MSG_SIGNATURE_TYPE,
                                         specification->name.symbol->text, difference);
        gem_note(error, specification->name.span, "it is specified here");
    }
    if (!actual || difference) {
        specified = NULL;
    } else if (!specified->alias) {
        specified = checker_hide_type(checker, specification->name, actual);
        specified->is_revealed = true;
    } else if (annotation_has_amounts(specified->alias)) {
        Decl *test = GEM_NEW(checker->context, Decl);
        *test = (Decl){DECL_SAME_SIZES, specified->alias->span, .same_sizes = {specified, actual}};
        GEM_PUSH(checker->context, sealing->body, test);
    }
    specification->definition.defined = specified;
    checker_declare_type(checker, specification->name.symbol, specified);
}

/* A rigid variable whose level has dropped was given to a type that cannot be generalised. */
static bool has_lost_generality(const Checker *checker, const SpecifiedValue *value)
{
    for (uint32_t i = value->first_type_variable; i < checker->type_variables.count; i++)
        if (checker->type_variables.items[i]->level < checker->store.level)
            return true;
    return false;
}

static bool match_value(Checker *checker, const Specification *specification, const Entry *member,
                        const SpecifiedValue *value)
{
    TypeStore *store = &checker->store;
    store->where = specification->name.span;
    Type *actual = type_instantiate(store, member->type), *wanted = type_reveal(store, value->type);
    Mismatch mismatch;
    bool unifies = type_unify(store, actual, wanted, &mismatch);
    if (unifies && !has_lost_generality(checker, value))
        return true;
    TypePrinter printer = checker_printer(checker);
    GemDiagnostic *error =
        gem_error(checker->context, member->binding->name.span, MSG_SIGNATURE_MISMATCH,
                  specification->name.symbol->text, checker_type_text(checker, member->type),
                  type_print_briefly(&printer, value->type));
    gem_note(error, specification->name.span, "it is specified here");
    if (unifies)
        gem_note(error, GEM_NO_SPAN,
                 "it is the result of a computation, so it has one type and is not polymorphic");
    else if (mismatch.expected->written && mismatch.expected->tag == TYPE_VARIABLE)
        gem_note(error, GEM_NO_SPAN,
                 "it is less general: the signature's `%s` stands for every type",
                 mismatch.expected->written->text);
    else
        explain_mismatch(error, &printer, actual, &mismatch);
    type_printer_release(&printer);
    return false;
}

static void seal_value(Sealing *sealing, const Specification *specification)
{
    Checker *checker = sealing->checker;
    Entry member = find_member(sealing, specification);
    SpecifiedValue value = enter_value(checker, specification);
    type_settle_kind(value.type, member.type ? type_kind(member.type) : KIND_SOFTWARE);
    bool is_sound = member.type && member.binding &&
                    match_value(checker, specification, &member, &value) &&
                    !type_is_error(value.type);
    Binding *binding = is_sound ? member.binding : NULL;
    if (is_sound && annotation_has_amounts(specification->type)) {
        Decl *wrapper = make_wrapper(checker, specification, member.binding, value.type, &binding);
        GEM_PUSH(checker->context, sealing->body, wrapper);
    }
    leave_value(checker, value);
    scope_declare(
        &checker->scope,
        (Entry){.symbol = specification->name.symbol, .type = value.type, .binding = binding});
}

const Structure *seal_structure(Checker *checker, const Structure *structure, Signature *signature,
                                Owner owner, Decls *body)
{
    Sealing sealing = {checker, structure, signature, owner, {0}};
    for (uint32_t i = 0; i < body->count; i++)
        GEM_PUSH(checker->context, sealing.body, body->items[i]);
    uint32_t mark = scope_mark(&checker->scope);
    require_distinct_names(checker, signature);
    Specification *all = signature->specifications.items;
    for (uint32_t i = 0; i < signature->specifications.count; i++) {
        if (all[i].tag == SPECIFICATION_TYPE)
            seal_type(&sealing, &all[i]);
        else
            seal_value(&sealing, &all[i]);
    }
    for (uint32_t i = 0; i < signature->specifications.count; i++)
        if (all[i].tag == SPECIFICATION_TYPE && all[i].definition.defined)
            all[i].definition.defined->is_revealed = false;
    *body = (Decls){sealing.body.items, sealing.body.count};
    Structure *sealed = scope_take_structure(&checker->scope, mark);
    sealed->unsealed = structure;
    return sealed;
}
