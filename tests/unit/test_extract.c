/* Cutting modules out of a builder, and what flattening and lowering make of their names. */
#include "ir/build/extract.h"
#include "ir/passes/passes.h"
#include "ir/support/buffer.h"
#include "ir/support/report.h"
#include "ir/verify.h"
#include "tests/unit/netlist/circuits.h"
#include "tests/unit/unit.h"

static GemBuilder *new_builder(GemContext *context)
{
    return gem_builder_new(gem_design_new(context));
}

static GemString intern(const GemBuilder *builder, const char *text)
{
    return gem_intern_string(builder->design, text);
}

static GemNet named(GemBuilder *builder, GemNet net, const char *name)
{
    builder->module.names[net] = intern(builder, name);
    return net;
}

static GemPort port(GemBuilder *builder, const char *name, GemNet net)
{
    uint32_t width = gem_width(builder, net);
    return (GemPort){intern(builder, name), .width = width, .net = net,
                     .layout = width == 1 ? 0 : layout_of_width(builder->design, width)};
}

/* A module of one input and one output. */
static GemModule *extract(GemBuilder *builder, GemNet in, GemNet out, GemFault *fault)
{
    GemPort ports[] = {port(builder, "in", in), port(builder, "out", out)};
    GemOutline outline = {intern(builder, "m"), .owner = builder->owner, .inputs = ports,
                          .outputs = ports + 1, .input_count = 1,        .output_count = 1};
    return gem_extract(builder, &outline, fault);
}

/* Makes it the design's top. */
static uint32_t add_module(GemBuilder *builder, GemNet in, GemNet out)
{
    GemModule *module = extract(builder, in, out, &(GemFault){0});
    assert_non_null(module);
    GEM_PUSH(builder->context, builder->design->modules, module);
    builder->owner++;
    return builder->design->top = builder->design->modules.count - 1;
}

static const GemModule *valid_top(const GemDesign *design)
{
    assert_null(gem_verify(design));
    return design->modules.items[design->top];
}

static GemNet apply(GemBuilder *builder, uint32_t module, const char *name, GemNet argument)
{
    GemNet inputs[] = {GEM_CLOCK_NET, argument};
    bool has_clock = builder->design->modules.items[module]->inputs.count > 1;
    uint32_t instance =
        gem_build_instance(builder, module, intern(builder, name), inputs + !has_clock);
    return gem_build_result(builder, instance, 0);
}

static GemNet delayed(GemBuilder *builder, GemNet next)
{
    GemNet zero = gem_build_number(builder, gem_width(builder, next), 0);
    return gem_build_register(builder,
                              (GemRegister){0, next, zero, GEM_CLOCK_NET, GEM_NONE, GEM_NONE});
}

static uint32_t count_op(const GemModule *module, GemOp op)
{
    uint32_t count = 0;
    for (GemNet net = 0; net < module->nodes.count; net++)
        count += module->nodes.items[net].op == op;
    return count;
}

static bool has_name(const GemDesign *design, const char *name)
{
    const GemModule *top = valid_top(design);
    for (GemNet net = 0; net < top->nodes.count; net++)
        if (!strcmp(gem_string(design, top->names[net]), name))
            return true;
    return false;
}

static GemModule *extract_sum(GemBuilder *builder, uint32_t addend)
{
    builder->owner++;
    GemNet in = gem_build_input(builder, 8);
    GemNet inverse = gem_build_unary(builder, GEM_NOT, in);
    gem_build_unary(builder, GEM_NEG, in);
    GemNet sum = gem_build_binary(builder, GEM_ADD, inverse, gem_build_number(builder, 8, addend));
    GemModule *module = extract(builder, in, sum, &(GemFault){0});
    module->inputs.items[0].layout = module->outputs.items[0].layout = 1;
    return module;
}

static void a_module_does_not_depend_on_what_was_built_before(GemContext *context)
{
    GemBuilder *builder = new_builder(context);
    GemModule *first = extract_sum(builder, 3);
    named(builder, gem_build_number(builder, 8, 3), "three");
    GemModule *second = extract_sum(builder, 3);
    assert_int_equal(first->nodes.count, 4);
    assert_true(gem_modules_equal(first, second));
    assert_int_equal(gem_module_hash(first), gem_module_hash(second));
    assert_false(gem_modules_equal(first, extract_sum(builder, 4)));
}

