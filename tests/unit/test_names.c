/* Name spaces under the rules of real targets, and under odd ones. */
#include "ir/support/buffer.h"
#include "targets/names.h"
#include "targets/pattern.h"
#include "targets/table.h"
#include "tests/unit/unit.h"

#include <stdio.h>

#define VERILOG "pattern: '[A-Za-z_][A-Za-z0-9_$]*', reserved: wire reg tri0"
#define VHDL                                                                                       \
    "pattern: '(?!n\\d+_[oq]$)[A-Za-z](?:_?[A-Za-z0-9])*', reserved: [out, null], "                \
    "case_sensitive: no"

static const GemRow *row_with(GemContext *context, const char *naming)
{
    GemTargetTable table = {.context = context, .limits = GEM_DEFAULT_TABLE_LIMITS};
    const char *text =
        gem_format(context, "targets: [{name: t, backend: b, naming: {%s}}]", naming);
    assert_true(gem_targets_add(&table, "t.yaml", (GemText){text, strlen(text)}));
    assert_true(gem_targets_link(&table, 0));
    return gem_target_row(&table, 0);
}

static GemNames *names_with(GemContext *context, const char *naming)
{
    return gem_names_new(
        gem_naming_rules(context, row_with(context, naming), GEM_DEFAULT_TABLE_LIMITS.regex_steps));
}

/* Claims each word of `wanted` in one name space; a `*` after a word asks for a series. */
static const char *claimed(GemContext *context, const char *naming, const char *wanted)
{
    GemNames *names = names_with(context, naming);
    GemBuffer all = {.context = context};
    for (size_t length; *wanted; wanted += length + (wanted[length] == ' ')) {
        length = strcspn(wanted, " ");
        bool is_series = wanted[length - 1] == '*';
        const char *word = gem_arena_text(context, wanted, length - is_series);
        GemText name = is_series ? names->claim_series(names, word) : names->claim(names, word);
        assert_int_equal(name.length, strlen(name.bytes));
        gem_put_format(&all, "%s%s%s", all.start ? " " : "", name.bytes, is_series ? "*" : "");
    }
    return gem_buffer_text(&all).bytes;
}

#define assert_claims(naming, wanted, given)                                                       \
    assert_string_equal(claimed(context, naming, wanted), given)

static void legal_names_are_kept(GemContext *context)
{
    assert_claims(VERILOG, "a A _x a__b y_ a$b Wire", "a A _x a__b y_ a$b Wire");
    assert_claims("", "a_1 b", "a_1 b");
}

static void illegal_names_stay_legible(GemContext *context)
{
    assert_claims(VERILOG, "uart.state x' 2to1 my-design-v2.1 $a",
                  "uart_state x_ n_2to1 my_design_v2_1 n_$a");
    assert_claims(VHDL, "_x a__b y_ z' n5_o _ 1.2", "x a_b y z n_n5_o n n_1_2");
}

static void foreign_letters_are_spelt_out(GemContext *context)
{
    assert_claims(VERILOG, "größe Łódź 加法 a\xe9z a😀 a°",
                  "grosse Lodz u52a0u6cd5 aez au01f600 a_");
    assert_claims("pattern: '[\\p{L}_0-9]+'", "größe 加.法 a\xff", "größe 加_法 ay");
}

static void taken_names_are_numbered(GemContext *context)
{
    assert_claims(VERILOG, "a a a_2 a wire wire y_ y_", "a a_1 a_2 a_3 wire_1 wire_2 y_ y_1");
    assert_claims(VHDL, "LED led OUT Null", "LED led_1 OUT_1 Null_1");
}

static void odd_patterns_are_met(GemContext *context)
{
    assert_claims("pattern: '[A-Z][A-Z0-9]*'", "sum.low sumLow a a*", "SUMLOW SUMLOW1 A A*");
    assert_claims("pattern: '[A-Z][a-z]*'", "sum sum", "Sum Sumb");
    assert_claims("pattern: 'sig_[a-z0-9_]+'", "sum sum", "sig_sum sig_sum_1");
    assert_claims("pattern: '[a-z]+'", "a1 a A", "a ab ac");
    assert_claims("pattern: 'a|ab'", "ab a", "ab a");
}

static void long_names_are_cut(GemContext *context)
{
    assert_claims("max_length: 16", "abcdefghijklmnopq abcdefghijklmnopr abcdefghijklmnop*",
                  "abcdefghijklmnop abcdefghijklmn_1 abcdef*");
    assert_claims("pattern: '[a-z][a-z0-9_]{0,5}'", "counter counted", "counte coun_1");
    assert_claims("pattern: '\\S+', max_length: 16", "aéééééééé", "aééééééé");
}

