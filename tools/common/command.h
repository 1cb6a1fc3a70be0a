/* What the commands share: the command line, the context, messages, timing, progress, outputs and
 * the exit status. A command is a CommandSpec and a `main` that calls command_main(). */
#ifndef TOOLS_COMMON_COMMAND_H
#define TOOLS_COMMON_COMMAND_H

#include "ir/support/diagnostic.h"
#include "tools/common/options.h"

#include <stdio.h>

enum { STATUS_DONE, STATUS_FAILED, STATUS_BAD_USAGE };

typedef struct Command Command;

typedef struct CommandSpec {
    const char *name;    /* "gemini-emit" */
    const char *usage;   /* what follows the name: "[OPTION]... FILE.gir" */
    const char *summary; /* a sentence or two, with its own line breaks */
    /* The common options are added: --help, --version, --diagnostics, --color, -w, -Werror,
     * --max-messages and --time. */
    const Option *options;
    size_t settings_size;
    /* Runs inside gem_try(). The command fails if this reports an error, is stopped, or calls
     * command_fail(). Otherwise its outputs are committed. */
    void (*run)(Command *command, void *settings);
} CommandSpec;

/* `settings` holds the defaults. Returns the exit status. */
int command_main(const CommandSpec *spec, void *settings, char *const *argv);

GemContext *command_context(const Command *command);
/* The path that the command was run by: argv[0]. */
const char *command_program(const Command *command);
/* The only operand, or else a usage error. `what` is like "a .gir file". */
const char *command_operand(Command *command, const char *what);
Words command_operands(const Command *command);

/* After gem_error() has said what is wrong with the command line: stops with status 2. */
_Noreturn void command_stop_for_usage(Command *command);
/* Makes the status 1 without a message, as when a test has failed. */
void command_fail(Command *command);

/* Whether messages go as text to a terminal. */
bool command_has_terminal(const Command *command);
/* Prints the messages so far. command_main() prints those that remain. */
void command_report(Command *command);
/* Ends the current stage and starts the next, for --time and the progress line. */
void command_stage(Command *command, const char *name);

/* The bytes of a file, or of standard input for "-", in a block from gem_alloc(). Reports and
 * gives up if it cannot be read. Also calls command_protect(). */
GemText command_read(Command *command, const char *path);
/* The same file, to read bit by bit. Freeing the context closes it. */
FILE *command_open_input(Command *command, const char *path);
/* Names an input, which no output may then overwrite. */
void command_protect(Command *command, const char *path);

/* A draining buffer for `path`, or for standard output if that is "-". A regular file appears
 * whole, once committed, or not at all. Any failure is reported, and gives up. */
GemBuffer *command_open_output(Command *command, const char *path);
/* Commits the outputs now, so that they are kept even if the command goes on to fail. */
void command_commit(Command *command);

/* Whether an output of this name, which may be null, is `-` or another name for it. */
bool command_is_standard_output(const char *path);
/* Draining buffers for the standard streams, flushed at the end even after a failure. */
GemBuffer *command_standard_output(Command *command);
GemBuffer *command_standard_error(Command *command);

#endif
