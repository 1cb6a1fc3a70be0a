/* These recurse on layouts, whose depth and size the verifier has bounded. */
#include "sim/values.h"

#include "ir/layout.h"
#include "ir/support/bits.h"
#include "ir/support/buffer.h"
#include "ir/support/utf8.h"

enum { LONGEST_TEXT = 600, WIDEST_DECIMAL = 64, WIDEST_SHOWN = 4096 };

static const GemLayout *layout_of(GemValue value)
{
    return &value.design->layouts.items[value.layout];
}

static const GemMember *member_of(GemValue value, uint32_t index)
{
    return &value.design->members.items[layout_of(value)->first + index];
}

bool gem_layout_is_number(const GemLayout *layout)
{
    return layout->kind == GEM_LAYOUT_BIT || (layout->kind == GEM_LAYOUT_ARRAY && !layout->first);
}

/* Element or field `index`, which starts at `offset`. */
static GemValue part_of(GemValue value, uint32_t index, uint32_t offset)
{
    const GemLayout *layout = layout_of(value);
    value.layout =
        layout->kind == GEM_LAYOUT_ARRAY ? layout->first : member_of(value, index)->layout;
    value.offset = offset;
    return value;
}

static uint32_t end_of(GemValue value)
{
    return value.offset + layout_of(value)->width;
}

static uint32_t tag_of(GemValue value, const uint64_t *words)
{
    uint32_t count = layout_of(value)->count, width = gem_tag_width(count);
    uint64_t tag = width ? gem_bits_field(words, end_of(value) - width, width) : 0;
    return tag < count ? (uint32_t)tag : count - 1;
}

/* Writing */

typedef struct Writer {
    GemBuffer *text;
    bool is_brief;
} Writer;

static bool is_full(Writer writer)
{
    return writer.is_brief && gem_buffer_length(writer.text) > LONGEST_TEXT;
}

static void put_value(Writer writer, GemValue value, bool is_argument);

static void put_number(Writer writer, GemValue value)
{
    GemBuffer *text = writer.text;
    const GemLayout *layout = layout_of(value);
    uint32_t width = layout->width,
             shown = width < WIDEST_SHOWN || !writer.is_brief ? width : WIDEST_SHOWN;
    if (!width) {
        gem_put(text, "#[]");
        return;
    }
    if (layout->kind == GEM_LAYOUT_ARRAY)
        gem_put_number(text, width);
    gem_put(text, layout->kind == GEM_LAYOUT_BIT ? "'b:" : "'u:");
    if (width <= WIDEST_DECIMAL) {
        gem_put_number(text, gem_bits_field(value.words, value.offset, width));
        return;
    }
    uint64_t *bits = gem_alloc(text->context, gem_word_count(shown), sizeof *bits);
    gem_bits_slice(bits, value.words, value.offset, shown);
    gem_put(text, shown < width ? "#'x:..." : "#'x:");
    gem_put_hex(text, bits, shown);
    gem_free(text->context, bits);
}

static bool is_tuple(GemValue value)
{
    uint32_t count = layout_of(value)->count;
    for (uint32_t i = 0; i < count; i++) {
        const char *name = gem_string(value.design, member_of(value, i)->name);
        uint64_t number;
        if (gem_bits_parse(&number, 32, name, strlen(name), 10) != GEM_PARSED || number != i + 1)
            return false;
    }
    return count != 1;
}

static void put_parts(Writer writer, GemValue value)
{
    GemBuffer *text = writer.text;
    const GemLayout *layout = layout_of(value);
    const char *brackets = layout->kind == GEM_LAYOUT_ARRAY ? "[]" : is_tuple(value) ? "()" : "{}";
    gem_put_format(text, "#%c", brackets[0]);
    for (uint32_t i = 0, offset = value.offset; i < layout->count; i++) {
        gem_put(text, i ? ", " : "");
        if (is_full(writer)) {
            gem_put(text, "...");
            break;
        }
        if (brackets[0] == '{')
            gem_put_format(text, "%s = ", gem_string(value.design, member_of(value, i)->name));
        GemValue part = part_of(value, i, offset);
        put_value(writer, part, false);
        offset = end_of(part);
    }
    gem_put_char(text, brackets[1]);
}

static void put_constructed(Writer writer, GemValue value, bool is_argument)
{
    GemBuffer *text = writer.text;
    uint32_t tag = tag_of(value, value.words);
    const GemMember *member = member_of(value, tag);
    bool has_payload = member->layout != GEM_NONE;
    gem_put(text, has_payload && is_argument ? "(" : "");
    gem_put(text, gem_string(value.design, member->name));
    if (!has_payload)
        return;
    gem_put_char(text, ' ');
    if (is_full(writer))
        gem_put(text, "...");
    else
        put_value(writer, part_of(value, tag, value.offset), true);
    gem_put(text, is_argument ? ")" : "");
}

