#include "front/types/checker.h"

GemSpan entry_declaration(const Entry *entry)
{
    if (!entry->meaning)
        return GEM_NO_SPAN;
    return entry->space == SPACE_VALUE  ? entry->binding->name.span
           : entry->space == SPACE_TYPE ? entry->type_name->name.span
                                        : entry->declared;
}

void index_mention(Checker *checker, GemSpan at, Entry entry)
{
    if (entry.meaning)
        GEM_PUSH(checker->context, checker->index->mentions,
                 (Mention){at, entry_declaration(&entry), entry});
}

/* Forgets any earlier answer. */
static bool is_asked(Checker *checker, const Symbol *name, Space space)
{
    NameIndex *index = checker->index;
    if (!index->question || strcmp(name->text, index->question) != 0)
        return false;
    index->is_answered = true;
    index->is_in_scope = false;
    index->space = space;
    index->candidates.count = 0;
    index->record = NULL;
    return true;
}

/* A structure may start a path to anything. */
static void offer(Checker *checker, const Entry *entry)
{
    if (entry->meaning &&
        (entry->space == checker->index->space || entry->space == SPACE_STRUCTURE))
        GEM_PUSH(checker->context, checker->index->candidates, *entry);
}

void index_answer_from_scope(Checker *checker, const Symbol *name, Space space,
                             bool only_constructors)
{
    Scope *scope = &checker->scope;
    if (!is_asked(checker, name, space))
        return;
    checker->index->is_in_scope = !only_constructors;
    for (uint32_t i = scope->log.count; i > scope->floor; i--) {
        const Entry *entry = &scope->log.items[i - 1];
        if (scope->slots.items[entry->symbol->id].latest[entry->space] == i &&
            (entry->is_constructor || !only_constructors))
            offer(checker, entry);
    }
}

void index_answer_from_structure(Checker *checker, const Symbol *name, Space space,
                                 const Structure *structure)
{
    if (!is_asked(checker, name, space))
        return;
    for (uint32_t i = 0; i < structure->members.count; i++)
        if (!structure->is_library || *structure->members.items[i].symbol->text != '_')
            offer(checker, &structure->members.items[i]);
}

void index_answer_from_record(Checker *checker, const Symbol *label, Type *record)
{
    if (is_asked(checker, label, SPACE_VALUE))
        checker->index->record = record;
}
