#include "sim/interpreter/regions.h"

/* The depth bounds the time of a join. Below the size, computing is cheaper than a branch. */
enum { DEEPEST_REGION = 48, SMALLEST_SKIPPED = 3 };

SimRegions gem_sim_regions_new(GemContext *context)
{
    SimRegions regions = {.context = context};
    GEM_PUSH(context, regions.regions, (SimRegion){0});
    GEM_PUSH(context, regions.regions, (SimRegion){0});
    return regions;
}

SimRegionId gem_sim_region_open(SimRegions *regions, SimRegionId parent)
{
    uint32_t depth = regions->regions.items[parent].depth + 1;
    if (depth > DEEPEST_REGION)
        return SIM_NO_REGION;
    GEM_PUSH(regions->context, regions->regions, (SimRegion){.parent = parent, .depth = depth});
    return regions->regions.count - 1;
}

SimRegionId gem_sim_region_join(const SimRegions *regions, SimRegionId first, SimRegionId second)
{
    if (first == SIM_NO_REGION)
        return second;
    /* A region is numbered after those that hold it. */
    while (first != second && first != SIM_ALWAYS) {
        if (first > second)
            first = regions->regions.items[first].parent;
        else
            second = regions->regions.items[second].parent;
    }
    return first;
}

static bool is_skip(const SimInstruction *instruction)
{
    return instruction->opcode >= SIM_SKIP_IF_BIT && instruction->opcode <= SIM_SKIP_UNLESS_EQ;
}

void gem_sim_region_prepend(SimRegions *regions, SimRegionId region, SimCode *code)
{
    while (code->count) {
        SimInstruction instruction = GEM_POP(*code);
        regions->regions.items[region].size += !is_skip(&instruction);
        GEM_PUSH(regions->context, regions->code, instruction);
        GEM_PUSH(regions->context, regions->homes, region);
    }
}

static void add_up_sizes(SimRegions *regions)
{
    SimRegion *all = regions->regions.items;
    for (SimRegionId id = regions->regions.count - 1; id > SIM_ALWAYS; id--)
        all[all[id].parent].size += all[id].size + (all[id].size >= SMALLEST_SKIPPED);
}

static void place(SimRegion *all, SimRegion *home, SimInstruction instruction, SimCode *program)
{
    if (is_skip(&instruction)) {
        SimRegion *inner = &all[instruction.to];
        inner->end = home->end;
        home->end -= inner->size;
        instruction.to = inner->size;
        if (inner->size < SMALLEST_SKIPPED)
            return;
    }
    program->items[--home->end] = instruction;
}

SimCode gem_sim_regions_finish(SimRegions *regions)
{
    GemContext *context = regions->context;
    SimRegion *all = regions->regions.items;
    add_up_sizes(regions);
    uint32_t size = all[SIM_ALWAYS].end = all[SIM_ALWAYS].size;
    SimCode program = {gem_resize(context, NULL, size + 1, sizeof(SimInstruction)), size, size + 1};
    for (uint32_t i = 0; i < regions->code.count; i++)
        place(all, &all[regions->homes.items[i]], regions->code.items[i], &program);
    GEM_PUSH(context, program, (SimInstruction){.opcode = SIM_STOP});
    GEM_RELEASE(context, regions->regions);
    GEM_RELEASE(context, regions->code);
    GEM_RELEASE(context, regions->homes);
    return program;
}
