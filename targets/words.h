/* A set of texts, each with a number in the order of its arrival. */
#ifndef TARGETS_WORDS_H
#define TARGETS_WORDS_H

#include "ir/support/table.h"
#include "ir/support/vector.h"

#include <gemini/ir.h>

typedef struct GemWord {
    const char *bytes; /* not owned */
    uint32_t length;
    uint32_t value; /* the user's; starts as 0 */
} GemWord;

/* All zeros is an empty set that minds case. */
typedef struct GemWords {
    GEM_VECTOR(GemWord) words;
    GemTable index;
    bool ignores_case; /* of ASCII letters */
} GemWords;

/* Null if absent. Either result is valid until the next word is added. */
GemWord *gem_words_find(const GemWords *set, const char *bytes, size_t length);
/* The word that is there already, if any. `bytes` must last as long as the set. */
GemWord *gem_words_add(GemContext *context, GemWords *set, const char *bytes, size_t length);

#endif
