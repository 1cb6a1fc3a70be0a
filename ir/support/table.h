/* Hash tables. A table maps hashes to indices into an array that its user keeps, so one table
 * serves any key, and iteration (over that array) has the same order everywhere. */
#ifndef IR_SUPPORT_TABLE_H
#define IR_SUPPORT_TABLE_H

#include "ir/support/context.h"

typedef struct GemTableSlot {
    uint32_t hash;
    uint32_t index_plus_one;
} GemTableSlot;

/* All zeros is an empty table. */
typedef struct GemTable {
    GemTableSlot *slots;
    uint32_t mask, count;
} GemTable;

/* Walks the entries of one hash; the user compares keys:
 *     GemProbe probe = gem_table_probe(table, hash);
 *     for (uint32_t index; gem_table_next(table, &probe, &index);) ... */
typedef struct GemProbe {
    uint32_t hash, at;
} GemProbe;

static inline GemProbe gem_table_probe(const GemTable *table, uint32_t hash)
{
    return (GemProbe){hash, hash & table->mask};
}

static inline bool gem_table_next(const GemTable *table, GemProbe *probe, uint32_t *index)
{
    if (!table->slots)
        return false;
    for (GemTableSlot slot; (slot = table->slots[probe->at]).index_plus_one;) {
        probe->at = (probe->at + 1) & table->mask;
        if (slot.hash == probe->hash) {
            *index = slot.index_plus_one - 1;
            return true;
        }
    }
    return false;
}

void gem_table_add(GemContext *context, GemTable *table, uint32_t hash, uint32_t index);
void gem_table_release(GemContext *context, GemTable *table);

static inline uint32_t gem_hash_mix(uint32_t hash, uint64_t value)
{
    uint64_t mixed = (value ^ ((uint64_t)hash << 32 | hash)) * 0x9e3779b97f4a7c15u + hash;
    return (uint32_t)(((mixed ^ (mixed >> 32)) * 0xd6e8feb86659fd93u) >> 32);
}

uint32_t gem_hash_bytes(const void *bytes, size_t length);

#endif
