/* What the builder shares and folds. test_random_netlists.c checks that the result is right. */
#include "ir/build/builder.h"
#include "tests/unit/netlist/reference.h"
#include "tests/unit/unit.h"

static GemBuilder *new_builder(GemContext *context)
{
    return gem_builder_new(gem_design_new(context));
}

static GemNet constant_of(GemBuilder *builder, const Value *value)
{
    uint64_t words[(WIDEST + 63) / 64];
    value_to_words(value, words);
    return gem_build_const(builder, value->width, words);
}

static void constants_give_the_right_constant(GemContext *context)
{
    GemBuilder *builder = new_builder(context);
    Random random = {1};
    for (int trial = 0; trial < 20000; trial++) {
        GemOp op = trial % 7 ? GEM_NOT + random_below(&random, GEM_PARITY - GEM_NOT + 1)
                             : GEM_DIV + random_below(&random, 2);
        bool is_unary = op <= GEM_NEG || (op >= GEM_ALL && op <= GEM_PARITY);
        bool is_shift = op >= GEM_SHL && op <= GEM_SRA;
        uint32_t width = 1 + random_below(&random, trial % 2 ? 3 : 140);
        Value a = random_value(&random, width);
        Value b = random_value(&random, is_shift ? 1 + random_below(&random, 70) : width);
        Value expected = reference_apply(op, &a, &b);
        GemNet x = constant_of(builder, &a);
        GemNet y = constant_of(builder, &b);
        GemNet built =
            is_unary ? gem_build_unary(builder, op, x) : gem_build_binary(builder, op, x, y);
        assert_int_equal(built, constant_of(builder, &expected));
    }
}

/* Enough readers of one net to go from a chain to a crowd, and to an array of bits. */
static void equal_nodes_are_shared_among_many(GemContext *context)
{
    enum { COUNT = 3000 };
    GemBuilder *builder = new_builder(context);
    GemNet word = gem_build_input(builder, COUNT + 1);
    for (uint32_t i = 0; i < COUNT; i++)
        gem_build_slice(builder, word, i, 1);
    GemNet newest = gem_build_input(builder, 1);
    GemNet *made = GEM_NEW_ARRAY(context, GemNet, 3 * COUNT);
    for (uint32_t pass = 0; pass < 2; pass++) {
        uint32_t before = builder->module.nodes.count;
        for (uint32_t i = 0; i < COUNT; i++) {
            GemNet bit = gem_build_slice(builder, word, i, 1);
            GemNet now[] = {
                gem_build_gate(builder, GEM_AND, pass ? bit : newest, pass ? newest : bit),
                gem_build_slice(builder, word, i, 2),
                gem_build_concat(builder, (GemNet[]){bit, newest}, 2)};
            if (pass)
                assert_memory_equal(made + 3 * i, now, sizeof now);
            memcpy(made + 3 * i, now, sizeof now);
        }
        assert_int_equal(builder->module.nodes.count - before, pass ? 0 : 3 * COUNT);
    }
    assert_int_equal(gem_node(builder, made[0])->a, newest);
}

static void order_matters_only_where_it_should(GemContext *context)
{
    GemBuilder *builder = new_builder(context);
    GemNet a = gem_build_input(builder, 8);
    GemNet b = gem_build_input(builder, 8);
    GemNet three = gem_build_number(builder, 8, 3);
    GemNet sum = gem_build_binary(builder, GEM_ADD, b, a);
    assert_int_equal(gem_build_binary(builder, GEM_ADD, a, b), sum);
    assert_int_equal(gem_node(builder, sum)->a, b);
    GemNet difference = gem_build_binary(builder, GEM_SUB, a, b);
    assert_int_not_equal(gem_build_binary(builder, GEM_SUB, b, a), difference);
    assert_int_equal(gem_node(builder, gem_build_binary(builder, GEM_MUL, three, a))->b, three);
}

static void comparisons_with_extremes_fold(GemContext *context)
{
    GemBuilder *builder = new_builder(context);
    GemNet a = gem_build_input(builder, 4);
    for (uint32_t number = 0; number < 16; number++) {
        GemNet k = gem_build_number(builder, 4, number);
        assert_int_equal(gem_build_binary(builder, GEM_LT, a, k) == GEM_ZERO, number == 0);
        assert_int_equal(gem_build_binary(builder, GEM_LT, k, a) == GEM_ZERO, number == 15);
        assert_int_equal(gem_build_binary(builder, GEM_SLT, a, k) == GEM_ZERO, number == 8);
        assert_int_equal(gem_build_binary(builder, GEM_SLT, k, a) == GEM_ZERO, number == 7);
    }
}

static void shifts_by_constants_are_wiring(GemContext *context)
{
    GemBuilder *builder = new_builder(context);
    GemNet a = gem_build_input(builder, 8);
    GemNet up = gem_build_binary(builder, GEM_SHL, a, gem_build_number(builder, 2, 3));
    assert_int_equal(gem_build_slice(builder, up, 3, 5), gem_build_slice(builder, a, 0, 5));
    assert_int_equal(gem_build_binary(builder, GEM_MUL, a, gem_build_number(builder, 8, 8)), up);
    GemNet far = gem_build_const(builder, 70, (uint64_t[]){0, 1});
    assert_true(gem_is_zeros(&builder->module, gem_build_binary(builder, GEM_SHR, a, far)));
    GemNet signs = gem_build_extend(builder, gem_build_slice(builder, a, 7, 1), 8, true);
    assert_int_equal(gem_build_binary(builder, GEM_SRA, a, far), signs);
}

