/* The graph holds a literal for what each net is now. Each phase of the cycle gives some registers
 * new literals, and then the gates that read those are encoded again. */
#include "prove/cycle.h"

#include "backends/common/gates.h"
#include "ir/build/live.h"
#include "ir/passes/pass.h"

typedef struct Cycle {
    GemTask task;
    const GemModule *gates;
    Graph graph;
    Literal *ticks;       /* for each input that is a clock */
    Literal *resets_done; /* for each register, an asynchronous reset that has already acted */
    bool *changed;        /* for each net, since the gates were last encoded */
    bool is_stale;
    uint32_t reset_count; /* of distinct asynchronous resets */
    bool has_falling_edges;
} Cycle;

static void keep_only_checks(GemModule *module)
{
    module->outputs.count = module->kept.count = module->watches.count = 0;
    module->attributes.count = module->types.count = 0;
    for (uint32_t i = 0; i < module->checks.count; i++) {
        GemCheck *check = &module->checks.items[i];
        check->first_watch = check->watch_count = 0;
        if (check->kind == GEM_CHECK_PRINT)
            check->enable = GEM_NONE;
    }
    for (GemNet net = 0; net < module->nodes.count; net++)
        module->names[net] = 0;
    for (uint32_t i = 0; i < module->memories.count; i++)
        module->memories.items[i].name = 0;
}

/* The simulator needs the module as it is, so this works on a copy. */
static void make_gates(Cycle *cycle, GemDesign *design, GemModule *module)
{
    bool *has_effect = gem_find_outside_effects(design);
    GemModule *copy = gem_module_new(design->context);
    gem_task_begin(&cycle->task, design, module, has_effect);
    *copy = gem_flattened(&cycle->task);
    keep_only_checks(copy);
    gem_sweep(design, copy, has_effect);
    cycle->task.module = copy;
    gem_lower_to_gates(&cycle->task);
    cycle->gates = copy;
    gem_free(design->context, has_effect);
}

static void survey(Cycle *cycle)
{
    const GemModule *gates = cycle->gates;
    bool *is_reset = gem_alloc(cycle->task.context, gates->nodes.count, sizeof *is_reset);
    for (uint32_t i = 0; i < gates->registers.count; i++) {
        const GemRegister *reg = &gates->registers.items[i];
        cycle->has_falling_edges |= gem_register_flags(gates, reg) & GEM_FALLING_EDGE;
        if (reg->reset != GEM_NONE) {
            cycle->reset_count += !is_reset[reg->reset];
            is_reset[reg->reset] = true;
        }
    }
    for (uint32_t i = 0; i < gates->checks.count; i++)
        cycle->has_falling_edges |= gates->checks.items[i].flags & GEM_FALLING_EDGE;
    gem_free(cycle->task.context, is_reset);
}

static Literal value_of(const Cycle *cycle, GemNet net)
{
    return literal_of(&cycle->graph, net, 0);
}

static void set_register(Cycle *cycle, const GemRegister *reg, Literal value)
{
    cycle->graph.literals[reg->output] = value;
    cycle->changed[reg->output] = cycle->is_stale = true;
}

static void refresh(Cycle *cycle)
{
    if (!cycle->is_stale)
        return;
    /* Encoding the module once more must not overflow the literals. */
    uint64_t most = cycle->graph.variables + 8 * (uint64_t)cycle->gates->nodes.count;
    if (most > INT32_MAX || cycle->graph.variables > cycle->task.workshop.node_limit)
        gem_refuse_size(&cycle->task);
    encode_gates(&cycle->graph, cycle->changed);
    memset(cycle->changed, 0, cycle->gates->nodes.count * sizeof *cycle->changed);
    cycle->is_stale = false;
}

static Literal unless_reset(Cycle *cycle, const GemRegister *reg, Literal reset, Literal value)
{
    return initial_bit(cycle->gates, reg) ? or_of(&cycle->graph, reset, value)
                                          : and_of(&cycle->graph, reset ^ 1, value);
}

/* Registers take their new values together, so those wait in the latches until all are known. */
static void take_new_values(Cycle *cycle)
{
    for (uint32_t i = 0; i < cycle->gates->registers.count; i++) {
        const GemRegister *reg = &cycle->gates->registers.items[i];
        if (cycle->graph.latches[i].next != value_of(cycle, reg->output))
            set_register(cycle, reg, cycle->graph.latches[i].next);
    }
}

