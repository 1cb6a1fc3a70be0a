/* Small questions that several back ends ask of a module. */
#ifndef BACKENDS_COMMON_NETLIST_H
#define BACKENDS_COMMON_NETLIST_H

#include <gemini/ir.h>

static inline uint32_t port_count(const GemModule *module)
{
    return module->inputs.count + module->outputs.count;
}

/* Counts through the inputs and on through the outputs. */
static inline const GemPort *port_at(const GemModule *module, uint32_t index)
{
    return index < module->inputs.count ? &module->inputs.items[index]
                                        : &module->outputs.items[index - module->inputs.count];
}

/* Its own, or else its module's. */
static inline GemString instance_name(const GemDesign *design, const GemInstance *instance)
{
    return instance->name ? instance->name : design->modules.items[instance->module]->name;
}

static inline bool may_have_attributes(const GemNode *node)
{
    return node->op == GEM_REGISTER || node->op == GEM_BUFFER;
}

/* Tools know one by the attribute ASYNC_REG. */
static inline bool is_synchroniser(const GemNode *node)
{
    return node->op == GEM_REGISTER && (node->b & GEM_SYNCHRONISER);
}

#endif
