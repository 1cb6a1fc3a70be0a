/* Standard error has a buffer inside the Command itself, so that messages need no allocation. */
#include "tools/common/command.h"

#include "ir/support/buffer.h"
#include "ir/support/files.h"
#include "ir/support/paths.h"
#include "ir/support/report.h"
#include "tools/common/malloc_tuning.h"
#include "tools/common/messages.h"
#include "tools/common/output.h"
#include "tools/common/stopwatch.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum { COLOUR_AUTO, COLOUR_ALWAYS, COLOUR_NEVER };
enum { FORMAT_TEXT, FORMAT_JSON };

typedef struct CommonSettings {
    int format, colour;
    GemReportPolicy policy;
    bool wants_times, wants_help, wants_version;
} CommonSettings;

#define COMMON(field) offsetof(CommonSettings, field)

static const Option common_options[] = {
    {.kind = OPTION_HEADING, .help = "Messages"},
    {OPTION_FLAG, "-w", NULL, NULL, COMMON(policy.drops_warnings), "show no warnings"},
    {OPTION_FLAG, "-Werror", NULL, NULL, COMMON(policy.promotes_warnings),
     "treat warnings as errors"},
    {OPTION_CHOICE, NULL, "--diagnostics", "text|json", COMMON(format),
     "write messages as text, or as a JSON object a line"},
    {OPTION_WHEN, NULL, "--color", "auto|always|never", COMMON(colour),
     "colour messages; auto does so on a terminal, unless NO_COLOR is set"},
    {OPTION_NUMBER, NULL, "--max-messages", "N", COMMON(policy.message_limit),
     "show at most N errors and N warnings, or all for 0"},
    {OPTION_FLAG, NULL, "--time", NULL, COMMON(wants_times), "print what each stage took"},
    {OPTION_FLAG, "-h", "--help", NULL, COMMON(wants_help), "print this help"},
    {OPTION_FLAG, NULL, "--version", NULL, COMMON(wants_version), "print the version"},
    {0}};

static const CommonSettings common_defaults = {.policy.message_limit = GEM_DEFAULT_MESSAGE_LIMIT};

typedef struct Input {
    const char *path;
    dev_t device;
    ino_t inode;
} Input;

typedef struct Output {
    Command *command;
    const char *path;
    OutputFile *file;
    GemBuffer buffer;
    uint64_t length;
} Output;

struct Command {
    const CommandSpec *spec;
    void *settings;
    char *const *argv;
    GemContext *context;
    CommonSettings common;
    Words operands;
    int status;
    GEM_VECTOR(Input) inputs;
    GEM_VECTOR(Output *) outputs; /* not yet committed */
    Stopwatch stopwatch;
    GemBuffer standard_output, standard_error, messages;
    char message_room[4096];
};

GemContext *command_context(const Command *command)
{
    return command->context;
}

const char *command_program(const Command *command)
{
    return command->argv[0] ? command->argv[0] : command->spec->name;
}

void command_stop_for_usage(Command *command)
{
    command->status = STATUS_BAD_USAGE;
    gem_give_up(command->context);
}

void command_fail(Command *command)
{
    if (command->status == STATUS_DONE)
        command->status = STATUS_FAILED;
}

Words command_operands(const Command *command)
{
    return command->operands;
}

const char *command_operand(Command *command, const char *what)
{
    Words operands = command->operands;
    if (operands.count == 1)
        return operands.items[0];
    if (operands.count)
        gem_error(command->context, GEM_NO_SPAN, MSG_EXTRA_OPERAND, operands.items[1],
                  operands.items[0]);
    else
        gem_error(command->context, GEM_NO_SPAN, MSG_MISSING_OPERAND, what);
    command_stop_for_usage(command);
}

/* Messages and progress. */

static bool has_capable_terminal(void)
{
    const char *terminal = getenv("TERM");
    return isatty(STDERR_FILENO) && (!terminal || strcmp(terminal, "dumb") != 0);
}

bool command_has_terminal(const Command *command)
{
    return command->common.format == FORMAT_TEXT && has_capable_terminal();
}

static GemReportStyle report_style(const Command *command)
{
    const char *no_colour = getenv("NO_COLOR");
    int colour = command->common.colour;
    return (GemReportStyle){.program = command->spec->name,
                            .is_json = command->common.format == FORMAT_JSON,
                            .has_colour = colour == COLOUR_AUTO
                                              ? !(no_colour && *no_colour) && has_capable_terminal()
                                              : colour == COLOUR_ALWAYS};
}

/* There is nowhere to report a failure of standard error. */
static void drain_messages(void *sink, const char *bytes, size_t length)
{
    (void)sink;
    (void)write_fully(STDERR_FILENO, bytes, length);
}

static void hide_progress(Command *command)
{
    stopwatch_hide_progress(&command->stopwatch, &command->messages);
}

