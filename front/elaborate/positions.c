#include "front/elaborate/positions.h"

#include "front/hardware/names.h"
#include "ir/support/paths.h"

typedef struct Resolver {
    Machine *machine;
    GemPositionId *of_site; /* 0 until resolved */
} Resolver;

/* Only the file's name is kept, so that the output is the same wherever it is compiled. */
static GemPositionId add_position(Machine *machine, uint32_t site)
{
    GemPlace place = gem_place_of(machine->context, site_span(machine, site).start);
    if (!place.path)
        return 0;
    const char *file = gem_file_name(place.path);
    GemPosition position = {intern_text(machine, file), place.line, place.column};
    GEM_PUSH(machine->context, design_of(machine)->positions, position);
    return design_of(machine)->positions.count - 1;
}

static inline void resolve(const Resolver *resolver, GemPositionId *position)
{
    uint32_t site = *position;
    if (GEM_UNLIKELY(!resolver->of_site[site]) && site)
        resolver->of_site[site] = add_position(resolver->machine, site);
    *position = resolver->of_site[site];
}

static void resolve_module(const Resolver *resolver, GemModule *module)
{
    resolve(resolver, &module->position);
    for (uint32_t i = 0; i < module->inputs.count; i++)
        resolve(resolver, &module->inputs.items[i].position);
    for (uint32_t i = 0; i < module->outputs.count; i++)
        resolve(resolver, &module->outputs.items[i].position);
    for (uint32_t i = 0, count = module->nodes.count; i < count; i++)
        resolve(resolver, &module->positions[i]);
    for (uint32_t i = 0; i < module->memories.count; i++)
        resolve(resolver, &module->memories.items[i].position);
    for (uint32_t i = 0; i < module->instances.count; i++)
        resolve(resolver, &module->instances.items[i].position);
    for (uint32_t i = 0; i < module->writes.count; i++)
        resolve(resolver, &module->writes.items[i].position);
    for (uint32_t i = 0; i < module->checks.count; i++)
        resolve(resolver, &module->checks.items[i].position);
}

void resolve_positions(Machine *machine)
{
    GemDesign *design = design_of(machine);
    Resolver resolver = {
        machine, gem_alloc(machine->context, machine->code.sites.count, sizeof(GemPositionId))};
    for (uint32_t i = 0; i < design->modules.count; i++)
        resolve_module(&resolver, design->modules.items[i]);
    for (uint32_t i = 0; i < design->testcases.count; i++)
        resolve(&resolver, &design->testcases.items[i].position);
    gem_free(machine->context, resolver.of_site);
}
