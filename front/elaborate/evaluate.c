#include "front/elaborate/evaluate.h"

#include "front/circuit/survey.h"
#include "front/circuit/top.h"
#include "front/compile/compile.h"
#include "front/elaborate/messages.h"
#include "front/elaborate/outermost.h"
#include "front/elaborate/positions.h"
#include "front/elaborate/salvage.h"
#include "front/elaborate/sized_type.h"
#include "front/elaborate/testcase.h"
#include "front/eval/interpreter.h"
#include "front/hardware/show.h"
#include "front/machine/failure.h"
#include "ir/support/buffer.h"
#include "ir/support/paths.h"

struct Evaluation {
    Machine *machine;
    bool keeps_benches;
    Benches benches;
};

static Machine *start_machine(Program *program, GemBuffer *printed)
{
    Machine *machine = machine_new(program, printed);
    hardware_start(machine);
    circuit_start(machine);
    return machine;
}

/* Running out of memory stops the context without saying where, so that is added here. */
static _Noreturn void pass_on_failure(Machine *machine)
{
    GemContext *context = machine->context;
    if (context->stop != GEM_OVER_MEMORY_LIMIT || !machine->pc)
        gem_stop(context, context->stop);
    context->byte_limit = SIZE_MAX;
    FAIL_AT_LIMIT(machine, "--max-memory", MSG_TOO_MUCH_MEMORY, machine->limits.memory);
}

static void run_located(Machine *machine, void (*work)(void *data), void *data)
{
    if (!try_salvaging(machine, work, data))
        pass_on_failure(machine);
}

static GemSpan result_span(const Program *program)
{
    uint32_t start = GEM_LAST(program->files)->source->base;
    return program->result ? program->result->span : (GemSpan){start, start};
}

static Value run_program(Machine *machine)
{
    machine->origin = result_span(machine->program);
    return machine_run_main(machine, compile_program(machine));
}

static void print_result(void *data)
{
    Machine *machine = data;
    const Expr *result = machine->program->result;
    Value value = run_program(machine);
    GemBuffer line = {.context = machine->context};
    show_value(machine, &line, value, result ? result->type : NULL);
    gem_put_format(&line, " : %s\n",
                   result ? sized_type_text(machine, result->type, value) : "unit");
    gem_put_bytes(machine->printed, line.start, gem_buffer_length(&line));
    gem_buffer_flush(machine->printed);
}

void evaluate_and_print(Program *program, GemBuffer *printed)
{
    Machine *machine = start_machine(program, printed);
    run_located(machine, print_result, machine);
}

static void run_for_errors(void *machine)
{
    run_program(machine);
}

void evaluate_for_errors(Program *program, GemBuffer *printed)
{
    Machine *machine = start_machine(program, printed);
    run_located(machine, run_for_errors, machine);
}

bool program_has_top(const Program *program)
{
    return program->result && type_view(program->context, program->result->type).tag == TYPE_MODULE;
}

static void require_top(const Program *program)
{
    GemContext *context = program->context;
    const Expr *result = program->result;
    if (program_has_top(program))
        return;
    GemSpan span = result_span(program);
    if (!result) {
        gem_error(context, span, MSG_NO_TOP);
    } else if (type_is_module(result->type)) {
        const char *name = result->tag == EXPR_NAME ? result->variable.path.name.symbol->text : "m";
        gem_note(gem_error(context, span, MSG_TOP_NEEDS_PARAMETER), GEM_NO_SPAN,
                 "give one, as in `--top '%s <:8:>'`", name);
    } else {
        gem_note(gem_error(context, span, MSG_TOP_NOT_MODULE, type_text(context, result->type)),
                 GEM_NO_SPAN, "`--eval` runs any program and prints its value");
    }
    gem_give_up(context);
}

static const char *top_name(const Program *program)
{
    const FrontOptions *options = program->options;
    if (options->name)
        return options->name;
    const char *file = gem_file_name(options->path);
    if (!strcmp(options->path, "-") || !*file)
        return "top";
    return gem_arena_text(program->context, file, (size_t)(gem_suffix_of(file) - file));
}

static void build_design(void *data)
{
    Evaluation *evaluation = data;
    Machine *machine = evaluation->machine;
    GemDesign *design = design_of(machine);
    Outermost top = {.root = machine_keep(machine, run_program(machine)),
                     .type = machine->program->result->type,
                     .name = top_name(machine->program),
                     .is_last = !machine->code.testcases.count};
    StateUse outside_modules = machine->circuit->state_use;
    Outermosts done = {0};
    elaborate_outermost(machine, &done, &top);
    design->top = top.index;
    for (uint32_t i = 0; i < machine->code.testcases.count; i++) {
        machine->circuit->state_use = outside_modules;
        Testcase testcase = machine->code.testcases.items[i];
        if (testcase.root != GEM_NONE &&
            (evaluation->keeps_benches || testcase.declaration->testcase.kind != TESTCASE_BENCH))
            elaborate_testcase(machine, &done, testcase, &evaluation->benches);
    }
    survey_settle(machine->program->options->survey);
    if (!evaluation->benches.count)
        machine_release(machine);
    finish_circuit(machine);
    if (!evaluation->benches.count)
        hardware_release(machine);
    resolve_positions(machine);
}

GemDesign *evaluate_design(Program *program, GemBuffer *printed, Evaluation **kept)
{
    require_top(program);
    Evaluation *evaluation = GEM_NEW(program->context, Evaluation);
    *evaluation = (Evaluation){start_machine(program, printed), .keeps_benches = kept != NULL};
    run_located(evaluation->machine, build_design, evaluation);
    GemDesign *design = design_of(evaluation->machine);
    if (evaluation->benches.count)
        detach_from_design(evaluation->machine);
    if (kept)
        *kept = evaluation;
    return design;
}

static Bench *find_bench(const Evaluation *evaluation, uint32_t testcase)
{
    for (uint32_t i = 0; i < evaluation->benches.count; i++)
        if (evaluation->benches.items[i].testcase == testcase)
            return &evaluation->benches.items[i];
    return NULL;
}

bool is_bench(const Evaluation *evaluation, uint32_t testcase)
{
    return find_bench(evaluation, testcase);
}

static void apply_bench(void *data)
{
    Machine *machine = data;
    machine_apply(machine, machine->roots.items[machine->bench->root], machine->bench->testcase);
}

static void run_bench(void *machine)
{
    if (!gem_try(((Machine *)machine)->context, apply_bench, machine))
        pass_on_failure(machine);
}

bool evaluate_bench(Evaluation *evaluation, uint32_t testcase, GemSimulator *simulator)
{
    Machine *machine = evaluation->machine;
    GemContext *context = machine->context;
    size_t byte_limit = context->byte_limit;
    begin_bench(machine, find_bench(evaluation, testcase), simulator);
    bool passes = gem_try(context, run_bench, machine);
    end_bench(machine);
    if (!passes && (context->stop != GEM_STOPPED_BY_ERROR || context->byte_limit != byte_limit))
        gem_stop(context, context->stop);
    return passes;
}
