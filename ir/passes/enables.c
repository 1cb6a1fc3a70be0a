/* Enable recovery. Where the multiplexers before a register can choose its own output, the
 * condition for choosing anything else becomes its enable, and those arms go.
 *
 * A multiplexer that others read is passed only if one arm is the register itself, so none is ever
 * duplicated. One that is part of a `case` is left whole, to be written as one. */
#include "ir/build/lower.h"
#include "ir/passes/pass.h"

enum { DEEPEST_PATTERN = 16 };

/* A net among the multiplexers, and what it comes to. */
typedef struct Branch {
    GemNet net;
    uint32_t arms;       /* where its two branches are; 0 if it is not opened */
    bool is_shared;      /* it, or one on the way to it, has another reader */
    bool can_hold;       /* it can be the register's own output */
    GemNet enable, data; /* the builder's; `data` is GEM_NONE if it always holds */
} Branch;

typedef struct Recovery {
    GemTask *task;
    const GemNode *nodes;
    uint8_t *readers;
    GEM_VECTOR(Branch) tree; /* of the register in hand: the root, then each after its parent */
} Recovery;

static GemNet case_subject(const GemNode *nodes, GemNet net)
{
    if (nodes[net].op != GEM_MUX)
        return GEM_NONE;
    const GemNode *test = &nodes[nodes[net].a];
    return test->op == GEM_EQ && nodes[test->b].op == GEM_CONST ? test->a : GEM_NONE;
}

/* The net that a pattern's first test looks into. */
static GemNet pattern_subject(const GemModule *module, GemNet test)
{
    const unsigned within = 1u << GEM_AND | 1u << GEM_OR | 1u << GEM_NOT | 1u << GEM_EQ |
                            1u << GEM_LT | 1u << GEM_SLICE;
    for (int depth = 0; depth < DEEPEST_PATTERN && within >> module->nodes.items[test].op & 1;
         depth++)
        test = module->nodes.items[test].a;
    return test;
}

/* Arms with nested patterns are told from an `else if` by having one position. */
static bool starts_case(const GemModule *module, GemNet mux)
{
    const GemNode *nodes = module->nodes.items;
    GemNet subject = case_subject(nodes, mux), next = nodes[mux].c;
    if (subject != GEM_NONE && subject == case_subject(nodes, next))
        return true;
    return nodes[next].op == GEM_MUX && module->positions[mux] &&
           module->positions[mux] == module->positions[next] &&
           nodes[nodes[mux].a].op != GEM_SLICE &&
           pattern_subject(module, nodes[mux].a) == pattern_subject(module, nodes[next].a);
}

static bool can_open(const Recovery *recovery, const Branch *branch, GemNet output)
{
    const GemNode *node = &recovery->nodes[branch->net];
    if (node->op != GEM_MUX || starts_case(recovery->task->module, branch->net))
        return false;
    return !branch->is_shared || node->b == output || node->c == output;
}

static void add_branch(Recovery *recovery, GemNet net, bool parent_is_shared)
{
    Branch branch = {net, .is_shared = parent_is_shared || recovery->readers[net] > 1};
    GEM_PUSH(recovery->task->context, recovery->tree, branch);
}

/* Returns whether the register can hold. */
static bool grow_tree(Recovery *recovery, const GemRegister *reg)
{
    recovery->tree.count = 0;
    add_branch(recovery, reg->next, false);
    for (uint32_t i = 0; i < recovery->tree.count; i++) {
        Branch branch = recovery->tree.items[i];
        if (!can_open(recovery, &branch, reg->output))
            continue;
        recovery->tree.items[i].arms = recovery->tree.count;
        add_branch(recovery, recovery->nodes[branch.net].b, branch.is_shared);
        add_branch(recovery, recovery->nodes[branch.net].c, branch.is_shared);
    }
    Branch *tree = recovery->tree.items;
    for (uint32_t i = recovery->tree.count; i--;)
        tree[i].can_hold = tree[i].arms
                               ? tree[tree[i].arms].can_hold || tree[tree[i].arms + 1].can_hold
                               : tree[i].net == reg->output;
    return tree[0].arms && tree[0].can_hold;
}

static void resolve_branch(const Recovery *recovery, const GemRebuild *rebuild, Branch *branch)
{
    if (!branch->can_hold || !branch->arms) {
        branch->enable = branch->can_hold ? GEM_ZERO : GEM_ONE;
        branch->data = branch->can_hold ? GEM_NONE : rebuild->map[branch->net];
        return;
    }
    const Branch *one = &recovery->tree.items[branch->arms];
    const Branch *zero = one + 1;
    GemNet select = rebuild->map[recovery->nodes[branch->net].a];
    gem_rebuild_at(rebuild, branch->net);
    branch->enable = gem_lower_mux(rebuild->builder, select, one->enable, zero->enable);
    if (one->data == GEM_NONE || zero->data == GEM_NONE)
        branch->data = one->data == GEM_NONE ? zero->data : one->data;
    else
        branch->data = gem_build_mux(rebuild->builder, select, one->data, zero->data);
}

static void give_enable(const Recovery *recovery, const GemRebuild *rebuild, GemNet output)
{
    for (uint32_t i = recovery->tree.count; i--;)
        resolve_branch(recovery, rebuild, &recovery->tree.items[i]);
    const Branch *root = recovery->tree.items;
    GemRegister *reg = gem_register_at(&rebuild->builder->module, output);
    reg->next = root->data == GEM_NONE ? output : root->data;
    reg->enable = gem_build_gate(rebuild->builder, GEM_AND,
                                 reg->enable == GEM_NONE ? GEM_ONE : reg->enable, root->enable);
}

static void recover_from(Recovery *recovery, uint32_t first)
{
    const GemModule *module = recovery->task->module;
    GemRebuild rebuild = gem_rebuild_begin(&recovery->task->workshop, module);
    gem_rebuild_rest(&rebuild);
    for (uint32_t i = first; i < module->registers.count; i++)
        if (grow_tree(recovery, &module->registers.items[i]))
            give_enable(recovery, &rebuild, rebuild.map[module->registers.items[i].output]);
    gem_task_commit(recovery->task, &rebuild);
}

bool gem_recover_enables(GemTask *task)
{
    uint32_t count = task->module->registers.count;
    if (!count)
        return false;
    Recovery recovery = {task, task->module->nodes.items, .readers = gem_count_readers(task)};
    uint32_t first = 0;
    while (first < count && !grow_tree(&recovery, &task->module->registers.items[first]))
        first++;
    if (first < count)
        recover_from(&recovery, first);
    gem_free(task->context, recovery.readers);
    GEM_RELEASE(task->context, recovery.tree);
    return first < count;
}
