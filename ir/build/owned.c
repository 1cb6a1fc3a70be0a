/* Owners nest, so few are ever set aside, and the one that is wanted next is the last of them. */
#include "ir/build/owned.h"

#include "ir/build/modules.h"
#include "ir/lookup.h"

#include <stdlib.h>

typedef struct GemSetAside {
    uint32_t owner;
    GemModule arrays;
} GemSetAside;

static void swap_owned_arrays(GemModule *first, GemModule *second)
{
    const GemModule old = *first;
#define SWAP(array) first->array = second->array, second->array = old.array;
    GEM_EACH_OWNED_ARRAY(SWAP)
}

static bool holds_any(const GemModule *module)
{
#define OR_COUNT(array) || module->array.count
    return false GEM_EACH_OWNED_ARRAY(OR_COUNT);
}

void gem_turn_to_owner(GemBuilder *builder, uint32_t owner)
{
    if (builder->arrays_owner == owner)
        return;
    if (holds_any(&builder->module)) {
        GEM_PUSH(builder->context, builder->set_aside,
                 (GemSetAside){.owner = builder->arrays_owner});
        swap_owned_arrays(&builder->module, &GEM_LAST(builder->set_aside).arrays);
    }
    builder->arrays_owner = owner;
    for (uint32_t i = builder->set_aside.count; i--;) {
        GemSetAside *found = &builder->set_aside.items[i];
        if (found->owner == owner) {
            swap_owned_arrays(&builder->module, &found->arrays);
            gem_module_clear(builder->context, &found->arrays);
            *found = GEM_POP(builder->set_aside);
            return;
        }
    }
}

void gem_empty_owned_arrays(GemModule *module)
{
#define EMPTY(array) module->array.count = 0;
    GEM_EACH_OWNED_ARRAY(EMPTY)
}

void gem_free_set_aside(GemBuilder *builder)
{
    while (builder->set_aside.count)
        gem_module_clear(builder->context, &GEM_POP(builder->set_aside).arrays);
    GEM_RELEASE(builder->context, builder->set_aside);
}

static GemModule *own_arrays(GemBuilder *builder)
{
    gem_turn_to_owner(builder, builder->owner);
    return &builder->module;
}

void gem_build_write(GemBuilder *builder, GemWrite write)
{
    GemModule *module = own_arrays(builder);
    GEM_PUSH(builder->context, module->writes, write);
}

void gem_keep_net(GemBuilder *builder, GemNet net)
{
    GemModule *module = own_arrays(builder);
    GEM_PUSH(builder->context, module->kept, net);
}

void gem_build_check(GemBuilder *builder, GemCheck check, const GemWatch *watches)
{
    GemModule *module = own_arrays(builder);
    check.first_watch = module->watches.count;
    for (uint32_t i = 0; i < check.watch_count; i++)
        GEM_PUSH(builder->context, module->watches, watches[i]);
    GEM_PUSH(builder->context, module->checks, check);
}

void gem_add_attribute(GemBuilder *builder, GemAttribute attribute)
{
    GemModule *module = own_arrays(builder);
    GEM_PUSH(builder->context, module->attributes, attribute);
}

void gem_set_type(GemBuilder *builder, GemNet net, GemLayoutId layout)
{
    GemModule *module = own_arrays(builder);
    if (gem_is_body(gem_node(builder, net)->op))
        GEM_PUSH(builder->context, module->types, (GemTypedNet){net, layout});
}

/* Ordering */

typedef uint64_t KeyOf(const void *item);

typedef struct Ranked {
    uint64_t key;
    uint32_t index;
} Ranked;

static int by_key_and_index(const void *first, const void *second)
{
    const Ranked *a = first;
    const Ranked *b = second;
    if (a->key != b->key)
        return gem_compare_numbers(a->key, b->key);
    return gem_compare_numbers(a->index, b->index);
}

/* Items with one key keep their order. */
static void sort_by(GemContext *context, void *items, uint32_t count, size_t size, KeyOf *key_of)
{
    if (count < 2)
        return;
    Ranked *ranks = gem_resize(context, NULL, count, sizeof *ranks);
    char *copy = memcpy(gem_resize(context, NULL, count, size), items, count * size);
    for (uint32_t i = 0; i < count; i++)
        ranks[i] = (Ranked){key_of(copy + i * size), i};
    qsort(ranks, count, sizeof *ranks, by_key_and_index);
    for (uint32_t i = 0; i < count; i++)
        memcpy((char *)items + i * size, copy + ranks[i].index * size, size);
    gem_free(context, copy);
    gem_free(context, ranks);
}

#define SORT_BY(context, array, key_of)                                                            \
    sort_by(context, (array).items, (array).count, sizeof *(array).items, key_of)

/* A write's memory, a typed net's net, or a net. */
static uint64_t first_field(const void *item)
{
    return *(const uint32_t *)item;
}

static uint64_t subject_of(const void *item)
{
    const GemAttribute *attribute = item;
    return gem_subject_key(attribute->subject, attribute->index);
}

void gem_order_writes(GemContext *context, GemModule *module)
{
    SORT_BY(context, module->writes, first_field);
}

static bool is_overridden(const GemModule *module, uint32_t index)
{
    const GemAttribute *attribute = &module->attributes.items[index];
    const GemAttribute *end = module->attributes.items + module->attributes.count;
    for (const GemAttribute *later = attribute + 1;
         later < end && subject_of(later) == subject_of(attribute); later++)
        if (later->value.name == attribute->value.name)
            return true;
    return false;
}

void gem_order_annotations(GemContext *context, GemModule *module)
{
    SORT_BY(context, module->kept, first_field);
    SORT_BY(context, module->types, first_field);
    SORT_BY(context, module->attributes, subject_of);
    GEM_RETAIN(module->kept, i, !i || module->kept.items[i] != module->kept.items[i - 1]);
    GEM_RETAIN(module->types, i,
               !i || module->types.items[i].net != module->types.items[i - 1].net);
    GEM_RETAIN(module->attributes, i, !is_overridden(module, i));
}
