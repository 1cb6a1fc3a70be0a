#include "ir/clocks/editing.h"

#include "ir/build/live.h"

void gem_sweep_logic(const GemDesign *design, GemModule *module)
{
    bool *is_kept = gem_alloc(design->context, design->modules.count, sizeof *is_kept);
    for (uint32_t i = 0; i < module->instances.count; i++)
        is_kept[module->instances.items[i].module] = true;
    gem_sweep(design, module, is_kept);
    gem_free(design->context, is_kept);
}

void gem_commit(GemRebuild *rebuild, GemModule *module)
{
    const GemDesign *design = rebuild->builder->design;
    gem_rebuild_replace(rebuild, module);
    gem_sweep_logic(design, module);
}

uint32_t gem_clone_module(const GemWorkshop *workshop, uint32_t index)
{
    GemDesign *design = workshop->design;
    GemModule *clone = gem_module_new(design->context);
    GemRebuild rebuild = gem_rebuild_begin(workshop, design->modules.items[index]);
    gem_rebuild_rest(&rebuild);
    gem_commit(&rebuild, clone);
    GEM_PUSH(design->context, design->modules, clone);
    return design->modules.count - 1;
}

void gem_invert_input(const GemWorkshop *workshop, GemModule *module, uint32_t input)
{
    GemRebuild rebuild = gem_rebuild_begin(workshop, module);
    rebuild.map[input] = gem_build_unary(rebuild.builder, GEM_NOT, rebuild.map[input]);
    gem_rebuild_rest(&rebuild);
    gem_commit(&rebuild, module);
}

void gem_remove_input(const GemWorkshop *workshop, GemModule *module, uint32_t input)
{
    GemRebuild rebuild = gem_rebuild_begin(workshop, module);
    rebuild.map[input] = GEM_ZERO;
    gem_rebuild_rest(&rebuild);
    gem_rebuild_replace(&rebuild, module);
    GemPort *port = module->inputs.items + input;
    memmove(port, port + 1, (--module->inputs.count - input) * sizeof *port);
    gem_sweep_logic(workshop->design, module);
}
