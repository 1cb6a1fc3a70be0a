/* The builder, extraction, every pass, fitting and the file on random netlists, against the
 * reference evaluator. */
#include "ir/build/extract.h"
#include "ir/build/rebuild.h"
#include "ir/file/file.h"
#include "ir/fit/fit.h"
#include "ir/passes/passes.h"
#include "ir/support/buffer.h"
#include "ir/verify.h"
#include "tests/unit/netlist/trials.h"

static void require(const Trial *trial, bool holds, const char *step, const char *fault)
{
    if (!holds)
        fail_msg("seed %u, %s: %s", (unsigned)trial->seed, step, fault);
}

static uint64_t behaviour(const Trial *trial, const GemDesign *design)
{
    return behaviour_of(design, trial->seed, ~trial->unseen);
}

static void check(const Trial *trial, const GemDesign *design, uint64_t expected, const char *step)
{
    const char *fault = gem_verify(design);
    require(trial, !fault, step, fault);
    require(trial, behaviour(trial, design) == expected, step, "it behaves otherwise");
}

static uint32_t design_hash(const GemDesign *design)
{
    uint32_t hash = 0;
    for (uint32_t i = 0; i < design->modules.count; i++)
        hash += gem_module_hash(design->modules.items[i]);
    return hash;
}

static void try_each_pass(void *data)
{
    Trial *trial = data;
    uint64_t expected = behaviour(trial, random_design(trial->context, trial->seed));
    for (const GemPass *pass = gem_passes(); pass->name; pass++) {
        /* A pass must take any valid design, though it mostly meets folded ones. */
        GemDesign *design = random_design(trial->context, trial->seed);
        if (trial->seed % 4 && strcmp(pass->name, "fold") != 0 && strcmp(pass->name, "dead") != 0)
            gem_find_pass("fold")->run(design);
        uint32_t before = design_hash(design);
        pass->run(design);
        if (design_hash(design) != before) {
            trial->tallies[pass - gem_passes()]++;
            check(trial, design, expected, pass->name);
        }
    }
}

static void each_pass_keeps_behaviour(void **state)
{
    (void)state;
    Trial trial = {0};
    for_each_seed(&trial, try_each_pass);
    for (const GemPass *pass = gem_passes(); pass->name; pass++)
        if (trial.tallies[pass - gem_passes()] < seed_count() / 40)
            fail_msg("%s seldom had anything to do", pass->name);
}

static void require_gates(const Trial *trial, const GemModule *module)
{
    const GemNode *nodes = module->nodes.items;
    require(trial, !module->memories.count, "gates", "a memory is left");
    for (const GemNode *node = nodes; node < nodes + module->nodes.count; node++) {
        bool is_gate = node->op == GEM_CONST || node->op == GEM_NOT || node->op == GEM_MUX ||
                       (node->op >= GEM_AND && node->op <= GEM_XOR) || node->op >= GEM_BUFFER;
        if (node->op == GEM_REGISTER)
            is_gate =
                module->registers.items[node->a].enable == GEM_NONE &&
                (module->registers.items[node->a].reset == GEM_NONE || node->b & GEM_ASYNC_RESET);
        if (node->op == GEM_SLICE)
            is_gate = nodes[node->a].op == GEM_INPUT || nodes[node->a].op == GEM_RESULT;
        require(trial,
                node->op == GEM_INPUT || node->op == GEM_RESULT ||
                    (node->op == GEM_CONCAT ? node->b == node->width : is_gate && node->width == 1),
                "gates", "a word is left");
    }
}

static void try_whole_flow(void *data)
{
    Trial *trial = data;
    GemDesign *design = random_design(trial->context, trial->seed);
    uint64_t expected = behaviour(trial, design);
    gem_find_pass("fold")->run(design);
    gem_optimise(design, true);
    check(trial, design, expected, "optimise");
    gem_find_pass("flatten")->run(design);
    const GemModule *top = design->modules.items[design->top];
    for (uint32_t i = 0; i < top->instances.count; i++)
        require(trial, design->modules.items[top->instances.items[i].module]->is_black_box,
                "flatten", "an instance is left");
    gem_optimise(design, true);
    gem_find_pass("gates")->run(design);
    require_gates(trial, top);
    check(trial, design, expected, "optimise, flatten and gates");
}

