/* Patterns, checked from the top down against the type of what they match. A software name comes
 * into scope at once, so that later annotations can use it as a size; a hardware name waits for the
 * end of the pattern, so that `(width: bit[width])` means the outer `width`. */
#include "front/syntax/messages.h"
#include "front/types/checker.h"

typedef struct Matching {
    Checker *checker;
    Demand site;
    bool notes_hidings;
    bool has_failed; /* one type error is enough for a pattern */
} Matching;

static void match(Matching *matching, Pattern *pattern, Type *type);

/* Whether `own`, the type that the pattern's form asks for, fits `type`. */
static bool fits(Matching *matching, Pattern *pattern, Type *own, Type *type)
{
    Checker *checker = matching->checker;
    Demand site = matching->site;
    site.pattern = pattern;
    site.annotation = pattern->tag == PATTERN_TYPED ? pattern->typed.annotation : NULL;
    Mismatch mismatch;
    checker->store.where = pattern->span;
    bool is_sound = matching->has_failed ? type_unify(&checker->store, own, type, &mismatch)
                                         : require_type(checker, site, own, type);
    if (!is_sound) {
        type_poison(&checker->store, type);
        matching->has_failed = true;
        pattern->type = checker->store.error;
    }
    return is_sound && !type_is_error(type) && !type_is_error(own);
}

static void match_basic(Matching *matching, Pattern *pattern, TypeTag tag, Type *type)
{
    if (type->tag != tag)
        fits(matching, pattern, type_basic(&matching->checker->store, tag, pattern->span), type);
}

static const char *argument_wanted(const Constructor *constructor, const Pattern *argument)
{
    if (!constructor->payload == !argument)
        return NULL;
    return argument ? "no argument" : "an argument, which `_` would match";
}

/* `a bit[8]` has the form of two constructors. */
static bool lacks_colon(const Pattern *pattern)
{
    const Pattern *argument = pattern->constructed.argument;
    if (!argument || (argument->tag != PATTERN_NAME && argument->tag != PATTERN_CONSTRUCTOR))
        return false;
    Name name =
        argument->tag == PATTERN_NAME ? argument->variable.name : argument->constructed.path.name;
    return !strcmp(name.symbol->text, "bit") || !strcmp(name.symbol->text, "int");
}

static void report_unknown_constructor(Checker *checker, const Pattern *pattern, bool has_failed)
{
    Name name = pattern->constructed.path.name;
    const Pattern *argument = pattern->constructed.argument;
    /* Names side by side may be variables that lack a comma. */
    bool seems_variable = *name.symbol->text > 'Z';
    if (lacks_colon(pattern))
        gem_error(checker->context, argument->span, MSG_EXPECTED, "`:` after the name", "a type");
    else if (!has_failed || !seems_variable)
        report_unknown_name(checker, SPACE_VALUE, name, "constructor");
    excuse_name(checker, name.symbol);
    if (argument && argument->tag == PATTERN_CONSTRUCTOR && seems_variable)
        excuse_name(checker, argument->constructed.path.name.symbol);
}

/* Null, after a message, if the path is not a constructor's. */
static Type *resolve_constructor(Checker *checker, Pattern *pattern, bool has_failed)
{
    const Path *path = &pattern->constructed.path;
    if (!path->structures.count && !scope_find(&checker->scope, SPACE_VALUE, path->name.symbol)) {
        report_unknown_constructor(checker, pattern, has_failed);
        return NULL;
    }
    Entry entry = checker_resolve(checker, SPACE_VALUE, path);
    if (entry.binding && !entry.is_constructor)
        gem_error(checker->context, path->name.span, MSG_NOT_A_CONSTRUCTOR,
                  path->name.symbol->text);
    if (!entry.binding || !entry.is_constructor)
        return NULL;
    pattern->constructed.constructor = entry.binding->constructor;
    const char *wanted = argument_wanted(entry.binding->constructor, pattern->constructed.argument);
    if (!wanted)
        return type_instantiate(&checker->store, entry.type);
    gem_error(checker->context, pattern->span, MSG_CONSTRUCTOR_ARGUMENT, path->name.symbol->text,
              wanted);
    return NULL;
}

