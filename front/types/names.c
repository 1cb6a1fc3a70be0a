/* Declaring and resolving names. A name that no scope holds may still be in the library. */
#include "front/types/checker.h"

Binding *checker_new_binding(Checker *checker, Name name, Type *type)
{
    Binding *binding = GEM_NEW(checker->context, Binding);
    binding->name = name;
    binding->kind = type_kind(type);
    binding->type = type;
    return binding;
}

Entry entry_of_binding(Binding *binding)
{
    return (Entry){.symbol = binding->name.symbol,
                   .space = SPACE_VALUE,
                   .is_constructor = binding->constructor != NULL,
                   .type = binding->type,
                   .binding = binding};
}

void checker_declare_entry(Checker *checker, Entry entry)
{
    scope_declare(&checker->scope, entry);
    if (checker->index)
        index_mention(checker, entry_declaration(&entry), entry);
}

void checker_declare(Checker *checker, Binding *binding)
{
    checker_declare_entry(checker, entry_of_binding(binding));
}

SymbolMarks *checker_marks(Checker *checker, const Symbol *symbol)
{
    while (checker->marks.count <= symbol->id)
        GEM_PUSH(checker->context, checker->marks, (SymbolMarks){0});
    return &checker->marks.items[symbol->id];
}

bool checker_note_name(Checker *checker, uint32_t stamp, Name name, const char *what)
{
    SymbolMarks *marks = checker_marks(checker, name.symbol);
    if (marks->seen_stamp != stamp) {
        marks->seen_stamp = stamp;
        marks->seen_at = name.span;
        return true;
    }
    GemDiagnostic *error =
        gem_error(checker->context, name.span, MSG_NAME_TWICE, what, name.symbol->text);
    gem_note(error, marks->seen_at, "the first is here");
    return false;
}

static bool is_visible(const Checker *checker, const Structure *structure, const Entry *member)
{
    return !structure->is_library || checker->file.is_library || member->symbol->text[0] != '_';
}

static bool is_in_core(Space space, const Symbol *symbol)
{
    return space == SPACE_VALUE &&
           (!strcmp(symbol->text, "print") || !strcmp(symbol->text, "read"));
}

/* So that a program means what it did before the library grew. */
static bool gives_way(Checker *checker, const Entry *member)
{
    return member->is_later && !checker->file.is_library &&
           (scope_find(&checker->scope, member->space, member->symbol) ||
            is_in_core(member->space, member->symbol));
}

void checker_open(Checker *checker, const Structure *structure)
{
    for (uint32_t i = 0; i < structure->members.count; i++) {
        const Entry *member = &structure->members.items[i];
        if (is_visible(checker, structure, member) && !gives_way(checker, member))
            scope_declare(&checker->scope, *member);
    }
    checker->file.is_incomplete |= structure->is_incomplete;
}

static Entry resolve_in_library(Checker *checker, Space space, const Symbol *symbol)
{
    if (space == SPACE_STRUCTURE)
        return (Entry){.symbol = symbol,
                       .space = SPACE_STRUCTURE,
                       .structure = checker_library(checker, symbol->text)};
    if (!is_in_core(space, symbol))
        return (Entry){0};
    const Structure *core = checker_library(checker, "Core");
    const Entry *member = core ? structure_find(core, space, symbol) : NULL;
    return member ? *member : (Entry){0};
}

static Entry resolve_first(Checker *checker, Space space, Name name)
{
    const Entry *found = scope_find(&checker->scope, space, name.symbol);
    if (found)
        return *found;
    if (checker->index)
        index_answer_from_scope(checker, name.symbol, space, false);
    Entry entry = resolve_in_library(checker, space, name.symbol);
    if (!entry.meaning)
        report_unknown_name(checker, space, name, NULL);
    return entry;
}

static Entry resolve_member(Checker *checker, const Structure *structure, Name owner, Space space,
                            Name name)
{
    const Entry *member = structure_find(structure, space, name.symbol);
    if (member && is_visible(checker, structure, member))
        return *member;
    if (checker->index)
        index_answer_from_structure(checker, name.symbol, space, structure);
    if (!structure->is_incomplete)
        report_unknown_member(checker, space, structure, owner, name);
    return (Entry){0};
}

Entry checker_resolve(Checker *checker, Space space, const Path *path)
{
    Entry entry = {0};
    uint32_t depth = path->structures.count;
    for (uint32_t i = 0; i <= depth && (!i || entry.meaning); i++) {
        Name name = i < depth ? path->structures.items[i] : path->name;
        Space own = i < depth ? SPACE_STRUCTURE : space;
        entry =
            i ? resolve_member(checker, entry.structure, path->structures.items[i - 1], own, name)
              : resolve_first(checker, own, name);
        if (checker->index)
            index_mention(checker, name.span, entry);
    }
    if (!entry.meaning)
        checker->silent_mistakes++;
    return entry;
}

/* `outer` is null for the scope. */
static const Entry *find_in(Checker *checker, const Structure *outer, Space space, Name name)
{
    return outer ? structure_find(outer, space, name.symbol)
                 : scope_find(&checker->scope, space, name.symbol);
}

uint32_t count_structures(Checker *checker, const Path *path)
{
    const Structure *outer = NULL;
    for (uint32_t i = 0; i < path->structures.count; i++) {
        Name name = path->structures.items[i];
        const Entry *entry = find_in(checker, outer, SPACE_STRUCTURE, name);
        const Structure *inner = entry   ? entry->structure
                                 : outer ? NULL
                                         : checker_library(checker, name.symbol->text);
        /* For the message about an unknown name, its first letter tells which was meant. */
        if (!entry && !inner &&
            (find_in(checker, outer, SPACE_VALUE, name) || *name.symbol->text > 'Z'))
            return i;
        if (!inner)
            break;
        outer = inner;
    }
    return path->structures.count;
}
