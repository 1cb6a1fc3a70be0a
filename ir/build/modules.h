/* Small things that all the code which copies modules needs. */
#ifndef IR_BUILD_MODULES_H
#define IR_BUILD_MODULES_H

#include "ir/build/builder.h"

typedef GEM_VECTOR(GemNet) GemNets;

void gem_sort_indices(uint32_t *indices, uint32_t count);

/* A name, a separator and a number. */
GemString gem_intern_numbered(GemDesign *design, GemString name, char separator, uint32_t number);

/* A module with the name, position and ports of another, and nothing in it. */
GemModule gem_module_shell(GemContext *context, const GemModule *model);

static inline GemRegister *gem_register_at(const GemModule *module, GemNet output)
{
    return &module->registers.items[module->nodes.items[output].a];
}

/* These replace each net that is read at a clock edge, unless it is GEM_NONE, by its entry in
 * `map`. A register's `output` and `initial` stay. */
void gem_map_register(GemRegister *reg, const GemNet *map);
void gem_map_memory(GemMemory *memory, const GemNet *map);

/* For each module of the design, whether it is a black box or holds one at any depth. An instance
 * of such a module may matter although nothing reads it. The caller frees the array. */
bool *gem_find_outside_effects(const GemDesign *design);

#endif