static void the_whole_flow_keeps_behaviour(void **state)
{
    (void)state;
    for_each_seed(&(Trial){0}, try_whole_flow);
}

static const GemFeatures lowered[] = {GEM_FEATURE_DIVISION,      GEM_FEATURE_ATTRIBUTES,
                                      GEM_FEATURE_SYNCHRONISERS, GEM_FEATURE_LANES,
                                      GEM_FEATURE_WRITE_PORTS,   GEM_FEATURE_CHECKS};

static void try_fitting(void *data)
{
    Trial *trial = data;
    GemDesign *design = random_design(trial->context, trial->seed);
    Random random = {trial->seed};
    trial->unseen = 0;
    for (size_t i = 0; i < GEM_COUNT_OF(lowered); i++)
        trial->unseen |= random_below(&random, 3) ? lowered[i] : 0;
    for (size_t i = 0; i < GEM_COUNT_OF(lowered); i++)
        trial->tallies[i] += (gem_design_features(design) & trial->unseen & lowered[i]) != 0;
    uint64_t expected = behaviour(trial, design);
    gem_drop_unknown(design, ~trial->unseen);
    require(trial, !gem_fit_design(design, ~trial->unseen).feature, "fit", "it is refused");
    require(trial, !(gem_design_features(design) & trial->unseen), "fit", "a feature is left");
    check(trial, design, expected, "fit");
}

static void what_is_lowered_behaves_the_same(void **state)
{
    (void)state;
    Trial trial = {0};
    for_each_seed(&trial, try_fitting);
    for (size_t i = 0; i < GEM_COUNT_OF(lowered); i++)
        assert_true(trial.tallies[i] > seed_count() / 40);
}

static GemText written(const GemDesign *design)
{
    GemBuffer file = {.context = design->context};
    gem_design_write(design, &file);
    return gem_buffer_text(&file);
}

static void try_file(void *data)
{
    Trial *trial = data;
    GemDesign *design = random_design(trial->context, trial->seed);
    GemText first = written(design);
    require(trial, first.bytes[8] == (gem_design_features(design) ? 2 : 1), "write",
            "the version is wrong");
    GemDesign *copy = gem_design_read(trial->context, "a.gir", first, SIZE_MAX);
    require(trial, copy, "read", gem_first_error(trial->context));
    require(trial, gem_design_features(copy) == gem_design_features(design), "read",
            "features differ");
    GemText second = written(copy);
    require(trial,
            first.length == second.length && !memcmp(first.bytes, second.bytes, first.length),
            "read", "it is written otherwise");
    check(trial, copy, behaviour(trial, design), "read");
}

static void a_file_holds_the_whole_design(void **state)
{
    (void)state;
    for_each_seed(&(Trial){0}, try_file);
}

/* Builds the tangle as the evaluator would, and extracts it. */
static GemModule *extract_tangle(GemDesign *design, const GemModule *tangle, GemFault *fault)
{
    GemContext *context = design->context;
    GemRebuild rebuild = gem_rebuild_begin(&(GemWorkshop){design, .node_limit = GEM_NONE}, tangle);
    rebuild.map[0] = GEM_CLOCK_NET;
    rebuild.map[1] = GEM_RESET_NET;
    for (GemNet net = 0; net < tangle->nodes.count; net++)
        gem_rebuild_copy(&rebuild, net);
    gem_rebuild_connect(&rebuild);
    GemModule ports = gem_module_shell(context, tangle);
    for (uint32_t i = 0; i < ports.inputs.count; i++)
        ports.inputs.items[i].net = rebuild.map[i];
    for (uint32_t i = 0; i < ports.outputs.count; i++)
        ports.outputs.items[i].net = rebuild.map[ports.outputs.items[i].net];
    GemOutline outline = {.inputs = ports.inputs.items + 2,
                          .input_count = ports.inputs.count - 2,
                          .outputs = ports.outputs.items,
                          .output_count = ports.outputs.count,
                          .needs_clock = true,
                          .needs_reset = true};
    GemModule *module = gem_extract(rebuild.builder, &outline, fault);
    if (!module)
        assert_true(fault->kind == GEM_FAULT_LOOP &&
                    gem_node(rebuild.builder, fault->nets.items[0])->op == GEM_WIRE);
    return module;
}

