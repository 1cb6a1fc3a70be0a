/* Random logic, cut at random depths, against the reference evaluator. */
#include "ir/passes/passes.h"
#include "ir/passes/statistics.h"
#include "ir/pipeline/network.h"
#include "ir/pipeline/pipeline.h"
#include "ir/verify.h"
#include "tests/unit/netlist/trials.h"

enum { CYCLES = 10 };

static void inputs_at(const GemModule *module, uint64_t seed, uint32_t cycle, Value *inputs)
{
    Random random = {seed << 16 | cycle};
    inputs[0] = filled(1, 1);
    for (uint32_t i = 1; i < module->inputs.count; i++)
        inputs[i] = random_value(&random, module->inputs.items[i].width);
}

static void require_delayed(GemDesign *design, uint64_t seed, uint32_t delay)
{
    GemModule *cut = design->modules.items[0];
    for (uint32_t i = 0; i < cut->registers.count; i++)
        cut->registers.items[i].clock = 0;
    if (gem_verify(design))
        fail_msg("seed %u: %s", (unsigned)seed, gem_verify(design));
    const GemDesign *original = random_logic(design->context, seed);
    Machine *plain = machine_new(original, original->modules.items[0]);
    Machine *staged = machine_new(design, cut);
    for (uint32_t cycle = 0; cycle < delay + CYCLES; cycle++) {
        Value inputs[MOST_INPUTS];
        inputs_at(cut, seed, cycle, inputs);
        machine_settle(staged, inputs, NULL);
        if (cycle >= delay) {
            inputs_at(cut, seed, cycle - delay, inputs);
            machine_settle(plain, inputs, NULL);
            for (uint32_t i = 0; i < cut->outputs.count; i++)
                if (!values_equal(machine_output(staged, i), machine_output(plain, i)))
                    fail_msg("seed %u: output %u is wrong", (unsigned)seed, i);
        }
        machine_tick(staged, 0);
    }
}

static GemDesign *begin(GemContext *context, uint64_t seed, GemTask *task)
{
    GemDesign *design = random_logic(context, seed);
    gem_find_pass("fold")->run(design);
    gem_task_begin(task, design, design->modules.items[0], NULL);
    return design;
}

static void try_stages(void *data)
{
    const Trial *trial = data;
    GemTask task;
    GemDesign *design = begin(trial->context, trial->seed, &task);
    uint32_t stages = 1 + random_below(&(Random){trial->seed}, trial->seed % 4 ? 5 : 20);
    gem_cut_into_stages(&task, stages);
    require_delayed(design, trial->seed, stages - 1);
}

static void try_levels(void *data)
{
    const Trial *trial = data;
    GemTask task;
    GemDesign *design = begin(trial->context, trial->seed, &task);
    uint32_t levels =
        GEM_ENOUGH_LEVELS + random_below(&(Random){trial->seed}, trial->seed % 2 ? 20 : 200);
    levels += trial->seed % 8 ? 0 : 200; /* for the wide words */
    uint32_t stages = gem_cut_within_levels(&task, levels);
    assert_int_not_equal(stages, 0);
    require_delayed(design, trial->seed, stages - 1);
    assert_in_range(gem_measure(design, GEM_NO_BUDGETS).levels, 0, levels);
}

static void a_pipeline_is_its_logic_delayed(void **state)
{
    (void)state;
    for_each_seed(&(Trial){0}, try_stages);
}

static void stages_keep_within_their_levels(void **state)
{
    (void)state;
    for_each_seed(&(Trial){0}, try_levels);
}

enum { VERTICES = 9, EDGES = 20 };

typedef struct Edge {
    uint32_t from, to, capacity;
} Edge;

/* `far` has a bit for each vertex on the sink's side. */
static uint32_t cost_of(const Edge *edges, uint32_t far)
{
    uint32_t cost = 0;
    for (const Edge *edge = edges; edge < edges + EDGES; edge++)
        cost += !(far >> edge->from & 1) && far >> edge->to & 1 ? edge->capacity : 0;
    return cost;
}

static void the_cut_is_the_least_of_all(GemContext *context)
{
    Random random = {1};
    for (int trial = 0; trial < 500; trial++) {
        GemNetwork network = gem_network_begin(context);
        Edge edges[EDGES];
        while (gem_add_vertex(&network) + 1 < VERTICES)
            continue;
        for (Edge *edge = edges; edge < edges + EDGES; edge++) {
            edge->from = random_below(&random, VERTICES);
            edge->to = random_below(&random, VERTICES);
            edge->capacity = 1 + random_below(&random, 9);
            gem_add_edge(&network, edge->from, edge->to, edge->capacity);
        }
        assert_true(gem_saturate(&network));
        uint32_t found = 0;
        for (uint32_t vertex = 0; vertex < VERTICES; vertex++)
            found |= (uint32_t)gem_reaches_sink(&network, vertex) << vertex;
        for (uint32_t far = 1 << GEM_SINK; far < 1 << VERTICES; far += 4)
            assert_true(cost_of(edges, found) <= cost_of(edges, far));
        gem_network_release(&network);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_pipeline_is_its_logic_delayed),
                                       cmocka_unit_test(stages_keep_within_their_levels),
                                       UNIT_TEST(the_cut_is_the_least_of_all)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
