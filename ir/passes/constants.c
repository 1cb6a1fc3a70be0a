/* Finds the registers that never leave their initial value, and the writes that never
 * store. It starts by believing that of every register, works out which nets would then be
 * constant, and withdraws each belief that this contradicts. So it also finds registers that hold
 * one another constant, and it looks at each connection once. */
#include "ir/lookup.h"
#include "ir/ops.h"
#include "ir/passes/pass.h"
#include "ir/support/bits.h"

typedef struct Reading {
    GemNet reader;
    uint32_t next; /* of the same net; 0 ends them */
} Reading;

typedef struct Beliefs {
    GemContext *context;
    const GemModule *module;
    /* Maps a net to the constant that it is believed to be, or to GEM_NONE. */
    GemRebuild values;
    uint32_t *first_readings; /* for each net, by readers whose belief rests on it */
    GEM_VECTOR(Reading) readings;
    GemNets doubted; /* to be looked at again */
} Beliefs;

static GemNet value_of(const Beliefs *beliefs, GemNet net, GemNet if_absent)
{
    return net == GEM_NONE ? if_absent : beliefs->values.map[net];
}

static bool decides(const Beliefs *beliefs, GemOp op, GemNet value)
{
    const GemModule *constants = &beliefs->values.builder->module;
    return value != GEM_NONE &&
           (op == GEM_OR ? gem_is_ones(constants, value) : gem_is_zeros(constants, value));
}

/* The net that a selection is believed to pick; GEM_NONE if that is unknown, or there is none. */
static GemNet believed_choice(const Beliefs *beliefs, const GemNode *select)
{
    const GemBuilder *constants = beliefs->values.builder;
    GemNet index = beliefs->values.map[select->c];
    if (index == GEM_NONE)
        return GEM_NONE;
    uint32_t chosen = gem_bits_clamp(gem_constant_words(constants, index),
                                     gem_width(constants, index), select->b);
    return chosen < select->b ? beliefs->module->lists.items[select->a + chosen] : GEM_NONE;
}

static GemNet value_selected(const Beliefs *beliefs, const GemNode *select)
{
    if (beliefs->values.map[select->c] == GEM_NONE)
        return GEM_NONE;
    GemNet choice = believed_choice(beliefs, select);
    return choice != GEM_NONE ? beliefs->values.map[choice]
                              : gem_build_filled(beliefs->values.builder, select->width, false);
}

/* The value of a node although some operand is unknown, or GEM_NONE. */
static GemNet value_regardless(const Beliefs *beliefs, const GemNode *node)
{
    const GemNet *values = beliefs->values.map;
    if (node->op == GEM_MUX && values[node->a] != GEM_NONE)
        return values[values[node->a] == GEM_ONE ? node->b : node->c];
    if (node->op == GEM_MUX)
        return values[node->b] == values[node->c] ? values[node->b] : GEM_NONE;
    if (node->op != GEM_AND && node->op != GEM_OR && node->op != GEM_MUL)
        return GEM_NONE;
    if (decides(beliefs, node->op, values[node->a]))
        return values[node->a];
    return decides(beliefs, node->op, values[node->b]) ? values[node->b] : GEM_NONE;
}

static GemNet first_belief(Beliefs *beliefs, GemNet net)
{
    const GemNode *node = &beliefs->module->nodes.items[net];
    if (node->op == GEM_REGISTER && !gem_is_fixed(beliefs->module, net))
        return gem_rebuild_const(&beliefs->values, gem_register_at(beliefs->module, net)->initial);
    if (node->op == GEM_INPUT || gem_is_owned(node->op) || node->op == GEM_BUFFER ||
        node->op == GEM_DRIVE)
        return GEM_NONE;
    if (node->op == GEM_SELECT)
        return value_selected(beliefs, node);
    GEM_EACH_OPERAND(operand, beliefs->module, node)
        if (beliefs->values.map[operand] == GEM_NONE)
            return value_regardless(beliefs, node);
    return gem_rebuild_like(&beliefs->values, net);
}

static void rest_on(Beliefs *beliefs, GemNet reader, GemNet net)
{
    if (net == GEM_NONE)
        return;
    GEM_PUSH(beliefs->context, beliefs->readings, (Reading){reader, beliefs->first_readings[net]});
    beliefs->first_readings[net] = beliefs->readings.count - 1;
}

static void rest_on_operands(Beliefs *beliefs, GemNet net)
{
    const GemNode *node = &beliefs->module->nodes.items[net];
    if (node->op == GEM_SELECT) {
        rest_on(beliefs, net, node->c);
        rest_on(beliefs, net, believed_choice(beliefs, node));
        return;
    }
    GEM_EACH_OPERAND(operand, beliefs->module, node)
        rest_on(beliefs, net, operand);
}

static void believe(Beliefs *beliefs)
{
    const GemModule *module = beliefs->module;
    GEM_PUSH(beliefs->context, beliefs->readings, (Reading){0});
    for (GemNet net = 0; net < module->nodes.count; net++) {
        beliefs->values.map[net] = first_belief(beliefs, net);
        if (beliefs->values.map[net] != GEM_NONE)
            rest_on_operands(beliefs, net);
    }
    for (uint32_t i = 0; i < module->registers.count; i++) {
        const GemRegister *reg = &module->registers.items[i];
        rest_on(beliefs, reg->output, reg->next);
        rest_on(beliefs, reg->output, reg->enable);
        rest_on(beliefs, reg->output, reg->reset);
        GEM_PUSH(beliefs->context, beliefs->doubted, reg->output);
    }
}

