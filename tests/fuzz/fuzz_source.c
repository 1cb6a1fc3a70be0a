/* A program, from its text through checking and evaluation to a netlist, with its benches run and
 * its statistics taken. Text after "<|>" is the file `part.gm`, for it to import or read. The
 * limits are small, and the sandbox is this program's own folder. */
#include "front/driver/record.h"
#include "front/elaborate/evaluate.h"
#include "front/load/loader.h"
#include "ir/pipeline/report.h"
#include "ir/support/paths.h"
#include "tests/fuzz/designs.h"
#include "tests/fuzz/fuzz.h"

enum { STACK_BYTES = 4 << 20, MOST_CYCLES = 50 };

static void stop_after_errors(GemContext *context)
{
    if (gem_error_count(context))
        gem_give_up(context);
}

static Lowering *new_lowering(const FuzzRun *run)
{
    GemContext *context = run->context;
    const char *own = gem_real_path(context, "/proc/self/exe");
    const char *folder = own ? gem_folder_of(context, own) : "/dev/null/";
    GemText rest = run->input, *source = GEM_NEW(context, GemText);
    *source = fuzz_next_part(context, &rest);
    Lowering *lowering = GEM_NEW(context, Lowering);
    *lowering = (Lowering)DEFAULT_LOWERING;
    lowering->context = context;
    lowering->max_cycles = MOST_CYCLES;
    lowering->front = (FrontOptions){.path = path_from(context, folder, "fuzz.gm"),
                                     .contents = source,
                                     .split_ports = run->input.length % 4 == 1,
                                     .flatten = run->input.length % 4 == 2,
                                     .sandbox = true,
                                     .limits = FUZZ_LIMITS};
    GEM_PUSH(context, lowering->front.unsaved,
             (UnsavedFile){path_from(context, folder, "part.gm"), rest});
    return lowering;
}

static void compile(void *data)
{
    FuzzRun *run = data;
    /* As gem_try_deep() would, without the cost of a thread for each input. */
    run->context->stack_floor = (uintptr_t)__builtin_frame_address(0) - STACK_BYTES;
    Lowering *lowering = new_lowering(run);
    Program *program = lowering->program = program_load(run->context, &lowering->front);
    stop_after_errors(run->context);
    program_write_types(program, &run->output);
    if (!program_has_top(program)) {
        if (program->result)
            evaluate_and_print(program, &run->output);
        else
            evaluate_for_errors(program, &run->output);
        return;
    }
    lowering->printed = &run->output;
    lowering->design = evaluate_design(program, &run->output, &lowering->evaluation);
    stop_after_errors(run->context);
    fuzz_require_valid(lowering->design);
    if (fuzz_is_small(lowering->design))
        record_benches(lowering);
    stop_after_errors(run->context);
    fuzz_optimise(lowering->design);
    if (!fuzz_is_small(lowering->design))
        return;
    GemStatistics statistics = gem_measure(lowering->design, lowering->budgets);
    gem_put_statistics(&run->output, &statistics);
    gem_put_pipelines(&run->output, lowering->design);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    return fuzz_run(data, size, compile);
}
