/* Instances of a black box that has a model become instances of the model. */
#include "ir/build/extract.h"
#include "ir/clocks/normalise.h"
#include "ir/passes/pass.h"
#include "ir/passes/passes.h"

/* The front end refuses such a model, but a .gir file may come from anywhere. */
static void refuse_clock(void *data, const GemClockFault *fault)
{
    const GemTask *task = data;
    gem_error_in(task->context, gem_position_place(task->design, fault->to.position),
                 MSG_CLOCK_FROM_MODEL);
    gem_give_up(task->context);
}

bool gem_use_models(GemDesign *design)
{
    bool found = false;
    for (uint32_t index = 0; index < design->modules.count; index++) {
        GemModule *module = design->modules.items[index];
        for (uint32_t i = 0; i < module->instances.count; i++) {
            GemInstance *instance = &module->instances.items[i];
            const GemModule *child = design->modules.items[instance->module];
            if (child->has_model)
                instance->module = child->model;
            found |= child->has_model;
        }
    }
    if (!found)
        return false;
    gem_order_modules(design);
    GemTask task;
    gem_task_begin(&task, design, design->modules.items[design->top], NULL);
    return gem_normalise_clocks(&(GemClockJudge){task.workshop, refuse_clock, &task});
}
