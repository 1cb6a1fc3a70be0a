/* Running a pass over a design, and what several passes need to know of a module. */
#include "ir/passes/pass.h"

#include "ir/build/extract.h"
#include "ir/build/live.h"
#include "ir/ops.h"
#include "ir/passes/messages.h"

void gem_refuse_size(const GemTask *task)
{
    GemDiagnostic *error = gem_error_in(
        task->context, gem_position_place(task->design, task->module->position), MSG_TOO_MANY_GATES,
        gem_string(task->design, task->module->name), task->workshop.node_limit);
    gem_note(error, GEM_NO_SPAN, "if this is meant, raise the limit with `--max-flat-nodes`");
    gem_note(error, GEM_NO_SPAN,
             "a target that keeps words, memories and hierarchy needs far fewer");
    gem_give_up(task->context);
}

static void on_node_limit(void *task)
{
    gem_refuse_size(task);
}

void gem_task_begin(GemTask *task, GemDesign *design, GemModule *module, const bool *has_effect)
{
    uint64_t asked = design->context->flat_node_limit;
    uint32_t limit = gem_greater(asked < INT32_MAX ? (uint32_t)asked : INT32_MAX,
                                 2 * gem_lesser(module->nodes.count, INT32_MAX));
    *task = (GemTask){
        design, design->context, module, has_effect, {design, limit, on_node_limit, task, NULL}};
}

bool gem_run_on_modules(GemDesign *design, GemModulePass *pass)
{
    bool *has_effect = gem_find_outside_effects(design);
    bool changed = false;
    for (uint32_t i = 0; i < design->modules.count; i++) {
        GemTask task;
        gem_task_begin(&task, design, design->modules.items[i], has_effect);
        if (!task.module->is_black_box)
            changed |= pass(&task);
    }
    gem_free(design->context, has_effect);
    if (changed)
        gem_order_modules(design);
    return changed;
}

void gem_task_commit(GemTask *task, GemRebuild *rebuild)
{
    gem_rebuild_replace(rebuild, task->module);
    gem_sweep(task->design, task->module, task->has_effect);
}

static void add_reader(uint8_t *readers, GemNet net)
{
    readers[net] += readers[net] < 2;
}

uint8_t *gem_count_readers(const GemTask *task)
{
    const GemModule *module = task->module;
    uint8_t *readers = gem_alloc(task->context, module->nodes.count, sizeof *readers);
    GemListMemo lists = {0};
    const GemNode *end = module->nodes.items + module->nodes.count;
    for (const GemNode *node = module->nodes.items; node < end; node++) {
        if (GEM_LIKELY(node->op >= GEM_AND && node->op <= GEM_SRA)) {
            add_reader(readers, node->a);
            add_reader(readers, node->b);
            continue;
        }
        if (node->op == GEM_SELECT && gem_earlier_visits(task->context, &lists, node) > 1) {
            add_reader(readers, node->c);
            continue;
        }
        GEM_EACH_OPERAND(operand, module, node)
            add_reader(readers, operand);
    }
    gem_list_memo_release(task->context, &lists);
    GEM_EACH_READING(at, task->design, module)
        add_reader(readers, at.reading.net);
    return readers;
}
