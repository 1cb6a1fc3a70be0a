/* What a cycle stores: the panel, the memories, the registers, and then their resets. */
#include "sim/generator/cycle.h"

enum { CELLS_OF_A_RARE_RESET = 8 };

static SimValue control_of(const SimCycle *cycle, GemNet net)
{
    return net == GEM_NONE ? GEM_NONE : sim_word(cycle, net, 0);
}

static bool comes_from_panel(const SimTerms *terms, SimValue value)
{
    const SimTerm *term = sim_term(terms, value);
    if (term->op == TERM_XOR && sim_is_const(terms, term->b))
        term = sim_term(terms, term->a);
    return term->op == TERM_PANEL;
}

/* A reset that is an input, or that many cells share, is taken to come seldom. */
static void find_rare_resets(SimCycle *cycle)
{
    SimUpdate *updates = cycle->updates, *end = updates + cycle->storage.cells.count;
    uint32_t *uses = gem_alloc(cycle->context, cycle->terms.all.count, sizeof *uses);
    for (const SimUpdate *update = updates; update < end; update++)
        if (update->reset != GEM_NONE)
            uses[update->reset]++;
    for (SimUpdate *update = updates; update < end; update++)
        update->has_rare_reset =
            update->reset != GEM_NONE && (uses[update->reset] >= CELLS_OF_A_RARE_RESET ||
                                          comes_from_panel(&cycle->terms, update->reset));
    gem_free(cycle->context, uses);
}

void gem_sim_list_updates(SimCycle *cycle)
{
    cycle->updates = gem_alloc(cycle->context, cycle->storage.cells.count, sizeof(SimUpdate));
    for (uint32_t i = 0; i < cycle->storage.cells.count; i++) {
        SimCell cell = cycle->storage.cells.items[i];
        const GemRegister *reg = &cycle->machine->registers.items[cell.reg];
        cycle->updates[i] = (SimUpdate){
            sim_word(cycle, reg->output, cell.word), sim_word(cycle, reg->next, cell.word),
            sim_word(cycle, reg->initial, cell.word), control_of(cycle, reg->enable),
            .reset = control_of(cycle, reg->reset)};
    }
    find_rare_resets(cycle);
}

void gem_sim_fold_controls(SimCycle *cycle, SimUpdate *update, bool with_reset)
{
    uint32_t width = sim_term(&cycle->terms, update->now)->width;
    if (update->enable != GEM_NONE)
        update->next = gem_sim_mux(&cycle->terms, width, update->enable, update->next, update->now);
    update->enable = GEM_NONE;
    if (!with_reset || update->reset == GEM_NONE)
        return;
    update->next = gem_sim_mux(&cycle->terms, width, update->reset, update->initial, update->next);
    update->reset = GEM_NONE;
}

static void add_store(SimCycle *cycle, SimStore store)
{
    if (store.guard != GEM_NONE && sim_is_const(&cycle->terms, store.guard)) {
        if (!store.guard)
            return;
        store.guard = GEM_NONE;
    }
    SIM_PUSH(cycle->context, cycle->stores, store);
}

static void store_views(SimCycle *cycle, const SimViews *views, SimValue guard)
{
    for (uint32_t at = 0; at < views->count; at++) {
        const SimView *view = &views->items[at];
        for (uint32_t i = 0; i < gem_word_count(sim_width(cycle->machine, view->net)); i++)
            add_store(cycle, (SimStore){STORE_PANEL, guard, sim_word(cycle, view->net, i),
                                        .index = view->word + i, .mask = GEM_NONE});
    }
}

static SimValue halt_of(const SimCycle *cycle)
{
    const SimViews *views = &cycle->machine->views;
    bool can_halt = views->count && views->items[views->count - 1].word == SIM_HALT;
    return can_halt ? sim_word(cycle, views->items[views->count - 1].net, 0) : 0;
}

static void store_write(SimCycle *cycle, const SimWrite *write)
{
    const GemMemory *memory = &cycle->machine->module->memories.items[write->memory];
    SimMemoryPlace place = cycle->storage.memories[write->memory];
    SimValue guard = gem_sim_binary(&cycle->terms, TERM_AND, 1, sim_word(cycle, write->enable, 0),
                                    gem_sim_is_below(cycle, write->address, memory->depth));
    for (uint32_t i = 0; i < gem_word_count(memory->width); i++) {
        SimValue mask = write->mask == GEM_NONE ? GEM_NONE : sim_word(cycle, write->mask, i);
        add_store(cycle, (SimStore){STORE_MEMORY, guard, sim_word(cycle, write->data, i),
                                    place.bank, sim_memory_word(place, memory->depth, i),
                                    sim_word(cycle, write->address, 0), mask, false});
    }
}

/* From the last back, so that each stage of a pipeline is read before it is overwritten. */
static void store_cells(SimCycle *cycle, bool are_resets)
{
    for (uint32_t i = cycle->storage.cells.count; i--;) {
        SimCell cell = cycle->storage.cells.items[i];
        SimUpdate *update = &cycle->updates[i];
        if (update->is_in_vector)
            continue;
        if (update->reset != GEM_NONE && !update->has_rare_reset)
            gem_sim_fold_controls(cycle, update, true);
        SimStore store = {STORE_CELL, update->enable,   update->next,          cell.bank,
                          cell.index, .mask = GEM_NONE, .is_reset = are_resets};
        if (are_resets) {
            store.guard = update->reset;
            store.value = update->initial;
        }
        if (!are_resets || update->reset != GEM_NONE)
            add_store(cycle, store);
    }
}

void gem_sim_list_stores(SimCycle *cycle)
{
    const SimMachine *machine = cycle->machine;
    store_views(cycle, &machine->views, GEM_NONE);
    store_views(cycle, &machine->details, halt_of(cycle));
    add_store(cycle, (SimStore){STORE_STOP, GEM_NONE, halt_of(cycle), .mask = GEM_NONE});
    for (uint32_t i = 0; i < machine->writes.count; i++)
        store_write(cycle, &machine->writes.items[i]);
    store_cells(cycle, false);
    store_cells(cycle, true);
}
