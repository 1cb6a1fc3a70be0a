/* Instances of a black box that has a model become instances of the model. */
#include "ir/build/extract.h"
#include "ir/passes/passes.h"

bool gem_use_models(GemDesign *design)
{
    bool found = false;
    for (uint32_t index = 0; index < design->modules.count; index++) {
        GemModule *module = design->modules.items[index];
        for (uint32_t i = 0; i < module->instances.count; i++) {
            GemInstance *instance = &module->instances.items[i];
            const GemModule *child = design->modules.items[instance->module];
            if (child->has_model)
                instance->module = child->model;
            found |= child->has_model;
        }
    }
    if (found)
        gem_order_modules(design);
    return found;
}