static void another_owners_net_is_refused(GemContext *context)
{
    GemBuilder *builder = new_builder(context);
    GemNet outer[] = {gem_build_input(builder, 1), gem_build_wire(builder, 1),
                      delayed(builder, GEM_ONE)};
    for (size_t i = 0; i < GEM_COUNT_OF(outer); i++) {
        builder->owner++;
        GemNet in = gem_build_input(builder, 1);
        GemNet reader =
            i ? gem_build_gate(builder, GEM_AND, in, outer[i]) : delayed(builder, outer[i]);
        GemFault fault;
        assert_null(extract(builder, in, reader, &fault));
        assert_int_equal(fault.kind, GEM_FAULT_FOREIGN);
        assert_int_equal(fault.nets.count, 2);
        assert_memory_equal(fault.nets.items, ((GemNet[]){outer[i], reader}), 2 * sizeof(GemNet));
    }
}

static void a_register_takes_the_name_of_its_wire(GemContext *context)
{
    GemBuilder *builder = new_builder(context);
    GemNet in = gem_build_input(builder, 4);
    GemNet wire = named(builder, gem_build_wire(builder, 4), "total");
    gem_drive_wire(builder, wire, delayed(builder, gem_build_binary(builder, GEM_ADD, wire, in)));
    add_module(builder, in, wire);
    const GemModule *top = valid_top(builder->design);
    assert_int_equal(top->inputs.items[0].role, GEM_PORT_CLOCK);
    assert_int_equal(top->names[top->registers.items[0].output], intern(builder, "total"));
}

static void a_loop_is_listed_in_order_even_if_unread(GemContext *context)
{
    GemBuilder *builder = new_builder(context);
    GemNet in = gem_build_input(builder, 4);
    GemNet first = gem_build_wire(builder, 4);
    GemNet second = gem_build_wire(builder, 4);
    GemNet sum = gem_build_binary(builder, GEM_ADD, second, in);
    gem_drive_wire(builder, second, first);
    gem_drive_wire(builder, first, sum);
    GemFault fault;
    assert_null(extract(builder, in, in, &fault));
    assert_int_equal(fault.kind, GEM_FAULT_LOOP);
    assert_int_equal(fault.nets.count, 3);
    assert_memory_equal(fault.nets.items, ((GemNet[]){first, second, sum}), 3 * sizeof(GemNet));
}

/* The low byte of `word` becomes its high byte, and `low` comes in below. */
static GemNet shifted_in(GemBuilder *builder, GemNet low, GemNet word)
{
    return gem_build_concat(builder, (GemNet[]){low, gem_build_slice(builder, word, 0, 8)}, 2);
}

static void words_are_split_no_further_than_needed(GemContext *context)
{
    GemBuilder *builder = new_builder(context);
    GemNet in = gem_build_input(builder, 8);
    GemNet wire = gem_build_wire(builder, 16);
    GemNet masked = gem_build_binary(builder, GEM_XOR, wire, gem_build_number(builder, 16, 0x505));
    GemNet sum = gem_build_binary(builder, GEM_ADD, gem_build_slice(builder, masked, 0, 8), in);
    gem_drive_wire(builder, wire, shifted_in(builder, in, sum));
    add_module(builder, in, wire);
    assert_int_equal(count_op(valid_top(builder->design), GEM_ADD), 1);
}

static void an_instance_on_a_false_loop_is_kept(GemContext *context)
{
    GemBuilder *builder = new_builder(context);
    GemNet word = gem_build_input(builder, 16);
    uint32_t child = add_module(builder, word, gem_build_unary(builder, GEM_NOT, word));

    GemNet in = gem_build_input(builder, 8);
    GemNet wire = gem_build_wire(builder, 16);
    GemNet result = apply(builder, child, "u", wire);
    gem_drive_wire(builder, wire, result);
    GemFault fault;
    assert_null(extract(builder, in, wire, &fault));
    assert_memory_equal(fault.nets.items, ((GemNet[]){wire, result}), 2 * sizeof(GemNet));

    wire = gem_build_wire(builder, 16);
    gem_drive_wire(builder, wire, shifted_in(builder, in, apply(builder, child, "u", wire)));
    add_module(builder, in, wire);
    assert_int_equal(valid_top(builder->design)->instances.count, 1);
    gem_find_pass("flatten")->run(builder->design);
    assert_int_equal(valid_top(builder->design)->instances.count, 0);
}

