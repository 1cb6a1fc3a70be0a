/* gemini-emit: writes a .gir file out for one target. */
#include "ir/file/file.h"
#include "targets/job.h"
#include "targets/listing.h"
#include "targets/prepare.h"
#include "tools/common/design.h"

#include <sys/stat.h>

typedef struct Settings {
    const char *target, *output;
    Words tables, assignments;
    bool lists_targets, ignores_configuration;
    uint64_t max_inflate, max_flat_nodes;
    GemTableLimits limits;
} Settings;

static const Option options[] = {
    {OPTION_TEXT, "-t", "--target", "NAME", offsetof(Settings, target),
     "what to write; by default, what the suffix of -o says"},
    {OPTION_TEXT, "-o", "--output", "FILE", offsetof(Settings, output),
     "write to FILE, not to standard output"},
    {OPTION_TEXTS, NULL, "--option", "KEY=VALUE", offsetof(Settings, assignments),
     "set one of the target's options"},
    {OPTION_TEXTS, NULL, "--targets", "TABLE.yaml", offsetof(Settings, tables),
     "add or change targets by this table"},
    {OPTION_FLAG, NULL, "--no-config", NULL, offsetof(Settings, ignores_configuration),
     "ignore the user's and the system's tables"},
    {OPTION_FLAG, NULL, "--list-targets", NULL, offsetof(Settings, lists_targets),
     "list the targets and their options"},
    {OPTION_HEADING, .help = "Limits"},
    {OPTION_NUMBER, NULL, "--max-inflate", "BYTES", offsetof(Settings, max_inflate),
     "what the .gir file may inflate to"},
    {OPTION_NUMBER, NULL, "--max-flat-nodes", "N", offsetof(Settings, max_flat_nodes),
     "nodes of a design once it is flattened or made of gates"},
    {OPTION_NUMBER, NULL, "--max-aliases", "N", offsetof(Settings, limits.aliases),
     "items that a table's aliases stand for"},
    {OPTION_NUMBER, NULL, "--max-nesting", "N", offsetof(Settings, limits.nesting),
     "nesting in a table"},
    {OPTION_NUMBER, NULL, "--max-regex-steps", "N", offsetof(Settings, limits.regex_steps),
     "work of a target's pattern on one name"},
    {0},
};

static bool add_table(Command *command, GemTargetTable *table, const char *path)
{
    command_protect(command, path);
    return gem_targets_add_file(table, path);
}

static void load_tables(Command *command, const Settings *settings, const GemPlaces *places,
                        GemTargetTable *table)
{
    bool is_sound = add_table(command, table, places->table);
    uint32_t bundled_rows = table->rows.count;
    for (uint32_t i = 0; !settings->ignores_configuration && i < places->configured.count; i++)
        is_sound &= add_table(command, table, places->configured.items[i]);
    for (uint32_t i = 0; i < settings->tables.count; i++)
        is_sound &= add_table(command, table, settings->tables.items[i]);
    if (!is_sound || !gem_targets_link(table, bundled_rows))
        gem_give_up(table->context);
}

static GemSettings choose_target(Command *command, const Settings *settings,
                                 const GemTargetTable *table)
{
    const GemRow *row = gem_targets_choose(table, settings->target, settings->output);
    if (!row)
        command_stop_for_usage(command);
    GemSettings chosen = gem_settings_of(table->context, row);
    bool is_sound = true;
    for (uint32_t i = 0; i < settings->assignments.count; i++)
        is_sound &= gem_settings_assign(&chosen, settings->assignments.items[i]);
    if (!is_sound)
        command_stop_for_usage(command);
    return chosen;
}

static GemBuffer *open_output(void *command, const char *path)
{
    return command_open_output(command, path);
}

static GemDestination open_destination(Command *command, const char *path)
{
    struct stat status;
    bool is_stream =
        command_is_standard_output(path) || (!stat(path, &status) && !S_ISREG(status.st_mode));
    return (GemDestination){command_open_output(command, path), is_stream ? NULL : path,
                            open_output, command};
}

static void emit(Command *command, const Settings *settings, const GemPlaces *places,
                 const GemTargetTable *table)
{
    const char *path = command_operand(command, "a .gir file");
    GemSettings target = choose_target(command, settings, table);
    const GemPlugin *backend = gem_plugin_load(table->context, places, target.row);
    if (!backend)
        gem_give_up(table->context);
    command_protect(command, gem_plugin_path(table->context, places, target.row));

    command_stage(command, "read");
    GemDesign *design =
        command_decode_design(command, path, command_read(command, path), settings->max_inflate);
    GemDestination destination = open_destination(command, settings->output);
    command_stage(command, "passes");
    table->context->flat_node_limit = settings->max_flat_nodes;
    gem_prepare_design(table, places, backend, &target, design);
    command_stage(command, "write");
    gem_run_backend(backend, &target, design, settings->limits.regex_steps, destination);
}

static void run(Command *command, void *data)
{
    const Settings *settings = data;
    GemContext *context = command_context(command);
    command_stage(command, "targets");
    GemPlaces places;
    const char *program = gem_own_path(context, command_program(command));
    if (!gem_find_places(context, &gem_installation, program, &places))
        gem_give_up(context);
    GemTargetTable table = {.context = context, .limits = settings->limits};
    load_tables(command, settings, &places, &table);
    if (settings->lists_targets)
        gem_list_targets(&table, command_standard_output(command));
    else
        emit(command, settings, &places, &table);
}

int main(int argc, char **argv)
{
    (void)argc;
    static const CommandSpec spec = {
        "gemini-emit",
        "[OPTION]... FILE.gir",
        "Writes a compiled design as Verilog, VHDL, BLIF, Yosys JSON or any other target\n"
        "that a target table declares.",
        options,
        sizeof(Settings),
        run};
    Settings settings = {.output = "-",
                         .max_inflate = GEM_DEFAULT_INFLATE_LIMIT,
                         .max_flat_nodes = GEM_DEFAULT_FLAT_NODE_LIMIT,
                         .limits = GEM_DEFAULT_TABLE_LIMITS};
    return command_main(&spec, &settings, argv);
}
