/* The pattern is never parsed, only asked. The first repair finds a short legal name, the seed;
 * a character is usable if the seed stays legal with it, and the longest legal name is found by
 * stretching the seed. A fixed list of forms is then tried in order, so a repair always ends. */
#include "targets/spelling.h"

#include "ir/support/buffer.h"
#include "ir/support/utf8.h"

enum { LONGEST_SEED = 64, LONGEST_STRETCH = 1024, LONGEST_CHARACTER = 4, ASCII_END = 128 };

typedef enum Verdict { UNASKED, USABLE, UNUSABLE } Verdict;

struct GemSpeller {
    GemPattern *pattern;
    size_t max_length;
    size_t cap; /* max_length or the pattern's own limit; 0 until it is needed */
    bool has_sought_seed;
    char seed[LONGEST_SEED + 1];
    size_t seed_length;
    unsigned char verdicts[ASCII_END];
    GemBuffer respelt, fitted;
};

GemSpeller *gem_speller_new(GemContext *context, GemPattern *pattern, size_t max_length)
{
    GemSpeller *speller = GEM_NEW(context, GemSpeller);
    speller->pattern = pattern;
    speller->max_length = max_length;
    speller->respelt.context = speller->fitted.context = context;
    return speller;
}

bool gem_is_legal(GemSpeller *speller, const char *bytes, size_t length)
{
    return length <= speller->max_length && gem_pattern_matches(speller->pattern, bytes, length);
}

/* Adds the character that completes the seed, or else the first after which it could go on. */
static bool grow_seed(GemSpeller *speller)
{
    static const char preferred[] =
        "nabcdefghijklmopqrstuvwxyzNABCDEFGHIJKLMOPQRSTUVWXYZ_0123456789"
        "$%@!#&*+-./:<=>?\\^|~";
    size_t length = ++speller->seed_length;
    char onward = 0;
    for (const char *next = preferred; *next; next++) {
        speller->seed[length - 1] = *next;
        if (gem_is_legal(speller, speller->seed, length))
            return true;
        if (!onward && gem_pattern_starts(speller->pattern, speller->seed, length))
            onward = *next;
    }
    speller->seed[length - 1] = onward;
    return false;
}

static bool has_seed(GemSpeller *speller)
{
    if (!speller->has_sought_seed) {
        speller->has_sought_seed = true;
        while (!grow_seed(speller))
            if (!speller->seed[speller->seed_length - 1] || speller->seed_length == LONGEST_SEED)
                return (speller->seed_length = 0);
    }
    return speller->seed_length;
}

static bool takes_character(GemSpeller *speller, const char *character, size_t size)
{
    char trial[LONGEST_SEED + LONGEST_CHARACTER + 1];
    size_t length = speller->seed_length;
    memcpy(trial, speller->seed, length);
    memcpy(trial + length, character, size);
    trial[length + size] = trial[length - 1];
    return gem_pattern_matches(speller->pattern, trial, length + size + 1) ||
           gem_pattern_matches(speller->pattern, trial, length + size);
}

static bool is_usable(GemSpeller *speller, char ascii)
{
    unsigned char *verdict = &speller->verdicts[(unsigned char)ascii];
    if (*verdict == UNASKED)
        *verdict = takes_character(speller, &ascii, 1) ? USABLE : UNUSABLE;
    return *verdict == USABLE;
}

static bool is_letter(char byte)
{
    return (byte | 0x20) >= 'a' && (byte | 0x20) <= 'z';
}

static void put_ascii(GemSpeller *speller, char ascii)
{
    if (is_usable(speller, ascii))
        gem_put_char(&speller->respelt, ascii);
    else if (is_letter(ascii) && is_usable(speller, (char)(ascii ^ 0x20)))
        gem_put_char(&speller->respelt, (char)(ascii ^ 0x20));
    else if (is_usable(speller, '_'))
        gem_put_char(&speller->respelt, '_');
}

/* Latin letters lose their accents, and other characters are written as their numbers. */
static void put_foreign(GemSpeller *speller, uint32_t code)
{
    enum { FIRST_LETTER = 0xc0, SHARP_S = 0xdf };
    static const char unaccented[] =
        "AAAAAAACEEEEIIIIDNOOOOOxOUUUUYTsaaaaaaaceeeeiiiidnooooo_ouuuuyty"
        "AaAaAaCcCcCcCcDdDdEeEeEeEeEeGgGgGgGgHhHhIiIiIiIiIiIiJjKkkLlLlLlL"
        "lLlNnNnNnnNnOoOoOoOoRrRrRrSsSsSsSsTtTtTtUuUuUuUuUuUuWwYyYZzZzZzs";
    if (code < FIRST_LETTER) {
        put_ascii(speller, '_');
    } else if (code - FIRST_LETTER < sizeof unaccented - 1) {
        for (int times = code == SHARP_S ? 2 : 1; times; times--)
            put_ascii(speller, unaccented[code - FIRST_LETTER]);
    } else {
        put_ascii(speller, 'u');
        for (int shift = code > 0xffff ? 20 : 12; shift >= 0; shift -= 4)
            put_ascii(speller, "0123456789abcdef"[code >> shift & 15]);
    }
}

