/* Yosys's scripts are fixed texts. The module's name reaches it inside a Verilog file, whose one
 * instance marks what is wanted. */
#include "prove/foreign.h"

#include "ir/support/buffer.h"
#include "ir/support/diagnostic.h"
#include "ir/support/paths.h"
#include "prove/messages.h"

#include <ctype.h>
#include <strings.h>

enum { MOST_LINES_SHOWN = 6 };

typedef struct Language {
    const char *suffix, *reader;
    bool is_vhdl;
} Language;

static const Language languages[] = {
    {".v", "read_verilog", false},  {".sv", "read_verilog -sv", false},
    {".vhd", "read_verilog", true}, {".vhdl", "read_verilog", true},
    {".json", "read_json", false},  {".blif", "read_blif -wideports", false},
};

/* No step here may take an undefined bit for a value of its choosing. */
static const char reduction[] =
    "read_verilog /dev/fd/5; setattr -mod -unset top; hierarchy -check -top gemini$root; "
    "delete gemini$root; hierarchy -auto-top; setattr -mod -unset keep_hierarchy; "
    "setattr -unset keep_hierarchy; proc; chformal -remove; delete t:$print; flatten; opt_clean; "
    "memory_collect; memory_map; techmap; dffunmap; aigmap t:$_OR_ t:$_XOR_ t:$_MUX_ %% %n; "
    "techmap -map /dev/fd/6; rename -hide w:*; write_blif -icells -conn -impltf /dev/fd/4";

/* BLIF would lose the first value of a flip-flop that has a reset, so all is put on pins. A type's
 * name ends in a letter for each polarity, a reset's value, and `_`. */
static const char flip_flops[] =
    "(* techmap_celltype = \"$_DFF_P_ $_DFF_N_\" *)\n"
    "module plain (input C, D, output Q);\n"
    "    parameter _TECHMAP_CELLTYPE_ = \"\", _TECHMAP_WIREINIT_Q_ = 1'bx;\n"
    "    gemini$flop f (.Y(Q), .D(D), .C(C), .FALLS(_TECHMAP_CELLTYPE_[15:8] == \"N\"),\n"
    "        .FIRST(_TECHMAP_WIREINIT_Q_), .R(1'b0), .LOW(1'b0), .VALUE(1'b0));\n"
    "endmodule\n"
    "(* techmap_celltype = \"$_DFF_PP0_ $_DFF_PP1_ $_DFF_PN0_ $_DFF_PN1_ "
    "$_DFF_NP0_ $_DFF_NP1_ $_DFF_NN0_ $_DFF_NN1_\" *)\n"
    "module with_reset (input C, D, R, output Q);\n"
    "    parameter _TECHMAP_CELLTYPE_ = \"\", _TECHMAP_WIREINIT_Q_ = 1'bx;\n"
    "    gemini$flop f (.Y(Q), .D(D), .C(C), .FALLS(_TECHMAP_CELLTYPE_[31:24] == \"N\"),\n"
    "        .FIRST(_TECHMAP_WIREINIT_Q_), .R(R), .LOW(_TECHMAP_CELLTYPE_[23:16] == \"N\"),\n"
    "        .VALUE(_TECHMAP_CELLTYPE_[15:8] == \"1\"));\n"
    "endmodule\n";

typedef struct Reader {
    Workshop *workshop;
    GemContext *context;
    const Foreign *file;
    const char *folder; /* the file's, where what it includes is found */
    const char *local_path;
} Reader;

const Language *language_of(const char *path)
{
    const char *suffix = strrchr(path, '.');
    for (size_t i = 0; suffix && i < GEM_COUNT_OF(languages); i++)
        if (!strcasecmp(suffix, languages[i].suffix))
            return &languages[i];
    return NULL;
}

static const char *next_letter(const char *at)
{
    while (*at && !isalnum((unsigned char)*at))
        at++;
    return at;
}

/* The same letters and digits, perhaps with `n_` before them and `_` and a number after. */
bool is_repair_of(const char *given, const char *wanted)
{
    wanted = next_letter(wanted);
    if (isdigit((unsigned char)*wanted) && !strncmp(given, "n_", 2))
        given += 2;
    for (; *wanted; wanted = next_letter(wanted + 1), given++) {
        given = next_letter(given);
        if (tolower((unsigned char)*given) != tolower((unsigned char)*wanted))
            return false;
    }
    size_t gap = strspn(given, "_");
    return !given[gap ? gap + strspn(given + gap, "0123456789") : 0];
}

static _Noreturn void report_tool(const Reader *reader, const char *tool, Process *process)
{
    static const char alias[] = "/dev/fd/3";
    const char *path = reader->file->path;
    GemDiagnostic *error =
        gem_error(reader->context, GEM_NO_SPAN, MSG_AGAINST_UNREADABLE, tool, path);
    char *lines = (char *)gem_buffer_text(&process->said).bytes, *rest = NULL;
    for (int shown = 0; shown < MOST_LINES_SHOWN; shown++, lines = NULL) {
        const char *line = strtok_r(lines, "\n", &rest);
        if (!line)
            break;
        if (!strncmp(line, alias, strlen(alias)) && !reader->file->language->is_vhdl)
            line = gem_format(reader->context, "%s%s", path, line + strlen(alias));
        gem_note(error, GEM_NO_SPAN, "%s", line);
    }
    gem_give_up(reader->context);
}

