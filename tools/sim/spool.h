/* Numbers that are written and then read back in order. Past a few megabytes they wait in a
 * temporary file, if one can be made. */
#ifndef TOOLS_SIM_SPOOL_H
#define TOOLS_SIM_SPOOL_H

#include "ir/support/buffer.h"

#include <stdio.h>

typedef struct Spool {
    GemBuffer block;
    const char *next; /* while reading */
    FILE *file;
    bool has_tried_file;
} Spool;

Spool *gem_spool_new(GemContext *context);

/* Between one row's numbers and the next's. */
void gem_spool_end_row(Spool *spool);
void gem_spool_rewind(Spool *spool);
/* Call it before each row is read. */
bool gem_spool_has_row(Spool *spool);

static inline void gem_spool_put(Spool *spool, uint64_t number)
{
    gem_put_varint(&spool->block, number);
}

static inline uint64_t gem_spool_take(Spool *spool)
{
    uint64_t number = 0;
    for (unsigned shift = 0;; shift += 7) {
        unsigned char byte = (unsigned char)*spool->next++;
        number |= (uint64_t)(byte & 0x7f) << shift;
        if (byte < 0x80)
            return number;
    }
}

#endif
