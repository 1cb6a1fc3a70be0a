#include "front/circuit/pipelines.h"

#include "front/circuit/controls.h"
#include "front/circuit/state.h"
#include "front/hardware/combine.h"
#include "ir/pipeline/pipeline.h"
#include "ir/pipeline/region.h"
#include "ir/pipeline/report.h"

enum { LEVELS_OF_ENABLE = 2, STEPS_PER_NODE = 20, STEPS_PER_PIPELINE = 4000 };

static GemNet build_isolated(Machine *machine, const Combination *how, const GemNet *nets,
                             uint32_t count)
{
    (void)how, (void)count;
    GemBuilder *builder = builder_of(machine);
    if (gem_constant_words(builder, nets[0]))
        return nets[0];
    return gem_build_alias(builder, nets[0]);
}

Value isolated_value(Machine *machine, Value value)
{
    if (machine->hardware->probe)
        return value;
    return combine(machine, &(Combination){.build = build_isolated}, &value, 1);
}

/* This and end_last_stage() walk over the signals of a result, with a list of nets as their data.
 * A part that still waits for its size is left out of that; it stays whole, and is only delayed. */
static GemNet collect(Machine *machine, const Combination *how, const GemNet *nets, uint32_t count)
{
    (void)count;
    if (!how->is_untimed)
        GEM_PUSH(machine->context, *(GemNets *)how->data, nets[0]);
    return nets[0];
}

static GemNet make_register(void *machine, GemNet next)
{
    return delayed_net(machine, next, 1);
}

static GemNet end_last_stage(Machine *machine, const Combination *how, const GemNet *nets,
                             uint32_t count)
{
    (void)count;
    if (how->is_untimed)
        return delayed_net(machine, nets[0], how->latency);
    GemNets *cut = how->data;
    return delayed_net(machine, cut->items[cut->count++], 1);
}

static _Noreturn void refuse_obstacle(Machine *machine, GemObstacle obstacle, uint32_t site)
{
    static const char *const texts[] = {[GEM_OBSTACLE_REGISTER] = "a register",
                                        [GEM_OBSTACLE_MEMORY] = "a memory that is written",
                                        [GEM_OBSTACLE_BLACK_BOX] =
                                            "an extern module, which may hold some",
                                        [GEM_OBSTACLE_PIN] = "a pin"};
    GemDiagnostic *error = ERROR_HERE(machine, MSG_STATE_IN_PIPELINE, texts[obstacle]);
    if (site)
        gem_note(error, site_span(machine, site), "it is made here");
    gem_note(error, GEM_NO_SPAN,
             "make it before or after the pipeline, or cut the logic on each side");
    fail_with(machine, error);
}

/* A read is never cut, so the region does not show a memory that was made in it. */
static void refuse_own_memory(Machine *machine, const GemRegion *region, GemNet first)
{
    const GemModule *module = &builder_of(machine)->module;
    for (uint32_t i = 0; i < region->inputs.count; i++) {
        const GemNode *node = &module->nodes.items[region->inputs.items[i]];
        if (node->op != GEM_READ)
            continue;
        for (uint32_t j = 0; j < module->writes.count; j++) {
            const GemWrite *write = &module->writes.items[j];
            if (write->memory == node->b && gem_greater(write->address, write->data) >= first)
                refuse_obstacle(machine, GEM_OBSTACLE_MEMORY, write->position);
        }
    }
}

static uint32_t cut_within(Machine *machine, GemTask *task, int32_t levels)
{
    int32_t taken = machine->circuit->controls.enable == GEM_ONE ? 0 : LEVELS_OF_ENABLE;
    uint32_t stages = levels >= taken ? gem_cut_within_levels(task, (uint32_t)(levels - taken)) : 0;
    if (!stages)
        FAIL(machine, MSG_TOO_FEW_LEVELS, levels, GEM_ENOUGH_LEVELS + taken);
    return stages;
}

/* With 0 for `stages` it goes by `levels`, and returns how many that takes. */
static uint32_t cut_region(Machine *machine, GemRegion *region, GemNets *nets, uint32_t stages,
                           int32_t levels)
{
    GemTask task = {design_of(machine), machine->context, &region->module, NULL,
                    workshop_of(machine)};
    machine_spend(machine, STEPS_PER_PIPELINE +
                               (uint64_t)STEPS_PER_NODE * region->module.nodes.count +
                               (uint64_t)stages * region->module.nodes.count);
    if (!stages)
        stages = cut_within(machine, &task, levels);
    else if (stages > 1)
        gem_cut_into_stages(&task, stages);
    gem_put_region(builder_of(machine), region, nets, make_register, machine);
    gem_note_pipeline(task.design, gem_place_of(machine->context, blamed_span(machine).start),
                      &region->module, stages);
    return stages;
}

static Value pipeline(Machine *machine, Value result, GemNet first, uint32_t stages, int32_t levels)
{
    if (machine->hardware->probe)
        return delay_value(machine, result, gem_greater(stages, 1));
    GemNets nets = {0};
    combine(machine, &(Combination){.build = collect, .data = &nets, .needs_size = true}, &result,
            1);
    GemWorkshop workshop = workshop_of(machine);
    GemRegion region = gem_take_region(&workshop, builder_of(machine), first, &nets);
    if (region.obstacle > GEM_OBSTACLE_LOOP)
        refuse_obstacle(machine, region.obstacle, region.position);
    refuse_own_memory(machine, &region, first);
    if (region.obstacle) {
        /* Extraction will find the loop, and tell it in the source's terms. */
        result = delay_value(machine, result, gem_greater(stages, 1));
    } else {
        stages = checked_delay(machine, cut_region(machine, &region, &nets, stages, levels));
        note_state_use(machine, (StateUse){.clock = BUILT_ON});
        nets.count = 0;
        Combination how = {.build = end_last_stage,
                           .data = &nets,
                           .latency = stages,
                           .is_state = true,
                           .needs_size = true};
        result = combine(machine, &how, &result, 1);
    }
    gem_region_release(machine->context, &region);
    GEM_RELEASE(machine->context, nets);
    return result;
}

Value pipelined_value(Machine *machine, Value result, GemNet first, uint32_t stages)
{
    return stages ? pipeline(machine, result, first, checked_delay(machine, stages), 0) : result;
}

Value pipelined_within(Machine *machine, Value result, GemNet first, int32_t levels)
{
    require_sized(machine, shape_of(machine, result));
    return pipeline(machine, result, first, 0, levels);
}
