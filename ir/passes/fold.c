/* Sharing and folding are the builder's work, so this pass only copies a module through one. */
#include "ir/passes/pass.h"

bool gem_fold(GemTask *task)
{
    GemRebuild rebuild = gem_rebuild_begin(&task->workshop, task->module);
    for (GemNet net = 0; net < task->module->nodes.count; net++)
        gem_rebuild_copy(&rebuild, net);
    gem_rebuild_connect(&rebuild);
    gem_task_commit(task, &rebuild);
    return true;
}
