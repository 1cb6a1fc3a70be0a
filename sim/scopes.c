#include "sim/scopes.h"

#include "ir/support/utf8.h"

SimScopes gem_sim_scopes_new(GemContext *context)
{
    SimScopes scopes = {.context = context};
    GEM_PUSH(context, scopes.entries, (SimEntry){0});
    return scopes;
}

/* Viewers give a meaning to spaces, `$`, dots, brackets and backslashes. */
const char *gem_sim_legal_name(GemContext *context, GemText name)
{
    char *legal = gem_arena(context, name.length + 2), *next = legal;
    for (size_t i = 0; i < name.length; i++) {
        char byte = name.bytes[i];
        bool is_legal = byte > ' ' && byte <= '~' && !strchr("$.[]\\", byte);
        if (!gem_utf8_continues(byte))
            *next++ = (char)(is_legal ? byte : '_');
    }
    if (next == legal)
        *next = '_';
    return legal;
}

static uint32_t hash_of(const SimEntry *entry)
{
    return gem_hash_mix(gem_hash_bytes(entry->name, strlen(entry->name)), entry->parent);
}

/* A scope and a variable may share a name, as a record and its fields do. */
static SimEntryId find(const SimScopes *scopes, const SimEntry *wanted)
{
    GemProbe probe = gem_table_probe(&scopes->index, hash_of(wanted));
    for (SimEntryId id; gem_table_next(&scopes->index, &probe, &id);) {
        const SimEntry *entry = &scopes->entries.items[id];
        if (entry->parent == wanted->parent && !entry->width == !wanted->width &&
            !strcmp(entry->name, wanted->name))
            return id;
    }
    return 0;
}

/* `namesake` is the entry that has its name already, or 0. */
static SimEntryId add(SimScopes *scopes, SimEntry entry, SimEntryId namesake)
{
    for (const char *stem = entry.name; namesake && find(scopes, &entry);)
        entry.name = gem_format(scopes->context, "%s_%u", stem,
                                ++scopes->entries.items[namesake].namesakes + 1);
    SimEntryId id = scopes->entries.count;
    GEM_PUSH(scopes->context, scopes->entries, entry);
    gem_table_add(scopes->context, &scopes->index, hash_of(&entry), id);
    SimEntry *parent = &scopes->entries.items[entry.parent];
    if (parent->last_child)
        scopes->entries.items[parent->last_child].next_sibling = id;
    else
        parent->first_child = id;
    return parent->last_child = id;
}

SimEntryId gem_sim_scope(SimScopes *scopes, SimEntryId parent, GemText name, bool is_new)
{
    SimEntry entry = {gem_sim_legal_name(scopes->context, name), .parent = parent};
    SimEntryId namesake = find(scopes, &entry);
    return namesake && !is_new ? namesake : add(scopes, entry, namesake);
}

void gem_sim_variable(SimScopes *scopes, SimEntryId parent, GemText name, uint32_t signal,
                      uint32_t width)
{
    SimEntry entry = {gem_sim_legal_name(scopes->context, name), parent, .signal = signal,
                      .width = width};
    SimEntryId namesake = find(scopes, &entry);
    if (!namesake || scopes->entries.items[namesake].signal != signal)
        add(scopes, entry, namesake);
}

static void put_entry(const SimEntry *entry, GemBuffer *output)
{
    if (!entry->width) {
        gem_put_format(output, "$scope module %s $end\n", entry->name);
        return;
    }
    bool is_text = entry->width == SIM_TEXT_WIDTH;
    gem_put_format(output, "$var %s %u ", is_text ? "string" : "wire", is_text ? 1 : entry->width);
    output->next = sim_write_code(gem_buffer_reserve(output, SIM_LONGEST_CODE), entry->signal);
    if (entry->width == 1 || is_text)
        gem_put_format(output, " %s $end\n", entry->name);
    else
        gem_put_format(output, " %s [%u:0] $end\n", entry->name, entry->width - 1);
}

void gem_sim_put_declarations(const SimScopes *scopes, GemBuffer *output)
{
    const SimEntry *entries = scopes->entries.items;
    for (SimEntryId id = entries[0].first_child; id;) {
        put_entry(&entries[id], output);
        if (entries[id].first_child) {
            id = entries[id].first_child;
            continue;
        }
        for (; id; id = entries[id].parent) {
            gem_put(output, entries[id].width ? "" : "$upscope $end\n");
            if (entries[id].next_sibling)
                break;
        }
        id = entries[id].next_sibling;
    }
}
