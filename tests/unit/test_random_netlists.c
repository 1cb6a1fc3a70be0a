/* The builder, extraction and every pass on random netlists, against the reference evaluator.
 * GEMINI_NETLIST_SEEDS=N tries N seeds instead of the usual few hundred. */
#include "ir/build/extract.h"
#include "ir/build/rebuild.h"
#include "ir/passes/passes.h"
#include "ir/verify.h"
#include "tests/unit/netlist/circuits.h"
#include "tests/unit/unit.h"

#include <stdlib.h>

typedef struct Trial {
    GemContext *context;
    uint64_t seed;
    uint32_t tallies[16];
} Trial;

static uint64_t seed_count(void)
{
    const char *asked = getenv("GEMINI_NETLIST_SEEDS");
    return asked ? strtoull(asked, NULL, 10) : 400;
}

static void for_each_seed(Trial *trial, void (*body)(void *trial))
{
    for (trial->seed = 0; trial->seed < seed_count(); trial->seed++) {
        trial->context = gem_context_new();
        if (!gem_try(trial->context, body, trial))
            fail_msg("seed %u stopped: %s", (unsigned)trial->seed, gem_first_error(trial->context));
        gem_context_free(trial->context);
    }
}

static void require(const Trial *trial, bool holds, const char *step, const char *fault)
{
    if (!holds)
        fail_msg("seed %u, %s: %s", (unsigned)trial->seed, step, fault);
}

static void check(const Trial *trial, const GemDesign *design, uint64_t expected, const char *step)
{
    const char *fault = gem_verify(design);
    require(trial, !fault, step, fault);
    require(trial, behaviour_of(design, trial->seed) == expected, step, "it behaves otherwise");
}

static uint32_t top_hash(const GemDesign *design)
{
    return gem_module_hash(design->modules.items[design->top]);
}

static void try_each_pass(void *data)
{
    Trial *trial = data;
    uint64_t expected = behaviour_of(random_design(trial->context, trial->seed), trial->seed);
    for (const GemPass *pass = gem_passes(); pass->name; pass++) {
        /* A pass must take any valid design, though it mostly meets folded ones. */
        GemDesign *design = random_design(trial->context, trial->seed);
        if (trial->seed % 4 && strcmp(pass->name, "fold") != 0 && strcmp(pass->name, "dead") != 0)
            gem_find_pass("fold")->run(design);
        uint32_t before = top_hash(design);
        pass->run(design);
        if (top_hash(design) != before) {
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
    require(trial, !module->memories.count && !module->instances.count, "gates", "parts are left");
    for (const GemNode *node = nodes; node < nodes + module->nodes.count; node++) {
        bool is_gate = node->op == GEM_CONST || node->op == GEM_NOT || node->op == GEM_MUX ||
                       (node->op >= GEM_AND && node->op <= GEM_XOR);
        if (node->op == GEM_REGISTER)
            is_gate = (module->registers.items[node->a].reset &
                       module->registers.items[node->a].enable) == GEM_NONE;
        if (node->op == GEM_SLICE)
            is_gate = nodes[node->a].op == GEM_INPUT;
        require(trial,
                node->op == GEM_INPUT ||
                    (node->op == GEM_CONCAT ? node->b == node->width : is_gate && node->width == 1),
                "gates", "a word is left");
    }
}

static void try_whole_flow(void *data)
{
    Trial *trial = data;
    GemDesign *design = random_design(trial->context, trial->seed);
    uint64_t expected = behaviour_of(design, trial->seed);
    gem_find_pass("fold")->run(design);
    gem_optimise(design, true);
    check(trial, design, expected, "optimise");
    gem_find_pass("flatten")->run(design);
    require(trial, design->modules.count == 1, "flatten", "a module is left");
    gem_optimise(design, true);
    gem_find_pass("gates")->run(design);
    require_gates(trial, design->modules.items[0]);
    check(trial, design, expected, "optimise, flatten and gates");
}

static void the_whole_flow_keeps_behaviour(void **state)
{
    (void)state;
    for_each_seed(&(Trial){0}, try_whole_flow);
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
        inputs[i] = random_value(random, module->inputs.items[i].width);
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
        Value inputs[8];
        random_inputs(tangle, &random, inputs);
        require(trial, machine_settle(solver, inputs, NULL), "extract", "a loop is left");
        machine_settle(checker, inputs, forced);
        for (uint32_t i = 0; i < tangle->outputs.count; i++) {
            GemNet net = tangle->outputs.items[i].net;
            net = forced[net] ? tangle->nodes.items[net].a : net;
            require(trial, values_equal(&checker->nets[net], machine_output(solver, i)), "extract",
                    "an output is wrong");
        }
        machine_tick(solver);
        machine_tick(checker);
    }
}

enum { ACCEPTED, REFUSED };

static void try_tangle(void *data)
{
    Trial *trial = data;
    GemDesign *design = random_tangle(trial->context, trial->seed);
    GemModule *tangle = design->modules.items[design->top];
    Value inputs[8];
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
                                       cmocka_unit_test(loops_are_judged_bit_by_bit)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
