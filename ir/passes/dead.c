/* Drops the logic, registers, memories and instances that no output depends on. What is kept or
 * checked stays, and so does an instance that leads to a black box: nobody knows what that does. */
#include "ir/build/live.h"
#include "ir/passes/pass.h"

bool gem_drop_dead(GemTask *task)
{
    uint32_t nodes = task->module->nodes.count;
    uint32_t instances = task->module->instances.count;
    gem_sweep(task->design, task->module, task->has_effect);
    return task->module->nodes.count != nodes || task->module->instances.count != instances;
}
