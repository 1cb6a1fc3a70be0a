/* Packed values, seen through their layouts: compared as `=` would, and written as source. */
#ifndef SIM_VALUES_H
#define SIM_VALUES_H

#include "ir/design.h"

/* The bits of `words` from `offset` up that a layout describes. */
typedef struct GemValue {
    const GemDesign *design;
    GemLayoutId layout;
    const uint64_t *words;
    uint32_t offset;
} GemValue;

static inline GemValue gem_port_value(const GemDesign *design, const GemPort *port,
                                      const uint64_t *words)
{
    return (GemValue){design, port->layout, words, 0};
}

/* Whether it is a bit or an array of them, and so reads as a number. */
bool gem_layout_is_number(const GemLayout *layout);

/* Such as `#{sum = 8'u:200, last = Some 'b:1}`. A very long value is cut short with `...`. */
const char *gem_value_text(GemValue value);

/* The same, but never cut short. */
void gem_put_value(GemBuffer *text, GemValue value);

/* With control characters as source escapes, so that it stays on its line. */
void gem_put_printable(GemBuffer *output, GemText text);
const char *gem_printable(const GemDesign *design, GemString string);

/* A union's padding is ignored, and a tag beyond its last member counts as the last. `other` is
 * laid out like value.words. */
bool gem_values_match(GemValue value, const uint64_t *other);

/* Adds notes that show an output that does not match, and the first part of it that differs. */
void gem_note_difference(GemDiagnostic *diagnostic, const char *name, GemValue expected,
                         const uint64_t *actual);

#endif
