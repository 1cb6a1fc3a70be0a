/* gemini-sim: runs a design's testcases, or drives its top module. */
#include "ir/file/file.h"
#include "ir/support/paths.h"
#include "sim/values.h"
#include "tools/common/messages.h"
#include "tools/sim/messages.h"
#include "tools/sim/session.h"
#include "tools/source/source.h"

#include <fnmatch.h>

enum { WHEN_AUTO, WHEN_ALWAYS, WHEN_NEVER };

#define NOT_GIVEN UINT64_MAX

typedef struct Settings {
    Lowering lowering;
    Words tests;
    const char *vectors, *until, *vcd, *junit;
    uint64_t seed, random_cycles, cycles, max_cycles, max_inflate;
    int draws, engine;
    uint64_t hand_over;
} Settings;

#define OWN(field) offsetof(Settings, field)

static const Option options[] = {
    {.kind = OPTION_HEADING, .help = "Testcases"},
    {OPTION_TEXTS, NULL, "--test", "NAME", OWN(tests),
     "run only the testcases of this name, in which * and ? are wildcards"},
    {OPTION_NUMBER, NULL, "--seed", "N", OWN(seed), "where random numbers start"},
    {OPTION_NUMBER, NULL, "--random-cycles", "N", OWN(random_cycles),
     "how long a testcase of Sim.anyInput runs"},
    {OPTION_TEXT, NULL, "--junit", "FILE", OWN(junit), "write the results to FILE as JUnit XML"},

    {.kind = OPTION_HEADING, .help = "In place of the testcases"},
    {OPTION_TEXT, NULL, "--vectors", "FILE.csv", OWN(vectors),
     "drive the top module from FILE.csv, print its outputs as CSV, and check those that the file "
     "has columns for"},
    {OPTION_NUMBER, NULL, "--cycles", "N", OWN(cycles),
     "run the top module for N cycles with its inputs at 0, and print its last outputs"},
    {OPTION_TEXT, NULL, "--until", "PORT", OWN(until),
     "likewise, until the output PORT is not 0, which must be within any --cycles"},

    {.kind = OPTION_HEADING, .help = "Waves"},
    {OPTION_TEXT, NULL, "--vcd", "FILE", OWN(vcd), "write waves to FILE"},
    {OPTION_WHEN, NULL, "--draw", "auto|always|never", OWN(draws),
     "draw the ports' last cycles before a failure; auto does so on a terminal"},

    {.kind = OPTION_HEADING, .help = "Engines"},
    {OPTION_CHOICE, NULL, "--engine", "interpreter|auto|native", OWN(engine),
     "auto, the default, starts in the interpreter, and moves to native code if the run is long"},
    {OPTION_NUMBER, NULL, "--hand-over", "N", OWN(hand_over),
     "with --engine=native, interpret the first N cycles"},

    {.kind = OPTION_HEADING, .help = "Reading a .gm file"},
    SOURCE_OPTIONS(OWN(lowering)),
    {OPTION_CLEAR, "-O0", NULL, NULL, OWN(lowering.optimises),
     "leave the design as it was built, so that waves keep more names"},
    {OPTION_FLAG, "-O1", NULL, NULL, OWN(lowering.optimises), "optimise it (the default)"},

    {.kind = OPTION_HEADING, .help = "Limits"},
    {OPTION_NUMBER, NULL, "--max-cycles", "N", OWN(max_cycles),
     "cycles of a bench or of --until, or 0 for any number"},
    {OPTION_NUMBER, NULL, "--max-inflate", "BYTES", OWN(max_inflate),
     "what a .gir file may inflate to"},
    {OPTION_NUMBER, NULL, "--max-flat-nodes", "N", OWN(lowering.max_flat_nodes),
     "nodes of the design once it is flattened"},
    LIMIT_OPTIONS(OWN(lowering)),
    {0}};

/* The command line */

static bool is_standard(const char *path)
{
    return path && !strcmp(path, "-");
}

static bool runs_freely(const Settings *settings)
{
    return settings->until || settings->cycles != NOT_GIVEN;
}

static void refuse_conflicts(Command *command, const Settings *settings)
{
    GemContext *context = command_context(command);
    const char *for_tests = settings->tests.count ? "--test" : settings->junit ? "--junit" : NULL;
    const char *free = !runs_freely(settings) ? NULL : settings->until ? "--until" : "--cycles";
    const char *for_top = settings->vectors ? "--vectors" : free;
    if (for_tests && for_top)
        gem_error(context, GEM_NO_SPAN, MSG_FLAGS_CONFLICT, for_tests, for_top);
    else if (free && settings->vectors)
        gem_error(context, GEM_NO_SPAN, MSG_FLAGS_CONFLICT, free, "--vectors");
    else if (!settings->cycles)
        gem_error(context, GEM_NO_SPAN, MSG_BAD_FLAG_VALUE, "--cycles", "at least 1", "0");
    else if (is_standard(settings->lowering.front.path) && is_standard(settings->vectors))
        gem_error(context, GEM_NO_SPAN, MSG_BOTH_FROM_STDIN);
    else
        return;
    command_stop_for_usage(command);
}

