/* A name is a stem and the digits that end it. A series owns a stem, so it is given only one that
 * no numbered name or reserved word has, and from then on no name with that stem is free.
 *
 * A name that is taken gets a number. Each wanted name remembers how far its numbers have got, so
 * asking for the same one again and again takes constant time. */
#include "targets/names.h"

#include "targets/messages.h"
#include "targets/spelling.h"
#include "targets/words.h"

#include <stdlib.h>

/* What a word of a name space is. */
enum { IS_NAME = 1, HAS_NUMBERED_NAMES = 2, IS_SERIES = 4 };

/* After this many taken numbers in a row, the search skips to where few can be. */
enum { PATIENCE = 16 };

struct GemNamingRules {
    GemContext *context;
    GemSpan span;
    GemSpeller *speller;
    GemWords reserved;
};

/* How far the search for free forms of one name has got. */
typedef struct Counter {
    uint32_t style, number;
} Counter;

typedef struct Space {
    GemNames interface;
    GemNamingRules *rules;
    GemWords words;
    GemWords crowded[2]; /* names, then stems, that were not free; to `counters`, plus one */
    GEM_VECTOR(Counter) counters;
} Space;

/* Ways to number a name or a stem, from the most legible. Letters serve where digits cannot. */
typedef struct Style {
    const char *before, *digits, *after_stem;
} Style;

#define DECIMAL "0123456789"
#define LOWER "abcdefghijklmnopqrstuvwxyz"
#define UPPER "ABCDEFGHIJKLMNOPQRSTUVWXYZ"

static const Style styles[] = {
    {"_", DECIMAL, "_"}, {"", DECIMAL, "x"}, {"", DECIMAL, "X"}, {"_", LOWER, "_"},
    {"_", UPPER, "_"},   {"", LOWER, ""},    {"", UPPER, ""},
};

static size_t stem_length(const char *bytes, size_t length)
{
    while (length && bytes[length - 1] >= '0' && bytes[length - 1] <= '9')
        length--;
    return length;
}

static void add_name(GemContext *context, GemWords *words, const char *bytes, size_t length)
{
    gem_words_add(context, words, bytes, length)->value |= IS_NAME;
    size_t stem = stem_length(bytes, length);
    if (stem < length)
        gem_words_add(context, words, bytes, stem)->value |= HAS_NUMBERED_NAMES;
}

static uint32_t marks_of(const Space *space, const char *bytes, size_t length)
{
    const GemWord *own = gem_words_find(&space->words, bytes, length);
    const GemWord *reserved = gem_words_find(&space->rules->reserved, bytes, length);
    return (own ? own->value : 0) | (reserved ? reserved->value : 0);
}

static bool is_in_series(const Space *space, GemText name)
{
    size_t stem = stem_length(name.bytes, name.length);
    return stem < name.length && (marks_of(space, name.bytes, stem) & IS_SERIES);
}

static bool is_free(const Space *space, GemText name, bool is_stem)
{
    uint32_t marks = marks_of(space, name.bytes, name.length);
    if (is_stem)
        return !(marks & (IS_SERIES | HAS_NUMBERED_NAMES));
    return !(marks & IS_NAME) && !is_in_series(space, name);
}

static GemText take(Space *space, GemText name, bool is_stem)
{
    GemContext *context = space->rules->context;
    name.bytes = gem_arena_text(context, name.bytes, name.length);
    if (is_stem)
        gem_words_add(context, &space->words, name.bytes, name.length)->value |= IS_SERIES;
    else
        add_name(context, &space->words, name.bytes, name.length);
    return name;
}

static Counter *counter_of(Space *space, GemText body, bool is_stem)
{
    GemContext *context = space->rules->context;
    GemWords *crowded = &space->crowded[is_stem];
    GemWord *word = gem_words_find(crowded, body.bytes, body.length);
    if (!word) {
        GEM_PUSH(context, space->counters, (Counter){0, 1});
        word = gem_words_add(context, crowded, gem_arena_text(context, body.bytes, body.length),
                             body.length);
        word->value = space->counters.count;
    }
    return &space->counters.items[word->value - 1];
}

static GemText numbered(const Space *space, GemText body, const Counter *counter, bool is_stem)
{
    const Style *style = &styles[counter->style];
    uint32_t base = (uint32_t)strlen(style->digits), rest = counter->number;
    char tail[16] = "", *first = tail + sizeof tail - 2;
    if (is_stem)
        *first = *style->after_stem;
    do
        *--first = style->digits[rest % base];
    while (rest /= base);
    if (*style->before && body.length && body.bytes[body.length - 1] != '_')
        *--first = *style->before;
    return gem_fit_name(space->rules->speller, body, first, is_stem);
}

