/* The state of the JSON back end, and the pieces from which its lines are written. */
#ifndef BACKENDS_JSON_WRITER_H
#define BACKENDS_JSON_WRITER_H

#include "backends/cells/cells.h"
#include "backends/common/namer.h"

typedef struct Writer {
    Mapper mapper;
    GemBuffer *output;
    Namer namer;
    bool writes_sources;
    GemString quoted_file; /* the last file that a `src` named, and its name as JSON */
    GemBuffer quoted;
    uint32_t cell_count; /* in the module being written */
    bool has_members;    /* the object that is open */
} Writer;

/* values.c */

/* Without the quotes. What is not UTF-8 becomes `?`. */
void put_escaped(GemBuffer *output, GemText text);
void put_string(GemBuffer *output, GemText text);
void put_key(GemBuffer *output, bool has_members, GemText name);
void put_signal(const Writer *writer, Signal signal);
/* As members of an object, which may have some already. */
void put_settings(GemBuffer *output, Settings settings, bool has_members);
/* Opens `attributes`, and puts `src` and these in it. Returns whether it has any so far. */
bool start_attributes(Writer *writer, GemPositionId position, Settings attributes);

/* cells.c */

/* Starts the next member of `ports`, `cells` or `netnames`. */
void start_member(Writer *writer);
void put_direction(GemBuffer *output, Direction direction);
void write_cell(Mapper *mapper, const Cell *cell);

#endif
