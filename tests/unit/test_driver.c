/* The front end as a library: many times in one process, and on text that is in no file. */
#include "front/driver/driver.h"
#include "ir/build/extract.h"
#include "ir/support/buffer.h"
#include "ir/support/report.h"
#include "tests/unit/unit.h"

enum { ROUNDS = 30 };

#define UNSAVED(path, text) ((UnsavedFile){path, {text, sizeof(text) - 1}})

/* One run on a context of its own: the value or a hash of the top, and then the messages. */
static GemText compile(GemContext *outer, bool prints_value, UnsavedFile *files, uint32_t count)
{
    GemBuffer result = {.context = outer};
    Lowering lowering = DEFAULT_LOWERING;
    lowering.context = gem_context_new();
    assert_non_null(lowering.context);
    lowering.front.path = files[0].path;
    lowering.front.unsaved.items = files;
    lowering.front.unsaved.count = count;
    lowering.front.limits.steps = 100000;
    lowering.prints_value = prints_value;
    lowering.answers = &result;
    if (lower(&lowering) && !prints_value)
        gem_put_format(&result, "%08x",
                       gem_module_hash(lowering.design->modules.items[lowering.design->top]));
    gem_render_diagnostics(lowering.context, (GemReportStyle){.is_json = true}, &result);
    gem_context_free(lowering.context);
    return gem_buffer_text(&result);
}

static void imports_and_reads_see_unsaved_files(GemContext *context)
{
    UnsavedFile files[] = {
        UNSAVED("unsaved-main.gm", "import \"unsaved-part.gm\"\n(width, read \"unsaved.txt\")"),
        UNSAVED("./unsaved-part.gm", "val width = 8"), UNSAVED("unsaved.txt", "data")};
    assert_string_equal(compile(context, true, files, 3).bytes, "(8, \"data\") : int * string\n");
    files[1] = UNSAVED("unsaved-part.gm", "val width = 9");
    assert_string_equal(compile(context, true, files, 3).bytes, "(9, \"data\") : int * string\n");
    assert_non_null(strstr(compile(context, true, files, 1).bytes, "import-not-found"));
}

static void unsaved_text_hides_the_file(GemContext *context)
{
    UnsavedFile files[] = {UNSAVED("unsaved-main.gm", "read \"/dev/null\""),
                           UNSAVED("/dev/../dev/null", "newer")};
    assert_string_equal(compile(context, true, files, 2).bytes, "\"newer\" : string\n");
}

static void a_cycle_through_unsaved_files_is_found(GemContext *context)
{
    UnsavedFile files[] = {UNSAVED("unsaved-a.gm", "import \"unsaved-b.gm\"\nval a = 1"),
                           UNSAVED("unsaved-b.gm", "import \"./unsaved-a.gm\"\nval b = 2")};
    assert_non_null(strstr(compile(context, true, files, 2).bytes, "import-cycle"));
}

static void no_run_changes_a_later_one(GemContext *context)
{
    struct {
        UnsavedFile file;
        const char *code;
        GemText first;
    } runs[] = {
        {.file = UNSAVED("good.gm", "module m (a: bit[8]) = HW.dff (a + List.length [1, 2])")},
        {.file = UNSAVED("regex.gm",
                         "module m (a: bit) = if Regex.matches \"a+\" \"baa\" then a else !a")},
        {.file = UNSAVED("syntax.gm", "module m (a: bit) = (a"), .code = "\"syntax\""},
        {.file = UNSAVED("sizes.gm", "module m #(a: bit[2], b: bit[3]) = a & b"),
         .code = "sizes-differ"},
        {.file = UNSAVED("endless.gm", "fun f n = f n\nmodule m (a: bit) = (f 1; a)"),
         .code = "too-many-steps"}};
    for (size_t i = 0; i < ROUNDS * GEM_COUNT_OF(runs); i++) {
        size_t at = i % GEM_COUNT_OF(runs);
        GemText result = compile(context, false, &runs[at].file, 1);
        if (runs[at].code)
            assert_non_null(strstr(result.bytes, runs[at].code));
        else
            assert_null(strstr(result.bytes, "error"));
        if (i == at)
            runs[at].first = result;
        assert_string_equal(result.bytes, runs[at].first.bytes);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        UNIT_TEST(imports_and_reads_see_unsaved_files), UNIT_TEST(unsaved_text_hides_the_file),
        UNIT_TEST(a_cycle_through_unsaved_files_is_found), UNIT_TEST(no_run_changes_a_later_one)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
