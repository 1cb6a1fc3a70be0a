/* Declarations of types: aliases, datatypes and the abstract types of signatures. The kind of a
 * parameter is whatever its uses ask for; a datatype's unused parameter has the datatype's kind. */
#include "front/types/checker.h"

static TypeName *new_type_name(Checker *checker, TypeNameTag tag, Name name, Names parameters)
{
    TypeName *type_name = GEM_NEW(checker->context, TypeName);
    const char *prefix = checker->file.structure_prefix;
    type_name->tag = tag;
    type_name->name = name;
    type_name->parameters = parameters;
    type_name->full_name = *prefix ? gem_format(checker->context, "%s%s", prefix, name.symbol->text)
                                   : name.symbol->text;
    type_name->variables = GEM_NEW_ARRAY(checker->context, Type *, parameters.count);
    for (uint32_t i = 0; i < parameters.count; i++) {
        Type *variable = type_variable(&checker->store, KIND_UNDECIDED, parameters.items[i].span);
        variable->level = LEVEL_GENERIC;
        type_name->variables[i] = variable;
    }
    return type_name;
}

/* Makes the name mean a type of its own. */
static void make_distinct(Checker *checker, TypeName *name, int kind)
{
    Type *type =
        type_node(&checker->store, TYPE_NAMED, kind, name->parameters.count, name->name.span);
    type->name = name;
    for (uint32_t i = 0; i < type->count; i++)
        type->parts[i] = name->variables[i];
    name->meaning = type_refresh(&checker->store, type);
}

typedef struct Outside {
    uint32_t first_type_variable, type_variable_count;
    Annotating annotating;
} Outside;

/* A datatype sees no type variable but its own: one from outside would not show in its type. */
static Outside enter_definition(Checker *checker, const TypeName *name)
{
    FileState *file = &checker->file;
    Outside outside = {file->first_type_variable, checker->type_variables.count, file->annotating};
    if (name->tag != TYPE_NAME_ALIAS)
        file->first_type_variable = outside.type_variable_count;
    file->annotating = ANNOTATING_DEFINITION;
    uint32_t stamp = ++checker->stamp;
    for (uint32_t i = 0; i < name->parameters.count; i++) {
        checker_note_name(checker, stamp, name->parameters.items[i], "type variable");
        name->variables[i]->written = name->parameters.items[i].symbol;
        GEM_PUSH(checker->context, checker->type_variables, name->variables[i]);
    }
    return outside;
}

static void leave_definition(Checker *checker, const TypeName *name, Outside outside)
{
    for (uint32_t i = 0; i < name->parameters.count; i++)
        name->variables[i]->written = NULL;
    checker->type_variables.count = outside.type_variable_count;
    checker->file.first_type_variable = outside.first_type_variable;
    checker->file.annotating = outside.annotating;
}

TypeName *check_type_definition(Checker *checker, TypeDefinition *definition)
{
    TypeName *name =
        new_type_name(checker, definition->alias ? TYPE_NAME_ALIAS : TYPE_NAME_ABSTRACT,
                      definition->name, definition->parameters);
    definition->defined = name;
    name->alias = definition->alias;
    Outside outside = enter_definition(checker, name);
    if (name->alias)
        name->meaning = check_annotation_type(checker, name->alias);
    else
        make_distinct(checker, name, KIND_UNDECIDED);
    leave_definition(checker, name, outside);
    return name;
}

TypeName *checker_hide_type(Checker *checker, Name name, TypeName *implementation)
{
    TypeName *hidden = new_type_name(checker, TYPE_NAME_ABSTRACT, name, implementation->parameters);
    hidden->implementation = implementation;
    int kind = type_resolve(implementation->meaning)->kind;
    for (uint32_t i = 0; i < hidden->parameters.count; i++) {
        int own = implementation->variables[i]->kind;
        hidden->variables[i]->kind = own != KIND_UNDECIDED   ? own
                                     : kind == KIND_HARDWARE ? kind
                                                             : KIND_SOFTWARE;
    }
    make_distinct(checker, hidden, kind == KIND_HARDWARE ? kind : KIND_SOFTWARE);
    return hidden;
}

void checker_declare_type(Checker *checker, const Symbol *symbol, TypeName *name)
{
    bool is_sound = name && !type_is_error(name->meaning);
    checker_declare_entry(
        checker,
        (Entry){.symbol = symbol, .space = SPACE_TYPE, .type_name = is_sound ? name : NULL});
}

static void require_distinct_names(Checker *checker, const Decl *decl)
{
    uint32_t stamp = ++checker->stamp;
    for (uint32_t i = 0; i < decl->types.count; i++)
        checker_note_name(checker, stamp, decl->types.items[i].name, "type");
    stamp = ++checker->stamp;
    for (uint32_t i = 0; i < decl->types.count; i++)
        for (uint32_t k = 0; k < decl->types.items[i].variants.count; k++)
            checker_note_name(checker, stamp, decl->types.items[i].variants.items[k].name,
                              "constructor");
}