GemText gem_respell(GemSpeller *speller, const char *name)
{
    speller->respelt.next = speller->respelt.start;
    const char *end = name + strlen(name);
    for (size_t size; name < end && has_seed(speller); name += size ? size : 1) {
        uint32_t code = 0;
        size = gem_utf8_read(name, end, &code);
        if (size == 1)
            put_ascii(speller, *name);
        else if (!size) /* not UTF-8, so most likely Latin-1 */
            put_foreign(speller, (unsigned char)*name);
        else if (takes_character(speller, name, size))
            gem_put_bytes(&speller->respelt, name, size);
        else
            put_foreign(speller, code);
    }
    return gem_buffer_text(&speller->respelt);
}

static size_t find_cap(GemSpeller *speller)
{
    char trial[LONGEST_STRETCH];
    memset(trial, speller->seed[speller->seed_length - 1], sizeof trial);
    memcpy(trial, speller->seed, speller->seed_length);
    if (gem_is_legal(speller, trial, sizeof trial))
        return speller->max_length < SIZE_MAX ? speller->max_length : sizeof trial;
    size_t legal = speller->seed_length, illegal = sizeof trial;
    while (illegal - legal > 1) {
        size_t middle = (legal + illegal) / 2;
        *(gem_is_legal(speller, trial, middle) ? &legal : &illegal) = middle;
    }
    return legal;
}

/* One way to lay a name out. */
typedef struct Form {
    GemText prefix, body;
    const char *tail;
    bool is_stem;
    bool is_tidy;       /* no underscore at an end of the body, or after another */
    char case_of;       /* if a letter, the body's first letter takes its case */
    size_t most_length; /* that cutting the body must bring it within */
} Form;

static const char *const sample_numbers[] = {"4294967295", "0", "1", "89"};

static void put_body(GemBuffer *name, const Form *form, size_t room)
{
    size_t start = gem_buffer_length(name);
    char *first = gem_buffer_reserve(name, form->body.length + 1), *to = first;
    for (size_t i = 0; i < form->body.length; i++) {
        char byte = form->body.bytes[i];
        if (!form->is_tidy || byte != '_' || (to > first && to[-1] != '_'))
            *to++ = byte;
    }
    if ((size_t)(to - first) > room)
        for (to = first + room; to > first && gem_utf8_continues(*to);)
            to--;
    bool keeps_end = !form->is_tidy || (form->is_stem && !*form->tail);
    while (!keeps_end && to > first && to[-1] == '_')
        to--;
    if (is_letter(form->case_of) && to > first && is_letter(*first))
        *first = (char)((*first & ~0x20) | (form->case_of & 0x20));
    name->next = name->start + start + (to - first);
}

static bool takes_numbers(GemSpeller *speller)
{
    GemBuffer *name = &speller->fitted;
    size_t length = gem_buffer_length(name);
    bool takes = length && (name->next[-1] < '0' || name->next[-1] > '9');
    for (size_t i = 0; takes && i < GEM_COUNT_OF(sample_numbers); i++) {
        gem_put(name, sample_numbers[i]);
        takes = gem_is_legal(speller, name->start, gem_buffer_length(name));
        name->next = name->start + length;
    }
    return takes;
}

static bool try_form(GemSpeller *speller, const Form *form)
{
    size_t fixed =
        form->prefix.length + strlen(form->tail) + (form->is_stem ? strlen(sample_numbers[0]) : 0);
    if (fixed > form->most_length)
        return false;
    GemBuffer *name = &speller->fitted;
    name->next = name->start;
    gem_put_bytes(name, form->prefix.bytes, form->prefix.length);
    put_body(name, form, form->most_length - fixed);
    gem_put(name, form->tail);
    return form->is_stem ? takes_numbers(speller)
                         : gem_is_legal(speller, name->start, gem_buffer_length(name));
}

static bool try_forms(GemSpeller *speller, Form form)
{
    char joined[LONGEST_SEED + 1];
    memcpy(joined, speller->seed, speller->seed_length);
    joined[speller->seed_length] = '_';
    /* A pattern's fixed start, such as `sig_`, is all of the seed but its last character. */
    GemText prefixes[] = {{joined, 0},
                          {joined, speller->seed_length - 1},
                          {joined, speller->seed_length + 1},
                          {joined, speller->seed_length}};
    for (size_t i = 0; i < GEM_COUNT_OF(prefixes); i++) {
        form.prefix = prefixes[i];
        for (int change = 0; change < (i ? 2 : 3); change++) {
            form.is_tidy = change > 0;
            form.case_of = (char)(change > 1 ? *speller->seed : 0);
            if (try_form(speller, &form))
                return true;
        }
    }
    return false;
}

GemText gem_fit_name(GemSpeller *speller, GemText body, const char *tail, bool is_stem)
{
    if (!has_seed(speller))
        return (GemText){0};
    GemText seed = {speller->seed, speller->seed_length};
    Form form = {.body = body.length ? body : seed, .tail = tail, .is_stem = is_stem};
    form.most_length = speller->max_length;
    if (try_forms(speller, form))
        return gem_buffer_text(&speller->fitted);
    if (!speller->cap)
        speller->cap = find_cap(speller);
    form.most_length = speller->cap;
    if (try_forms(speller, form))
        return gem_buffer_text(&speller->fitted);
    form.body = seed;
    return try_forms(speller, form) ? gem_buffer_text(&speller->fitted) : (GemText){0};
}