static void series_collide_with_nothing(GemContext *context)
{
    assert_claims(VERILOG, "n* n5 n n*", "n* n5_1 n n_1_*");
    assert_claims(VERILOG, "n007 n* tri* a1*", "n007 n_1_* tri_1_* a1_*");
    assert_claims(VERILOG, "sum sum_* sum sum_3", "sum sum_* sum1 sum_3_1");
    assert_claims(VHDL, "Sum_1 sum_* _t_*", "Sum_1 sum_1_* t_*");
}

static void exact_claims_never_repair(GemContext *context)
{
    GemNames *names = names_with(context, VERILOG);
    assert_true(names->claim_exactly(names, "a"));
    const char *refused[] = {"a", "wire", "", "a.b", "a\n", "\xff"};
    for (size_t i = 0; i < GEM_COUNT_OF(refused); i++)
        assert_false(names->claim_exactly(names, refused[i]));
    assert_string_equal(names->claim(names, "").bytes, "n");
}

/* These would take hours if a claim searched from the start. */
static void crowds_take_linear_time(GemContext *context)
{
    GemNames *names = names_with(context, VERILOG), *cut = names_with(context, "max_length: 16");
    GemText name = {0}, stem = {0};
    for (int i = 0; i < 100000; i++) {
        char wanted[64];
        name = names->claim(names, "carry");
        if (i % 5)
            continue;
        stem = names->claim_series(names, "sum_");
        (void)snprintf(wanted, sizeof wanted, "a_long_common_beginning_%d", i);
        assert_in_range(cut->claim(cut, wanted).length, 1, 16);
    }
    assert_string_equal(name.bytes, "carry_99999");
    assert_string_equal(stem.bytes, "sum_19999_");
}

static void admit(GemContext *context, GemPattern *pattern, GemWords *seen, const char *name)
{
    assert_true(gem_pattern_matches(pattern, name, strlen(name)));
    if (gem_words_add(context, seen, name, strlen(name))->value++)
        fail_msg("%s is given twice", name);
}

static void random_claims_are_legal_and_distinct(GemContext *context)
{
    const char *namings[] = {VERILOG, VHDL, "pattern: '[A-Z][A-Z0-9]{0,17}'"};
    uint64_t state = 1;
    for (size_t n = 0; n < GEM_COUNT_OF(namings); n++) {
        GemNames *names = names_with(context, namings[n]);
        GemPattern *pattern = gem_pattern_new(context, row_with(context, namings[n])->keys.pattern,
                                              GEM_DEFAULT_TABLE_LIMITS.regex_steps);
        GemWords seen = {.ignores_case = n == 1};
        for (int i = 0; i < 4000; i++) {
            char wanted[8] = "";
            for (uint32_t j = unit_random(&state) % 5; j--;)
                wanted[j] = "aAnx_.012"[unit_random(&state) % 9];
            bool is_series = unit_random(&state) % 8 == 0;
            GemText name = (is_series ? names->claim_series : names->claim)(names, wanted);
            if (!is_series)
                admit(context, pattern, &seen, name.bytes);
            for (int number = 0; is_series && number < 25; number++)
                admit(context, pattern, &seen, gem_format(context, "%s%d", name.bytes, number));
        }
    }
}

typedef struct Attempt {
    GemContext *context;
    const char *naming, *wanted;
} Attempt;

static void attempt(void *data)
{
    const Attempt *it = data;
    claimed(it->context, it->naming, it->wanted);
}

static void assert_refused(const char *naming, const char *wanted, const char *words)
{
    Attempt it = {gem_context_new(), naming, wanted};
    assert_false(gem_try(it.context, attempt, &it));
    assert_non_null(strstr(gem_first_error(it.context), words));
    gem_context_free(it.context);
}

static void hopeless_rules_are_reported(GemContext *context)
{
    (void)context;
    assert_refused("pattern: '(?!)'", "a", "no legal name for `a`");
    assert_refused("pattern: ''", "a", "no legal name");
    assert_refused("pattern: 'a+(?!)'", "a", "no legal name");
    assert_refused("pattern: '[ab]'", "a b a", "no legal name");
    assert_refused("pattern: '[a-z]+'", "a*", "number names such as `a1`");
    assert_refused("pattern: '(a+)+[bc]'", "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa",
                   "too much work");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        UNIT_TEST(legal_names_are_kept),          UNIT_TEST(illegal_names_stay_legible),
        UNIT_TEST(foreign_letters_are_spelt_out), UNIT_TEST(taken_names_are_numbered),
        UNIT_TEST(odd_patterns_are_met),          UNIT_TEST(long_names_are_cut),
        UNIT_TEST(series_collide_with_nothing),   UNIT_TEST(exact_claims_never_repair),
        UNIT_TEST(crowds_take_linear_time),       UNIT_TEST(random_claims_are_legal_and_distinct),
        UNIT_TEST(hopeless_rules_are_reported),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
