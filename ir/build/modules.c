/* Whole modules: copying their outsides, comparing them, and putting a design's in order. */
#include "ir/build/modules.h"

#include "ir/build/extract.h"
#include "ir/lookup.h"
#include "ir/support/table.h"

#include <stdlib.h>

static int compare_indices(const void *first, const void *second)
{
    return gem_compare_numbers(*(const uint32_t *)first, *(const uint32_t *)second);
}

void gem_sort_indices(uint32_t *indices, uint32_t count)
{
    if (count > 1)
        qsort(indices, count, sizeof *indices, compare_indices);
}

GemModule gem_module_shell(GemContext *context, const GemModule *model)
{
    GemModule shell = {.name = model->name, .position = model->position};
    for (uint32_t i = 0; i < model->inputs.count; i++)
        GEM_PUSH(context, shell.inputs, model->inputs.items[i]);
    for (uint32_t i = 0; i < model->outputs.count; i++)
        GEM_PUSH(context, shell.outputs, model->outputs.items[i]);
    return shell;
}

bool *gem_find_outside_effects(const GemDesign *design)
{
    bool *has_effect = gem_alloc(design->context, design->modules.count, sizeof(bool));
    for (uint32_t index = 0; index < design->modules.count; index++) {
        const GemModule *module = design->modules.items[index];
        has_effect[index] = gem_has_own_effect(design, module);
        for (uint32_t i = 0; i < module->instances.count; i++)
            has_effect[index] |= has_effect[module->instances.items[i].module];
    }
    return has_effect;
}

typedef struct Bytes {
    const void *start;
    size_t length;
} Bytes;

#define PLUS_ONE(array) +1 /* NOLINT(bugprone-macro-parentheses) */
enum { ARRAYS_IN_MODULE = 3 GEM_EACH_COMMON_ARRAY(PLUS_ONE) GEM_EACH_OWNED_ARRAY(PLUS_ONE) };

#define BYTES_OF(array) {module->array.items, module->array.count * sizeof *module->array.items},

/* None of these structures has padding. */
static void list_arrays(const GemModule *module, Bytes arrays[ARRAYS_IN_MODULE])
{
    const Bytes all[ARRAYS_IN_MODULE] = {
        {module->names, module->nodes.count * sizeof *module->names},
        {module->positions, module->nodes.count * sizeof *module->positions},
        {&module->model, module->has_model ? sizeof module->model : 0},
        GEM_EACH_COMMON_ARRAY(BYTES_OF) GEM_EACH_OWNED_ARRAY(BYTES_OF)};
    memcpy(arrays, all, sizeof all);
}

bool gem_modules_equal(const GemModule *first, const GemModule *second)
{
    Bytes a[ARRAYS_IN_MODULE];
    Bytes b[ARRAYS_IN_MODULE];
    list_arrays(first, a);
    list_arrays(second, b);
    for (size_t i = 0; i < ARRAYS_IN_MODULE; i++)
        if (a[i].length != b[i].length ||
            (a[i].length && memcmp(a[i].start, b[i].start, a[i].length) != 0))
            return false;
    return first->is_black_box == second->is_black_box &&
           first->model_inputs == second->model_inputs;
}

uint32_t gem_module_hash(const GemModule *module)
{
    Bytes arrays[ARRAYS_IN_MODULE];
    list_arrays(module, arrays);
    uint32_t hash = module->is_black_box;
    for (size_t i = 0; i < ARRAYS_IN_MODULE; i++)
        hash = gem_hash_mix(hash, gem_hash_bytes(arrays[i].start, arrays[i].length));
    return hash;
}

typedef struct Visit {
    uint32_t module, next_use;
} Visit;

typedef struct Ordering {
    GemDesign *design;
    uint32_t *ranks; /* for each old index: 0, or the new index plus 1 */
    GemModule **ordered;
    uint32_t count;
    GEM_VECTOR(Visit) path;
} Ordering;

/* Where a module names another that it uses; null past the last. */
static uint32_t *use_at(GemModule *module, uint32_t index)
{
    if (module->has_model)
        return index ? NULL : &module->model;
    return index < module->instances.count ? &module->instances.items[index].module : NULL;
}

/* Places a module after all that it uses, and returns its new index. */
static uint32_t place_module(Ordering *ordering, uint32_t root)
{
    GemDesign *design = ordering->design;
    if (!ordering->ranks[root])
        GEM_PUSH(design->context, ordering->path, (Visit){root, 0});
    while (ordering->path.count) {
        Visit *visit = &GEM_LAST(ordering->path);
        GemModule *module = design->modules.items[visit->module];
        uint32_t *used = use_at(module, visit->next_use);
        if (!used) {
            ordering->ordered[ordering->count++] = module;
            ordering->ranks[GEM_POP(ordering->path).module] = ordering->count;
        } else if (ordering->ranks[*used]) {
            *used = ordering->ranks[*used] - 1;
            visit->next_use++;
        } else {
            GEM_PUSH(design->context, ordering->path, (Visit){*used, 0});
        }
    }
    return ordering->ranks[root] - 1;
}

void gem_order_modules(GemDesign *design)
{
    GemContext *context = design->context;
    uint32_t old_count = design->modules.count;
    Ordering ordering = {.design = design};
    ordering.ranks = gem_alloc(context, old_count, sizeof *ordering.ranks);
    ordering.ordered = gem_alloc(context, old_count, sizeof(GemModule *));
    design->top = place_module(&ordering, design->top);
    for (uint32_t i = 0; i < design->testcases.count; i++) {
        GemTestcase *testcase = &design->testcases.items[i];
        testcase->module = place_module(&ordering, testcase->module);
    }
    memcpy(design->modules.items, ordering.ordered, ordering.count * sizeof(GemModule *));
    design->modules.count = ordering.count;
    gem_free(context, ordering.ranks);
    gem_free(context, ordering.ordered);
    GEM_RELEASE(context, ordering.path);
}
