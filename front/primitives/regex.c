/* The primitives of Regex. PCRE2 calls back at every item of the pattern, which is the one way to
 * bound all of its work: its own match limit starts afresh at each place in the text. Only
 * its 32-bit form has room for those calls in a long pattern, so texts are widened for it. */
#include "front/primitives/regex.h"

#include "front/hardware/show.h"
#include "front/machine/failure.h"
#include "front/primitives/messages.h"
#include "front/primitives/primitives.h"
#include "ir/support/buffer.h"
#include "ir/support/utf8.h"

#define PCRE2_CODE_UNIT_WIDTH 32
#include <pcre2.h>
#include <stdlib.h>

enum {
    CACHED_PATTERNS = 32,
    HEAP_LIMIT_KIB = 512 << 10,
    STEPS_FOR_ITEM = 8,
    CHARACTERS_FOR_ITEM = 16,
    LARGEST_CODE = 32 << 20
};

typedef GEM_VECTOR(uint32_t) Characters;

typedef struct Compiled {
    char *pattern;
    size_t length;
    pcre2_code *code;
    pcre2_match_data *match;
} Compiled;

typedef struct RegexCache {
    Compiled compiled[CACHED_PATTERNS];
    pcre2_match_context *limits;
    Characters text; /* being searched */
    uint64_t work, most_work;
    size_t last_position;
} RegexCache;

static void release_compiled(Compiled *compiled)
{
    pcre2_match_data_free(compiled->match);
    pcre2_code_free(compiled->code);
    compiled->match = NULL;
    compiled->code = NULL;
}

static void release_cache(void *data)
{
    RegexCache *cache = data;
    for (int i = 0; i < CACHED_PATTERNS; i++)
        release_compiled(&cache->compiled[i]);
    pcre2_match_context_free(cache->limits);
}

/* One item, such as `a*`, may cross much of the text. */
static int count_work(pcre2_callout_block *block, void *data)
{
    RegexCache *cache = data;
    size_t at = block->current_position, before = cache->last_position;
    cache->last_position = at;
    cache->work += 1 + (at > before ? at - before : 0) / CHARACTERS_FOR_ITEM;
    return cache->work > cache->most_work ? PCRE2_ERROR_MATCHLIMIT : 0;
}

static RegexCache *cache_of(Machine *machine)
{
    if (machine->regexes)
        return machine->regexes;
    RegexCache *cache = GEM_NEW(machine->context, RegexCache);
    gem_defer(machine->context, release_cache, cache);
    cache->limits = pcre2_match_context_create(NULL);
    if (!cache->limits)
        gem_stop(machine->context, GEM_OUT_OF_MEMORY);
    cache->most_work = machine->limits.regex_work;
    pcre2_set_callout(cache->limits, count_work, cache);
    pcre2_set_match_limit(cache->limits, UINT32_MAX);
    pcre2_set_depth_limit(cache->limits, UINT32_MAX);
    pcre2_set_heap_limit(cache->limits, HEAP_LIMIT_KIB);
    machine->regexes = cache;
    return cache;
}

static const char *pattern_text(Machine *machine, GemText pattern)
{
    return value_summary(machine, new_string(machine, pattern.bytes, pattern.length));
}

/* Returns how many bytes were UTF-8. */
static size_t widen(GemContext *context, GemText text, Characters *characters)
{
    characters->count = 0;
    GEM_RESERVE(context, *characters, (uint32_t)text.length + 1);
    size_t at = 0;
    for (size_t length; at < text.length; at += length, characters->count++)
        if (!(length = gem_utf8_read(text.bytes + at, text.bytes + text.length,
                                     &characters->items[characters->count])))
            break;
    return at;
}

static GemBuffer narrow(GemContext *context, const uint32_t *characters, size_t count)
{
    GemBuffer text = {.context = context};
    for (size_t i = 0; characters && i < count; i++)
        gem_put_utf8(&text, characters[i]);
    return text;
}

