/* What the passes share. Most work on one module at a time: they scan it, and rebuild it only if
 * they find something to change. */
#ifndef IR_PASSES_PASS_H
#define IR_PASSES_PASS_H

#include "ir/build/rebuild.h"

/* No pass makes a module larger than this, or than twice what it was. */
enum { GEM_PASS_NODE_LIMIT = 100000000 };

/* A pass's work on one module. It holds its own address, so it stays where it was begun. */
typedef struct GemJob {
    GemDesign *design;
    GemContext *context;
    GemModule *module;
    const bool *has_effect; /* gem_find_outside_effects() */
    GemWorkshop workshop;
} GemJob;

/* Returns whether it changed the module. */
typedef bool GemModulePass(GemJob *job);

void gem_job_begin(GemJob *job, GemDesign *design, GemModule *module, const bool *has_effect);
/* Runs a pass on every module but the black boxes. */
void gem_run_on_modules(GemDesign *design, GemModulePass *pass);

/* Ends a rebuild that has been connected, and puts its result in the module's place. */
void gem_job_commit(GemJob *job, GemRebuild *rebuild);

/* Reports that the module is too large for the pass, and gives up. */
_Noreturn void gem_refuse_size(const GemJob *job);

/* For each net: 0, 1, or 2 for more readers than one. The caller frees the array. */
uint8_t *gem_count_readers(const GemJob *job);

GemModulePass gem_lower_to_gates;
/* The same, but memories stay whole. */
GemModulePass gem_lower_around_memories;
/* The module with its instances inlined. The module itself is left as it is. */
GemModule gem_flattened(GemJob *job);
void gem_flatten(GemDesign *design);

#endif
