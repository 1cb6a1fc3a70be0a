/* Encoding the numbers and arrays that sections are made of. */
#ifndef IR_FILE_WRITER_H
#define IR_FILE_WRITER_H

#include "ir/design.h"
#include "ir/file/format.h"
#include "ir/support/buffer.h"

enum { LONGEST_NODE = 48, RECENT_BITS = 10 };

/* New numbers for the items of a table. 0 stays 0. */
typedef struct Numbering {
    uint32_t *numbers;         /* by old number; 0 until used */
    GEM_VECTOR(uint32_t) used; /* old numbers, from new number 1 on */
} Numbering;

typedef struct Writer {
    const GemDesign *design;
    GemBuffer *out;
    Numbering strings, positions;
    GemFeatures features; /* of the operations written so far */
    /* By a hash of its shape, the last node that needed correcting: where a period may begin. */
    GemNet recent[1 << RECENT_BITS];
} Writer;

static inline void put(Writer *writer, uint64_t number)
{
    gem_put_varint(writer->out, number);
}

/* GEM_NONE becomes 0. */
static inline void put_optional(Writer *writer, uint32_t number)
{
    put(writer, (uint32_t)(number + 1));
}

static inline void put_change(Writer *writer, uint32_t number, uint32_t previous)
{
    put(writer, gir_fold_sign(number - previous));
}

static GEM_INLINE uint32_t renumber(const Writer *writer, Numbering *numbering, uint32_t old)
{
    if (old && !numbering->numbers[old]) {
        GEM_PUSH(writer->design->context, numbering->used, old);
        numbering->numbers[old] = numbering->used.count;
    }
    return numbering->numbers[old];
}

static inline void put_string(Writer *writer, GemString string)
{
    put(writer, renumber(writer, &writer->strings, string));
}

static inline void put_label(Writer *writer, GemString name, GemPositionId position)
{
    put_string(writer, name);
    put(writer, renumber(writer, &writer->positions, position));
}

static inline void put_words(Writer *writer, const uint64_t *words, uint64_t count)
{
    put(writer, count);
    for (uint64_t i = 0; i < count; i++)
        put(writer, words[i]);
}

static inline void put_parameter(Writer *writer, const GemParameter *parameter)
{
    put_string(writer, parameter->name);
    put(writer, parameter->is_text);
    if (parameter->is_text)
        put_string(writer, parameter->text);
    else
        put_change(writer, (uint32_t)parameter->number, 0);
}

/* The section of version 2, and that of hints, which is left empty if there are none. */
void gem_gir_put_additions(Writer *writer);
void gem_gir_put_hints(Writer *writer);

#endif
