/* What the commands that read Gemini share: their options for it, and the call of the front end. */
#ifndef TOOLS_SOURCE_SOURCE_H
#define TOOLS_SOURCE_SOURCE_H

#include "front/driver/driver.h"
#include "tools/common/command.h"

#define FRONT_AT(at, field) ((at) + offsetof(Lowering, front.field))

/* Rows for a command's table of options. `at` is the offset of a Lowering in its settings. */
/* clang-format off */
#define SOURCE_OPTIONS(at)                                                                         \
    {OPTION_TEXT, NULL, "--name", "NAME", FRONT_AT(at, name),                                      \
     "name the top module (default: the source's stem)"},                                          \
    {OPTION_TEXT, NULL, "--top", "EXPR", FRONT_AT(at, top),                                        \
     "take the top module from an expression over the outermost declarations"},                    \
    {OPTION_TEXTS, "-D", NULL, "NAME=VALUE", FRONT_AT(at, definitions),                            \
     "replace the right side of the outermost `val NAME`"},                                        \
    {OPTION_TEXTS, "-I", NULL, "DIR", FRONT_AT(at, import_folders),                                \
     "also look in DIR for imports"},                                                              \
    {OPTION_FLAG, NULL, "--sandbox", NULL, FRONT_AT(at, sandbox),                                  \
     "confine `read` and `import` to the source's folder and the -I folders"},                     \
    {OPTION_FLAG, NULL, "--split-ports", NULL, FRONT_AT(at, split_ports),                          \
     "give each field of a record at the top its own port"},                                       \
    {OPTION_TEXTS, NULL, "--keep", "REGEX", FRONT_AT(at, keep_patterns),                           \
     "treat modules whose names match as persistent"},                                             \
    {OPTION_FLAG, NULL, "--flatten", NULL, FRONT_AT(at, flatten), "treat no module as persistent"}

#define LIMIT_OPTIONS(at)                                                                          \
    {OPTION_NUMBER, NULL, "--max-steps", "N", FRONT_AT(at, limits.steps), "steps of evaluation"},  \
    {OPTION_NUMBER, NULL, "--max-call-depth", "N", FRONT_AT(at, limits.call_depth),                \
     "calls under way at once"},                                                                   \
    {OPTION_NUMBER, NULL, "--max-memory", "MIB", FRONT_AT(at, limits.memory), "memory, in MiB"},   \
    {OPTION_NUMBER, NULL, "--max-array-size", "N", FRONT_AT(at, limits.array_size),                \
     "elements of one array"},                                                                     \
    {OPTION_NUMBER, NULL, "--max-nodes", "N", FRONT_AT(at, limits.nodes), "nodes of the netlist"}, \
    {OPTION_NUMBER, NULL, "--max-nesting", "N", FRONT_AT(at, limits.nesting),                      \
     "depth of nesting in the source"},                                                            \
    {OPTION_NUMBER, NULL, "--max-type-size", "N", FRONT_AT(at, limits.type_size),                  \
     "parts of one type"},                                                                         \
    {OPTION_NUMBER, NULL, "--max-regex-work", "N", FRONT_AT(at, limits.regex_work),                \
     "work of one regular-expression match"}
/* clang-format on */

/* Runs the front end on `lowering->front.path`, showing its stages and messages, and protects every
 * file that it read from the command's outputs. Gives up after an error. */
void command_lower(Command *command, Lowering *lowering);

/* The design in `lowering->front.path`, which is a source or a .gir file. `lowering->design` is
 * set only for a source. The limits on memory and flat nodes hold from here on. */
GemDesign *command_read_design(Command *command, Lowering *lowering, uint64_t inflate_limit);

#endif
