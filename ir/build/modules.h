/* Small things that all the code which copies modules needs. */
#ifndef IR_BUILD_MODULES_H
#define IR_BUILD_MODULES_H

#include "ir/build/builder.h"
#include "ir/lists.h"
#include "ir/lookup.h"
#include "ir/readers.h"

typedef GEM_VECTOR(GemNet) GemNets;

/* Drops the items for whose index `i` the condition is false. It may look at any item from i - 1
 * on.
 */
#define GEM_RETAIN(array, i, condition)                                                            \
    do {                                                                                           \
        uint32_t retained = 0;                                                                     \
        for (uint32_t i = 0; (i) < (array).count; (i)++)                                           \
            if (condition)                                                                         \
                (array).items[retained++] = (array).items[i];                                      \
        (array).count = retained;                                                                  \
    } while (0)

void gem_sort_indices(uint32_t *indices, uint32_t count);

/* `name.3` for part 3, or just the name if there is no other part or no name. */
static inline GemString gem_name_of_part(GemDesign *design, GemString name, uint32_t part,
                                         uint32_t count)
{
    return name && count > 1 ? gem_intern_numbered(design, name, '.', part) : name;
}

/* A module with the name, position and ports of another, and nothing in it. */
GemModule gem_module_shell(GemContext *context, const GemModule *model);

static inline GemRegister *gem_register_at(const GemModule *module, GemNet output)
{
    return &module->registers.items[module->nodes.items[output].a];
}

/* Replaces each net that some readers read by its entry in `map`. A register's `initial` stays. */
static GEM_INLINE void gem_map_readers(const GemDesign *design, GemModule *module, GemReader reader,
                                       GemRun run, const GemNet *map)
{
    GEM_EACH_READING_BY(at, design, module, reader, run.first, run.count)
        if (at.reading.use != GEM_USE_INITIAL)
            *at.slot = map[at.reading.net];
}

/* For each module of the design, whether it, or one that it holds at any depth, is a black box or
 * has checks or something kept. An instance of such a module matters although nothing reads it. The
 * caller frees the array. */
bool *gem_find_outside_effects(const GemDesign *design);

#endif
