/* What the verifier's files share. Each check returns null or a fixed phrase, and only a failure
 * formats anything. */
#ifndef IR_VERIFIER_VERIFIER_H
#define IR_VERIFIER_VERIFIER_H

#include "ir/design.h"
#include "ir/lists.h"

#define REQUIRE(condition, fault)                                                                  \
    do {                                                                                           \
        if (GEM_UNLIKELY(!(condition)))                                                            \
            return fault;                                                                          \
    } while (0)

typedef struct LayoutSize {
    uint32_t depth;
    uint64_t parts;
} LayoutSize;

typedef struct Verifier {
    const GemDesign *design;
    const GemModule *module; /* the one being checked */
    uint32_t module_index;
    bool *holds_zero; /* for each string; null if none does */
    LayoutSize *layout_sizes;
    bool *is_pin;  /* for each net, whether it is wiring of pins; null if there is none */
    bool *is_used; /* for each module */
    GemListMemo lists;
    uint32_t unkept_drives;
    uint64_t readings_left;
} Verifier;

typedef const char *Check(Verifier *verifier, uint32_t index);

/* An array, and the check for each of its items. */
typedef struct Part {
    const char *name;
    uint32_t count;
    Check *check;
} Part;

static inline const char *check_parts(Verifier *verifier, const Part *parts, size_t count)
{
    for (const Part *part = parts; part < parts + count; part++) {
        for (uint32_t i = 0; i < part->count; i++) {
            const char *fault = part->check(verifier, i);
            if (fault)
                return gem_format(verifier->design->context, "%s %u: %s", part->name, i, fault);
        }
    }
    return NULL;
}

static inline bool is_name(const Verifier *verifier, GemString string)
{
    return string < verifier->design->strings.count &&
           !(verifier->holds_zero && verifier->holds_zero[string]);
}

static inline const char *check_label(const Verifier *verifier, GemString name,
                                      GemPositionId position)
{
    REQUIRE(is_name(verifier, name), "its name is missing or holds a zero byte");
    REQUIRE(position < verifier->design->positions.count, "its position is missing");
    return NULL;
}

static inline bool may_read(Verifier *verifier, uint64_t items)
{
    if (items > verifier->readings_left)
        return false;
    verifier->readings_left -= items;
    return true;
}

static inline bool is_padded(const uint64_t *words, uint32_t width)
{
    return width % 64 == 0 || words[width / 64] >> (width % 64) == 0;
}

/* 0 if there is no such net. */
static inline uint32_t width_of(const GemModule *module, GemNet net)
{
    return net < module->nodes.count ? module->nodes.items[net].width : 0;
}

/* `count` values of that width, from words[first] on. */
const char *gem_verify_words(Verifier *verifier, uint32_t first, uint32_t width, uint32_t count);
const char *gem_verify_nodes(Verifier *verifier);
/* Once its nodes are known to be sound: the nets that they do not read. */
const char *gem_verify_readers(Verifier *verifier);
const char *gem_verify_parameter(const Verifier *verifier, const GemParameter *parameter);
Check gem_verify_module;

#endif
