/* The rebuild for a set of local rules. Every rule makes something smaller, so repeating it ends.
 */
#include "ir/passes/rewrite.h"

void gem_rewrite(GemTask *task, GemRule *rule)
{
    GemRebuild rebuild = gem_rebuild_begin(&task->workshop, task->module);
    const GemRewriter rewriter = {&rebuild.builder->module, rebuild.builder};
    for (GemNet net = 0; net < task->module->nodes.count; net++) {
        GemNet built = gem_rebuild_like(&rebuild, net);
        for (GemNet simpler; (simpler = rule(&rewriter, gem_peek(&rewriter, built))) != GEM_NONE;)
            built = simpler;
        gem_rebuild_set(&rebuild, net, built);
    }
    gem_rebuild_connect(&rebuild);
    gem_task_commit(task, &rebuild);
}
