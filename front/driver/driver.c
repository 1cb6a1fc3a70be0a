#include "front/driver/driver.h"

#include "front/driver/record.h"
#include "front/elaborate/evaluate.h"
#include "ir/passes/passes.h"
#include "ir/pipeline/report.h"
#include "ir/support/buffer.h"
#include "ir/support/report.h"

/* Flat chains are walked by recursion too, so the stack is large. Only what is touched counts. */
#define LEAST_STACK ((size_t)1 << (sizeof(size_t) > 4 ? 30 : 28))
#define STACK_PER_LEVEL ((size_t)4 << 10)
#define MOST_STACK (SIZE_MAX / 4)

static void stop_after_errors(const Lowering *lowering)
{
    if (gem_has_failed(lowering->context))
        gem_give_up(lowering->context);
}

static void enter(const Lowering *lowering, const char *stage)
{
    stop_after_errors(lowering);
    if (lowering->on_stage)
        lowering->on_stage(lowering->on_stage_data, stage);
}

static bool wants_figures(const Lowering *lowering)
{
    GemBudgets budgets = lowering->budgets;
    return lowering->prints_statistics || budgets.gates != GEM_NO_BUDGET ||
           budgets.register_bits != GEM_NO_BUDGET || budgets.levels != GEM_NO_BUDGET;
}

static void build_design(Lowering *lowering, GemBuffer *printed)
{
    enter(lowering, "evaluate");
    lowering->design = evaluate_design(
        lowering->program, printed,
        lowering->keeps_benches || lowering->records_benches ? &lowering->evaluation : NULL);
    if (lowering->records_benches) {
        enter(lowering, "record");
        record_benches(lowering);
    }
    if (lowering->optimises &&
        (!lowering->only_checks || wants_figures(lowering) || lowering->verifies_passes)) {
        enter(lowering, "optimise");
        gem_optimise(lowering->design, lowering->verifies_passes);
    }
    if (wants_figures(lowering)) {
        enter(lowering, "measure");
        GemStatistics statistics = gem_measure(lowering->design, lowering->budgets);
        if (lowering->prints_statistics) {
            gem_put_statistics(lowering->answers, &statistics);
            gem_put_pipelines(lowering->answers, lowering->design);
        }
    }
}

static void run_stages(void *data)
{
    Lowering *lowering = data;
    enter(lowering, "check");
    lowering->program = program_load(lowering->context, &lowering->front);
    stop_after_errors(lowering);
    if (lowering->prints_types)
        program_write_types(lowering->program, lowering->answers);
    GemBuffer *printed =
        lowering->printed ? lowering->printed : gem_buffer_to_nowhere(lowering->context);
    if (lowering->prints_value) {
        enter(lowering, "evaluate");
        evaluate_and_print(lowering->program, lowering->answers);
    } else if (lowering->only_checks && !program_has_top(lowering->program)) {
        enter(lowering, "evaluate");
        evaluate_for_errors(lowering->program, printed);
    } else if (lowering->only_checks || !lowering->prints_types) {
        build_design(lowering, printed);
    }
    stop_after_errors(lowering);
}

static size_t stack_size(Limits limits)
{
    size_t stack = limits.nesting < MOST_STACK / STACK_PER_LEVEL
                       ? (size_t)limits.nesting * STACK_PER_LEVEL
                       : MOST_STACK;
    return stack > LEAST_STACK ? stack : LEAST_STACK;
}

bool lower(Lowering *lowering)
{
    Limits limits = lowering->front.limits;
    lowering->context->byte_limit =
        limits.memory < SIZE_MAX >> 20 ? (size_t)limits.memory << 20 : SIZE_MAX;
    lowering->context->flat_node_limit = lowering->max_flat_nodes;
    return gem_try_deep(lowering->context, stack_size(limits), run_stages, lowering);
}

bool lowering_is_bench(void *data, uint32_t testcase)
{
    const Lowering *lowering = data;
    return lowering->evaluation && is_bench(lowering->evaluation, testcase);
}

typedef struct BenchRun {
    Evaluation *evaluation;
    uint32_t testcase;
    GemSimulator *simulator;
    bool passes;
} BenchRun;

static void run_bench(void *data)
{
    BenchRun *run = data;
    run->passes = evaluate_bench(run->evaluation, run->testcase, run->simulator);
}

bool lowering_run_bench(void *data, uint32_t testcase, GemSimulator *simulator)
{
    const Lowering *lowering = data;
    BenchRun run = {lowering->evaluation, testcase, simulator, false};
    if (!gem_try_deep(lowering->context, stack_size(lowering->front.limits), run_bench, &run))
        gem_stop(lowering->context, lowering->context->stop);
    return run.passes;
}
