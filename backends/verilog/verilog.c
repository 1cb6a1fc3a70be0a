/* The plug-in's entry: reads the options, and writes each module after those that it uses. */
#include "backends/verilog/verilog.h"

#include "backends/hdl/bench.h"

static bool is_stem_of(const char *name, const char *path)
{
    const char *file = without_folder(path);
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

static bool has_state(const GemDesign *design)
{
    for (uint32_t i = 0; i < design->modules.count; i++) {
        const GemModule *module = design->modules.items[i];
        if (module->registers.count || module->writes.count || module->checks.count)
            return true;
    }
    return false;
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
                          .say_foreign = verilog_escape};
    uint32_t count = has_bench ? design->modules.count : design->top + 1;
    hdl_start(&verilog.hdl, job, dialect, count);

    GemFeatures features = has_state(design) ? gem_design_features(design) : 0;
    verilog.has_one_clock = has_one_edge(features);
    verilog.paths = verilog_find_paths(design, count);
    verilog.file_names = job->flag(job, "readmemh") ? job->new_names(job) : NULL;
    for (uint32_t i = 0; i < VERILOG_LARGEST_GROUP; i++)
        verilog.cases[i] = hdl_case_new(job->context);

    const VerilogWaiver waivers[] = {
        {"DECLFILENAME", has_bench || differs_from_file_name(&verilog.hdl)},
        {"UNOPTFLAT", verilog.paths.has_word_loop},
        {"SYNCASYNCNET",
         (features & GEM_FEATURE_ASYNC_RESETS) && verilog_has_mixed_reset(design, count)},
        {0}};
    verilog_waive(&verilog.hdl.line, waivers, "off");
    for (uint32_t i = 0; i < count; i++)
        if (!design->modules.items[i]->is_black_box)
            verilog_write_module(&verilog, i);
    if (has_bench)
        verilog_write_bench(&verilog, features & GEM_FEATURE_FALLING_EDGES);
    verilog_waive(&verilog.hdl.line, waivers, "on");
}

const GemBackend gem_backend = {GEM_BACKEND_VERSION_2, emit};
const GemFeatures gem_backend_features = HDL_FEATURES;