static void a_long_loop_needs_no_stack(GemContext *context)
{
    enum { LENGTH = 100000 };
    GemBuilder *builder = new_builder(context);
    GemNet in = gem_build_input(builder, 1);
    GemNet wire = gem_build_wire(builder, 1);
    GemNet net = wire;
    for (uint32_t i = 0; i < LENGTH; i++)
        net = gem_build_gate(builder, i % 2 ? GEM_XOR : GEM_AND, net, in);
    gem_drive_wire(builder, wire, net);
    GemFault fault;
    assert_null(extract(builder, in, wire, &fault));
    assert_int_equal(fault.nets.count, LENGTH + 1);
}

static void flat_names_say_where_a_net_was(GemContext *context)
{
    GemBuilder *builder = new_builder(context);
    GemNet in = gem_build_input(builder, 2);
    GemNet held = named(builder, delayed(builder, in), "held");
    uint32_t stage = add_module(builder, in, gem_build_unary(builder, GEM_NEG, held));
    in = gem_build_input(builder, 2);
    GemNet once = apply(builder, stage, "stage", gem_build_unary(builder, GEM_NOT, in));
    uint32_t pair = add_module(builder, in, apply(builder, stage, "stage", once));
    in = gem_build_input(builder, 2);
    add_module(builder, in, apply(builder, pair, "pair", in));

    gem_find_pass("flatten")->run(builder->design);
    const char *names[] = {"pair.stage.in", "pair.stage.held", "pair.stage.out",
                           "pair.stage_1.held"};
    for (size_t i = 0; i < GEM_COUNT_OF(names); i++)
        assert_true(has_name(builder->design, names[i]));
    gem_find_pass("gates")->run(builder->design);
    assert_true(has_name(builder->design, "pair.stage_1.held.1"));
    assert_null(gem_find_pass("flat"));
}

static void flatten(void *design)
{
    gem_find_pass("flatten")->run(design);
}

static void optimise(void *design)
{
    gem_optimise(design, true);
}

static void assert_refuses(void (*work)(void *), GemDesign *design, const char *code)
{
    assert_false(gem_try(design->context, work, design));
    GemBuffer report = {.context = design->context};
    gem_render_diagnostics(design->context, (GemReportStyle){.is_json = true}, &report);
    assert_non_null(strstr(gem_buffer_text(&report).bytes, code));
}

static GemDesign *nested_inverters(GemContext *context, uint32_t depth)
{
    GemBuilder *builder = new_builder(context);
    GemNet in = gem_build_input(builder, 1);
    uint32_t module = add_module(builder, in, gem_build_unary(builder, GEM_NOT, in));
    while (depth--) {
        in = gem_build_input(builder, 1);
        module =
            add_module(builder, in, apply(builder, module, "b", apply(builder, module, "a", in)));
    }
    return builder->design;
}

static void flatten_refuses_a_loop_that_a_file_holds(GemContext *context)
{
    GemDesign *design = nested_inverters(context, 1);
    GemModule *top = design->modules.items[design->top];
    top->lists.items[top->instances.items[0].inputs] = top->outputs.items[0].net;
    assert_null(gem_verify(design));
    assert_refuses(flatten, design, "loop-through-instance");
}

static void flatten_refuses_an_astronomical_hierarchy(GemContext *context)
{
    assert_refuses(flatten, nested_inverters(context, 70), "too-many-gates");
}

static void the_verifier_runs_between_passes(GemContext *context)
{
    GemDesign *design = nested_inverters(context, 0);
    design->modules.items[0]->names[1] = design->strings.count;
    assert_refuses(optimise, design, "optimiser-fault");
}

int main(void)
{
    const struct CMUnitTest tests[] = {UNIT_TEST(a_module_does_not_depend_on_what_was_built_before),
                                       UNIT_TEST(another_owners_net_is_refused),
                                       UNIT_TEST(a_register_takes_the_name_of_its_wire),
                                       UNIT_TEST(a_loop_is_listed_in_order_even_if_unread),
                                       UNIT_TEST(words_are_split_no_further_than_needed),
                                       UNIT_TEST(an_instance_on_a_false_loop_is_kept),
                                       UNIT_TEST(a_long_loop_needs_no_stack),
                                       UNIT_TEST(flat_names_say_where_a_net_was),
                                       UNIT_TEST(flatten_refuses_a_loop_that_a_file_holds),
                                       UNIT_TEST(flatten_refuses_an_astronomical_hierarchy),
                                       UNIT_TEST(the_verifier_runs_between_passes)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
