/* gemini-lower: compiles a Gemini program to a .gir file. */
#include "ir/file/file.h"
#include "ir/support/paths.h"
#include "tools/common/messages.h"
#include "tools/lower/depfile.h"
#include "tools/source/source.h"

typedef struct Settings {
    Lowering lowering;
    const char *output, *depfile;
} Settings;

#define OWN(field) offsetof(Settings, field)
#define STAGES(field) OWN(lowering.field)

static const Option options[] = {
    {OPTION_TEXT, "-o", "--output", "FILE", OWN(output),
     "write the design to FILE (default: the source's stem plus .gir, in the current folder)"},
    SOURCE_OPTIONS(OWN(lowering)),
    {OPTION_TEXT, NULL, "--depfile", "FILE", OWN(depfile),
     "write a Make rule that names every file imported or read"},

    {.kind = OPTION_HEADING, .help = "In place of writing a design"},
    {OPTION_FLAG, NULL, "--eval", NULL, STAGES(prints_value),
     "run any program, and print `value : type`"},
    {OPTION_FLAG, NULL, "--types", NULL, STAGES(prints_types),
     "print `name : type` for each outermost declaration"},
    {OPTION_FLAG, NULL, "--check", NULL, STAGES(only_checks), "only report errors and warnings"},

    {.kind = OPTION_HEADING, .help = "The design"},
    {OPTION_CLEAR, "-O0", NULL, NULL, STAGES(optimises), "leave the design as it was built"},
    {OPTION_FLAG, "-O1", NULL, NULL, STAGES(optimises), "optimise it (the default)"},
    {OPTION_FLAG, NULL, "--verify-passes", NULL, STAGES(verifies_passes),
     "run the verifier after every pass"},
    {OPTION_FLAG, NULL, "--stats", NULL, STAGES(prints_statistics),
     "print its gates, register bits, memory bits and gate levels"},
    {OPTION_NUMBER, NULL, "--max-gates", "N", STAGES(budgets.gates),
     "fail if it has more than N two-input gates"},
    {OPTION_NUMBER, NULL, "--max-registers", "N", STAGES(budgets.register_bits),
     "fail if it has more than N register bits"},
    {OPTION_NUMBER, NULL, "--max-depth", "N", STAGES(budgets.levels),
     "fail if it has more than N gate levels"},

    {.kind = OPTION_HEADING, .help = "Benches"},
    {OPTION_FLAG, NULL, "--record", NULL, STAGES(records_benches),
     "run each bench, and store its cycles as a table for the -tb targets"},
    {OPTION_NUMBER, NULL, "--seed", "N", STAGES(seed), "where their random numbers start"},
    {OPTION_NUMBER, NULL, "--max-cycles", "N", STAGES(max_cycles),
     "fail if one takes more than N cycles"},

    {.kind = OPTION_HEADING, .help = "Limits on the compiler's work"},
    LIMIT_OPTIONS(OWN(lowering)),
    {OPTION_NUMBER, NULL, "--max-flat-nodes", "N", STAGES(max_flat_nodes),
     "nodes of the flat netlist of gates that --stats and the budgets measure"},
    {0}};

static bool is_standard(const char *path)
{
    return path && !strcmp(path, "-");
}

/* Standard input has no stem, so its design goes to standard output. */
static const char *default_output(GemContext *context, const char *source)
{
    if (is_standard(source))
        return source;
    const char *name = gem_file_name(source);
    return gem_format(context, "%.*s.gir", (int)(gem_suffix_of(name) - name), name);
}

static void prepare(Command *command, Settings *settings, bool writes_design)
{
    Lowering *lowering = &settings->lowering;
    lowering->context = command_context(command);
    lowering->front.path = command_operand(command, "a .gm file");
    if (!settings->output)
        settings->output = default_output(lowering->context, lowering->front.path);
    bool stream_is_taken = (writes_design && command_is_standard_output(settings->output)) ||
                           command_is_standard_output(settings->depfile);
    lowering->answers =
        stream_is_taken ? command_standard_error(command) : command_standard_output(command);
    lowering->printed = lowering->only_checks ? NULL : lowering->answers;
}

/* A budget that was never judged must not look as if it had been met. */
static void refuse_figures_without_design(Command *command, const Lowering *lowering)
{
    GemBudgets budgets = lowering->budgets;
    const char *figure = lowering->prints_statistics              ? "--stats"
                         : budgets.gates != GEM_NO_BUDGET         ? "--max-gates"
                         : budgets.register_bits != GEM_NO_BUDGET ? "--max-registers"
                         : budgets.levels != GEM_NO_BUDGET        ? "--max-depth"
                                                                  : NULL;
    if (!figure || !(lowering->prints_value || lowering->prints_types))
        return;
    gem_error(lowering->context, GEM_NO_SPAN, MSG_FLAGS_CONFLICT, figure,
              lowering->prints_value ? "--eval" : "--types");
    command_stop_for_usage(command);
}

static void run(Command *command, void *data)
{
    Settings *settings = data;
    Lowering *lowering = &settings->lowering;
    bool writes_design =
        !lowering->prints_types && !lowering->prints_value && !lowering->only_checks;
    prepare(command, settings, writes_design);
    refuse_figures_without_design(command, lowering);
    command_lower(command, lowering);

    const char *source = lowering->front.path;
    Strings others = lowering->program->dependencies;
    if (settings->depfile && !lowering->only_checks)
        depfile_write(command_open_output(command, settings->depfile), settings->output,
                      is_standard(source) ? NULL : source, others);
    if (writes_design) {
        command_report(command);
        command_stage(command, "write");
        gem_design_write(lowering->design, command_open_output(command, settings->output));
    }
}

int main(int argc, char **argv)
{
    static const CommandSpec spec = {
        "gemini-lower",
        "[OPTION]... FILE.gm",
        "Compile a Gemini program to a .gir file, for gemini-emit and gemini-sim.",
        options,
        sizeof(Settings),
        run};
    Settings settings = {.lowering = DEFAULT_LOWERING};
    (void)argc;
    return command_main(&spec, &settings, argv);
}
