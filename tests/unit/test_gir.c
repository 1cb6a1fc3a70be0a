/* What the commands cannot show about .gir files: the writer on arbitrary nodes, what it leaves
 * out, and the public way to load. tests/gir covers the reader and the verifier. */
#include "ir/file/file.h"
#include "ir/fit/fit.h"
#include "ir/support/buffer.h"
#include "ir/support/diagnostic_store.h"
#include "ir/verify.h"
#include "tests/unit/unit.h"

#include <stdio.h>
#include <stdlib.h>

static uint32_t random_below(uint64_t *state, uint32_t bound)
{
    return unit_random(state) % bound;
}

/* `count` one-bit nodes. Each repeats the one a period before, but for one in `rarity`. */
static GemDesign *make_design(GemContext *context, uint64_t seed, uint32_t count, uint32_t rarity)
{
    GemDesign *design = gem_design_new(context);
    GemModule *top = gem_module_new(context);
    GemString name = gem_intern(design, "sum", 3);
    GEM_PUSH(context, design->positions, (GemPosition){name, 7, 1});
    GEM_PUSH(context, design->modules, top);
    GEM_PUSH(context, top->inputs, (GemPort){.name = name, .position = 1, .width = 1});
    GEM_PUSH(context, top->nodes, (GemNode){GEM_INPUT, .width = 1});
    top->names = gem_alloc(context, count, sizeof *top->names);
    top->positions = gem_alloc(context, count, sizeof *top->positions);
    uint32_t period = 1 + random_below(&seed, 12);
    for (GemNet net = 1; net < count; net++) {
        static const GemOp ops[] = {GEM_NOT, GEM_AND, GEM_XOR, GEM_EQ, GEM_MUX};
        GemNode node = {ops[random_below(&seed, 5)], 1, net - 1, 0, 0};
        bool repeats = net > period && random_below(&seed, rarity);
        if (repeats) {
            node = top->nodes.items[net - period];
            node.a += period;
        } else if (node.op != GEM_NOT) {
            node.b = random_below(&seed, net);
            node.c = node.op == GEM_MUX ? random_below(&seed, net) : 0;
        }
        top->names[net] = repeats ? top->names[net - period] : random_below(&seed, 2);
        top->positions[net] = repeats ? top->positions[net - period] : random_below(&seed, 2);
        GEM_PUSH(context, top->nodes, node);
    }
    return design;
}

static GemText written(const GemDesign *design)
{
    GemBuffer file = {.context = design->context};
    gem_design_write(design, &file);
    return gem_buffer_text(&file);
}

static void nodes_come_back_as_they_were(GemContext *context)
{
    for (uint32_t seed = 0; seed < 200; seed++) {
        uint32_t count = seed == 1 ? 50000 : 1 + seed * 3;
        const GemDesign *design = make_design(context, seed, count, 1 + seed % 40);
        const GemDesign *copy = gem_design_read(context, "a.gir", written(design), SIZE_MAX);
        assert_non_null(copy);
        const GemModule *before = design->modules.items[0], *after = copy->modules.items[0];
        assert_int_equal(after->nodes.count, count);
        assert_memory_equal(before->nodes.items, after->nodes.items, count * sizeof(GemNode));
        assert_memory_equal(before->names, after->names, count * sizeof(GemString));
        assert_memory_equal(before->positions, after->positions, count * sizeof(GemPositionId));
    }
}

static void repetition_takes_no_room(GemContext *context)
{
    for (uint32_t seed = 0; seed < 5; seed++)
        assert_in_range(written(make_design(context, seed, 100000, UINT32_MAX)).length, 1, 2000);
}

static void what_is_not_in_use_is_left_out(GemContext *context)
{
    GemDesign *design = make_design(context, 1, 20, 2);
    GemText plain = written(design);
    GEM_PUSH(context, design->positions, (GemPosition){gem_intern(design, "spare", 5), 1, 1});
    GemText cluttered = written(design);
    assert_int_equal(plain.length, cluttered.length);
    assert_memory_equal(plain.bytes, cluttered.bytes, plain.length);
}

static void the_verifier_sees_what_no_file_can_hold(GemContext *context)
{
    GemDesign *design = make_design(context, 1, 20, 2);
    GemModule *top = design->modules.items[0];
    assert_null(gem_verify(design));
    top->nodes.items[9].op = GEM_OP_COUNT;
    assert_string_equal(gem_verify(design), "module 0: node 9: its operation is unknown");
    top->nodes.items[9] = (GemNode){GEM_AND, 1, 0, 0, 1};
    assert_string_equal(gem_verify(design), "module 0: node 9: an unused field is not 0");
    design->strings.items[1].length--;
    assert_string_equal(gem_verify(design), "string 1: no zero byte follows it");
}

static void loading_needs_no_try(void **state)
{
    const char *source = getenv("GEMINI_SOURCE");
    GemContext *context = gem_context_new();
    char path[4096];
    (void)state;
    (void)snprintf(path, sizeof path, "%s/tests/gir/samples/everything.gir1",
                   source ? source : ".");
    const GemDesign *design = gem_design_load(context, path);
    assert_non_null(design);
    assert_string_equal(gem_string(design, design->modules.items[design->top]->name), "chip");
    assert_null(gem_design_load(context, "/no/such.gir"));
    assert_non_null(strstr(gem_first_error(context), "/no/such.gir"));
    assert_null(gem_design_load(context, "/dev/null"));
    context->byte_limit = context->bytes_held + 4000;
    assert_null(gem_design_load(context, path));
    gem_context_free(context);
}

static void a_program_gets_only_the_features_that_it_knows(GemContext *context)
{
    const char *source = getenv("GEMINI_SOURCE");
    const char *path =
        gem_format(context, "%s/tests/gir/samples/additions.gir2", source ? source : ".");
    const GemDesign *design = gem_design_load_with(context, path, GEM_ESSENTIAL_FEATURES);
    assert_non_null(design);
    assert_int_equal(gem_design_features(design), GEM_ESSENTIAL_FEATURES);
    assert_null(gem_design_load(context, path));
    assert_string_equal(
        gem_first_error(context),
        "made.gm:5: the design has a two-way pin, which this program does not know");
    assert_string_equal(context->diagnostics->pending.items[0]->code, "unknown-feature");
}

int main(void)
{
    const struct CMUnitTest tests[] = {UNIT_TEST(nodes_come_back_as_they_were),
                                       UNIT_TEST(repetition_takes_no_room),
                                       UNIT_TEST(what_is_not_in_use_is_left_out),
                                       UNIT_TEST(the_verifier_sees_what_no_file_can_hold),
                                       UNIT_TEST(a_program_gets_only_the_features_that_it_knows),
                                       cmocka_unit_test(loading_needs_no_try)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
