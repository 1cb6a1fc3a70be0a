/* Merges registers that start alike and are connected alike. Merging two may make their readers
 * alike, so the rebuild looks again as it goes, and two equal pipelines merge in one pass. */
#include "ir/lookup.h"
#include "ir/passes/pass.h"
#include "ir/support/table.h"

typedef struct Register {
    GemNet output;
    struct {
        GemRegister connections; /* with no output */
        uint32_t flags;
    } key;
} Register;

typedef struct Registry {
    GemContext *context;
    GemTable table;
    GEM_VECTOR(Register) known;
} Registry;

/* The output of the first register that was entered with these connections. */
static GemNet enter(Registry *registry, const GemModule *module, GemRegister reg)
{
    if (gem_is_fixed(module, reg.output))
        return reg.output;
    Register entry = {reg.output, {reg, gem_register_flags(module, &reg)}};
    entry.key.connections.output = 0;
    uint32_t hash = gem_hash_bytes(&entry.key, sizeof entry.key);
    GEM_RESERVE(registry->context, registry->known, 1);
    GemProbe probe = gem_table_probe(&registry->table, hash);
    for (uint32_t index; gem_table_next(&registry->table, &probe, &index);) {
        const Register *known = &registry->known.items[index];
        if (!memcmp(&known->key, &entry.key, sizeof entry.key))
            return known->output;
    }
    gem_table_add(registry->context, &registry->table, hash, registry->known.count);
    registry->known.items[registry->known.count++] = entry;
    return reg.output;
}

static void release(Registry *registry)
{
    gem_table_release(registry->context, &registry->table);
    GEM_RELEASE(registry->context, registry->known);
}

/* Fills in, for each register, the output of the first like it. */
static bool find_twins(const GemTask *task, GemNet *twins)
{
    const GemModule *module = task->module;
    Registry registry = {.context = task->context};
    bool found = false;
    for (GemNet net = 0; net < module->nodes.count; net++) {
        const GemNode *node = &module->nodes.items[net];
        if (node->op == GEM_REGISTER) {
            twins[node->a] = enter(&registry, module, module->registers.items[node->a]);
            found |= twins[node->a] != net;
        }
    }
    release(&registry);
    return found;
}

static GemNet find_new_twin(Registry *registry, const GemRebuild *rebuild, GemNet output)
{
    GemRegister reg = *gem_register_at(rebuild->source, output);
    GemSlots slots = gem_register_slots(&reg);
    for (uint32_t i = 0; i < slots.count; i++) {
        if (slots.nets[i] == GEM_NONE || gem_slot_use(&slots, i) == GEM_USE_INITIAL)
            continue;
        if (slots.nets[i] >= output)
            return output;
        slots.nets[i] = rebuild->map[slots.nets[i]];
    }
    return enter(registry, rebuild->source, reg);
}

static void merge(GemTask *task, const GemNet *twins)
{
    const GemModule *module = task->module;
    Registry registry = {.context = task->context};
    GemRebuild rebuild = gem_rebuild_begin(&task->workshop, module);
    for (GemNet net = 0; net < module->nodes.count; net++) {
        const GemNode *node = &module->nodes.items[net];
        GemNet twin = node->op == GEM_REGISTER ? twins[node->a] : net;
        if (node->op == GEM_REGISTER && twin == net)
            twin = find_new_twin(&registry, &rebuild, net);
        gem_rebuild_set(&rebuild, net,
                        twin == net ? gem_rebuild_like(&rebuild, net) : rebuild.map[twin]);
    }
    release(&registry);
    gem_rebuild_connect(&rebuild);
    gem_task_commit(task, &rebuild);
}

bool gem_merge_registers(GemTask *task)
{
    if (task->module->registers.count < 2)
        return false;
    GemNet *twins = gem_alloc(task->context, task->module->registers.count, sizeof *twins);
    bool found = find_twins(task, twins);
    if (found)
        merge(task, twins);
    gem_free(task->context, twins);
    return found;
}
