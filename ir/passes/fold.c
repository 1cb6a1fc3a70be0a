/* Sharing and folding are the builder's work, so this pass only copies a module through one. */
#include "ir/passes/pass.h"

bool gem_fold(GemTask *task)
{
    GemRebuild rebuild = gem_rebuild_begin(&task->workshop, task->module);
    gem_rebuild_rest(&rebuild);
    gem_task_commit(task, &rebuild);
    return true;
}
