/* Questions about a valid module, beyond those that <gemini/ir.h> declares. */
#ifndef IR_LOOKUP_H
#define IR_LOOKUP_H

#include <gemini/ir.h>

static inline GemModule *gem_child_of(const GemDesign *design, const GemModule *parent,
                                      uint32_t instance)
{
    return design->modules.items[parent->instances.items[instance].module];
}

/* Word `index` of a memory at power-on; null if the memory is all zeros. */
static inline const uint64_t *gem_initial_word(const GemModule *module, const GemMemory *memory,
                                               size_t index)
{
    if (memory->initial == GEM_NONE)
        return NULL;
    return module->words.items + memory->initial + index * gem_word_count(memory->width);
}

static inline uint32_t gem_port_count(const GemModule *module)
{
    return module->inputs.count + module->outputs.count;
}

/* The inputs, and then the outputs. */
static inline GemPort *gem_port_at(const GemModule *module, uint32_t index)
{
    uint32_t inputs = module->inputs.count;
    return index < inputs ? &module->inputs.items[index] : &module->outputs.items[index - inputs];
}

/* For each module, whether it is the top or the subject of a testcase, or with `or_model` a black
 * box's model. The caller frees the array. */
bool *gem_find_outermost(const GemDesign *design, bool or_model);

bool gem_is_kept(const GemModule *module, GemNet net);

/* Whether no pass may merge, join, narrow or fold this register. */
static inline bool gem_is_fixed(const GemModule *module, GemNet output)
{
    return module->nodes.items[output].b & GEM_SYNCHRONISER ||
           (module->kept.count && gem_is_kept(module, output)) ||
           (module->attributes.count && gem_attributes_of(module, GEM_SUBJECT_NET, output).count);
}

/* A buffer with no attribute. Clock.unchecked leaves one, until the clocks have been checked. */
static inline bool gem_is_bare_buffer(const GemModule *module, GemNet net)
{
    return module->nodes.items[net].op == GEM_BUFFER &&
           !gem_attributes_of(module, GEM_SUBJECT_NET, net).count;
}

/* Whether it keeps a memory or an instance that nothing reads. */
bool gem_attribute_keeps(const GemDesign *design, const GemAttribute *attribute);

/* Whether an instance of the module matters although nothing reads it, leaving aside the instances
 * that the module holds. */
bool gem_has_own_effect(const GemDesign *design, const GemModule *module);

static inline uint32_t gem_lane_count(const GemModule *module, const GemWrite *write)
{
    return module->nodes.items[write->enable].width;
}

/* The order of a module's attributes. */
static inline uint64_t gem_subject_key(GemSubject subject, uint32_t index)
{
    return (uint64_t)subject << 32 | index;
}

#endif
