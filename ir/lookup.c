/* A module's side arrays are sorted, so each question is a binary search. */
#include "ir/lookup.h"

#include "ir/readers.h"

typedef uint64_t KeyAt(const GemModule *module, uint32_t index);

static uint32_t count_below(const GemModule *module, uint32_t count, KeyAt *key_at, uint64_t key)
{
    uint32_t low = 0;
    while (low < count) {
        uint32_t middle = low + (count - low) / 2;
        if (key_at(module, middle) < key)
            low = middle + 1;
        else
            count = middle;
    }
    return low;
}

static GemRun find_run(const GemModule *module, uint32_t count, KeyAt *key_at, uint64_t key)
{
    uint32_t first = count_below(module, count, key_at, key);
    return (GemRun){first, count_below(module, count, key_at, key + 1) - first};
}

static uint64_t written_memory(const GemModule *module, uint32_t index)
{
    return module->writes.items[index].memory;
}

GemRun gem_memory_writes(const GemModule *module, uint32_t memory)
{
    return find_run(module, module->writes.count, written_memory, memory);
}

static uint64_t subject_of(const GemModule *module, uint32_t index)
{
    const GemAttribute *attribute = &module->attributes.items[index];
    return gem_subject_key(attribute->subject, attribute->index);
}

GemRun gem_attributes_of(const GemModule *module, GemSubject subject, uint32_t index)
{
    return find_run(module, module->attributes.count, subject_of, gem_subject_key(subject, index));
}

static uint64_t typed_net(const GemModule *module, uint32_t index)
{
    return module->types.items[index].net;
}

GemLayoutId gem_net_type(const GemModule *module, GemNet net)
{
    GemRun run = find_run(module, module->types.count, typed_net, net);
    return run.count ? module->types.items[run.first].layout : GEM_NONE;
}

static uint64_t kept_net(const GemModule *module, uint32_t index)
{
    return module->kept.items[index];
}

bool gem_is_kept(const GemModule *module, GemNet net)
{
    return find_run(module, module->kept.count, kept_net, net).count;
}

bool gem_attribute_keeps(const GemDesign *design, const GemAttribute *attribute)
{
    return attribute->subject >= GEM_SUBJECT_MEMORY &&
           !strcmp(gem_string(design, attribute->value.name), "keep");
}

bool gem_has_own_effect(const GemDesign *design, const GemModule *module)
{
    for (uint32_t i = 0; i < module->attributes.count; i++)
        if (gem_attribute_keeps(design, &module->attributes.items[i]))
            return true;
    return module->is_black_box || module->checks.count || module->kept.count;
}

bool *gem_find_outermost(const GemDesign *design, bool or_model)
{
    bool *is_outermost = gem_alloc(design->context, design->modules.count, sizeof *is_outermost);
    is_outermost[design->top] = true;
    for (uint32_t i = 0; i < design->testcases.count; i++)
        is_outermost[design->testcases.items[i].module] = true;
    for (uint32_t i = 0; or_model && i < design->modules.count; i++)
        if (design->modules.items[i]->has_model)
            is_outermost[design->modules.items[i]->model] = true;
    return is_outermost;
}

void gem_visit_readings(const GemDesign *design, const GemModule *module,
                        void (*visit)(void *data, GemReading reading), void *data)
{
    GEM_EACH_READING(at, design, module)
        visit(data, at.reading);
}
