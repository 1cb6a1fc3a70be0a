/* What the passes share. Most work on one module at a time: they scan it, and rebuild it only if
 * they find something to change. */
#ifndef IR_PASSES_PASS_H
#define IR_PASSES_PASS_H

#include "ir/build/rebuild.h"

/* A pass's work on one module. It holds its own address, so it stays where it was begun. */
typedef struct GemTask {
    GemDesign *design;
    GemContext *context;
    GemModule *module;
    const bool *has_effect; /* gem_find_outside_effects() */
    GemWorkshop workshop;
} GemTask;

/* Returns whether it changed the module. */
typedef bool GemModulePass(GemTask *task);

void gem_task_begin(GemTask *task, GemDesign *design, GemModule *module, const bool *has_effect);
/* Runs a pass on every module but the black boxes, and says whether it changed any. */
bool gem_run_on_modules(GemDesign *design, GemModulePass *pass);

/* Ends a rebuild that has been connected, and puts its result in the module's place. */
void gem_task_commit(GemTask *task, GemRebuild *rebuild);

/* Reports that the module is too large for the pass, and gives up. */
_Noreturn void gem_refuse_size(const GemTask *task);

/* For each net: 0, 1, or 2 for more readers than one. The caller frees the array. */
uint8_t *gem_count_readers(const GemTask *task);

/* The passes, a file each. */
GemModulePass gem_fold, gem_drop_dead, gem_drop_constant_registers, gem_merge_registers,
    gem_recover_enables, gem_recover_words, gem_apply_identities, gem_narrow, gem_choices_to_gates,
    gem_lower_to_gates;
/* Lowers to gates, but leaves memories whole. */
GemModulePass gem_lower_around_memories;
/* Makes subtractions of GEM_DIV and GEM_MOD. */
GemModulePass gem_lower_division;
GemNet gem_build_long_division(GemBuilder *builder, GemOp op, GemNet dividend, GemNet divisor);
/* Makes registers of each memory that is picked. */
typedef bool GemMemoryChoice(const GemModule *module, GemRun writes);
bool gem_lower_memories(GemTask *task, GemMemoryChoice *is_picked);
GemMemoryChoice gem_has_several_writes, gem_has_lanes;
/* Two clock inputs of a module may be one clock, which its banks of registers could not know. So
 * before memories are lowered, this flattens a design that has such a memory below the top. */
void gem_expose_write_clocks(GemDesign *design);
/* Leaves each write one lane, by reading what the others held. No memory that has lanes may have
 * several writes. */
GemModulePass gem_lower_lanes;
/* The module with its instances inlined. The module itself is left as it is. */
GemModule gem_flattened(GemTask *task);
void gem_flatten(GemDesign *design);

#endif
