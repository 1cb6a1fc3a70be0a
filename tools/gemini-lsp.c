/* gemini-lsp: serves an editor by the Language Server Protocol. */
#include "tools/common/messages.h"
#include "tools/lsp/server.h"
#include "tools/source/source.h"

typedef struct Settings {
    Lowering lowering;
    bool uses_standard_streams;
} Settings;

#define OWN(field) offsetof(Settings, field)

static const Option options[] = {
    {OPTION_TEXTS, "-I", NULL, "DIR", FRONT_AT(OWN(lowering), import_folders),
     "also look in DIR for imports"},
    {OPTION_FLAG, NULL, "--stdio", NULL, OWN(uses_standard_streams),
     "talk over standard input and output (the default)"},
    {.kind = OPTION_HEADING, .help = "Limits on each run of a program"},
    LIMIT_OPTIONS(OWN(lowering)),
    {0}};

static void run(Command *command, void *data)
{
    const Settings *settings = data;
    Words operands = command_operands(command);
    if (operands.count) {
        gem_error(command_context(command), GEM_NO_SPAN, MSG_NO_OPERAND, operands.items[0]);
        command_stop_for_usage(command);
    }
    if (!serve(command_context(command), &settings->lowering))
        command_fail(command);
}

/* Small enough that a run which does not end is given up within about a second. */
static void lower_limits(Limits *limits)
{
    limits->steps = 200000000;
    limits->call_depth = 1000000;
    limits->memory = 1024;
    limits->nodes = 5000000;
}

int main(int argc, char **argv)
{
    static const CommandSpec spec = {
        "gemini-lsp",
        "[OPTION]...",
        "Serve an editor by the Language Server Protocol: messages, sizes and delays,\n"
        "navigation, completion and formatting for Gemini.",
        options,
        sizeof(Settings),
        run};
    Settings settings = {.lowering = DEFAULT_LOWERING};
    lower_limits(&settings.lowering.front.limits);
    (void)argc;
    return command_main(&spec, &settings, argv);
}
