#include "ir/lists.h"

typedef struct GemListEntry {
    uint32_t first, count, value;
} GemListEntry;

uint32_t *gem_list_memo(GemContext *context, GemListMemo *memo, const GemNode *node)
{
    uint32_t hash = gem_hash_mix(node->a, node->b);
    GEM_RESERVE(context, memo->entries, 1);
    GemProbe probe = gem_table_probe(&memo->index, hash);
    for (uint32_t index; gem_table_next(&memo->index, &probe, &index);) {
        GemListEntry *entry = &memo->entries.items[index];
        if (entry->first == node->a && entry->count == node->b)
            return &entry->value;
    }
    gem_table_add(context, &memo->index, hash, memo->entries.count);
    memo->entries.items[memo->entries.count++] = (GemListEntry){node->a, node->b, GEM_NONE};
    return &GEM_LAST(memo->entries).value;
}

void gem_list_memo_release(GemContext *context, GemListMemo *memo)
{
    gem_table_release(context, &memo->index);
    GEM_RELEASE(context, memo->entries);
}
