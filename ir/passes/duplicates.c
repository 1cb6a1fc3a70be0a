/* Merges registers that start alike and are connected alike. Merging two may make their readers
 * alike, so the rebuild looks again as it goes, and two equal pipelines merge in one pass. */
#include "ir/passes/pass.h"
#include "ir/support/table.h"

typedef struct Register {
    GemNet connections[5];
    GemNet output;
} Register;

typedef struct Registry {
    GemContext *context;
    GemTable table;
    GEM_VECTOR(Register) known;
} Registry;

/* The output of the first register that was entered with these connections. */
static GemNet enter(Registry *registry, GemRegister reg)
{
    Register entry = {{reg.next, reg.initial, reg.clock, reg.reset, reg.enable}, reg.output};
    uint32_t hash = gem_hash_bytes(entry.connections, sizeof entry.connections);
    GEM_RESERVE(registry->context, registry->known, 1);
    GemProbe probe = gem_table_probe(&registry->table, hash);
    for (uint32_t index; gem_table_next(&registry->table, &probe, &index);) {
        const Register *known = &registry->known.items[index];
        if (!memcmp(known->connections, entry.connections, sizeof entry.connections))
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
            twins[node->a] = enter(&registry, module->registers.items[node->a]);
            found |= twins[node->a] != net;
        }
    }
    release(&registry);
    return found;
}

static bool is_before(GemNet net, GemNet other)
{
    return net == GEM_NONE || net < other;
}

static GemNet find_new_twin(Registry *registry, const GemRebuild *rebuild, GemNet output)
{
    GemRegister reg = *gem_register_at(rebuild->source, output);
    if (!is_before(reg.next, output) || !is_before(reg.reset, output) ||
        !is_before(reg.enable, output))
        return output;
    gem_map_register(&reg, rebuild->map);
    return enter(registry, reg);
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
