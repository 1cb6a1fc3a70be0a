/* Vectors for a small fixed design: read, and run if they are accepted. */
#include "ir/verify.h"
#include "tests/fuzz/fuzz.h"
#include "tools/sim/session.h"

static GemPort make_port(GemDesign *design, const char *name, uint32_t width, GemNet net)
{
    GemPort port = {gem_intern(design, name, strlen(name)), .width = width, .net = net};
    if (width > 1) {
        port.layout = design->layouts.count;
        GEM_PUSH(design->context, design->layouts,
                 (GemLayout){GEM_LAYOUT_ARRAY, width, .count = width});
    }
    return port;
}

/* Each output shows one input. An input and an output share a name. */
static GemDesign *make_design(GemContext *context)
{
    static const struct {
        const char *input, *output;
        uint32_t width;
        GemPortRole role;
    } ports[] = {{"clk", "tick", 1, GEM_PORT_CLOCK},
                 {"rst", "q,\"r", 1, GEM_PORT_RESET},
                 {"a", "out", 8, GEM_PORT_DATA},
                 {"b", "b", 130, GEM_PORT_DATA}};
    GemDesign *design = gem_design_new(context);
    GemModule *top = gem_module_new(context);
    for (uint32_t i = 0; i < GEM_COUNT_OF(ports); i++) {
        GemPort input = make_port(design, ports[i].input, ports[i].width, i);
        GemPort output = make_port(design, ports[i].output, ports[i].width, i);
        input.role = ports[i].role;
        GEM_PUSH(context, top->inputs, input);
        GEM_PUSH(context, top->outputs, output);
        GEM_PUSH(context, top->nodes, (GemNode){GEM_INPUT, input.width, .a = i});
    }
    top->names = gem_alloc(context, top->nodes.count, sizeof *top->names);
    top->positions = gem_alloc(context, top->nodes.count, sizeof *top->positions);
    GEM_PUSH(context, design->modules, top);
    fuzz_require(!gem_verify(design), "the fixed design is invalid");
    return design;
}

static void close_file(void *data)
{
    FILE **file = data;
    if (*file)
        (void)fclose(*file);
}

static void read_and_run(void *data)
{
    FuzzRun *run = data;
    const GemDesign *design = make_design(run->context);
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