void check_aliases(Checker *checker, Decl *decl)
{
    require_distinct_names(checker, decl);
    for (uint32_t i = 0; i < decl->types.count; i++)
        check_type_definition(checker, &decl->types.items[i]);
    for (uint32_t i = 0; i < decl->types.count; i++)
        checker_declare_type(checker, decl->types.items[i].name.symbol,
                             decl->types.items[i].defined);
}

static void start_datatype(Checker *checker, TypeDefinition *definition, Kind kind)
{
    TypeNameTag tag =
        kind == KIND_HARDWARE ? TYPE_NAME_HARDWARE_DATATYPE : TYPE_NAME_SOFTWARE_DATATYPE;
    TypeName *name = new_type_name(checker, tag, definition->name, definition->parameters);
    definition->defined = name;
    name->is_unfinished = true;
    name->constructors.count = definition->variants.count;
    name->constructors.items =
        GEM_NEW_ARRAY(checker->context, Constructor, name->constructors.count);
    make_distinct(checker, name, kind);
    checker_declare_type(checker, definition->name.symbol, name);
}

static Binding *check_variant(Checker *checker, TypeName *name, const Variant *variant,
                              uint32_t tag)
{
    Kind kind = type_kind(name->meaning);
    Type *type = name->meaning;
    if (variant->payload) {
        Demand site = {.what = "the argument of constructor", .name = variant->name.symbol->text};
        Type *payload = check_annotation_of_kind(checker, site, variant->payload, kind);
        type = type_arrow(&checker->store, kind == KIND_HARDWARE ? TYPE_MODULE : TYPE_FUNCTION,
                          payload, type, variant->name.span);
    }
    name->constructors.items[tag] = (Constructor){variant->name, name, tag, variant->payload};
    Binding *binding = checker_new_binding(checker, variant->name, type);
    binding->constructor = &name->constructors.items[tag];
    return binding;
}

/* Kinds pass from parameters to the arguments given for them, and so on, until nothing changes. */
static void spread_kinds(Checker *checker, uint32_t first)
{
    for (bool has_changed = true; has_changed;) {
        has_changed = false;
        for (uint32_t i = first; i < checker->late_arguments.count; i++) {
            const LateArgument *late = &checker->late_arguments.items[i];
            if (late->parameter->kind == KIND_UNDECIDED ||
                type_resolve(late->argument)->kind != KIND_UNDECIDED)
                continue;
            type_settle_kind(late->argument, type_kind(late->parameter));
            has_changed = true;
        }
    }
}

static void settle_parameters(Checker *checker, const Decl *decl, Kind kind, uint32_t first_late)
{
    spread_kinds(checker, first_late);
    for (uint32_t i = 0; i < decl->types.count; i++) {
        TypeName *name = decl->types.items[i].defined;
        name->is_unfinished = false;
        for (uint32_t k = 0; k < name->parameters.count; k++)
            type_settle_kind(name->variables[k], kind);
    }
    for (uint32_t i = first_late; i < checker->late_arguments.count; i++) {
        const LateArgument *late = &checker->late_arguments.items[i];
        Demand site = {"an argument of type", late->name->full_name, .annotation = late->written};
        require_kind(checker, site, late->argument, type_kind(late->parameter));
    }
    checker->late_arguments.count = first_late;
}

void check_datatypes(Checker *checker, Decl *decl, Kind kind)
{
    require_distinct_names(checker, decl);
    uint32_t first_late = checker->late_arguments.count;
    for (uint32_t i = 0; i < decl->types.count; i++)
        start_datatype(checker, &decl->types.items[i], kind);
    /* The constructors come into scope last, where no size in a payload can use them. */
    GEM_VECTOR(Binding *) constructors = {0};
    for (uint32_t i = 0; i < decl->types.count; i++) {
        TypeDefinition *definition = &decl->types.items[i];
        Outside outside = enter_definition(checker, definition->defined);
        for (uint32_t k = 0; k < definition->variants.count; k++) {
            Binding *binding =
                check_variant(checker, definition->defined, &definition->variants.items[k], k);
            GEM_PUSH(checker->context, constructors, binding);
        }
        leave_definition(checker, definition->defined, outside);
        definition->defined->is_unfinished = kind == KIND_SOFTWARE;
    }
    settle_parameters(checker, decl, kind, first_late);
    for (uint32_t i = 0; i < constructors.count; i++)
        checker_declare(checker, constructors.items[i]);
    GEM_RELEASE(checker->context, constructors);
}
