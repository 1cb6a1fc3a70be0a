#include "sim/interpreter/regions.h"

enum { SMALLEST_SKIPPED = 3 }; /* below this, computing is cheaper than a branch */

SimRegions gem_sim_regions_new(GemContext *context)
{
    return (SimRegions){context, .tree = sim_region_tree_new(context)};
}

static bool is_skip(const SimInstruction *instruction)
{
    return instruction->opcode >= SIM_SKIP_IF_BIT && instruction->opcode <= SIM_SKIP_UNLESS_EQ;
}

void gem_sim_region_prepend(SimRegions *regions, SimRegionId region, SimCode *code)
{
    while (code->count) {
        SimInstruction instruction = GEM_POP(*code);
        regions->tree.items[region].size += !is_skip(&instruction);
        GEM_PUSH(regions->context, regions->code, instruction);
        GEM_PUSH(regions->context, regions->homes, region);
    }
}

static void add_up_sizes(SimRegions *regions)
{
    SimRegion *all = regions->tree.items;
    for (SimRegionId id = regions->tree.count - 1; id > SIM_ALWAYS; id--)
        all[all[id].parent].size += all[id].size + (all[id].size >= SMALLEST_SKIPPED);
}

static void place(SimRegion *all, SimRegion *home, SimInstruction instruction, SimCode *program)
{
    if (is_skip(&instruction)) {
        SimRegion *inner = &all[instruction.to];
        inner->mark = home->mark;
        home->mark -= inner->size;
        instruction.to = inner->size;
        if (inner->size < SMALLEST_SKIPPED)
            return;
    }
    program->items[--home->mark] = instruction;
}

SimCode gem_sim_regions_finish(SimRegions *regions)
{
    GemContext *context = regions->context;
    SimRegion *all = regions->tree.items;
    add_up_sizes(regions);
    uint32_t size = all[SIM_ALWAYS].mark = all[SIM_ALWAYS].size;
    SimCode program = {gem_resize(context, NULL, size + 1, sizeof(SimInstruction)), size, size + 1};
    for (uint32_t i = 0; i < regions->code.count; i++)
        place(all, &all[regions->homes.items[i]], regions->code.items[i], &program);
    GEM_PUSH(context, program, (SimInstruction){.opcode = SIM_STOP});
    GEM_RELEASE(context, regions->tree);
    GEM_RELEASE(context, regions->code);
    GEM_RELEASE(context, regions->homes);
    return program;
}