/* Null bytes when this style has nothing to offer. Its names all differ, so one of the first
 * `enough` is free. */
static GemText search_style(Space *space, GemText body, Counter *counter, bool is_stem)
{
    uint32_t used = space->words.words.count;
    uint64_t enough = (uint64_t)PATIENCE + used + space->rules->reserved.words.count;
    for (uint64_t tries = 0; tries <= enough; tries++, counter->number++) {
        if (tries == PATIENCE && counter->number < used)
            counter->number = used;
        GemText name = numbered(space, body, counter, is_stem);
        if (!name.bytes || (!is_stem && is_in_series(space, name)))
            break;
        if (is_free(space, name, is_stem)) {
            counter->number++;
            return name;
        }
    }
    return (GemText){0};
}

static GemText repair(Space *space, const char *wanted, bool is_stem)
{
    GemNamingRules *rules = space->rules;
    GemText body = gem_respell(rules->speller, wanted);
    bool ends_in_digit = stem_length(body.bytes, body.length) < body.length;
    GemText name = gem_fit_name(rules->speller, body, is_stem && ends_in_digit ? "_" : "", is_stem);
    if (name.bytes && is_free(space, name, is_stem))
        return take(space, name, is_stem);
    Counter *counter = counter_of(space, body, is_stem);
    for (; counter->style < GEM_COUNT_OF(styles); *counter = (Counter){counter->style + 1, 1}) {
        name = search_style(space, body, counter, is_stem);
        if (name.bytes)
            return take(space, name, is_stem);
    }
    if (is_stem)
        gem_note(gem_error(rules->context, rules->span, MSG_PATTERN_NO_SERIES, wanted), GEM_NO_SPAN,
                 "the pattern must match a name that ends in up to ten digits");
    else
        gem_error(rules->context, rules->span, MSG_PATTERN_NO_NAME, wanted);
    gem_give_up(rules->context);
}

static bool is_available(const Space *space, GemText name)
{
    return is_free(space, name, false) &&
           gem_is_legal(space->rules->speller, name.bytes, name.length);
}

static bool claim_exactly(GemNames *names, const char *wanted)
{
    Space *space = (Space *)names;
    GemText name = {wanted, strlen(wanted)};
    return is_available(space, name) && take(space, name, false).bytes;
}

static GemText claim(GemNames *names, const char *wanted)
{
    Space *space = (Space *)names;
    GemText name = {wanted, strlen(wanted)};
    return is_available(space, name) ? take(space, name, false) : repair(space, wanted, false);
}

static GemText claim_series(GemNames *names, const char *wanted)
{
    return repair((Space *)names, wanted, true);
}

GemNames *gem_names_new(GemNamingRules *rules)
{
    Space *space = GEM_NEW(rules->context, Space);
    space->interface = (GemNames){claim, claim_exactly, claim_series};
    space->rules = rules;
    space->words.ignores_case = rules->reserved.ignores_case;
    space->crowded[0].ignores_case = space->crowded[1].ignores_case = space->words.ignores_case;
    return &space->interface;
}

static bool separates_words(char byte)
{
    return byte == ' ' || byte == '\n' || byte == '\t' || byte == ',';
}

static void reserve_words(GemNamingRules *rules, const char *text)
{
    while (*text) {
        size_t length = 0;
        while (text[length] && !separates_words(text[length]))
            length++;
        if (length)
            add_name(rules->context, &rules->reserved, text, length);
        text += length ? length : 1;
    }
}

GemNamingRules *gem_naming_rules(GemContext *context, const GemRow *row, uint64_t regex_steps)
{
    const GemRowKeys *keys = &row->keys;
    GemYaml usual = {.span = row->name->span, .text = "[A-Za-z_][A-Za-z0-9_]*"};
    const GemYaml *text = keys->pattern ? keys->pattern : &usual;
    GemPattern *pattern = gem_pattern_new(context, text, regex_steps);
    if (!pattern)
        gem_give_up(context);
    size_t max_length = keys->max_length ? strtoul(keys->max_length->text, NULL, 10) : SIZE_MAX;
    GemNamingRules *rules = GEM_NEW(context, GemNamingRules);
    rules->context = context;
    rules->span = text->span;
    rules->speller = gem_speller_new(context, pattern, max_length);
    rules->reserved.ignores_case =
        keys->case_sensitive && !strcmp(gem_truth_of(keys->case_sensitive->text), "false");
    for (; row; row = row->base)
        for (uint32_t i = 0; row->reserved && i < row->reserved->count; i++)
            reserve_words(rules, row->reserved->items[i]->text);
    return rules;
}
