/* What names mean. One array, indexed by symbol, holds each name's latest entry; the entries form
 * a log, so that leaving a scope undoes them in time linear in their number. */
#ifndef FRONT_TYPES_SCOPE_H
#define FRONT_TYPES_SCOPE_H

#include "front/types/type.h"

typedef enum Space { SPACE_VALUE, SPACE_TYPE, SPACE_STRUCTURE, SPACE_SIGNATURE, SPACE_COUNT } Space;

typedef struct Structure Structure;
typedef struct NamedSignature NamedSignature;

typedef struct Entry {
    const Symbol *symbol;
    uint8_t space; /* a Space */
    bool is_constructor;
    bool is_later;     /* a member that the library gained after the first release */
    uint32_t shadowed; /* the position of the entry that it hides, plus one */
    Type *type;        /* of a value, as seen from here: a signature may narrow the binding's own */
    GemSpan declared;  /* the name of a structure or a signature, unless it is the library's */
    /* Null if the declaration was faulty. Using such a name draws no message. */
    union {
        const void *meaning;
        Binding *binding;
        TypeName *type_name;
        const Structure *structure;
        const NamedSignature *signature;
    };
} Entry;

typedef LIST_OF(Entry) Entries;

/* The declarations of a structure or a file. */
struct Structure {
    Entries members; /* in the order of declaration, less those that later ones hide */
    GemTable index;
    const Structure *unsealed; /* what a signature hides */
    bool is_library;
    bool is_summarised;
    bool is_incomplete; /* a mistake may have cost it members */
};

typedef struct ScopeSlots {
    uint32_t latest[SPACE_COUNT];
} ScopeSlots;

typedef struct Scope {
    GemContext *context;
    GEM_VECTOR(Entry) log;
    GEM_VECTOR(ScopeSlots) slots;
    uint32_t floor; /* entries below it are out of sight */
    /* While there are watchers, the position of every entry that is found. */
    uint32_t watchers;
    GEM_VECTOR(uint32_t) found;
} Scope;

static inline uint32_t scope_mark(const Scope *scope)
{
    return scope->log.count;
}

void scope_declare(Scope *scope, Entry entry);
void scope_declare_all(Scope *scope, Entries entries);
/* Undoes what was declared since `mark`. */
void scope_leave(Scope *scope, uint32_t mark);
/* The same, and returns what it undid, in the arena. */
Entries scope_take(Scope *scope, uint32_t mark);
/* The same, as a structure. */
Structure *scope_take_structure(Scope *scope, uint32_t mark);

/* Null if there is none. Valid until the next declaration. */
const Entry *scope_find(Scope *scope, Space space, const Symbol *symbol);
const Entry *structure_find(const Structure *structure, Space space, const Symbol *symbol);

#endif