static void match_constructor(Matching *matching, Pattern *pattern, Type *type)
{
    Checker *checker = matching->checker;
    Pattern *argument = pattern->constructed.argument;
    Type *own = resolve_constructor(checker, pattern, matching->has_failed);
    bool is_sound = own && fits(matching, pattern, argument ? type_part(own, 1) : own, type);
    checker->silent_mistakes += !is_sound;
    if (argument)
        match(matching, argument, is_sound ? type_part(own, 0) : checker->store.error);
}

bool pattern_names_constructor(Checker *checker, const Pattern *pattern)
{
    const Entry *entry = scope_find(&checker->scope, SPACE_VALUE, pattern->variable.name.symbol);
    /* A name whose declaration was faulty may have been meant as one. */
    checker->silent_mistakes += entry ? !entry->binding : checker->file.is_incomplete;
    return entry && entry->is_constructor;
}

static void add_name(Matching *matching, Pattern *pattern)
{
    Checker *checker = matching->checker;
    Binding *binding = pattern->variable.binding;
    const Binding *constant =
        matching->notes_hidings ? find_constant(checker, binding->name.symbol) : NULL;
    if (constant)
        GEM_PUSH(checker->context, checker->hidings, (Hiding){binding, constant});
    GEM_PUSH(checker->context, checker->pattern_names, pattern);
    if (binding->kind == KIND_SOFTWARE)
        checker_declare(checker, binding);
}

static void match_name(Matching *matching, Pattern *pattern, Type *type)
{
    Checker *checker = matching->checker;
    Name name = pattern->variable.name;
    if (pattern_names_constructor(checker, pattern)) {
        pattern->tag = PATTERN_CONSTRUCTOR;
        pattern->constructed.path = (Path){.name = name};
        pattern->constructed.argument = NULL;
        match_constructor(matching, pattern, type);
        return;
    }
    if (checker->index)
        index_answer_from_scope(checker, name.symbol, SPACE_VALUE, true);
    pattern->variable.binding = checker_new_binding(checker, name, type);
    add_name(matching, pattern);
}

static void note_label(const Pattern *field, Name label)
{
    field = field->tag == PATTERN_TYPED ? field->typed.pattern : field;
    if (field->tag == PATTERN_NAME && !label.symbol->number &&
        field->span.start == label.span.start)
        field->variable.binding->is_label = true;
}

static void match_record(Matching *matching, Pattern *pattern, Type *type)
{
    Checker *checker = matching->checker;
    Patterns fields = pattern->record.fields;
    RecordSyntax syntax = pattern->record.syntax;
    bool is_hardware =
        syntax == RECORD_EITHER ? type->kind == KIND_HARDWARE : syntax == RECORD_HARDWARE;
    Kind kind = is_hardware ? KIND_HARDWARE : KIND_SOFTWARE;
    Type **types = GEM_NEW_ARRAY(checker->context, Type *, fields.count);
    for (uint32_t i = 0; i < fields.count; i++)
        types[i] = type_variable(&checker->store, kind, fields.items[i]->span);
    Type *own = checker_record_type(checker, kind, pattern->record.labels, types, pattern->span);
    matching->has_failed |= type_is_error(own);
    if (pattern->tag == PATTERN_PARTIAL && !type_is_error(own)) {
        own->is_open = true;
        own->level = checker->store.level;
    }
    bool is_sound = fits(matching, pattern, own, type);
    for (uint32_t i = 0; i < fields.count; i++) {
        match(matching, fields.items[i], is_sound ? types[i] : checker->store.error);
        note_label(fields.items[i], pattern->record.labels.items[i]);
    }
}

/* The element type of a list or an array. */
static Type *element_of(Matching *matching, Pattern *pattern, TypeTag tag, Type *type)
{
    if (type->tag == tag)
        return type->parts[0];
    TypeStore *store = &matching->checker->store;
    Type *element =
        type_variable(store, tag == TYPE_ARRAY ? KIND_HARDWARE : KIND_SOFTWARE, pattern->span);
    return fits(matching, pattern, type_around(store, tag, element, pattern->span), type)
               ? element
               : store->error;
}

static void match_elements(Matching *matching, Pattern *pattern, TypeTag tag, Type *type)
{
    Type *element = element_of(matching, pattern, tag, type);
    for (uint32_t i = 0; i < pattern->elements.count; i++)
        match(matching, pattern->elements.items[i], element);
}