static const GemPort *find_output(Command *command, const GemDesign *design, const char *name)
{
    const GemModule *top = design->modules.items[design->top];
    GemSuggestion suggestion = {.wrong = name};
    for (uint32_t i = 0; i < top->outputs.count; i++) {
        const char *known = gem_string(design, top->outputs.items[i].name);
        if (!strcmp(known, name))
            return &top->outputs.items[i];
        gem_suggestion_offer(&suggestion, known);
    }
    GemDiagnostic *error = gem_error(design->context, GEM_NO_SPAN, MSG_UNKNOWN_OUTPUT,
                                     gem_string(design, top->name), name);
    gem_note_suggestion(error, &suggestion);
    if (!suggestion.best && top->outputs.count == 1 &&
        design->layouts.items[top->outputs.items[0].layout].kind == GEM_LAYOUT_RECORD)
        gem_note(error, GEM_NO_SPAN, "--split-ports makes each field of a record a port");
    command_stop_for_usage(command);
}

static void choose_tests(Command *command, const GemDesign *design, const char *wanted,
                         bool *chosen)
{
    GemSuggestion suggestion = {.wrong = wanted};
    bool is_found = false;
    for (uint32_t i = 0; i < design->testcases.count; i++) {
        const char *name = gem_string(design, design->testcases.items[i].name);
        if (!strcmp(wanted, name) || !fnmatch(wanted, name, 0))
            is_found = chosen[i] = true;
        gem_suggestion_offer(&suggestion, name);
    }
    if (is_found)
        return;
    gem_note_suggestion(gem_error(design->context, GEM_NO_SPAN, MSG_UNKNOWN_TESTCASE, wanted),
                        &suggestion);
    command_stop_for_usage(command);
}

/* Running */

static void show(void *command)
{
    gem_buffer_flush(command_standard_output(command));
    command_report(command);
}

static Session open_session(Command *command, const Settings *settings, const GemDesign *design)
{
    Session session = {design, .report = settings->lowering.printed, .show = show, .data = command};
    bool prints_csv = settings->vectors || runs_freely(settings);
    if (prints_csv && !command_is_standard_output(settings->vcd))
        session.report = command_standard_output(command);
    session.options = (GemSimOptions){.engine = (GemSimEngine)settings->engine,
                                      .hand_over = settings->hand_over,
                                      .keeps_names = settings->vcd != NULL,
                                      .seed = settings->seed,
                                      .cycle_limit = settings->max_cycles,
                                      .prints = settings->lowering.printed};
    if (settings->until)
        session.options.until = find_output(command, design, settings->until);
    if (settings->draws == WHEN_AUTO ? command_has_terminal(command)
                                     : settings->draws == WHEN_ALWAYS)
        session.drawings = command_standard_error(command);
    session.waves = settings->vcd ? command_open_output(command, settings->vcd) : NULL;
    session.junit = settings->junit ? command_open_output(command, settings->junit) : NULL;
    return session;
}

static void run_testcases(Command *command, Settings *settings, const Session *session)
{
    const GemDesign *design = session->design;
    TestChoice choice = {.random_cycles = settings->random_cycles,
                         .is_bench = lowering_is_bench,
                         .run_bench = lowering_run_bench,
                         .data = &settings->lowering};
    bool *chosen = GEM_NEW_ARRAY(design->context, bool, design->testcases.count);
    for (uint32_t i = 0; i < settings->tests.count; i++)
        choose_tests(command, design, settings->tests.items[i], chosen);
    choice.is_chosen = settings->tests.count ? chosen : NULL;
    gem_run_testcases(session, &choice);
}

static GemVectors *read_vectors(Command *command, const GemDesign *design,
                                const GemString *source_names, const char *path)
{
    command_stage(command, "vectors");
    GemVectors *vectors = gem_vectors_read(design, source_names, gem_input_name(path),
                                           command_open_input(command, path));
    if (!vectors)
        gem_give_up(design->context);
    return vectors;
}

static void run(Command *command, void *data)
{
    Settings *settings = data;
    settings->lowering.front.path = command_operand(command, "a .gm or .gir file");
    refuse_conflicts(command, settings);
    bool is_output_taken = settings->vectors || runs_freely(settings) ||
                           command_is_standard_output(settings->vcd) ||
                           command_is_standard_output(settings->junit);
    settings->lowering.printed =
        is_output_taken ? command_standard_error(command) : command_standard_output(command);
    settings->lowering.keeps_benches = !settings->vectors && !runs_freely(settings);
    GemDesign *design = command_read_design(command, &settings->lowering, settings->max_inflate);
    command_stage(command, "flatten");
    const GemString *source_names = gem_vectors_source_names(design);
    gem_sim_prepare(design, settings->vcd != NULL);
    GemVectors *vectors =
        settings->vectors ? read_vectors(command, design, source_names, settings->vectors) : NULL;
    Session session = open_session(command, settings, design);
    command_stage(command, "simulate");
    uint64_t cycles = settings->cycles == NOT_GIVEN ? 0 : settings->cycles;
    if (!vectors && !runs_freely(settings))
        run_testcases(command, settings, &session);
    else if (vectors ? !gem_run_vectors(&session, vectors) : !gem_run_freely(&session, cycles))
        return;
    /* The waves and results of a failed test are the ones most wanted. */
    command_commit(command);
}

int main(int argc, char **argv)
{
    static const CommandSpec spec = {
        "gemini-sim",
        "[OPTION]... FILE.gm|FILE.gir",
        "Run the testcases of a Gemini design, or drive its top module.",
        options,
        sizeof(Settings),
        run};
    Settings settings = {.lowering = DEFAULT_LOWERING,
                         .engine = GEM_ENGINE_AUTO,
                         .seed = 1,
                         .random_cycles = 10000,
                         .cycles = NOT_GIVEN,
                         .max_cycles = 100000000,
                         .max_inflate = GEM_DEFAULT_INFLATE_LIMIT};
    (void)argc;
    return command_main(&spec, &settings, argv);
}
