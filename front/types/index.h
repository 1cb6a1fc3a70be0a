/* What the checker finds out about names, for an editor. All of it is in the context's memory. */
#ifndef FRONT_TYPES_INDEX_H
#define FRONT_TYPES_INDEX_H

#include "front/types/scope.h"

/* A name in the source, and what it means. The two spans are the same where it is declared. A name
 * may have both sorts of mention: one in a signature, or on a later side of `|`, is declared where
 * it stands and also stands for another. */
typedef struct Mention {
    GemSpan at, declared;
    Entry entry;
} Mention;

typedef struct NameIndex {
    GEM_VECTOR(Mention) mentions; /* in the order of checking */

    /* If a name is spelt as `question`, the rest says what could have stood in its place. */
    const char *question;
    bool is_answered;
    bool is_in_scope; /* so the library's structures, or a keyword, could have too */
    Space space;
    GEM_VECTOR(Entry) candidates;
    Type *record; /* one of whose fields it is; then there are no candidates */
} NameIndex;

/* The name where the entry was declared. A structure of the library has none. */
GemSpan entry_declaration(const Entry *entry);

#endif
