/* PCRE2 allocates from the context, so there is nothing to release. Names are short and few
 * beside the cost of starting its JIT compiler, which is therefore not used. */
#include "targets/pattern.h"

#include "targets/messages.h"

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

/* Backtracking memory grows with the step limit: a kibibyte for this many steps. */
enum { STEPS_PER_KIBIBYTE = 4, LEAST_KIBIBYTES = 1024 };

struct GemPattern {
    GemContext *context;
    GemSpan span;
    pcre2_code *code;
    pcre2_match_context *limits;
    pcre2_match_data *result;
};

static void *allocate(size_t size, void *context)
{
    return gem_resize(context, NULL, size, 1);
}

static void release(void *block, void *context)
{
    gem_free(context, block);
}

static void report_syntax(GemContext *context, const GemYaml *text, int code, size_t offset)
{
    PCRE2_UCHAR reason[256];
    (void)pcre2_get_error_message(code, reason, sizeof reason);
    GemDiagnostic *error = gem_error(context, text->span, MSG_PATTERN_SYNTAX, (char *)reason);
    gem_note(error, GEM_NO_SPAN, "the fault is after `%.*s`", (int)offset, text->text);
}

GemPattern *gem_pattern_new(GemContext *context, const GemYaml *text, uint64_t step_limit)
{
    pcre2_general_context *memory = pcre2_general_context_create(allocate, release, context);
    int failure;
    PCRE2_SIZE offset;
    pcre2_compile_context *settings = pcre2_compile_context_create(memory);
    /* Unlike PCRE2_ENDANCHORED, this allows partial matches. */
    pcre2_set_compile_extra_options(settings, PCRE2_EXTRA_MATCH_LINE);
    pcre2_code *code =
        pcre2_compile((PCRE2_SPTR)text->text, PCRE2_ZERO_TERMINATED,
                      PCRE2_ANCHORED | PCRE2_UTF | PCRE2_DOLLAR_ENDONLY | PCRE2_NEVER_BACKSLASH_C,
                      &failure, &offset, settings);
    if (!code) {
        report_syntax(context, text, failure, offset);
        return NULL;
    }
    GemPattern *pattern = GEM_NEW(context, GemPattern);
    *pattern = (GemPattern){context, text->span, code, pcre2_match_context_create(memory),
                            pcre2_match_data_create(1, memory)};
    uint32_t steps = step_limit < UINT32_MAX ? (uint32_t)step_limit : UINT32_MAX;
    pcre2_set_match_limit(pattern->limits, steps);
    pcre2_set_depth_limit(pattern->limits, steps);
    pcre2_set_heap_limit(pattern->limits, LEAST_KIBIBYTES + steps / STEPS_PER_KIBIBYTE);
    return pattern;
}

static bool is_bad_utf8(int result)
{
    return result <= PCRE2_ERROR_UTF8_ERR1 && result >= PCRE2_ERROR_UTF8_ERR21;
}

static int match(GemPattern *pattern, const char *bytes, size_t length, uint32_t options)
{
    int result = pcre2_match(pattern->code, (PCRE2_SPTR)bytes, length, 0, options, pattern->result,
                             pattern->limits);
    if (result >= PCRE2_ERROR_PARTIAL || is_bad_utf8(result))
        return result;
    GemContext *context = pattern->context;
    gem_note(
        gem_error(context, pattern->span, MSG_PATTERN_WORK, gem_arena_text(context, bytes, length)),
        GEM_NO_SPAN, "repeats inside repeats are the usual cause; --max-regex-steps allows more");
    gem_give_up(context);
}

bool gem_pattern_matches(GemPattern *pattern, const char *bytes, size_t length)
{
    return length && match(pattern, bytes, length, 0) >= 0 &&
           pcre2_get_ovector_pointer(pattern->result)[1] == length;
}

bool gem_pattern_starts(GemPattern *pattern, const char *bytes, size_t length)
{
    return match(pattern, bytes, length, PCRE2_PARTIAL_SOFT) == PCRE2_ERROR_PARTIAL;
}
