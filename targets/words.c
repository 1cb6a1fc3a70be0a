#include "targets/words.h"

static char lower(char byte)
{
    return (char)(byte >= 'A' && byte <= 'Z' ? byte | 0x20 : byte);
}

static uint32_t hash_of(const GemWords *set, const char *bytes, size_t length)
{
    if (!set->ignores_case)
        return gem_hash_bytes(bytes, length);
    uint32_t hash = 0;
    for (size_t at = 0; at < length;) {
        uint64_t chunk = 0;
        for (size_t end = at + 8 < length ? at + 8 : length; at < end; at++)
            chunk = chunk << 8 | (unsigned char)lower(bytes[at]);
        hash = gem_hash_mix(hash, chunk);
    }
    return hash;
}

static bool is_same(const GemWords *set, const GemWord *word, const char *bytes, size_t length)
{
    if (word->length != length)
        return false;
    if (!set->ignores_case)
        return !memcmp(word->bytes, bytes, length);
    for (size_t i = 0; i < length; i++)
        if (lower(word->bytes[i]) != lower(bytes[i]))
            return false;
    return true;
}

static GemWord *find(const GemWords *set, uint32_t hash, const char *bytes, size_t length)
{
    GemProbe probe = gem_table_probe(&set->index, hash);
    for (uint32_t i; gem_table_next(&set->index, &probe, &i);)
        if (is_same(set, &set->words.items[i], bytes, length))
            return &set->words.items[i];
    return NULL;
}

GemWord *gem_words_find(const GemWords *set, const char *bytes, size_t length)
{
    return set->words.count ? find(set, hash_of(set, bytes, length), bytes, length) : NULL;
}

GemWord *gem_words_add(GemContext *context, GemWords *set, const char *bytes, size_t length)
{
    uint32_t hash = hash_of(set, bytes, length);
    GemWord *known = find(set, hash, bytes, length);
    if (known)
        return known;
    GEM_PUSH(context, set->words, (GemWord){bytes, (uint32_t)length, 0});
    gem_table_add(context, &set->index, hash, set->words.count - 1);
    return &GEM_LAST(set->words);
}