static void show_progress(void *data, const char *stage, uint64_t done, const char *unit)
{
    Command *command = data;
    stopwatch_show_progress(&command->stopwatch, &command->messages, stage, done, unit);
}

void command_report(Command *command)
{
    hide_progress(command);
    gem_buffer_flush(&command->standard_error);
    gem_render_diagnostics(command->context, report_style(command), &command->messages);
    gem_buffer_flush(&command->messages);
}

void command_stage(Command *command, const char *name)
{
    stopwatch_enter(&command->stopwatch, name);
    if (command->context->progress)
        show_progress(command, name, 0, NULL);
}

/* Inputs. */

static bool is_regular_file(const char *path, int standard_stream, struct stat *status)
{
    return !(strcmp(path, "-") ? stat(path, status) : fstat(standard_stream, status)) &&
           S_ISREG(status->st_mode);
}

void command_protect(Command *command, const char *path)
{
    struct stat status;
    if (!is_regular_file(path, STDIN_FILENO, &status))
        return;
    Input input = {gem_format(command->context, "%s", gem_input_name(path)), status.st_dev,
                   status.st_ino};
    GEM_PUSH(command->context, command->inputs, input);
}

static void check_reading(Command *command, const char *path, int failure)
{
    if (failure) {
        gem_error(command->context, GEM_NO_SPAN, MSG_CANNOT_READ_INPUT, gem_input_name(path),
                  strerror(failure));
        gem_give_up(command->context);
    }
    command_protect(command, path);
}

GemText command_read(Command *command, const char *path)
{
    GemText contents;
    check_reading(command, path, gem_read_file(command->context, path, &contents));
    return contents;
}

static void close_input(void *data)
{
    FILE **file = data;
    if (*file && *file != stdin)
        (void)fclose(*file);
}

FILE *command_open_input(Command *command, const char *path)
{
    FILE **file = GEM_NEW(command->context, FILE *);
    gem_defer(command->context, close_input, (void *)file);
    *file = strcmp(path, "-") ? fopen(path, "rb") : stdin;
    check_reading(command, path, *file ? 0 : errno);
    return *file;
}

/* Outputs. */

static const char *output_name(GemContext *context, const char *path)
{
    return strcmp(path, "-") ? gem_format(context, "`%s`", path) : "standard output";
}

static void check_writing(GemContext *context, const char *path, int failure)
{
    if (!failure)
        return;
    gem_error(context, GEM_NO_SPAN, MSG_CANNOT_WRITE, output_name(context, path),
              strerror(failure));
    gem_give_up(context);
}

static void refuse_inputs(Command *command, const char *path)
{
    struct stat status;
    if (!is_regular_file(path, STDOUT_FILENO, &status))
        return;
    for (uint32_t i = 0; i < command->inputs.count; i++) {
        const Input *input = &command->inputs.items[i];
        if (input->device == status.st_dev && input->inode == status.st_ino) {
            gem_error(command->context, GEM_NO_SPAN, MSG_OUTPUT_IS_INPUT,
                      output_name(command->context, path), input->path);
            gem_give_up(command->context);
        }
    }
}

static void refuse_outputs(Command *command, const Output *output)
{
    for (uint32_t i = 0; i < command->outputs.count; i++) {
        if (output_is_same_file(command->outputs.items[i]->file, output->file)) {
            gem_error(command->context, GEM_NO_SPAN, MSG_OUTPUT_TWICE,
                      output_name(command->context, output->path));
            command_stop_for_usage(command);
        }
    }
}

static void drain_output(void *sink, const char *bytes, size_t length)
{
    Output *output = sink;
    Command *command = output->command;
    bool is_standard = !strcmp(output->path, "-");
    if (is_standard)
        hide_progress(command);
    check_writing(command->context, output->path, output_write(output->file, bytes, length));
    output->length += length;
    if (!is_standard && command->context->progress)
        show_progress(command, "write", output->length, "bytes");
}

GemBuffer *command_open_output(Command *command, const char *path)
{
    GemContext *context = command->context;
    refuse_inputs(command, path);
    Output *output = GEM_NEW(context, Output);
    *output = (Output){command, path,
                       .buffer = {.context = context, .drain = drain_output, .sink = output}};
    check_writing(context, path, output_open(context, path, &output->file));
    refuse_outputs(command, output);
    GEM_PUSH(context, command->outputs, output);
    return &output->buffer;
}

/* Whatever can fail for want of space is done before the first file is replaced. */
void command_commit(Command *command)
{
    gem_buffer_flush(&command->standard_output);
    for (uint32_t i = 0; i < command->outputs.count; i++) {
        refuse_inputs(command, command->outputs.items[i]->path);
        gem_buffer_flush(&command->outputs.items[i]->buffer);
    }
    while (command->outputs.count) {
        const Output *output = GEM_POP(command->outputs);
        check_writing(command->context, output->path, output_commit(output->file));
    }
}

