/* The list of passes. */
#include "ir/passes/passes.h"

#include "ir/passes/pass.h"

static void run_gates(GemDesign *design)
{
    gem_run_on_modules(design, gem_lower_to_gates);
}

static const GemPass passes[] = {
    {"flatten", "inline every instance but black boxes", gem_flatten},
    {"gates", "lower words and memories to one-bit gates and flip-flops", run_gates},
    {NULL, NULL, NULL}};

const GemPass *gem_passes(void)
{
    return passes;
}

const GemPass *gem_find_pass(const char *name)
{
    for (const GemPass *pass = passes; pass->name; pass++)
        if (!strcmp(pass->name, name))
            return pass;
    return NULL;
}

static bool fold(GemJob *job)
{
    GemRebuild rebuild = gem_rebuild_begin(&job->workshop, job->module);
    for (GemNet net = 0; net < job->module->nodes.count; net++)
        gem_rebuild_copy(&rebuild, net);
    gem_rebuild_connect(&rebuild);
    gem_job_commit(job, &rebuild);
    return true;
}

void gem_optimise(GemDesign *design, bool verify_each)
{
    (void)verify_each;
    gem_run_on_modules(design, fold);
}
