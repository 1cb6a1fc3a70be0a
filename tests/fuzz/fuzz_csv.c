/* Vectors for a small fixed design: read, and run if they are accepted. */
#include "tests/fuzz/designs.h"
#include "tests/fuzz/fuzz.h"
#include "tools/sim/session.h"

static void close_file(void *data)
{
    FILE **file = data;
    if (*file)
        (void)fclose(*file);
}

static void read_and_run(void *data)
{
    /* An input and an output share a name. */
    static const FuzzWire wires[] = {{"clk", "tick", 1, GEM_PORT_CLOCK},
                                     {"rst", "q,\"r", 1, GEM_PORT_RESET},
                                     {"a", "out", 8, GEM_PORT_DATA},
                                     {"b", "b", 130, GEM_PORT_DATA}};
    FuzzRun *run = data;
    const GemDesign *design = fuzz_design_of_wires(run->context, wires, GEM_COUNT_OF(wires));
    FILE **file = GEM_NEW(run->context, FILE *);
    gem_defer(run->context, close_file, (void *)file);
    *file = run->input.length ? fmemopen((void *)run->input.bytes, run->input.length, "r") : NULL;
    if (!*file)
        return;
    GemVectors *vectors = gem_vectors_read(design, NULL, "fuzz.csv", *file);
    bool has_waves = run->input.length % 2;
    Session session = {
        design, {.keeps_names = has_waves}, &run->output, .waves = has_waves ? &run->output : NULL};
    fuzz_require(!vectors == (gem_error_count(run->context) > 0), "the result belies the messages");
    if (vectors)
        gem_run_vectors(&session, vectors);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    return fuzz_run(data, size, read_and_run);
}
