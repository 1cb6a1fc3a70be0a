/* Decoding the numbers and arrays that sections are made of. */
#ifndef IR_FILE_READER_H
#define IR_FILE_READER_H

#include "ir/design.h"
#include "ir/file/format.h"
#include "ir/file/messages.h"

typedef struct Reader {
    GirFile file;
    GemText bytes;
    GemDesign *design;
    const char *tag; /* of the section being read */
    const unsigned char *next, *end;
    GemFeatures features; /* of the operations met so far */
} Reader;

_Noreturn static inline void refuse_design(const Reader *reader, const char *fault)
{
    gem_error_in(reader->file.context, (GemPlace){.path = reader->file.path}, MSG_GIR_INVALID,
                 fault);
    gem_give_up(reader->file.context);
}

_Noreturn static inline void refuse(const Reader *reader, const char *fault)
{
    refuse_design(reader, gem_format(reader->file.context, "section %s %s", reader->tag, fault));
}

static GEM_INLINE unsigned get_byte(Reader *reader)
{
    if (GEM_UNLIKELY(reader->next == reader->end))
        refuse(reader, "ends too soon");
    return *reader->next++;
}

static inline uint64_t get_word(Reader *reader)
{
    uint64_t number = 0;
    for (unsigned shift = 0;; shift += 7) {
        uint64_t byte = get_byte(reader);
        if (shift == 63 && byte > 1)
            refuse(reader, "holds a number that is out of range");
        number |= (byte & 0x7f) << shift;
        if (byte < 0x80)
            return number;
    }
}

static GEM_INLINE uint32_t get_up_to(Reader *reader, uint32_t most)
{
    bool is_short = reader->next < reader->end && *reader->next < 0x80;
    uint64_t number = GEM_LIKELY(is_short) ? *reader->next++ : get_word(reader);
    if (GEM_UNLIKELY(number > most))
        refuse(reader, "holds a number that is out of range");
    return (uint32_t)number;
}

static inline uint32_t get(Reader *reader)
{
    return get_up_to(reader, UINT32_MAX);
}

static inline uint32_t get_optional(Reader *reader)
{
    return get(reader) - 1;
}

static inline uint32_t get_change(Reader *reader, uint32_t previous)
{
    return previous + gir_unfold_sign(get(reader));
}

/* One of an enumeration that later releases may extend. */
static inline uint32_t get_known(Reader *reader, uint32_t last, const char *what)
{
    uint32_t number = get(reader);
    if (number > last)
        gem_gir_refuse_newer(&reader->file,
                             gem_format(reader->file.context, "it uses %s %u", what, number));
    return number;
}

/* A number of items that each take a byte of the section at least, and `size` of memory. */
static inline uint32_t get_count(Reader *reader, size_t size)
{
    uint32_t count = get_up_to(reader, INT32_MAX);
    if (count > (size_t)(reader->end - reader->next))
        refuse(reader, "ends too soon");
    gem_gir_charge(&reader->file, count, size);
    return count;
}

static inline void *allocate(const Reader *reader, uint32_t count, size_t size)
{
    return count ? gem_resize(reader->file.context, NULL, count, size) : NULL;
}

/* Reads an array's count and allocates it, leaving the items to be filled in. */
#define START_ARRAY(reader, array)                                                                 \
    ((array).count = (array).capacity = get_count(reader, sizeof *(array).items),                  \
     (void)((array).items = allocate(reader, (array).count, sizeof *(array).items)))

static inline void get_words(Reader *reader, uint64_t *words, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++)
        words[i] = get_word(reader);
}

static inline GemParameter get_parameter(Reader *reader)
{
    GemParameter parameter = {.name = get(reader)};
    parameter.is_text = get_known(reader, GEM_PARAMETER_BITS, "parameter kind");
    if (parameter.is_text)
        parameter.text = get(reader);
    else
        parameter.number = (int32_t)get_change(reader, 0);
    return parameter;
}

/* The sections that come after the modules and the testcases. */
void gem_gir_get_additions(Reader *reader);
void gem_gir_get_hints(Reader *reader);

#endif
