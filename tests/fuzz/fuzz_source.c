/* A program, from its text through checking and evaluation to a netlist, which must pass the
 * verifier before and after it is optimised. The limits are small, and the sandbox is a folder that
 * does not exist, so no file can be opened. */
#include "front/elaborate/evaluate.h"
#include "ir/passes/passes.h"
#include "ir/verify.h"
#include "tests/fuzz/fuzz.h"

enum { STACK_BYTES = 4 << 20 };

static void stop_after_errors(GemContext *context)
{
    if (gem_error_count(context))
        gem_give_up(context);
}

static void compile(void *data)
{
    FuzzRun *run = data;
    /* As gem_try_deep() would, without the cost of a thread for each input. */
    run->context->stack_floor = (uintptr_t)__builtin_frame_address(0) - STACK_BYTES;
    FrontOptions *options = GEM_NEW(run->context, FrontOptions);
    *options = (FrontOptions){.path = "/dev/null/fuzz.gm",
                              .contents = &run->input,
                              .split_ports = run->input.length % 4 == 1,
                              .flatten = run->input.length % 4 == 2,
                              .sandbox = true,
                              .limits = {.steps = 20000,
                                         .call_depth = 500,
                                         .memory = 32,
                                         .array_size = 2000,
                                         .nodes = 20000,
                                         .nesting = 200,
                                         .type_size = 2000,
                                         .regex_work = 5000}};
    Program *program = program_load(run->context, options);
    stop_after_errors(run->context);
    program_write_types(program, &run->output);
    if (!program->result || !type_is_module(program->result->type)) {
        evaluate_and_print(program, &run->output);
        return;
    }
    GemDesign *design = evaluate_design(program, &run->output, NULL);
    stop_after_errors(run->context);
    const char *fault = gem_verify(design);
    fuzz_require(!fault, fault);
    gem_optimise(design, false);
    fault = gem_verify(design);
    fuzz_require(!fault, fault);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    return fuzz_run(data, size, compile);
}
