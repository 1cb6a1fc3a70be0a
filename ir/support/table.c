/* Open addressing with linear probing, at most half full. */
#include "ir/support/table.h"

static void place(GemTable *table, GemTableSlot slot)
{
    uint32_t at = slot.hash & table->mask;
    while (table->slots[at].index_plus_one)
        at = (at + 1) & table->mask;
    table->slots[at] = slot;
}

static void grow(GemContext *context, GemTable *table)
{
    GemTable old = *table;
    if (old.mask >= UINT32_MAX / 2)
        gem_stop(context, GEM_OUT_OF_MEMORY);
    uint32_t size = old.slots ? (old.mask + 1) * 2 : 16;
    table->slots = gem_alloc(context, size, sizeof *table->slots);
    table->mask = size - 1;
    for (uint32_t i = 0; old.slots && i <= old.mask; i++)
        if (old.slots[i].index_plus_one)
            place(table, old.slots[i]);
    gem_free(context, old.slots);
}

void gem_table_add(GemContext *context, GemTable *table, uint32_t hash, uint32_t index)
{
    if (!table->slots || table->count > table->mask / 2)
        grow(context, table);
    place(table, (GemTableSlot){hash, index + 1});
    table->count++;
}

void gem_table_release(GemContext *context, GemTable *table)
{
    gem_free(context, table->slots);
    *table = (GemTable){0};
}

uint32_t gem_hash_bytes(const void *bytes, size_t length)
{
    const unsigned char *at = bytes;
    uint32_t hash = (uint32_t)length;
    uint64_t word;
    for (; length >= sizeof word; at += sizeof word, length -= sizeof word) {
        memcpy(&word, at, sizeof word);
        hash = gem_hash_mix(hash, word);
    }
    for (word = 0; length; length--)
        word = word << 8 | *at++;
    return gem_hash_mix(hash, word);
}