/* One asynchronous reset may raise another, but none has anything to do twice. */
static void let_resets_act(Cycle *cycle)
{
    for (uint32_t round = 0; round < cycle->reset_count; round++) {
        refresh(cycle);
        for (uint32_t i = 0; i < cycle->gates->registers.count; i++) {
            const GemRegister *reg = &cycle->gates->registers.items[i];
            if (reg->reset == GEM_NONE || value_of(cycle, reg->reset) == cycle->resets_done[i])
                continue;
            Latch *latch = &cycle->graph.latches[i];
            cycle->resets_done[i] = value_of(cycle, reg->reset);
            latch->next = unless_reset(cycle, reg, cycle->resets_done[i], latch->next);
        }
        take_new_values(cycle);
        if (!cycle->is_stale)
            return;
    }
}

static void look_at_checks(Cycle *cycle, uint32_t edge, CheckLiterals *checks)
{
    for (uint32_t i = 0; i < cycle->gates->checks.count; i++) {
        const GemCheck *check = &cycle->gates->checks.items[i];
        if (check->kind == GEM_CHECK_PRINT || (check->flags & GEM_FALLING_EDGE) != edge)
            continue;
        Literal ticks = check->clock == GEM_NONE ? LITERAL_TRUE : cycle->ticks[check->clock];
        Literal enable = check->enable == GEM_NONE ? LITERAL_TRUE : value_of(cycle, check->enable);
        checks[i] = (CheckLiterals){and_of(&cycle->graph, ticks, enable),
                                    value_of(cycle, check->condition)};
    }
}

static void take_edge(Cycle *cycle, uint32_t edge, CheckLiterals *checks)
{
    refresh(cycle);
    look_at_checks(cycle, edge, checks);
    for (uint32_t i = 0; i < cycle->gates->registers.count; i++) {
        const GemRegister *reg = &cycle->gates->registers.items[i];
        if ((gem_register_flags(cycle->gates, reg) & GEM_FALLING_EDGE) != edge)
            continue;
        Latch *latch = &cycle->graph.latches[i];
        latch->next = choice_of(&cycle->graph, cycle->ticks[reg->clock], value_of(cycle, reg->next),
                                latch->next);
        if (reg->reset != GEM_NONE) {
            cycle->resets_done[i] = value_of(cycle, reg->reset);
            latch->next = unless_reset(cycle, reg, cycle->resets_done[i], latch->next);
        }
    }
    take_new_values(cycle);
    let_resets_act(cycle);
}

Graph encode_cycle(GemDesign *design, GemModule *module, bool has_free_clocks,
                   CheckLiterals *checks)
{
    GemContext *context = design->context;
    Cycle cycle = {0};
    make_gates(&cycle, design, module);
    const GemModule *gates = cycle.gates;
    if (!fits_in_graph(gates))
        gem_refuse_size(&cycle.task);
    survey(&cycle);
    cycle.graph = start_graph(context, gates, true, 1);
    cycle.ticks = gem_alloc(context, gates->inputs.count, sizeof(Literal));
    cycle.resets_done = gem_alloc(context, gates->registers.count, sizeof(Literal));
    cycle.changed = gem_alloc(context, gates->nodes.count, sizeof(bool));
    for (uint32_t i = 0; i < gates->inputs.count; i++)
        if (gates->inputs.items[i].role == GEM_PORT_CLOCK) {
            cycle.ticks[i] = has_free_clocks ? cycle.graph.literals[i] : LITERAL_TRUE;
            cycle.graph.literals[i] = LITERAL_FALSE;
        }
    for (uint32_t i = 0; i < gates->registers.count; i++)
        cycle.graph.latches[i].next = cycle.graph.latches[i].held;
    encode_gates(&cycle.graph, NULL);
    let_resets_act(&cycle);
    take_edge(&cycle, 0, checks);
    if (cycle.has_falling_edges)
        take_edge(&cycle, GEM_FALLING_EDGE, checks);
    gem_free(context, cycle.ticks);
    gem_free(context, cycle.resets_done);
    gem_free(context, cycle.changed);
    return cycle.graph;
}
