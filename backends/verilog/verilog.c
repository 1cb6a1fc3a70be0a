/* The plug-in's entry: reads the options, and writes each module after those that it uses. */
#include "backends/verilog/verilog.h"

#include "backends/hdl/bench.h"

/* An escaped identifier says any name that has no space in it. */
static const char *escape(GemContext *context, const char *name)
{
    for (const char *at = name; *at; at++)
        if (*at <= ' ' || *at > '~' || strchr("`\"/", *at))
            return NULL;
    return *name ? gem_format(context, "\\%s ", name) : NULL;
}

static bool is_stem_of(const char *name, const char *path)
{
    const char *slash = strrchr(path, '/'), *file = slash ? slash + 1 : path;
    return !strncmp(file, name, strlen(name)) && !strcmp(file + strlen(name), ".gm");
}

/* Whether a file named after the source or the top will hold a module of another name. The real
 * file's name is not asked, so that the output is the same wherever it is written. */
static bool differs_from_file_name(const HdlWriter *writer)
{
    const GemDesign *design = writer->design;
    const GemModule *top = design->modules.items[design->top];
    const char *name = writer->units[design->top].name.bytes;
    for (uint32_t i = 0; i < design->top; i++)
        if (!design->modules.items[i]->is_black_box)
            return true;
    return strcmp(name, gem_string(design, top->name)) != 0 ||
           (top->position &&
            !is_stem_of(name, gem_string(design, design->positions.items[top->position].file)));
}

static void emit(const GemJob *job)
{
    const GemDesign *design = job->design;
    bool has_bench = job->flag(job, "testbench");
    if (has_bench)
        hdl_require_testcases(job);
    Verilog verilog = {.uses_logic = job->flag(job, "logic"),
                       .uses_always_ff = job->flag(job, "always_ff"),
                       .uses_always_comb = job->flag(job, "always_comb")};
    HdlDialect dialect = {.comment = "//",
                          .reads_outputs = true,
                          .wants_plain_arms = verilog.uses_always_comb,
                          .say_foreign = escape};
    uint32_t count = has_bench ? design->modules.count : design->top + 1;
    hdl_start(&verilog.hdl, job, dialect, count);

    HdlLine *line = &verilog.hdl.line;
    bool is_misnamed = has_bench || differs_from_file_name(&verilog.hdl);
    bool has_word_loop = verilog_has_word_loop(design);
    verilog_waive(line, is_misnamed, "lint_off DECLFILENAME");
    verilog_waive(line, has_word_loop, "lint_off UNOPTFLAT");
    for (uint32_t i = 0; i < count; i++)
        if (!design->modules.items[i]->is_black_box)
            verilog_write_module(&verilog, i);
    if (has_bench)
        verilog_write_bench(&verilog);
    verilog_waive(line, has_word_loop, "lint_on UNOPTFLAT");
    verilog_waive(line, is_misnamed, "lint_on DECLFILENAME");
}

const GemBackend gem_backend = {GEM_BACKEND_VERSION, emit};
