/* The primitives of Regex. PCRE2 calls back at every item of the pattern, which is the one way to
 * bound all of its work: its own match limit starts afresh at each place in the text. */
#include "front/primitives/regex.h"

#include "front/hardware/show.h"
#include "front/machine/failure.h"
#include "front/primitives/messages.h"
#include "front/primitives/primitives.h"

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

enum { CACHED_PATTERNS = 32, HEAP_LIMIT_KIB = 512 << 10, STEPS_FOR_ITEM = 8, BYTES_FOR_ITEM = 16 };

typedef struct Compiled {
    char *pattern;
    size_t length;
    pcre2_code *code;
    pcre2_match_data *match;
} Compiled;

typedef struct RegexCache {
    Compiled compiled[CACHED_PATTERNS];
    pcre2_match_context *limits;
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
    cache->work += 1 + (at > before ? at - before : 0) / BYTES_FOR_ITEM;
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

static _Noreturn void fail_on_pattern(Machine *machine, GemText pattern, int fault, size_t offset)
{
    if (fault == PCRE2_ERROR_HEAP_FAILED || fault == PCRE2_ERROR_NOMEMORY)
        gem_stop(machine->context, GEM_OUT_OF_MEMORY);
    if (fault == PCRE2_ERROR_MATCHLIMIT || fault == PCRE2_ERROR_HEAPLIMIT)
        FAIL_AT_LIMIT(machine, "--max-regex-work", MSG_REGEX_WORK, pattern_text(machine, pattern),
                      machine->limits.regex_work);
    PCRE2_UCHAR reason[200] = "";
    pcre2_get_error_message(fault, reason, sizeof reason);
    FAIL(machine, MSG_BAD_REGEX, pattern_text(machine, pattern), offset, (const char *)reason);
}

enum { SYNTAX = PCRE2_UTF | PCRE2_NEVER_BACKSLASH_C };

const char *regex_fault(GemContext *context, const char *pattern)
{
    int fault;
    PCRE2_SIZE offset;
    pcre2_code *code =
        pcre2_compile((PCRE2_SPTR)pattern, strlen(pattern), SYNTAX, &fault, &offset, NULL);
    bool is_sound = code != NULL;
    pcre2_code_free(code);
    if (is_sound)
        return NULL;
    if (fault == PCRE2_ERROR_HEAP_FAILED)
        gem_stop(context, GEM_OUT_OF_MEMORY);
    PCRE2_UCHAR reason[200] = "";
    pcre2_get_error_message(fault, reason, sizeof reason);
    return gem_format(context, "at offset %zu: %s", (size_t)offset, (const char *)reason);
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
    int fault;
    PCRE2_SIZE offset;
    compiled->code = pcre2_compile((PCRE2_SPTR)pattern.bytes, pattern.length,
                                   SYNTAX | PCRE2_AUTO_CALLOUT, &fault, &offset, NULL);
    if (!compiled->code)
        fail_on_pattern(machine, pattern, fault, offset);
    compiled->match = pcre2_match_data_create_from_pattern(compiled->code, NULL);
    if (!compiled->match)
        gem_stop(machine->context, GEM_OUT_OF_MEMORY);
    return compiled;
}

static bool search(Machine *machine, const Compiled *compiled, GemText text, size_t from,
                   uint32_t options)
{
    RegexCache *cache = machine->regexes;
    uint64_t work_before = cache->work;
    int found = pcre2_match(compiled->code, (PCRE2_SPTR)text.bytes, text.length, from, options,
                            compiled->match, cache->limits);
    if (found <= PCRE2_ERROR_UTF8_ERR1 && found >= PCRE2_ERROR_UTF8_ERR21)
        FAIL(machine, MSG_BAD_ARGUMENT, "Regex", "this text",
             gem_format(machine->context, "byte %zu is not UTF-8",
                        (size_t)pcre2_get_startchar(compiled->match)));
    if (found < 0 && found != PCRE2_ERROR_NOMATCH)
        fail_on_pattern(machine, (GemText){compiled->pattern, compiled->length}, found, 0);
    machine_spend(machine,
                  64 + (cache->work - work_before) * STEPS_FOR_ITEM + (from ? 0 : text.length));
    return found >= 0;
}

bool regex_matches(Machine *machine, GemText pattern, GemText text)
{
    return search(machine, compile(machine, pattern), text, 0, 0);
}

Value primitive_regex_matches(Machine *machine, const Value *arguments)
{
    return int_value(regex_matches(machine, as_string(arguments[0]), as_string(arguments[1])));
}

/* A group that took no part in the match is empty. */
static Value groups_of(Machine *machine, const Compiled *compiled, GemText text)
{
    const PCRE2_SIZE *bounds = pcre2_get_ovector_pointer(compiled->match);
    Value groups = NIL_VALUE;
    for (size_t i = pcre2_get_ovector_count(compiled->match); i-- > 0;) {
        size_t start = bounds[2 * i], end = bounds[2 * i + 1];
        bool is_set = start != PCRE2_UNSET && start <= end;
        groups = new_cons(
            machine,
            new_string(machine, is_set ? text.bytes + start : "", is_set ? end - start : 0),
            groups);
    }
    return groups;
}

Value primitive_regex_find_all(Machine *machine, const Value *arguments)
{
    const Compiled *compiled = compile(machine, as_string(arguments[0]));
    GemText text = as_string(arguments[1]);
    Value matches = NIL_VALUE;
    uint32_t options = 0;
    for (size_t from = 0; search(machine, compiled, text, from, options);) {
        const PCRE2_SIZE *bounds = pcre2_get_ovector_pointer(compiled->match);
        matches = new_cons(machine, groups_of(machine, compiled, text), matches);
        options = PCRE2_NO_UTF_CHECK | (bounds[0] >= bounds[1] ? PCRE2_NOTEMPTY_ATSTART : 0);
        from = bounds[1];
    }
    return reverse_in_place(matches);
}