static void match_cons(Matching *matching, Pattern *pattern, Type *type)
{
    Type *element = element_of(matching, pattern, TYPE_LIST, type);
    match(matching, pattern->cons.head, element);
    match(matching, pattern->cons.tail, type_is_error(element) ? element : type);
}

void note_annotation(const Pattern *pattern)
{
    if (pattern->tag == PATTERN_TYPED && pattern->typed.pattern->tag == PATTERN_NAME)
        pattern->typed.pattern->variable.binding->annotation = pattern->typed.annotation;
}

static void match_typed(Matching *matching, Pattern *pattern, Type *type)
{
    Checker *checker = matching->checker;
    Type *annotated = check_annotation_type(checker, pattern->typed.annotation);
    type_settle_kind(annotated, type_kind(type));
    bool is_sound = fits(matching, pattern, annotated, type);
    match(matching, pattern->typed.pattern, is_sound ? annotated : checker->store.error);
    note_annotation(pattern);
}

/* An int in a pattern also matches a bit or a vector. */
static void match_int(Matching *matching, Pattern *pattern, Type *type)
{
    if (type->kind != KIND_HARDWARE)
        match_basic(matching, pattern, TYPE_INT, type);
    else
        fits(matching, pattern,
             type_restricted(&matching->checker->store, KIND_HARDWARE, pattern->span), type);
}

static void match_equal(Matching *matching, Pattern *pattern, Type *type)
{
    Checker *checker = matching->checker;
    Type *own = infer_expr(checker, pattern->equal);
    if (type->kind == KIND_HARDWARE && may_be_int(own)) {
        assume_int(checker, own, GUESS_CONSTANT, pattern->span);
        match_int(matching, pattern, type);
    } else if (fits(matching, pattern, own, type) && type->kind == KIND_SOFTWARE) {
        await_comparison(checker, OPERATOR_EQUAL, pattern->span, type);
    }
}

/* The names that an alternative binds, which are then out of scope again. */
static Patterns match_alternative(Matching *matching, Pattern *alternative, Type *type)
{
    Checker *checker = matching->checker;
    uint32_t mark = scope_mark(&checker->scope), first = checker->pattern_names.count;
    bool notes_hidings = matching->notes_hidings;
    matching->notes_hidings = false;
    match(matching, alternative, type);
    matching->notes_hidings = notes_hidings;
    Patterns names = {NULL, checker->pattern_names.count - first};
    if (names.count)
        names.items = gem_arena_copy(checker->context, checker->pattern_names.items + first,
                                     names.count * sizeof(Pattern *));
    finish_pattern_names(checker, first);
    scope_leave(&checker->scope, mark);
    return names;
}

static Pattern *find_name(Patterns names, const Pattern *wanted)
{
    for (uint32_t i = 0; i < names.count; i++)
        if (names.items[i]->variable.name.symbol == wanted->variable.name.symbol)
            return names.items[i];
    return NULL;
}

static void require_names_among(Matching *matching, Patterns names, Patterns others)
{
    Checker *checker = matching->checker;
    for (uint32_t i = 0; i < names.count && !matching->has_failed; i++) {
        const Pattern *name = names.items[i];
        const Symbol *symbol = name->variable.name.symbol;
        if (find_name(others, name) || type_is_error(name->type))
            continue;
        GemDiagnostic *error =
            gem_error(checker->context, name->span, MSG_ONE_SIDED_NAME, symbol->text);
        if (!find_constant(checker, symbol))
            suggest_constructor(error, name->type, symbol);
        else
            gem_note(error, GEM_NO_SPAN, "to match what equals the constant, write `^%s`",
                     symbol->text);
        matching->has_failed = true;
    }
}

/* Finds the alternative's own binding of each name of the whole. */
static void pair_names(Matching *matching, Patterns whole, Patterns names, Binding **own)
{
    require_names_among(matching, whole, names);
    require_names_among(matching, names, whole);
    for (uint32_t i = 0; i < whole.count; i++) {
        Pattern *name = find_name(names, whole.items[i]);
        if (name && fits(matching, name, name->type, whole.items[i]->type))
            own[i] = name->variable.binding;
        if (name && matching->checker->index)
            index_mention(matching->checker, name->span,
                          entry_of_binding(whole.items[i]->variable.binding));
    }
    for (uint32_t i = 0; i < names.count && matching->has_failed; i++)
        excuse_name(matching->checker, names.items[i]->variable.name.symbol);
}