static bool still_holds(const Beliefs *beliefs, GemNet net)
{
    const GemNode *node = &beliefs->module->nodes.items[net];
    if (node->op != GEM_REGISTER)
        return value_regardless(beliefs, node) != GEM_NONE;
    const GemRegister *reg = gem_register_at(beliefs->module, net);
    return beliefs->values.map[reg->next] == beliefs->values.map[net] ||
           value_of(beliefs, reg->enable, GEM_ONE) == GEM_ZERO ||
           value_of(beliefs, reg->reset, GEM_ZERO) == GEM_ONE;
}

static void withdraw_false_beliefs(Beliefs *beliefs)
{
    while (beliefs->doubted.count) {
        GemNet net = GEM_POP(beliefs->doubted);
        if (beliefs->values.map[net] == GEM_NONE || still_holds(beliefs, net))
            continue;
        beliefs->values.map[net] = GEM_NONE;
        for (uint32_t at = beliefs->first_readings[net]; at; at = beliefs->readings.items[at].next)
            GEM_PUSH(beliefs->context, beliefs->doubted, beliefs->readings.items[at].reader);
    }
}

static bool drop_if(const Beliefs *beliefs, GemNet *control, GemNet idle_value)
{
    if (value_of(beliefs, *control, GEM_NONE) != idle_value)
        return false;
    *control = GEM_NONE;
    return true;
}

static bool never_stores(const Beliefs *beliefs, const GemWrite *write)
{
    const GemBuilder *constants = beliefs->values.builder;
    uint32_t depth = beliefs->module->memories.items[write->memory].depth;
    GemNet enable = beliefs->values.map[write->enable];
    GemNet address = beliefs->values.map[write->address];
    if (enable != GEM_NONE && gem_is_zeros(&constants->module, enable))
        return true;
    return address != GEM_NONE && gem_bits_clamp(gem_constant_words(constants, address),
                                                 gem_width(constants, address), depth) == depth;
}

/* A memory that was built to be written, and never was, has reads that a ROM's would fold. */
static bool has_read_to_fold(const GemModule *module)
{
    for (GemNet net = 0; module->memories.count && net < module->nodes.count; net++) {
        const GemNode *node = &module->nodes.items[net];
        if (node->op == GEM_READ && !gem_memory_writes(module, node->b).count &&
            (module->nodes.items[node->a].op == GEM_CONST ||
             module->memories.items[node->b].initial == GEM_NONE))
            return true;
    }
    return false;
}

/* Removes controls that do nothing. Returns whether there is anything to rebuild for. */
static bool apply_beliefs(const Beliefs *beliefs, GemModule *module)
{
    bool found = false;
    for (uint32_t i = 0; i < module->registers.count; i++) {
        GemRegister *reg = &module->registers.items[i];
        found |= beliefs->values.map[reg->output] != GEM_NONE;
        found |= drop_if(beliefs, &reg->enable, GEM_ONE);
        found |= drop_if(beliefs, &reg->reset, GEM_ZERO);
        if (reg->reset == GEM_NONE)
            gem_clear_register_flag(module, reg->output, GEM_ASYNC_RESET);
    }
    uint32_t writes = module->writes.count;
    GEM_RETAIN(module->writes, i, !never_stores(beliefs, &module->writes.items[i]));
    return found || module->writes.count < writes || has_read_to_fold(module);
}

static void replace_constant_registers(GemTask *task, const GemNet *values)
{
    const GemModule *module = task->module;
    GemRebuild rebuild = gem_rebuild_begin(&task->workshop, module);
    for (GemNet net = 0; net < module->nodes.count; net++) {
        if (module->nodes.items[net].op == GEM_REGISTER && values[net] != GEM_NONE)
            rebuild.map[net] = gem_rebuild_const(&rebuild, gem_register_at(module, net)->initial);
        else
            gem_rebuild_copy(&rebuild, net);
    }
    gem_rebuild_connect(&rebuild);
    gem_task_commit(task, &rebuild);
}

bool gem_drop_constant_registers(GemTask *task)
{
    GemModule *module = task->module;
    if (!module->registers.count && !module->memories.count)
        return false;
    Beliefs beliefs = {task->context, module,
                       .values = {gem_workshop_builder(&task->workshop), .source = module}};
    beliefs.values.map = gem_alloc(task->context, module->nodes.count, sizeof(GemNet));
    beliefs.first_readings = gem_alloc(task->context, module->nodes.count, sizeof(uint32_t));
    believe(&beliefs);
    withdraw_false_beliefs(&beliefs);
    bool found = apply_beliefs(&beliefs, module);
    gem_builder_free(beliefs.values.builder);
    gem_free(task->context, beliefs.first_readings);
    GEM_RELEASE(task->context, beliefs.readings);
    GEM_RELEASE(task->context, beliefs.doubted);
    if (found)
        replace_constant_registers(task, beliefs.values.map);
    gem_free(task->context, beliefs.values.map);
    return found;
}
