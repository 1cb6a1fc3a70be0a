/* Flattening: the top module, each module under test and each model get their instances inlined,
 * and the modules that this leaves unused are dropped. */
#include "ir/build/extract.h"
#include "ir/build/inline.h"
#include "ir/build/live.h"
#include "ir/passes/messages.h"
#include "ir/passes/pass.h"

/* The front end refuses loops, but a .gir file may come from anywhere. */
static _Noreturn void refuse_loop(const GemTask *task, GemPositionId position)
{
    gem_error_in(task->context,
                 gem_position_place(task->design, position ? position : task->module->position),
                 MSG_LOOP_THROUGH_INSTANCE, gem_string(task->design, task->module->name));
    gem_give_up(task->context);
}

GemModule gem_flattened(GemTask *task)
{
    GemModule flat;
    GemNets loop = {0};
    if (!gem_inline_all(&task->workshop, task->module, GEM_INLINE_PLAINLY, &flat, &loop))
        refuse_loop(task, loop.items[0]);
    gem_sweep(task->design, &flat, task->has_effect);
    return flat;
}

static bool is_flat(const GemDesign *design, const GemModule *module)
{
    for (uint32_t i = 0; i < module->instances.count; i++)
        if (!gem_child_of(design, module, i)->is_black_box)
            return false;
    return true;
}

void gem_flatten(GemDesign *design)
{
    GemContext *context = design->context;
    bool *has_effect = gem_find_outside_effects(design);
    bool *is_root = gem_find_outermost(design, true);
    /* Parents go first, so that none depends on which of its children are under test. */
    for (uint32_t i = design->modules.count; i--;) {
        GemTask task;
        gem_task_begin(&task, design, design->modules.items[i], has_effect);
        if (is_root[i] ? is_flat(design, task.module) : task.module->is_black_box)
            continue;
        GemModule flat = is_root[i] ? gem_flattened(&task) : (GemModule){0};
        gem_module_clear(context, task.module);
        *task.module = flat;
    }
    gem_free(context, is_root);
    gem_free(context, has_effect);
    gem_order_modules(design);
}