/* Takes a list with a name on each line that starts with `prefix`. */
static const char *choose_module(const Reader *reader, GemText list, const char *prefix,
                                 const char *wanted)
{
    const char *repaired = NULL;
    GemBuffer all = {.context = reader->context};
    char *rest = NULL;
    for (char *line = strtok_r((char *)list.bytes, "\n", &rest); line;
         line = strtok_r(NULL, "\n", &rest)) {
        if (strncmp(line, prefix, strlen(prefix)) != 0)
            continue;
        char *name = line + strlen(prefix);
        name[strcspn(name, " ")] = '\0';
        name += *name == '\\';
        if (!strcmp(name, wanted))
            return name;
        if (is_repair_of(name, wanted) && (!repaired || strlen(name) < strlen(repaired)))
            repaired = name;
        gem_put_format(&all, "%s%s", all.start ? ", " : "", name);
    }
    if (repaired)
        return repaired;
    GemDiagnostic *error =
        gem_error(reader->context, GEM_NO_SPAN, MSG_AGAINST_MODULE, reader->file->path, wanted);
    if (all.start)
        gem_note(error, GEM_NO_SPAN, "it has %.200s; `--name` gives the top another name",
                 gem_buffer_text(&all).bytes);
    gem_give_up(reader->context);
}

/* GHDL */

/* GHDL 2 writes a wide constant as a string, and an arithmetic shift as a logical one. */
static GemText mend_verilog(GemContext *context, GemText text)
{
    GemBuffer mended = {.context = context};
    bool is_signed = false;
    for (const char *at = text.bytes; *at; at++) {
        size_t digits = *at == '"' ? strspn(at + 1, "01XZ") : 0;
        is_signed = (is_signed && *at != '\n') || !strncmp(at, "$signed(", strlen("$signed("));
        if (digits && at[digits + 1] == '"') {
            gem_put_format(&mended, "%zu'b", digits);
            gem_put_bytes(&mended, at + 1, digits);
            at += digits + 1;
        } else {
            gem_put(&mended, is_signed && !strncmp(at, ">> ", 3) && at[-1] == ' ' ? ">" : "");
            gem_put_char(&mended, *at);
        }
    }
    return gem_buffer_text(&mended);
}

/* Its standard output, or null bytes. `*ended` is null if time ran out. */
static GemText run_ghdl(const Reader *reader, const char *const *words, Process **ended)
{
    int output = new_file(reader->workshop, (GemText){0});
    *ended =
        run_process(reader->workshop, &(Launch){words, .output = output, .folder = reader->folder});
    return *ended && (*ended)->succeeded ? read_whole(reader->workshop, output) : (GemText){0};
}

static GemText synthesise_vhdl(const Reader *reader, const char *module)
{
    static const char *const standards[] = {"--std=08", "--std=93c"};
    const char *ghdl =
        find_program(reader->context, (const char *[]){"ghdl", NULL}, "GHDL", "ghdl");
    Process *ended = NULL, *first_failure = NULL;
    for (size_t i = 0; i < GEM_COUNT_OF(standards); i++) {
        const char *const listing[] = {ghdl, "-f", standards[i], reader->local_path, NULL};
        GemText text = run_ghdl(reader, listing, &ended);
        /* It lists what it can, and succeeds, whatever it finds wrong. */
        if (text.bytes && gem_buffer_length(&ended->said) && strstr(text.bytes, "entity  "))
            text.bytes = NULL;
        if (text.bytes) {
            const char *entity = choose_module(reader, text, "entity ", module);
            const char *const words[] = {ghdl,         "--synth",       standards[i],
                                         "-fsynopsys", "--out=verilog", reader->local_path,
                                         "-e",         entity,          NULL};
            text = run_ghdl(reader, words, &ended);
        }
        if (text.bytes || !ended)
            return text.bytes ? mend_verilog(reader->context, text) : text;
        first_failure = first_failure ? first_failure : ended;
    }
    report_tool(reader, "GHDL", first_failure);
}

/* Yosys */

/* The launch has the design and then a file for the result. Null bytes if time ran out. */
static GemText run_yosys(const Reader *reader, const char *script, Launch launch)
{
    const char *const words[] = {
        find_program(reader->context, (const char *[]){"yosys", NULL}, "Yosys", "yosys"),
        "-q",
        "-q",
        "-p",
        gem_format(reader->context, "%s /dev/fd/3; %s", reader->file->language->reader, script),
        NULL};
    launch.words = words;
    launch.folder = reader->folder;
    launch.files[1] = new_file(reader->workshop, (GemText){0});
    Process *ended = run_process(reader->workshop, &launch);
    if (ended && !ended->succeeded)
        report_tool(reader, "Yosys", ended);
    return ended ? read_whole(reader->workshop, launch.files[1]) : (GemText){0};
}

GemText reduce_to_gates(Workshop *workshop, GemContext *context, const Foreign *file,
                        const char *module)
{
    const char *name = gem_file_name(file->path);
    Reader reader = {workshop, context, file,
                     gem_format(context, "%.*s.", (int)(name - file->path), file->path),
                     gem_format(context, "./%s", name)};
    GemText text = file->language->is_vhdl ? synthesise_vhdl(&reader, module) : file->contents;
    if (!text.bytes)
        return text;
    Launch launch = {.files = {new_file(workshop, text)}, .file_count = 2};
    GemText list = run_yosys(&reader, "tee -q -o /dev/fd/4 ls", launch);
    if (!list.bytes)
        return list;
    const char *root = gem_format(context, "module gemini$root; \\%s  wanted (); endmodule\n",
                                  choose_module(&reader, list, "  ", module));
    launch.files[launch.file_count++] = new_file(workshop, gem_text_of(root));
    launch.files[launch.file_count++] = new_file(workshop, gem_text_of(flip_flops));
    return run_yosys(&reader, reduction, launch);
}
