/* Messages as they are rendered, spelling suggestions, and the decoding of text. */
#include "ir/support/buffer.h"
#include "ir/support/files.h"
#include "ir/support/report.h"
#include "tests/unit/unit.h"

static GemSource *add(GemContext *context, const char *path, const char *text)
{
    return gem_source_add(context, path, (GemText){text, strlen(text)});
}

static GemSpan span_of(const GemSource *source, const char *part)
{
    uint32_t start =
        source->base + (uint32_t)(strstr(source->text.bytes, part) - source->text.bytes);
    return (GemSpan){start, start + (uint32_t)strlen(part)};
}

static const char *rendered(GemContext *context, bool is_json)
{
    GemBuffer text = {.context = context};
    gem_render_diagnostics(context, (GemReportStyle){"tool", .is_json = is_json}, &text);
    return gem_buffer_text(&text).bytes;
}

static void labels_share_a_line(GemContext *context)
{
    GemSource *source = add(context, "a.gm", "one\nfirst + second * third\n");
    GemDiagnostic *error = gem_error(context, span_of(source, "second"), "code", "odd %d", 3);
    gem_label(error, span_of(source, "third"), "C");
    gem_label(error, span_of(source, "first"), "A");
    gem_label(error, span_of(source, "second"), "B");
    gem_note(error, span_of(source, "one"), "here");
    gem_note_in(error, (GemPlace){"t.yaml", 4, 0}, "there");
    gem_note(error, GEM_NO_SPAN, "nowhere");
    assert_string_equal(rendered(context, false), "a.gm:2:9: error: odd 3\n"
                                                  "    2 | first + second * third\n"
                                                  "      | ^~~~~   ^~~~~~   ^~~~~ C\n"
                                                  "      | |       B\n"
                                                  "      | A\n"
                                                  "a.gm:1:1: note: here\n"
                                                  "t.yaml:4: note: there\n"
                                                  "note: nowhere\n");
    assert_string_equal(gem_first_error(context), "odd 3");
}

static void labels_on_several_lines_and_files(GemContext *context)
{
    GemSource *one = add(context, "a.gm", "if x\nthen y"), *other = add(context, "b.gm", "z");
    GemDiagnostic *error = gem_error(context, span_of(one, "y"), "code", "no");
    gem_label(error, span_of(other, "z"), "far");
    gem_label(error, span_of(one, "x\nthen"), "long");
    gem_label(error, span_of(one, "y"), "short");
    assert_string_equal(rendered(context, false), "a.gm:2:6: error: no\n"
                                                  "    1 | if x\n"
                                                  "      |    ^ long\n"
                                                  "    2 | then y\n"
                                                  "      |      ^ short\n"
                                                  "      in b.gm:\n"
                                                  "    1 | z\n"
                                                  "      | ^ far\n");
}

static void marks_line_up_under_any_characters(GemContext *context)
{
    GemSource *source = add(context, "a\n.gm", "\té漢\033 x");
    gem_warning(context, span_of(source, "x"), "code", "%s", "a\033[1m\xff");
    assert_string_equal(rendered(context, false), "a\\n.gm:1:6: warning: a<U+001B>[1m\xef\xbf\xbd\n"
                                                  "    1 |         é漢<U+001B> x\n"
                                                  "      |                     ^\n");
    assert_int_equal(gem_place_of(context, span_of(source, "x").start).column, 6);
}

static void a_long_line_is_windowed(GemContext *context)
{
    GemSource *source = add(context, "a.gm", gem_format(context, "%*s%*s", 5000, "x", 5000, "y"));
    gem_error(context, span_of(source, "x"), "code", "no");
    assert_string_equal(rendered(context, false),
                        gem_format(context,
                                   "a.gm:1:5000: error: no\n    1 | ...%*s%*s\n      | %*s\n", 61,
                                   "x", 102, "...", 64, "^"));
}

static void messages_are_sorted_and_repeats_dropped(GemContext *context)
{
    GemSource *source = add(context, "a", "xy");
    gem_error(context, GEM_NO_SPAN, "code", "last");
    gem_error(context, span_of(source, "y"), "code", "second");
    gem_error(context, span_of(source, "x"), "code", "first");
    gem_note(gem_error(context, span_of(source, "y"), "code", "second"), GEM_NO_SPAN, "again");
    assert_string_equal(rendered(context, false), "a:1:1: error: first\n    1 | xy\n      | ^\n"
                                                  "a:1:2: error: second\n    1 | xy\n      |  ^\n"
                                                  "tool: error: last\n");
    assert_string_equal(rendered(context, false), "");
}