static const char *reason_for(GemContext *context, int fault)
{
    if (fault == PCRE2_ERROR_HEAP_FAILED || fault == PCRE2_ERROR_NOMEMORY)
        gem_stop(context, GEM_OUT_OF_MEMORY);
    PCRE2_UCHAR reason[200];
    int length = pcre2_get_error_message(fault, reason, GEM_COUNT_OF(reason));
    GemBuffer text = narrow(context, reason, length > 0 ? (size_t)length : 0);
    return gem_buffer_text(&text).bytes;
}

/* Nested counts, as in `((a){999}){999}`, ask for code of any size. */
static void *allocate_code(size_t size, void *is_too_large)
{
    if (size <= LARGEST_CODE)
        return malloc(size);
    *(bool *)is_too_large = true;
    return NULL;
}

static void free_code(void *block, void *data)
{
    (void)data;
    free(block);
}

typedef struct Fault {
    const char *reason;
    size_t offset; /* in bytes */
} Fault;

/* Null after a fault. */
static pcre2_code *translate(GemContext *context, GemText pattern, Fault *fault)
{
    Characters characters = {0};
    *fault = (Fault){"it is not UTF-8", widen(context, pattern, &characters)};
    if (fault->offset < pattern.length)
        return NULL;
    bool *is_too_large = GEM_NEW(context, bool);
    pcre2_general_context *memory =
        pcre2_general_context_create(allocate_code, free_code, is_too_large);
    pcre2_compile_context *settings = memory ? pcre2_compile_context_create(memory) : NULL;
    int number = PCRE2_ERROR_HEAP_FAILED;
    PCRE2_SIZE offset = 0;
    pcre2_code *code = settings
                           ? pcre2_compile(characters.items, characters.count,
                                           PCRE2_UTF | PCRE2_NEVER_BACKSLASH_C | PCRE2_AUTO_CALLOUT,
                                           &number, &offset, settings)
                           : NULL;
    pcre2_compile_context_free(settings);
    pcre2_general_context_free(memory);
    if (!code) {
        GemBuffer before = narrow(context, characters.items,
                                  offset < characters.count ? offset : characters.count);
        *fault =
            (Fault){reason_for(context, *is_too_large ? PCRE2_ERROR_PATTERN_TOO_LARGE : number),
                    gem_buffer_length(&before)};
    }
    GEM_RELEASE(context, characters);
    return code;
}

const char *regex_fault(GemContext *context, const char *pattern)
{
    Fault fault;
    pcre2_code *code = translate(context, gem_text_of(pattern), &fault);
    if (!code)
        return gem_format(context, "at offset %zu: %s", fault.offset, fault.reason);
    pcre2_code_free(code);
    return NULL;
}

static const Compiled *compile(Machine *machine, GemText pattern)
{
    RegexCache *cache = cache_of(machine);
    cache->work = cache->last_position = 0;
    Compiled *compiled =
        &cache->compiled[gem_hash_bytes(pattern.bytes, pattern.length) % CACHED_PATTERNS];
    if (compiled->match && compiled->length == pattern.length &&
        !memcmp(compiled->pattern, pattern.bytes, pattern.length))
        return compiled;
    release_compiled(compiled);
    machine_spend(machine, 1000 + 100 * (uint64_t)pattern.length);
    compiled->pattern = gem_resize(machine->context, compiled->pattern, pattern.length, 1);
    compiled->length = pattern.length;
    memcpy(compiled->pattern, pattern.bytes, pattern.length);
    Fault fault;
    compiled->code = translate(machine->context, pattern, &fault);
    if (!compiled->code)
        FAIL(machine, MSG_BAD_REGEX, pattern_text(machine, pattern), fault.offset, fault.reason);
    size_t size = 0;
    uint32_t groups = 0;
    pcre2_pattern_info(compiled->code, PCRE2_INFO_SIZE, &size);
    pcre2_pattern_info(compiled->code, PCRE2_INFO_CAPTURECOUNT, &groups);
    machine_spend(machine, 4 * (uint64_t)size);
    compiled->match = pcre2_match_data_create(groups + 1, NULL);
    if (!compiled->match)
        gem_stop(machine->context, GEM_OUT_OF_MEMORY);
    return compiled;
}