static void random_inputs(const GemModule *module, Random *random, Value *inputs)
{
    for (uint32_t i = 0; i < module->inputs.count; i++)
        inputs[i] = module->inputs.items[i].role == GEM_PORT_CLOCK
                        ? filled(1, 1)
                        : random_value(random, module->inputs.items[i].width);
}

/* With its wires held at the values that the result gives them, the tangle must agree with the
 * result and with itself. */
static void require_solution(const Trial *trial, const GemDesign *design, const GemDesign *result)
{
    const GemModule *tangle = design->modules.items[design->top];
    Machine *solver = machine_new(result, result->modules.items[result->top]);
    Machine *checker = machine_new(design, tangle);
    const Value **forced = GEM_NEW_ARRAY(trial->context, const Value *, tangle->nodes.count);
    for (uint32_t i = 0; i < tangle->outputs.count; i++)
        if (tangle->nodes.items[tangle->outputs.items[i].net].op == GEM_WIRE)
            forced[tangle->outputs.items[i].net] = machine_output(solver, i);
    Random random = {trial->seed};
    for (uint32_t cycle = 0; cycle < 8; cycle++) {
        Value inputs[MOST_INPUTS];
        random_inputs(tangle, &random, inputs);
        require(trial, machine_settle(solver, inputs, NULL), "extract", "a loop is left");
        machine_settle(checker, inputs, forced);
        for (uint32_t i = 0; i < tangle->outputs.count; i++) {
            GemNet net = tangle->outputs.items[i].net;
            net = forced[net] ? tangle->nodes.items[net].a : net;
            require(trial, values_equal(&checker->nets[net], machine_output(solver, i)), "extract",
                    "an output is wrong");
        }
        machine_tick(solver, 0);
        machine_tick(checker, 0);
    }
}

enum { ACCEPTED, REFUSED };

static void try_tangle(void *data)
{
    Trial *trial = data;
    GemDesign *design = random_tangle(trial->context, trial->seed);
    GemModule *tangle = design->modules.items[design->top];
    Value inputs[MOST_INPUTS];
    random_inputs(tangle, &(Random){trial->seed}, inputs);
    bool has_no_loop = machine_settle(machine_new(design, tangle), inputs, NULL);
    GemFault fault;
    GemModule *result = extract_tangle(design, tangle, &fault);
    require(trial, result || !has_no_loop, "extract", "it sees a loop that is not there");
    trial->tallies[result ? ACCEPTED : REFUSED]++;
    if (!result)
        return;
    design->modules.items[design->top] = result;
    gem_order_modules(design);
    require(trial, !gem_verify(design), "extract", gem_verify(design));
    if (trial->seed % 2)
        gem_optimise(design, true);
    gem_find_pass("flatten")->run(design);
    require_solution(trial, random_tangle(trial->context, trial->seed), design);
}

static void loops_are_judged_bit_by_bit(void **state)
{
    (void)state;
    Trial trial = {0};
    for_each_seed(&trial, try_tangle);
    assert_true(trial.tallies[ACCEPTED] > seed_count() / 8);
    assert_true(trial.tallies[REFUSED] > seed_count() / 8);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(each_pass_keeps_behaviour),
                                       cmocka_unit_test(the_whole_flow_keeps_behaviour),
                                       cmocka_unit_test(what_is_lowered_behaves_the_same),
                                       cmocka_unit_test(a_file_holds_the_whole_design),
                                       cmocka_unit_test(loops_are_judged_bit_by_bit)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