static void json_escapes_its_text(GemContext *context)
{
    gem_error_in(context, (GemPlace){"a\"b", 0, 0}, "code", "%s", "\\\n\xff é");
    assert_string_equal(
        rendered(context, true),
        "{\"severity\":\"error\",\"code\":\"code\",\"message\":\"\\\\\\u000a\\ufffd "
        "\\u00e9\",\"file\":\"a\\\"b\",\"labels\":[],\"notes\":[]}\n");
}

static void every_stop_is_reported_with_no_memory_left(GemContext *context)
{
    static const char *const codes[] = {[GEM_OUT_OF_MEMORY] = "out-of-memory",
                                        [GEM_OVER_MEMORY_LIMIT] = "over-memory-limit",
                                        [GEM_OUT_OF_STACK] = "out-of-stack"};
    gem_error(context, span_of(add(context, "a", "x\ny"), "y"), "code", "no");
    context->byte_limit = 0;
    context->arena_next = context->arena_end;
    char room[2048] = "";
    GemBuffer text = {context, room, room, room + sizeof room - 1, NULL, NULL};
    gem_render_diagnostics(context, (GemReportStyle){0}, &text);
    assert_non_null(strstr(room, "a:2:1: error: no"));
    for (GemStop stop = GEM_OUT_OF_MEMORY; stop <= GEM_OUT_OF_STACK; stop++) {
        gem_render_ending(context, stop, (GemReportStyle){.is_json = true}, &text);
        assert_non_null(strstr(room, codes[stop]));
    }
}

static void add_huge_source(void *context)
{
    gem_source_add(context, "huge.gm", (GemText){"", UINT32_MAX});
}

static void offsets_cannot_wrap(GemContext *context)
{
    assert_false(gem_try(context, add_huge_source, context));
    assert_non_null(strstr(rendered(context, true), "source-too-large"));
}

static const char *nearest(const char *wrong)
{
    static const char *const names[] = {"x", "width", "widths", "carry_in", "HW", "toString"};
    GemSuggestion suggestion = {.wrong = wrong};
    for (size_t i = 0; i < GEM_COUNT_OF(names); i++)
        gem_suggestion_offer(&suggestion, names[i]);
    return suggestion.best ? suggestion.best : "";
}

static void suggestions_are_near(GemContext *context)
{
    static const char *const pairs[][2] = {{"widht", "width"},
                                           {"Widths", "widths"},
                                           {"hw", "HW"},
                                           {"carryIn", "carry_in"},
                                           {"to_string", "toString"},
                                           {"y", ""},
                                           {"depth", ""},
                                           {"X", "x"}};
    (void)context;
    for (size_t i = 0; i < GEM_COUNT_OF(pairs); i++)
        assert_string_equal(nearest(pairs[i][0]), pairs[i][1]);
}

#define DECODES(raw, text)                                                                         \
    assert_string_equal(gem_decode_text(context, (GemText){raw, sizeof(raw) - 1}).bytes, text)

static void text_is_decoded(GemContext *context)
{
    DECODES("", "");
    DECODES("\xef\xbb\xbfx\r\ny\r\rz\n", "x\ny\n\nz\n");
    DECODES("\x80 \xe9 é \xc0\xaf \xed\xa0\xa1", "€ é é À¯ í\xc2\xa0¡");
    DECODES("\xff\xfex\0\x3d\xd8\x00\xde\r\0\n\0", "x\xf0\x9f\x98\x80\n");
    DECODES("\xfe\xff\xd8\x3d\0x\0", "\xef\xbf\xbdx\xef\xbf\xbd");
    DECODES("\0x\0y", "xy");
    DECODES("\0\0\xfe\xff\0\0\0x", "x");
}

int main(void)
{
    const struct CMUnitTest tests[] = {UNIT_TEST(labels_share_a_line),
                                       UNIT_TEST(labels_on_several_lines_and_files),
                                       UNIT_TEST(marks_line_up_under_any_characters),
                                       UNIT_TEST(a_long_line_is_windowed),
                                       UNIT_TEST(messages_are_sorted_and_repeats_dropped),
                                       UNIT_TEST(json_escapes_its_text),
                                       UNIT_TEST(every_stop_is_reported_with_no_memory_left),
                                       UNIT_TEST(offsets_cannot_wrap),
                                       UNIT_TEST(suggestions_are_near),
                                       UNIT_TEST(text_is_decoded)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