static void pieces_of_a_word_join_again(GemContext *context)
{
    enum { WIDTH = 1 << 17 };
    GemBuilder *builder = new_builder(context);
    GemNet a = gem_build_input(builder, WIDTH);
    GemNet *parts = GEM_NEW_ARRAY(context, GemNet, WIDTH / 2);
    for (uint32_t i = 0; i < WIDTH / 2; i++)
        parts[i] = gem_build_slice(builder, a, WIDTH - 2 - 2 * i, 2);
    GemNet reversed = gem_build_concat(builder, parts, WIDTH / 2);
    for (uint32_t i = 0; i < WIDTH / 2; i++)
        parts[i] = gem_build_slice(builder, reversed, WIDTH - 2 - 2 * i, 2);
    assert_int_equal(gem_build_concat(builder, parts, WIDTH / 2), a);
    GemNet bits[] = {GEM_ONE, GEM_ZERO, GEM_ONE};
    assert_int_equal(gem_build_concat(builder, bits, 3), gem_build_number(builder, 3, 5));
}

static void deep_concatenations_need_no_stack(GemContext *context)
{
    enum { DEPTH = 200000 };
    GemBuilder *builder = new_builder(context);
    GemNet first = gem_build_input(builder, 2);
    GemNet word = first;
    for (uint32_t i = 0; i < DEPTH; i++) {
        word = gem_build_concat(builder, (GemNet[]){word, gem_build_input(builder, 1)}, 2);
        builder->module.names[word] = 1; /* which keeps it from being opened */
    }
    GemNet rest = gem_build_slice(builder, word, 1, DEPTH + 1);
    assert_int_equal(gem_build_slice(builder, rest, 0, 1), gem_build_slice(builder, first, 1, 1));
}

static void selections_lose_what_cannot_be_chosen(GemContext *context)
{
    GemBuilder *builder = new_builder(context);
    GemNet choices[6];
    for (size_t i = 0; i < GEM_COUNT_OF(choices); i++)
        choices[i] = gem_build_input(builder, 8);
    GemNet index = gem_build_input(builder, 2);
    assert_int_equal(gem_node(builder, gem_build_select(builder, index, choices, 6))->b, 4);
    GemNet five = gem_build_number(builder, 3, 5);
    assert_int_equal(gem_build_select(builder, five, choices, 6), choices[5]);
    assert_true(gem_is_zeros(&builder->module, gem_build_select(builder, five, choices, 5)));
    GemNet bit = gem_build_input(builder, 1);
    GemNet mux = gem_build_mux(builder, bit, choices[1], choices[0]);
    assert_int_equal(gem_build_select(builder, bit, choices, 6), mux);
}

static void stop_at_limit(void *context)
{
    gem_give_up(context);
}

static void add_input(void *builder)
{
    gem_build_input(builder, 1);
}

static void the_node_limit_is_exact(GemContext *context)
{
    GemBuilder *builder = new_builder(context);
    builder->node_limit = builder->module.nodes.count + 1;
    builder->on_node_limit = stop_at_limit;
    builder->node_limit_data = context;
    assert_true(gem_try(context, add_input, builder));
    assert_false(gem_try(context, add_input, builder));
    assert_int_equal(context->stop, GEM_STOPPED_BY_ERROR);
}

static void division_by_a_power_of_two_is_wiring(GemContext *context)
{
    GemBuilder *builder = new_builder(context);
    GemNet a = gem_build_input(builder, 100);
    GemNet eight = gem_build_number(builder, 100, 8);
    assert_int_equal(gem_build_binary(builder, GEM_DIV, a, eight),
                     gem_build_extend(builder, gem_build_slice(builder, a, 3, 97), 100, false));
    assert_int_equal(gem_build_binary(builder, GEM_MOD, a, eight),
                     gem_build_extend(builder, gem_build_slice(builder, a, 0, 3), 100, false));
}

static void selections_from_one_array_share_its_list(GemContext *context)
{
    enum { COUNT = 1000 };
    GemBuilder *builder = new_builder(context);
    GemNet nets[COUNT];
    for (uint32_t i = 0; i < COUNT; i++)
        nets[i] = gem_build_input(builder, 8);
    GemChoices choices = gem_build_choices(builder, nets, COUNT);
    for (uint32_t i = 0; i < COUNT; i++) {
        GemNet index = gem_build_input(builder, 2 + i % 12);
        GemNet select = gem_build_select_from(builder, index, choices);
        assert_int_equal(select, gem_build_select(builder, index, nets, COUNT));
    }
    assert_in_range(builder->module.lists.count, COUNT, 3 * COUNT);
}

int main(void)
{
    const struct CMUnitTest tests[] = {UNIT_TEST(constants_give_the_right_constant),
                                       UNIT_TEST(equal_nodes_are_shared_among_many),
                                       UNIT_TEST(order_matters_only_where_it_should),
                                       UNIT_TEST(comparisons_with_extremes_fold),
                                       UNIT_TEST(shifts_by_constants_are_wiring),
                                       UNIT_TEST(pieces_of_a_word_join_again),
                                       UNIT_TEST(deep_concatenations_need_no_stack),
                                       UNIT_TEST(selections_lose_what_cannot_be_chosen),
                                       UNIT_TEST(selections_from_one_array_share_its_list),
                                       UNIT_TEST(division_by_a_power_of_two_is_wiring),
                                       UNIT_TEST(the_node_limit_is_exact)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
