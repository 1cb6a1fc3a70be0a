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

/* For a program: room for a part of the library, and too little to pass for a hang. */
#define FUZZ_LIMITS                                                                                \
    {                                                                                              \
        .steps = 100000, .call_depth = 500, .memory = 32, .array_size = 2000, .nodes = 20000,      \
        .nesting = 200, .type_size = 2000, .regex_work = 5000                                      \
    }

/* Unless `holds`, makes this input a find. */
static inline void fuzz_require(bool holds, const char *otherwise)
{
    if (!holds) {
        (void)fprintf(stderr, "fuzz target: %s\n", otherwise);
        abort();
    }
}

/* An input of several parts has "<|>" between them. Takes the first off `rest`, as a copy. */
static inline GemText fuzz_next_part(GemContext *context, GemText *rest)
{
    const char *start = rest->bytes, *end = start + rest->length, *at = start;
    while (at < end && (end - at < 3 || *at != '<' || memcmp(at, "<|>", 3) != 0))
        at++;
    size_t length = (size_t)(at - start);
    at += at < end ? 3 : 0;
    *rest = (GemText){at, (size_t)(end - at)};
    return (GemText){gem_arena_text(context, start, length), length};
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
