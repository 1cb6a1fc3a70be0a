/* The checker recurses along flat chains. With too little stack it must say where it gave up. */
#include "front/load/program.h"
#include "ir/support/buffer.h"
#include "ir/support/report.h"
#include "tests/unit/unit.h"

enum { SMALL_STACK = 1 << 20 };

typedef struct Load {
    GemContext *context;
    FrontOptions options;
} Load;

static void load_program(void *data)
{
    Load *load = data;
    program_load(load->context, &load->options);
}

/* The messages for a sum, as JSON. */
static const char *check_sum(GemContext *context, unsigned terms)
{
    GemBuffer text = {.context = context}, messages = {.context = context};
    for (unsigned i = 0; i < terms; i++)
        gem_put(&text, i ? " + 1" : "1");
    GemText source = gem_buffer_text(&text);
    Load load = {context, {.path = "sum.gm", .contents = &source, .limits = DEFAULT_LIMITS}};
    gem_try_deep(context, SMALL_STACK, load_program, &load);
    gem_render_diagnostics(context, (GemReportStyle){.program = "test", .is_json = true},
                           &messages);
    return gem_buffer_text(&messages).bytes;
}

static void a_sum_that_fits_is_checked(GemContext *context)
{
    assert_string_equal(check_sum(context, 1000), "");
}

static void a_longer_one_is_refused_with_its_place(GemContext *context)
{
    const char *messages = check_sum(context, 200000);
    assert_non_null(strstr(messages, "\"too-deep-to-check\""));
    assert_non_null(strstr(messages, "\"sum.gm\""));
}

int main(void)
{
    const struct CMUnitTest tests[] = {UNIT_TEST(a_sum_that_fits_is_checked),
                                       UNIT_TEST(a_longer_one_is_refused_with_its_place)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