static void put_value(Writer writer, GemValue value, bool is_argument)
{
    if (gem_layout_is_number(layout_of(value)))
        put_number(writer, value);
    else if (layout_of(value)->kind == GEM_LAYOUT_UNION)
        put_constructed(writer, value, is_argument);
    else
        put_parts(writer, value);
}

const char *gem_value_text(GemValue value)
{
    GemBuffer text = {.context = value.design->context};
    put_value((Writer){&text, true}, value, false);
    return gem_buffer_text(&text).bytes;
}

void gem_put_value(GemBuffer *text, GemValue value)
{
    put_value((Writer){text, false}, value, false);
}

void gem_put_printable(GemBuffer *output, GemText text)
{
    for (const char *at = text.bytes, *end = at + text.length; at < end;) {
        uint32_t character;
        size_t length = gem_utf8_read(at, end, &character);
        if (length && character >= ' ' && (character < 0x7f || character >= 0xa0)) {
            gem_put_bytes(output, at, length);
            at += length;
        } else {
            gem_put_format(output, "\\x%02x", (unsigned char)*at++);
        }
    }
}

const char *gem_printable(const GemDesign *design, GemString string)
{
    GemBuffer text = {.context = design->context};
    gem_put_printable(&text, design->strings.items[string]);
    return gem_buffer_text(&text).bytes;
}

/* Comparing */

/* The lowest bit of the value that differs from `other`, or GEM_NONE. */
static uint32_t first_different_bit(GemValue value, const uint64_t *other)
{
    for (uint32_t at = value.offset, end = end_of(value); at < end; at += 64) {
        uint32_t count = end - at < 64 ? end - at : 64;
        uint64_t bits = gem_bits_field(value.words, at, count) ^ gem_bits_field(other, at, count);
        if (!bits)
            continue;
        for (; !(bits & 1); bits >>= 1)
            at++;
        return at - value.offset;
    }
    return GEM_NONE;
}

/* Where two values first differ: the innermost part, and the steps that lead to it, last first. */
typedef struct Difference {
    GemValue part;
    GEM_VECTOR(const char *) steps;
} Difference;

static void add_step(Difference *difference, GemValue whole, uint32_t index)
{
    GemContext *context = whole.design->context;
    const char *step =
        layout_of(whole)->kind == GEM_LAYOUT_ARRAY
            ? gem_format(context, "[:%u:]", index)
            : gem_format(context, ".%s", gem_string(whole.design, member_of(whole, index)->name));
    GEM_PUSH(context, difference->steps, step);
}

/* `difference` may be null. */
static bool differs(GemValue value, const uint64_t *other, Difference *difference)
{
    const GemLayout *layout = layout_of(value);
    bool is_union = layout->kind == GEM_LAYOUT_UNION;
    if (!layout->width)
        return false;
    if (difference)
        difference->part = value;
    if (gem_layout_is_number(layout))
        return first_different_bit(value, other) != GEM_NONE;
    uint32_t first = is_union ? tag_of(value, value.words) : 0;
    if (is_union && first != tag_of(value, other))
        return true;
    uint32_t end = is_union ? first + (member_of(value, first)->layout != GEM_NONE) : layout->count;
    for (uint32_t i = first, offset = value.offset; i < end; i++) {
        GemValue part = part_of(value, i, offset);
        if (differs(part, other, difference)) {
            if (difference)
                add_step(difference, value, i);
            return true;
        }
        offset = end_of(part);
    }
    return false;
}

bool gem_values_match(GemValue value, const uint64_t *other)
{
    return first_different_bit(value, other) == GEM_NONE || !differs(value, other, NULL);
}

static const char *text_of_other(GemValue value, const uint64_t *other)
{
    value.words = other;
    return gem_value_text(value);
}

void gem_note_difference(GemDiagnostic *diagnostic, const char *name, GemValue expected,
                         const uint64_t *actual)
{
    gem_note(diagnostic, GEM_NO_SPAN, "expected %s = %s", name, gem_value_text(expected));
    gem_note(diagnostic, GEM_NO_SPAN, "actual   %s = %s", name, text_of_other(expected, actual));
    Difference difference = {.part = expected};
    if (!differs(expected, actual, &difference))
        return;
    GemValue part = difference.part;
    GemBuffer path = {.context = expected.design->context};
    while (difference.steps.count)
        gem_put(&path, GEM_POP(difference.steps));
    if (gem_layout_is_number(layout_of(part)) && layout_of(part)->width > WIDEST_SHOWN)
        gem_note(diagnostic, GEM_NO_SPAN, "they first differ at %s%s[:%u:]", name,
                 gem_buffer_text(&path).bytes, first_different_bit(part, actual));
    else if (gem_buffer_length(&path))
        gem_note(diagnostic, GEM_NO_SPAN, "they first differ at %s%s: expected %s, actual %s", name,
                 gem_buffer_text(&path).bytes, gem_value_text(part), text_of_other(part, actual));
}