static void set_text(Machine *machine, GemText text)
{
    machine_spend(machine, 3 * (uint64_t)text.length);
    size_t sound = widen(machine->context, text, &machine->regexes->text);
    if (sound < text.length)
        FAIL(machine, MSG_BAD_ARGUMENT, "Regex", "this text",
             gem_format(machine->context, "byte %zu is not UTF-8", sound));
}

static bool search(Machine *machine, const Compiled *compiled, size_t from, uint32_t options)
{
    RegexCache *cache = machine->regexes;
    uint64_t work_before = cache->work;
    int found = pcre2_match(compiled->code, cache->text.items, cache->text.count, from,
                            options | PCRE2_NO_UTF_CHECK, compiled->match, cache->limits);
    GemText pattern = {compiled->pattern, compiled->length};
    if (found == PCRE2_ERROR_MATCHLIMIT || found == PCRE2_ERROR_HEAPLIMIT)
        FAIL_AT_LIMIT(machine, "--max-regex-work", MSG_REGEX_WORK, pattern_text(machine, pattern),
                      machine->limits.regex_work);
    if (found < 0 && found != PCRE2_ERROR_NOMATCH) {
        const char *reason = reason_for(machine->context, found);
        FAIL(machine, MSG_BAD_REGEX, pattern_text(machine, pattern), (size_t)0, reason);
    }
    machine_spend(machine, 64 + (cache->work - work_before) * STEPS_FOR_ITEM);
    return found >= 0;
}

bool regex_matches(Machine *machine, GemText pattern, GemText text)
{
    const Compiled *compiled = compile(machine, pattern);
    set_text(machine, text);
    return search(machine, compiled, 0, 0);
}

Value primitive_regex_matches(Machine *machine, const Value *arguments)
{
    return int_value(regex_matches(machine, as_string(arguments[0]), as_string(arguments[1])));
}

/* A group that took no part in the match is empty. */
static Value groups_of(Machine *machine, const Compiled *compiled)
{
    const PCRE2_SIZE *bounds = pcre2_get_ovector_pointer(compiled->match);
    Value groups = NIL_VALUE;
    for (size_t i = pcre2_get_ovector_count(compiled->match); i-- > 0;) {
        size_t start = bounds[2 * i], end = bounds[2 * i + 1];
        bool is_set = start != PCRE2_UNSET && start <= end;
        GemBuffer group =
            narrow(machine->context, machine->regexes->text.items + (is_set ? start : 0),
                   is_set ? end - start : 0);
        machine_spend(machine, 32 + 3 * (uint64_t)gem_buffer_length(&group));
        groups =
            new_cons(machine, new_string(machine, group.start, gem_buffer_length(&group)), groups);
        gem_buffer_release(&group);
    }
    return groups;
}

Value primitive_regex_find_all(Machine *machine, const Value *arguments)
{
    const Compiled *compiled = compile(machine, as_string(arguments[0]));
    set_text(machine, as_string(arguments[1]));
    Value matches = NIL_VALUE;
    uint32_t options = 0;
    for (size_t from = 0; search(machine, compiled, from, options);) {
        const PCRE2_SIZE *bounds = pcre2_get_ovector_pointer(compiled->match);
        matches = new_cons(machine, groups_of(machine, compiled), matches);
        options = bounds[0] >= bounds[1] ? PCRE2_NOTEMPTY_ATSTART : 0;
        from = bounds[1];
    }
    return reverse_in_place(matches);
}
