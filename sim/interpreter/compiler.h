/* What the parts of the simulator's compiler share: slots, and the reading of operands. */
#ifndef SIM_INTERPRETER_COMPILER_H
#define SIM_INTERPRETER_COMPILER_H

#include "sim/interpreter/regions.h"

/* A list's run in `choices`, which all selections from it share. */
typedef struct SimTable {
    uint32_t first, count;
    bool is_shared;
} SimTable;

typedef struct SimCompiler {
    GemContext *context;
    const SimMachine *machine;
    SimProgram program;
    SimRegions regions;
    SimRegionId *homes; /* by net; SIM_NO_REGION until something reads it */
    SimTable *tables;   /* by the start of a list */
    SimRegionId region; /* of the node being compiled */
    SimCode code;       /* likewise */
} SimCompiler;

/* Up to 64 bits within one slot, which may hold others on both sides unless `is_whole`. */
typedef struct SimField {
    SimSlot slot;
    uint8_t shift;
    bool is_whole;
} SimField;

static inline const GemNode *sim_node(const SimCompiler *compiler, GemNet net)
{
    return &compiler->machine->nodes.items[net];
}

static inline bool sim_takes_no_work(const GemNode *node)
{
    return node->op == GEM_CONST || node->op == GEM_INPUT || node->op == GEM_REGISTER;
}

/* It has slots for both its quotient and its remainder. */
static inline bool sim_is_wide_division(const GemNode *node)
{
    return (node->op == GEM_DIV || node->op == GEM_MOD) && node->width > 64;
}

#define SIM_EMIT(compiler, ...)                                                                    \
    GEM_PUSH((compiler)->context, (compiler)->code, ((SimInstruction){__VA_ARGS__}))

SimSlot gem_sim_new_slots(SimCompiler *compiler, uint64_t count);
void gem_sim_preset(SimCompiler *compiler, SimSlot slot, uint64_t value);
SimSlot gem_sim_constant(SimCompiler *compiler, uint64_t value);

/* Each of these has the net computed, in the current region at least, and says where it is. */

/* In the net's own slots. */
SimSlot gem_sim_keep(SimCompiler *compiler, GemNet net);
/* In those of gem_sim_source(). */
SimSlot gem_sim_read(SimCompiler *compiler, GemNet net);
/* For a net of up to 64 bits; a slice is read where it lies. */
SimField gem_sim_read_field(SimCompiler *compiler, GemNet net);
/* In one slot, for an index or amount of any width. */
SimSlot gem_sim_read_number(SimCompiler *compiler, GemNet net);
/* Like gem_sim_read(), for a value that does not matter when `skip` skips. */
SimSlot gem_sim_read_unless(SimCompiler *compiler, GemNet net, SimInstruction skip);

/* A net whose slots hold the same words: what `net` extends with zeros, or else itself. */
GemNet gem_sim_source(const SimCompiler *compiler, GemNet net);

/* A GEM_SLICE or GEM_CONCAT. */
void gem_sim_compile_wiring(SimCompiler *compiler, GemNet net);

#endif
