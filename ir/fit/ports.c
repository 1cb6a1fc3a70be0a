/* Modules are taken from the leaves up, since an input that a module loses may have been the last
 * reader of one of its parent's. An input that the source did not declare has no position. */
#include "ir/fit/ports.h"

#include "ir/build/extract.h"
#include "ir/build/live.h"
#include "ir/layout.h"
#include "ir/passes/pass.h"
#include "ir/support/bits.h"

/* What becomes of a module's inputs. */
typedef struct Inputs {
    uint32_t count; /* as it was */
    bool *goes;     /* at first, whether it may */
    bool has_rows;  /* it is the top or under test, so an input that has a value stays */
} Inputs;

static void find_candidates(GemDesign *design, GemModule *module, Inputs *inputs, bool models)
{
    inputs->count = module->inputs.count;
    inputs->goes = gem_alloc(design->context, inputs->count, sizeof(bool));
    if (module->is_black_box) {
        for (uint32_t i = 0; models && i < module->model_inputs; i++)
            inputs->goes[i] = true;
        return;
    }
    uint8_t *readers =
        gem_count_readers(&(GemTask){design, design->context, module, .has_effect = NULL});
    for (uint32_t i = 0; i < inputs->count; i++) {
        const GemPort *port = &module->inputs.items[i];
        inputs->goes[i] =
            readers[i] && !port->position && !(inputs->has_rows && gem_role_has_value(port->role));
    }
    gem_free(design->context, readers);
}

/* The lists are made anew, since two instances may share one. */
static void drop_arguments(GemContext *context, GemModule *module, const Inputs *all)
{
    for (uint32_t index = 0; index < module->instances.count; index++) {
        GemInstance *instance = &module->instances.items[index];
        const Inputs *inputs = &all[instance->module];
        uint32_t old = instance->inputs;
        instance->inputs = module->lists.count;
        for (uint32_t i = 0; i < inputs->count; i++)
            if (!inputs->goes[i])
                GEM_PUSH(context, module->lists, module->lists.items[old + i]);
    }
}

static void keep_those_still_read(const GemTask *task, Inputs *inputs)
{
    uint8_t *readers = gem_count_readers(task);
    for (uint32_t i = 0; i < inputs->count; i++)
        inputs->goes[i] &= !readers[i];
    gem_free(task->context, readers);
}

/* For a module that has its inputs still. Rows only get shorter, so this works in place. */
static void drop_controls(const GemModule *module, const Inputs *inputs, uint64_t *controls,
                          uint32_t cycles)
{
    size_t row_bits = (size_t)gem_control_words(module) * 64;
    size_t to = 0;
    for (size_t cycle = 0; row_bits && cycle < cycles; cycle++) {
        size_t from = cycle * row_bits;
        for (uint32_t i = 0; i < inputs->count; i++) {
            if (gem_role_has_value(module->inputs.items[i].role))
                continue;
            if (!inputs->goes[i])
                gem_set_bit(controls, to++, gem_bit(controls, from));
            from++;
        }
        while (to % 64)
            gem_set_bit(controls, to++, false);
    }
}

static void drop_inputs(GemTask *task, uint32_t index, const Inputs *all)
{
    GemDesign *design = task->design;
    for (uint32_t i = 0; all[index].has_rows && i < design->test_details.count; i++) {
        const GemTestcase *testcase = &design->testcases.items[i];
        if (testcase->module == index && design->test_details.items[i].controls)
            drop_controls(task->module, &all[index], design->test_details.items[i].controls,
                          testcase->cycles);
    }
    GEM_RETAIN(task->module->inputs, i, !all[index].goes[i]);
    if (!task->module->is_black_box && task->module->inputs.count < all[index].count)
        gem_drop_dead(task);
}

static Inputs *survey(GemDesign *design, bool models)
{
    Inputs *all = gem_alloc(design->context, design->modules.count, sizeof *all);
    bool *is_outermost = gem_find_outermost(design, false);
    for (uint32_t i = 0; i < design->modules.count; i++) {
        all[i].has_rows = is_outermost[i];
        find_candidates(design, design->modules.items[i], &all[i], models);
    }
    gem_free(design->context, is_outermost);
    /* A model that stays must go on matching its box. */
    for (uint32_t i = 0; i < design->modules.count && !models; i++) {
        const GemModule *box = design->modules.items[i];
        if (box->has_model)
            memset(all[box->model].goes, 0, all[box->model].count * sizeof(bool));
    }
    return all;
}

void gem_drop_with_ports(GemDesign *design, bool checks, bool models)
{
    Inputs *all = survey(design, models);
    for (uint32_t i = 0; i < design->modules.count; i++) {
        GemModule *module = design->modules.items[i];
        if (checks)
            module->checks.count = module->watches.count = 0;
        if (models) {
            module->has_model = false;
            module->model = module->model_inputs = 0;
        }
    }
    bool *has_effect = gem_find_outside_effects(design);
    for (uint32_t i = 0; i < design->modules.count; i++) {
        GemTask task;
        gem_task_begin(&task, design, design->modules.items[i], has_effect);
        if (!task.module->is_black_box) {
            drop_arguments(task.context, task.module, all);
            gem_drop_dead(&task);
            keep_those_still_read(&task, &all[i]);
        }
        drop_inputs(&task, i, all);
    }
    for (uint32_t i = 0; i < design->modules.count; i++)
        gem_free(design->context, all[i].goes);
    gem_free(design->context, all);
    gem_free(design->context, has_effect);
    gem_order_modules(design);
}
