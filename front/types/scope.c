/* Scopes as an undo log, and structures as hashed slices of it. */
#include "front/types/scope.h"

static uint32_t *slot_of(Scope *scope, const Entry *entry)
{
    return &scope->slots.items[entry->symbol->id].latest[entry->space];
}

void scope_declare(Scope *scope, Entry entry)
{
    while (scope->slots.count <= entry.symbol->id)
        GEM_PUSH(scope->context, scope->slots, (ScopeSlots){{0}});
    entry.shadowed = *slot_of(scope, &entry);
    GEM_PUSH(scope->context, scope->log, entry);
    *slot_of(scope, &entry) = scope->log.count;
}

void scope_declare_all(Scope *scope, Entries entries)
{
    for (uint32_t i = 0; i < entries.count; i++)
        scope_declare(scope, entries.items[i]);
}

void scope_leave(Scope *scope, uint32_t mark)
{
    while (scope->log.count > mark) {
        const Entry *entry = &GEM_POP(scope->log);
        *slot_of(scope, entry) = entry->shadowed;
    }
}

Entries scope_take(Scope *scope, uint32_t mark)
{
    Entries taken = {GEM_NEW_ARRAY(scope->context, Entry, scope->log.count - mark), 0};
    for (uint32_t i = mark; i < scope->log.count; i++)
        if (*slot_of(scope, &scope->log.items[i]) == i + 1)
            taken.items[taken.count++] = scope->log.items[i];
    scope_leave(scope, mark);
    return taken;
}

static uint32_t member_hash(uint32_t space, const Symbol *symbol)
{
    return gem_hash_mix(space, symbol->id);
}

Structure *scope_take_structure(Scope *scope, uint32_t mark)
{
    Structure *structure = GEM_NEW(scope->context, Structure);
    structure->members = scope_take(scope, mark);
    for (uint32_t i = 0; i < structure->members.count; i++) {
        const Entry *member = &structure->members.items[i];
        gem_table_add(scope->context, &structure->index, member_hash(member->space, member->symbol),
                      i);
    }
    return structure;
}

const Entry *scope_find(Scope *scope, Space space, const Symbol *symbol)
{
    if (symbol->id >= scope->slots.count)
        return NULL;
    uint32_t latest = scope->slots.items[symbol->id].latest[space];
    if (latest <= scope->floor)
        return NULL;
    if (scope->watchers)
        GEM_PUSH(scope->context, scope->found, latest - 1);
    return &scope->log.items[latest - 1];
}

const Entry *structure_find(const Structure *structure, Space space, const Symbol *symbol)
{
    GemProbe probe = gem_table_probe(&structure->index, member_hash(space, symbol));
    for (uint32_t index; gem_table_next(&structure->index, &probe, &index);) {
        const Entry *member = &structure->members.items[index];
        if (member->symbol == symbol && member->space == space)
            return member;
    }
    return NULL;
}