static void match_either(Matching *matching, Pattern *pattern, Type *type)
{
    Checker *checker = matching->checker;
    Patterns alternatives = pattern->either.alternatives;
    Patterns whole = match_alternative(matching, alternatives.items[0], type);
    Binding **own =
        GEM_NEW_ARRAY(checker->context, Binding *, (size_t)whole.count * alternatives.count);
    for (uint32_t i = 1; i < alternatives.count; i++)
        pair_names(matching, whole, match_alternative(matching, alternatives.items[i], type),
                   own + (size_t)i * whole.count);
    for (uint32_t i = 0; i < whole.count; i++) {
        Pattern *name = whole.items[i] =
            gem_arena_copy(checker->context, whole.items[i], sizeof(Pattern));
        own[i] = name->variable.binding;
        name->variable.binding = gem_arena_copy(checker->context, own[i], sizeof(Binding));
        if (!matching->has_failed)
            add_name(matching, name);
        else
            excuse_name(checker, name->variable.name.symbol);
    }
    pattern->either.names = whole;
    pattern->either.own = own;
}

static void match(Matching *matching, Pattern *pattern, Type *type)
{
    Checker *checker = matching->checker;
    checker_enter(checker, pattern->span);
    pattern->type = type = type_resolve(type);
    pattern->kind = (Kind)type->kind;
    checker->silent_mistakes += type->tag == TYPE_ERROR || pattern->tag == PATTERN_ERROR;
    switch (pattern->tag) {
    case PATTERN_NAME: match_name(matching, pattern, type); break;
    case PATTERN_CONSTRUCTOR: match_constructor(matching, pattern, type); break;
    case PATTERN_INTEGER: match_int(matching, pattern, type); break;
    case PATTERN_REAL: match_basic(matching, pattern, TYPE_REAL, type); break;
    case PATTERN_STRING: match_basic(matching, pattern, TYPE_STRING, type); break;
    case PATTERN_BIT: match_basic(matching, pattern, TYPE_BIT, type); break;
    case PATTERN_ENCODED:
        fits(matching, pattern, check_encoded(checker, &pattern->encoded, pattern->span), type);
        break;
    case PATTERN_MASKED:
        fits(matching, pattern, type_bits(&checker->store, pattern->span), type);
        break;
    case PATTERN_EQUAL: match_equal(matching, pattern, type); break;
    case PATTERN_EITHER: match_either(matching, pattern, type); break;
    case PATTERN_PARTIAL:
    case PATTERN_RECORD: match_record(matching, pattern, type); break;
    case PATTERN_LIST: match_elements(matching, pattern, TYPE_LIST, type); break;
    case PATTERN_ARRAY: match_elements(matching, pattern, TYPE_ARRAY, type); break;
    case PATTERN_CONS: match_cons(matching, pattern, type); break;
    case PATTERN_TYPED: match_typed(matching, pattern, type); break;
    default: break;
    }
}

bool check_pattern(Checker *checker, Demand site, Pattern *pattern, Type *type, Purpose purpose)
{
    uint32_t first = checker->pattern_names.count, mistakes = checker_mistakes(checker);
    Matching matching = {checker, site, purpose == PURPOSE_MATCH && !checker->file.is_library,
                         false};
    match(&matching, pattern, type);
    for (uint32_t i = first; i < checker->pattern_names.count; i++) {
        Binding *binding = checker->pattern_names.items[i]->variable.binding;
        if (binding->kind != KIND_SOFTWARE)
            checker_declare(checker, binding);
        unused_watch(checker, binding, purpose);
    }
    return mistakes == checker_mistakes(checker);
}

void finish_pattern_names(Checker *checker, uint32_t first)
{
    uint32_t stamp = ++checker->stamp;
    for (uint32_t i = first; i < checker->pattern_names.count; i++) {
        const Pattern *pattern = checker->pattern_names.items[i];
        if (!type_is_error(pattern->type))
            checker_note_name(checker, stamp, pattern->variable.name, "the name");
    }
    checker->pattern_names.count = first;
}
