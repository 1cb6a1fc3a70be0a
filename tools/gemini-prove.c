/* gemini-prove: proves a design's checks, or that its top equals a module of another file. */
#include "ir/build/extract.h"
#include "ir/file/file.h"
#include "prove/abc.h"
#include "prove/comparison.h"
#include "prove/foreign.h"
#include "prove/messages.h"
#include "prove/replay.h"
#include "prove/search.h"
#include "tools/common/messages.h"
#include "tools/prove/verdicts.h"
#include "tools/source/source.h"

typedef struct Settings {
    Lowering lowering;
    const char *against, *vectors, *vcd;
    uint64_t timeout, max_inflate;
} Settings;

#define OWN(field) offsetof(Settings, field)

static const Option options[] = {
    {.kind = OPTION_HEADING, .help = "Options"},
    {OPTION_TEXT, NULL, "--against", "FILE", OWN(against),
     "prove instead that the top equals the module of its name in FILE, which ends "
     "in " FOREIGN_SUFFIXES},
    {OPTION_NUMBER, NULL, "--timeout", "SECONDS", OWN(timeout),
     "stop after this long, and call what is left UNKNOWN"},
    {OPTION_TEXT, NULL, "--vectors", "FILE.csv", OWN(vectors),
     "write the first failure's inputs, for gemini-sim --vectors"},
    {OPTION_TEXT, NULL, "--vcd", "FILE", OWN(vcd), "write the first failure's waves"},

    {.kind = OPTION_HEADING, .help = "Reading a .gm file"},
    SOURCE_OPTIONS(OWN(lowering)),
    {OPTION_CLEAR, "-O0", NULL, NULL, OWN(lowering.optimises), "leave the design as it was built"},
    {OPTION_FLAG, "-O1", NULL, NULL, OWN(lowering.optimises), "optimise it (the default)"},

    {.kind = OPTION_HEADING, .help = "Limits"},
    {OPTION_NUMBER, NULL, "--max-inflate", "BYTES", OWN(max_inflate),
     "what a .gir file may inflate to"},
    {OPTION_NUMBER, NULL, "--max-flat-nodes", "N", OWN(lowering.max_flat_nodes),
     "nodes of the design once it is flattened and made of gates"},
    LIMIT_OPTIONS(OWN(lowering)),
    {0}};

static void add_problem(Verdicts *verdicts, GemDesign *design, uint32_t index)
{
    GemModule *module = design->modules.items[index];
    if (!has_something_to_prove(module))
        return;
    for (uint32_t i = 0; i < verdicts->problems.count; i++)
        if (gem_modules_equal(verdicts->problems.items[i]->module, module))
            return;
    Problem *problem = problem_new(design, module, verdicts->against != NULL);
    if (!problem)
        gem_give_up(design->context);
    GEM_PUSH(design->context, verdicts->problems, problem);
}

static void add_problems(Verdicts *verdicts, GemDesign *design)
{
    add_problem(verdicts, design, design->top);
    for (uint32_t i = 0; i < design->testcases.count; i++)
        if (gem_test_detail(design, i).kind == GEM_TEST_ANY_INPUT)
            add_problem(verdicts, design, design->testcases.items[i].module);
    if (!verdicts->problems.count)
        gem_note(gem_warning(design->context, GEM_NO_SPAN, MSG_NOTHING_TO_PROVE), GEM_NO_SPAN,
                 "put `HW.assert` or `HW.cover` in the top, or in a module that a testcase gives "
                 "`Sim.anyInput`");
}

/* False if time ran out. */
static bool compare(Command *command, Workshop *workshop, GemDesign *design, const char *path)
{
    GemContext *context = design->context;
    const GemModule *top = design->modules.items[design->top];
    if (top->instances.count && !gem_simulator_new(design, top, (GemSimOptions){0}))
        gem_give_up(context);
    command_stage(command, "import");
    Foreign file = {path, command_read(command, path), language_of(path)};
    GemText blif = reduce_to_gates(workshop, context, &file, gem_string(design, top->name));
    if (!blif.bytes)
        return false;
    GateList gates = read_gate_list(context, path, blif);
    make_comparison(design, &gates);
    gem_sim_prepare(design, false);
    return true;
}

/* `input_count` is how many the top had before any comparison. */
static void write_failure(const Settings *settings, const Verdicts *verdicts, uint32_t input_count)
{
    const Problem *problem = verdicts->first_failed;
    if (settings->vectors)
        write_vectors(problem, verdicts->first_failure,
                      settings->against ? input_count : problem->module->inputs.count,
                      command_open_output(verdicts->command, settings->vectors));
    if (settings->vcd)
        write_waves(problem, verdicts->first_failure,
                    command_open_output(verdicts->command, settings->vcd));
    command_commit(verdicts->command);
}

static void check_usage(Command *command, const Settings *settings)
{
    if (!settings->against || language_of(settings->against))
        return;
    gem_error(command_context(command), GEM_NO_SPAN, MSG_BAD_FLAG_VALUE, "--against",
              "a file that ends in " FOREIGN_SUFFIXES, settings->against);
    command_stop_for_usage(command);
}

static void run(Command *command, void *data)
{
    Settings *settings = data;
    GemContext *context = command_context(command);
    settings->lowering.front.path = command_operand(command, "a .gm or .gir file");
    check_usage(command, settings);
    Verdicts verdicts = {command, command_standard_output(command), .against = settings->against};
    if (command_is_standard_output(settings->vectors) || command_is_standard_output(settings->vcd))
        verdicts.output = command_standard_error(command);
    settings->lowering.printed = verdicts.output;
    Workshop *workshop = workshop_new(context, settings->timeout);
    GemDesign *design = command_read_design(command, &settings->lowering, settings->max_inflate);
    const char *abc = find_abc(context);

    command_stage(command, "flatten");
    gem_sim_prepare(design, settings->vcd != NULL);
    uint32_t input_count = design->modules.items[design->top]->inputs.count;
    if (settings->against && !compare(command, workshop, design, settings->against)) {
        print_unstarted_comparison(&verdicts, design);
        return;
    }
    command_stage(command, "encode");
    add_problems(&verdicts, design);
    command_stage(command, "prove");
    command_report(command);
    search(context, &(SearchPlan){workshop, abc, verdicts.problems.items, verdicts.problems.count,
                                  print_known_verdicts, &verdicts});
    print_remaining_verdicts(&verdicts);
    if (verdicts.first_failed)
        write_failure(settings, &verdicts, input_count);
}

int main(int argc, char **argv)
{
    static const CommandSpec spec = {
        "gemini-prove",
        "[OPTION]... FILE.gm|FILE.gir",
        "Prove the checks of a Gemini design for all inputs and all time, or show the\n"
        "shortest run that breaks one.",
        options,
        sizeof(Settings),
        run};
    Settings settings = {.lowering = DEFAULT_LOWERING, .max_inflate = GEM_DEFAULT_INFLATE_LIMIT};
    (void)argc;
    return command_main(&spec, &settings, argv);
}
