/* What every fuzz target includes. */
#ifndef TESTS_FUZZ_FUZZ_H
#define TESTS_FUZZ_FUZZ_H

#include "ir/support/buffer.h"
#include "ir/support/report.h"

#include <stdio.h>
#include <stdlib.h>

/* NOLINTBEGIN(readability-identifier-naming): libFuzzer's names */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t most, unsigned seed);
size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t most);
/* NOLINTEND(readability-identifier-naming) */

typedef struct FuzzRun {
    GemContext *context;
    GemText input;    /* a copy of just its size, with the zero byte after it */
    GemBuffer output; /* thrown away; the run is stopped once it passes a few MiB */
    size_t output_length;
} FuzzRun;

/* Unless `holds`, makes this input a find. */
static inline void fuzz_require(bool holds, const char *otherwise)
{
    if (!holds) {
        (void)fprintf(stderr, "fuzz target: %s\n", otherwise);
        abort();
    }
}

static inline void fuzz_discard(void *sink, const char *bytes, size_t length)
{
    FuzzRun *run = sink;
    (void)bytes;
    run->output_length += length;
    if (run->output_length > 2 << 20)
        gem_stop(run->context, GEM_OVER_MEMORY_LIMIT);
}

static inline void fuzz_render(void *data)
{
    FuzzRun *run = data;
    gem_render_diagnostics(run->context, (GemReportStyle){.program = "fuzz"}, &run->output);
}

/* Calls `work` with a FuzzRun, inside gem_try() and within a limit on memory, and then renders its
 * messages. Work that gives up must have said why. */
static inline int fuzz_run(const uint8_t *data, size_t size, void (*work)(void *run))
{
    char *copy = malloc(size + 1);
    FuzzRun run = {gem_context_new(), .input = {copy, size}};
    fuzz_require(copy && run.context, "out of memory");
    memcpy(copy, size ? data : (const uint8_t *)"", size);
    copy[size] = '\0';
    run.output = (GemBuffer){.context = run.context, .drain = fuzz_discard, .sink = &run};
    run.context->byte_limit = 32 << 20;
    if (!gem_try(run.context, work, &run) && run.context->stop == GEM_STOPPED_BY_ERROR)
        fuzz_require(gem_error_count(run.context), "gave up without a message");
    gem_try(run.context, fuzz_render, &run);
    gem_context_free(run.context);
    free(copy);
    return 0;
}

#endif