static void drain_standard_output(void *sink, const char *bytes, size_t length)
{
    Command *command = sink;
    hide_progress(command);
    check_writing(command->context, "-", write_fully(STDOUT_FILENO, bytes, length));
}

static void drain_standard_error(void *sink, const char *bytes, size_t length)
{
    hide_progress(sink);
    drain_messages(sink, bytes, length);
}

bool command_is_standard_output(const char *path)
{
    struct stat named, standard;
    if (!path || !strcmp(path, "-"))
        return path != NULL;
    return !stat(path, &named) && !S_ISCHR(named.st_mode) && !fstat(STDOUT_FILENO, &standard) &&
           named.st_dev == standard.st_dev && named.st_ino == standard.st_ino;
}

GemBuffer *command_standard_output(Command *command)
{
    return &command->standard_output;
}

GemBuffer *command_standard_error(Command *command)
{
    return &command->standard_error;
}

/* A run from start to end. */

static void write_help(Command *command, void *defaults)
{
    const CommandSpec *spec = command->spec;
    GemBuffer *output = &command->standard_output;
    CommonSettings common = common_defaults;
    gem_put_format(output, "Usage: %s %s\n%s\n", spec->name, spec->usage, spec->summary);
    options_write_help(&(OptionTable){spec->options, defaults}, output);
    options_write_help(&(OptionTable){common_options, &common}, output);
    gem_put(output,
            "\nA file named - is standard input or output. The exit status is 0 when done, "
            "1 if\nthe input is at fault or a test failed, and 2 if the command line is.\n");
}

static void run(void *data)
{
    Command *command = data;
    GemContext *context = command->context;
    const CommandSpec *spec = command->spec;
    void *defaults = gem_arena_copy(context, command->settings, spec->settings_size);
    OptionTable tables[] = {{spec->options, command->settings}, {common_options, &command->common}};
    command->operands = options_parse(context, tables, GEM_COUNT_OF(tables),
                                      command->argv + (command->argv[0] != NULL));
    if (gem_error_count(context))
        command_stop_for_usage(command);
    gem_set_report_policy(context, command->common.policy);
    if (command_has_terminal(command)) {
        context->progress = show_progress;
        context->progress_data = command;
    }
    if (command->common.wants_help)
        write_help(command, defaults);
    else if (command->common.wants_version)
        gem_put_format(&command->standard_output, "%s (Gemini) %s\n", spec->name, PACKAGE_VERSION);
    else
        spec->run(command, command->settings);
    if (command->status == STATUS_DONE && !gem_has_failed(context))
        command_commit(command);
}

static void flush_standard_output(void *data)
{
    gem_buffer_flush(command_standard_output(data));
}

static GemStop run_in_context(Command *command)
{
    GemContext *context = command->context;
    command->standard_output =
        (GemBuffer){.context = context, .drain = drain_standard_output, .sink = command};
    command->standard_error =
        (GemBuffer){.context = context, .drain = drain_standard_error, .sink = command};
    gem_try(context, run, command);
    GemStop stop = context->stop;
    if (!gem_try(context, flush_standard_output, command) && stop == GEM_RUNNING)
        stop = context->stop;
    if (stop != GEM_RUNNING || gem_has_failed(context))
        command_fail(command);
    stopwatch_enter(&command->stopwatch, NULL);
    command_report(command);
    return stop;
}

static void write_ending(Command *command, GemStop stop)
{
    gem_render_ending(command->context, stop, report_style(command), &command->messages);
    if (command->status == STATUS_BAD_USAGE && command->common.format == FORMAT_TEXT)
        gem_put_format(&command->messages, "note: `%s --help` lists the options\n",
                       command->spec->name);
    else if (command->common.wants_times)
        stopwatch_write(&command->stopwatch, &command->messages);
    gem_buffer_flush(&command->messages);
}

static void prepare_process(void)
{
    /* A closed pipe and a limit on file size become errors of write(), which are reported. */
    (void)signal(SIGPIPE, SIG_IGN);
    (void)signal(SIGXFSZ, SIG_IGN);
    /* If a standard stream were closed, an output would take its number and its text. The
     * stand-in is opened the wrong way round, so that using it still fails. */
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++)
        if (fcntl(stream, F_GETFD) < 0)
            (void)open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
}

int command_main(const CommandSpec *spec, void *settings, char *const *argv)
{
    void *spacer = tune_malloc();
    prepare_process();
    Command command = {spec, settings, argv, gem_context_new(), .common = common_defaults};
    char *room = command.message_room;
    command.messages = (GemBuffer){command.context, room, room, room + sizeof command.message_room,
                                   drain_messages,  NULL};
    stopwatch_start(&command.stopwatch);
    if (!command.context)
        command_fail(&command);
    write_ending(&command, command.context ? run_in_context(&command) : GEM_OUT_OF_MEMORY);
    gem_context_free(command.context);
    free(spacer);
    return command.status;
}
