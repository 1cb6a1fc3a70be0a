/* The tree of a wave file's scopes and variables, with names that are legal and distinct. */
#ifndef SIM_SCOPES_H
#define SIM_SCOPES_H

#include "ir/support/table.h"
#include "ir/support/vector.h"

typedef uint32_t SimEntryId; /* 0 is the root */

#define SIM_TEXT_WIDTH UINT32_MAX

typedef struct SimEntry {
    const char *name;
    SimEntryId parent, first_child, last_child, next_sibling;
    uint32_t signal; /* a variable's */
    uint32_t width;  /* 0 for a scope */
    uint32_t namesakes;
} SimEntry;

typedef struct SimScopes {
    GemContext *context;
    GEM_VECTOR(SimEntry) entries;
    GemTable index;
} SimScopes;

SimScopes gem_sim_scopes_new(GemContext *context);

const char *gem_sim_legal_name(GemContext *context, GemText name);

/* Finds or makes a scope; `is_new` insists on a new one. */
SimEntryId gem_sim_scope(SimScopes *scopes, SimEntryId parent, GemText name, bool is_new);

/* Adds a variable, unless one of that name already shows this signal. Its width is
 * SIM_TEXT_WIDTH if its values are words, not bits. */
void gem_sim_variable(SimScopes *scopes, SimEntryId parent, GemText name, uint32_t signal,
                      uint32_t width);

void gem_sim_put_declarations(const SimScopes *scopes, GemBuffer *output);

enum { SIM_LONGEST_CODE = 5 };

/* Writes what stands for a signal in the file, and returns its end. The characters leave out `$`,
 * so that no code spells a keyword. */
static inline char *sim_write_code(char *to, uint32_t signal)
{
    enum { FIRST = '%', COUNT = '~' - FIRST + 1 };
    do
        *to++ = (char)(FIRST + signal % COUNT);
    while (signal /= COUNT);
    return to;
}

#endif
