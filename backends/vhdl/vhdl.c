/* The plug-in's entry: writes each entity after those that it uses. */
#include "backends/vhdl/vhdl.h"

#include "backends/hdl/bench.h"

#include <strings.h>

static bool is_letter(char byte)
{
    return (byte | 0x20) >= 'a' && (byte | 0x20) <= 'z';
}

static bool is_basic_identifier(const char *name)
{
    if (!is_letter(*name))
        return false;
    for (const char *at = name; *at; at++)
        if (!is_letter(*at) && (*at < '0' || *at > '9') && (*at != '_' || !at[1] || at[1] == '_'))
            return false;
    return true;
}

/* The table also reserves words that only we, or Verilog, have a use for. A black box keeps those:
 * it must give up only the language's own. */
static const char *keep_if_possible(GemContext *context, const char *name)
{
    static const char words[] =
        "abs access after alias all and architecture array assert assume assume_guarantee "
        "attribute begin block body buffer bus case component configuration constant context cover "
        "default disconnect downto else elsif end entity exit fairness file for force function "
        "generate generic group guarded if impure in inertial inherit inout is label library "
        "linkage literal loop map mod nand new next nor not null of on open or others out package "
        "parameter port postponed procedure process property protected pure range record register "
        "reject release rem report restrict restrict_guarantee return rol ror select sequence "
        "severity shared signal sla sll sra srl strong subtype then to transport type unaffected "
        "units until use variable vmode vprop vunit wait when while with xnor xor ";
    (void)context;
    return is_basic_identifier(name) && !hdl_is_listed(words, name, strncasecmp) ? name : NULL;
}

static void emit(const GemJob *job)
{
    const GemDesign *design = job->design;
    bool has_bench = job->flag(job, "testbench");
    if (has_bench)
        hdl_require_testcases(job);
    Vhdl vhdl = {.slices_lanes = job->flag(job, "sliced-lanes"),
                 .sensitive.context = job->context,
                 .keys.context = job->context,
                 .box_of_name = gem_alloc(job->context, design->strings.count, sizeof(int64_t))};
    HdlDialect dialect = {.comment = "--",
                          .is_strict = true,
                          .ignores_case = true,
                          .body_name = "rtl",
                          .say_foreign = keep_if_possible};
    uint32_t count = has_bench ? design->modules.count : design->top + 1;
    hdl_start(&vhdl.hdl, job, dialect, count);
    for (uint32_t i = 0; i < count; i++)
        if (!design->modules.items[i]->is_black_box)
            vhdl_write_module(&vhdl, i);
    if (has_bench)
        vhdl_write_bench(&vhdl);
}

const GemBackend gem_backend = {GEM_BACKEND_VERSION_2, emit};
const GemFeatures gem_backend_features = HDL_FEATURES;
