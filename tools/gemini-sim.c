/* gemini-sim: runs a design's testcases, or drives its top module from a CSV file. */
#include "ir/file/file.h"
#include "ir/passes/passes.h"
#include "ir/support/buffer.h"
#include "tools/common/command.h"
#include "tools/sim/messages.h"
#include "tools/sim/testcases.h"
#include "tools/sim/vectors.h"

typedef struct Settings {
    const char *vectors, *vcd;
    uint64_t max_inflate, max_flat_nodes, max_memory;
} Settings;

static const Option options[] = {
    {.kind = OPTION_HEADING, .help = "Options"},
    {OPTION_TEXT, NULL, "--vectors", "FILE.csv", offsetof(Settings, vectors),
     "drive the top module from FILE.csv, print its outputs as CSV, and check those that the file "
     "has columns for"},
    {OPTION_TEXT, NULL, "--vcd", "FILE", offsetof(Settings, vcd), "write waves to FILE"},
    {.kind = OPTION_HEADING, .help = "Limits"},
    {OPTION_NUMBER, NULL, "--max-inflate", "BYTES", offsetof(Settings, max_inflate),
     "what the .gir file may inflate to"},
    {OPTION_NUMBER, NULL, "--max-flat-nodes", "N", offsetof(Settings, max_flat_nodes),
     "nodes of the design once it is flattened"},
    {OPTION_NUMBER, NULL, "--max-memory", "MIB", offsetof(Settings, max_memory),
     "stop rather than use more memory"},
    {0}};

static size_t bytes_of(uint64_t count, size_t unit)
{
    return count > SIZE_MAX / unit ? SIZE_MAX : (size_t)count * unit;
}

static bool is_standard(const char *path)
{
    return path && !strcmp(path, "-");
}

static const GemDesign *read_flat_design(Command *command, const char *path, size_t inflate_limit)
{
    GemContext *context = command_context(command);
    command_stage(command, "read");
    GemText bytes = command_read(command, path);
    GemDesign *design = gem_design_read(context, command_input_name(path), bytes, inflate_limit);
    if (!design)
        gem_give_up(context);
    gem_free(context, (void *)bytes.bytes);
    command_stage(command, "flatten");
    gem_find_pass("flatten")->run(design);
    return design;
}

static GemVectors *read_vectors(Command *command, const GemDesign *design, const char *path)
{
    command_stage(command, "vectors");
    GemVectors *vectors =
        gem_vectors_read(design, command_input_name(path), command_read(command, path));
    if (!vectors)
        gem_give_up(design->context);
    return vectors;
}

static void show_result(void *command)
{
    gem_buffer_flush(command_standard_output(command));
    command_report(command);
}

static void run(Command *command, void *data)
{
    const Settings *settings = data;
    GemContext *context = command_context(command);
    const char *path = command_operand(command, "a .gir file");
    if (is_standard(path) && is_standard(settings->vectors)) {
        gem_error(context, GEM_NO_SPAN, MSG_BOTH_FROM_STDIN);
        command_stop_for_usage(command);
    }
    context->byte_limit = bytes_of(settings->max_memory, 1 << 20);
    context->flat_node_limit = settings->max_flat_nodes;
    const GemDesign *design = read_flat_design(command, path, bytes_of(settings->max_inflate, 1));
    GemVectors *vectors =
        settings->vectors ? read_vectors(command, design, settings->vectors) : NULL;
    GemBuffer *waves = settings->vcd ? command_open_output(command, settings->vcd) : NULL;
    GemBuffer *report = command_is_standard_output(settings->vcd)
                            ? command_standard_error(command)
                            : command_standard_output(command);
    command_stage(command, "simulate");
    if (!vectors)
        gem_run_testcases(&(GemTestRun){design, report, waves, show_result, command});
    else if (!gem_vectors_run(vectors, report, waves))
        return;
    /* The waves of a failed test are the ones most wanted. */
    command_commit(command);
}

int main(int argc, char **argv)
{
    static const CommandSpec spec = {
        "gemini-sim",
        "[OPTION]... FILE.gir",
        "Run the testcases of a compiled Gemini design, or drive its top module\nwith vectors.",
        options,
        sizeof(Settings),
        run};
    Settings settings = {.max_inflate = GEM_DEFAULT_INFLATE_LIMIT,
                         .max_flat_nodes = GEM_DEFAULT_FLAT_NODE_LIMIT,
                         .max_memory = 4096};
    (void)argc;
    return command_main(&spec, &settings, argv);
}
