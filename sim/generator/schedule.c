/* First each term gets its region, from the last back, and each region is judged worth a branch or
 * not. Then the terms are listed as the stores come to need them, which keeps a value near its
 * uses. Registers are overwritten as the cycle goes, so a store first has every load of its cells
 * made; and whatever reads by an index is made before anything is overwritten.
 *
 * A region's mark is the nearest region, itself included, that is a branch. */
#include "sim/generator/schedule.h"

enum {
    SMALLEST_BRANCH = 10,    /* in what it may skip: below this, a wrong guess costs too much */
    LARGEST_BRANCH = 1000,   /* which must fit in one function */
    LARGEST_FUNCTION = 2000, /* since compilers take more than linear time over one */
    FUNCTION_SIZE = 600,     /* when there must be several */
    MOST_STORES_IN_A_GROUP = 32,
    COST_OF_A_DIVISION = 20
};

typedef struct Placing {
    SimRegionId home, arms[2];
    uint32_t statement; /* 0 until it is listed */
} Placing;

/* A term that loads a cell, in a list for that cell. */
typedef struct Load {
    SimValue value;
    uint32_t next;
} Load;

typedef struct Scheduler {
    const SimCycle *cycle;
    const SimTerms *terms;
    SimSchedule schedule;
    SimRegionTree tree;
    Placing *placings; /* by term */
    SIM_LIST(SimStatement) groups;
    uint32_t *lasts; /* by region: its last statement */
    SIM_LIST(Load) loads;
    uint32_t *first_loads[SIM_BANKS];
    SimNumbers stack, operands;
} Scheduler;

/* Operands. These leave them in `operands`, with lists spread out and constants left out. */

static void add_operand(Scheduler *scheduler, SimValue value)
{
    if (value == GEM_NONE)
        return;
    const SimTerm *term = sim_term(scheduler->terms, value);
    for (uint32_t i = 0; term->op == TERM_LIST && i < term->c; i++)
        add_operand(scheduler, sim_items(scheduler->terms, value)[i]);
    if (!sim_is_literal(term))
        SIM_PUSH(scheduler->cycle->context, scheduler->operands, value);
}

static void find_operands(Scheduler *scheduler, SimValue value)
{
    const SimTerm *term = sim_term(scheduler->terms, value);
    scheduler->operands.count = 0;
    for (uint32_t i = 0; i < (term->op == TERM_TABLE ? 1 : sim_arity(term)); i++)
        add_operand(scheduler, sim_operand(term, i));
}

static const SimStore *stores_of(const Scheduler *scheduler, const SimStatement *group)
{
    return scheduler->cycle->stores.items + group->stores.first;
}

static void find_stored(Scheduler *scheduler, const SimStatement *group, bool with_guard)
{
    const SimStore *stores = stores_of(scheduler, group);
    scheduler->operands.count = 0;
    add_operand(scheduler, with_guard ? stores->guard : GEM_NONE);
    for (uint32_t i = 0; i < group->stores.count; i++) {
        add_operand(scheduler, stores[i].value);
        add_operand(scheduler, stores[i].offset);
        add_operand(scheduler, stores[i].mask);
    }
}

/* Regions */

static bool reads_by_index(const SimTerm *term)
{
    return term->op == TERM_READ || term->op == TERM_PICK || term->op == TERM_GATHER;
}

static void need(Scheduler *scheduler, SimValue value, SimRegionId region)
{
    SimRegionId *home = &scheduler->placings[value].home;
    if (!sim_is_literal(sim_term(scheduler->terms, value)))
        *home = sim_region_join(&scheduler->tree, *home, region);
}

static void need_operands(Scheduler *scheduler, SimRegionId region)
{
    for (uint32_t i = 0; i < scheduler->operands.count; i++)
        need(scheduler, scheduler->operands.items[i], region);
}

static bool joins_group(const SimStore *store, const SimStatement *group)
{
    return store->guard != GEM_NONE && store->guard == store[-1].guard &&
           store->kind == store[-1].kind && store->is_reset == store[-1].is_reset &&
           group->stores.count < MOST_STORES_IN_A_GROUP;
}

static void group_stores(Scheduler *scheduler)
{
    const SimCycle *cycle = scheduler->cycle;
    for (uint32_t i = 0; i < cycle->stores.count; i++) {
        SimStatement *last = i ? &scheduler->groups.items[scheduler->groups.count - 1] : NULL;
        if (last && joins_group(&cycle->stores.items[i], last))
            last->stores.count++;
        else
            SIM_PUSH(cycle->context, scheduler->groups, (SimStatement){GEM_NONE, .stores = {i, 1}});
    }
}

static void place_group(Scheduler *scheduler, SimStatement *group)
{
    SimValue guard = stores_of(scheduler, group)->guard;
    if (guard != GEM_NONE) {
        need(scheduler, guard, SIM_ALWAYS);
        group->arms[0] = sim_region_open(scheduler->cycle->context, &scheduler->tree, SIM_ALWAYS);
        scheduler->tree.items[group->arms[0]].size = group->stores.count;
    }
    find_stored(scheduler, group, false);
    need_operands(scheduler, group->arms[0] ? group->arms[0] : SIM_ALWAYS);
}

static uint32_t cost_of(const Scheduler *scheduler, const SimTerm *term)
{
    if (term->op == TERM_DIV || term->op == TERM_MOD || term->op == TERM_CALL)
        return COST_OF_A_DIVISION;
    return term->op == TERM_GATHER ? sim_lanes(scheduler->cycle, term) : term->op > TERM_CELL;
}

static void place_term(Scheduler *scheduler, SimValue value)
{
    const SimTerm *term = sim_term(scheduler->terms, value);
    Placing *placing = &scheduler->placings[value];
    placing->home = reads_by_index(term) ? SIM_ALWAYS : placing->home;
    scheduler->tree.items[placing->home].size += cost_of(scheduler, term);
    if (term->op != TERM_MUX || term->is_vector) {
        find_operands(scheduler, value);
        need_operands(scheduler, placing->home);
        return;
    }
    need(scheduler, term->a, placing->home);
    for (uint32_t arm = 0; arm < 2; arm++) {
        SimValue operand = sim_operand(term, arm + 1);
        if (!scheduler->placings[operand].home && !sim_is_const(scheduler->terms, operand))
            placing->arms[arm] =
                sim_region_open(scheduler->cycle->context, &scheduler->tree, placing->home);
        need(scheduler, operand, placing->arms[arm] ? placing->arms[arm] : placing->home);
    }
}

/* Keeps only the arms that are to be branches. */
static void judge(Scheduler *scheduler, SimRegionId arms[2])
{
    SimRegion *all = scheduler->tree.items;
    bool is_worth_it = all[arms[0]].size + all[arms[1]].size >= SMALLEST_BRANCH;
    for (uint32_t arm = 0; arm < 2; arm++) {
        if (is_worth_it && all[arms[arm]].size <= LARGEST_BRANCH)
            all[arms[arm]].mark = arms[arm];
        else
            arms[arm] = SIM_NO_REGION;
    }
}

static void find_branches(Scheduler *scheduler)
{
    SimRegion *all = scheduler->tree.items;
    for (SimRegionId id = scheduler->tree.count - 1; id > SIM_ALWAYS; id--)
        all[all[id].parent].size += all[id].size;
    for (SimValue value = 0; value < scheduler->terms->all.count; value++)
        judge(scheduler, scheduler->placings[value].arms);
    for (uint32_t i = 0; i < scheduler->groups.count; i++) {
        SimStatement *group = &scheduler->groups.items[i];
        const SimStore *store = stores_of(scheduler, group);
        if (group->arms[0] && (store->kind != STORE_CELL || store->is_reset))
            all[group->arms[0]].size += SMALLEST_BRANCH;
        judge(scheduler, group->arms);
    }
    all[SIM_ALWAYS].mark = SIM_ALWAYS;
    for (SimRegionId id = SIM_ALWAYS + 1; id < scheduler->tree.count; id++)
        all[id].mark = all[id].mark ? id : all[all[id].parent].mark;
}

/* Order */

static uint32_t append(Scheduler *scheduler, SimRegionId region, SimStatement statement)
{
    SimSchedule *schedule = &scheduler->schedule;
    uint32_t index = schedule->statements.count, *last = &scheduler->lasts[region];
    SIM_PUSH(scheduler->cycle->context, schedule->statements, statement);
    *(*last ? &schedule->statements.items[*last].next : &schedule->firsts[region]) = index;
    return *last = index;
}

/* Returns whether any had yet to be listed. The first ends up on top. */
static bool push_operands(Scheduler *scheduler)
{
    uint32_t before = scheduler->stack.count;
    for (uint32_t i = scheduler->operands.count; i--;)
        if (!scheduler->placings[scheduler->operands.items[i]].statement)
            SIM_PUSH(scheduler->cycle->context, scheduler->stack, scheduler->operands.items[i]);
    return scheduler->stack.count > before;
}

/* Lists those in `operands`, each after all that it needs. */
static void list_operands(Scheduler *scheduler)
{
    push_operands(scheduler);
    while (scheduler->stack.count) {
        SimValue value = scheduler->stack.items[scheduler->stack.count - 1];
        Placing *placing = &scheduler->placings[value];
        if (!placing->statement) {
            find_operands(scheduler, value);
            if (push_operands(scheduler))
                continue;
            SimStatement statement = {value, .arms = {placing->arms[0], placing->arms[1]}};
            placing->statement =
                append(scheduler, scheduler->tree.items[placing->home].mark, statement);
        }
        scheduler->stack.count--;
    }
}

static void list_term(Scheduler *scheduler, SimValue value)
{
    scheduler->operands.count = 0;
    add_operand(scheduler, value);
    list_operands(scheduler);
}

static void index_loads(Scheduler *scheduler)
{
    const SimCycle *cycle = scheduler->cycle;
    for (uint32_t bank = 0; bank < SIM_BANKS; bank++)
        scheduler->first_loads[bank] =
            gem_alloc(cycle->context, cycle->storage.register_lengths[bank], sizeof(uint32_t));
    SIM_PUSH(cycle->context, scheduler->loads, (Load){0});
    for (SimValue value = 0; value < scheduler->terms->all.count; value++) {
        const SimTerm *term = sim_term(scheduler->terms, value);
        if (term->op != TERM_CELL || !scheduler->placings[value].home)
            continue;
        for (uint32_t lane = 0; lane < sim_lanes(cycle, term); lane++) {
            uint32_t *first = &scheduler->first_loads[term->bank][term->number + lane];
            SIM_PUSH(cycle->context, scheduler->loads, (Load){value, *first});
            *first = scheduler->loads.count - 1;
        }
    }
}

static void list_loads(Scheduler *scheduler, const SimStore *store)
{
    uint32_t lanes = sim_lanes(scheduler->cycle, sim_term(scheduler->terms, store->value));
    for (uint32_t lane = 0; lane < lanes; lane++) {
        uint32_t at = scheduler->first_loads[store->bank][store->index + lane];
        for (; at; at = scheduler->loads.items[at].next) {
            SimValue load = scheduler->loads.items[at].value;
            if (!scheduler->placings[load].statement)
                scheduler->placings[load].home = SIM_ALWAYS;
            list_term(scheduler, load);
        }
    }
}

static void list_group(Scheduler *scheduler, const SimStatement *group)
{
    const SimStore *stores = stores_of(scheduler, group);
    find_stored(scheduler, group, true);
    list_operands(scheduler);
    for (uint32_t i = 0; stores->kind == STORE_CELL && i < group->stores.count; i++)
        list_loads(scheduler, &stores[i]);
    append(scheduler, SIM_ALWAYS, *group);
    for (SimValue value = 0; stores->kind == STORE_STOP && value < scheduler->terms->all.count;
         value++)
        if (scheduler->placings[value].home && reads_by_index(sim_term(scheduler->terms, value)))
            list_term(scheduler, value);
}

/* Functions */

/* Returns how many statements that is. The recursion is bounded by SIM_DEEPEST_REGION. */
static uint32_t put_in_function(Scheduler *scheduler, SimStatement *statement, uint32_t function)
{
    SimSchedule *schedule = &scheduler->schedule;
    uint32_t size = statement->value == GEM_NONE ? statement->stores.count : 1;
    statement->function = function;
    for (uint32_t arm = 0; arm < 2; arm++)
        for (uint32_t at = schedule->firsts[statement->arms[arm]]; at;
             at = schedule->statements.items[at].next)
            size += put_in_function(scheduler, &schedule->statements.items[at], function);
    return size;
}

static void find_shared_terms(Scheduler *scheduler)
{
    SimSchedule *schedule = &scheduler->schedule;
    for (uint32_t at = 1; at < schedule->statements.count; at++) {
        const SimStatement *statement = &schedule->statements.items[at];
        if (statement->value == GEM_NONE)
            find_stored(scheduler, statement, true);
        else
            find_operands(scheduler, statement->value);
        for (uint32_t i = 0; i < scheduler->operands.count; i++) {
            SimValue value = scheduler->operands.items[i];
            uint32_t source = scheduler->placings[value].statement;
            schedule->is_shared[value] |=
                schedule->statements.items[source].function != statement->function;
        }
    }
}

/* Functions count from 1. The stop is the last statement of its function. */
static void share_out(Scheduler *scheduler)
{
    SimSchedule *schedule = &scheduler->schedule;
    uint32_t size = FUNCTION_SIZE;
    for (uint32_t at = schedule->firsts[SIM_ALWAYS]; at; at = schedule->statements.items[at].next) {
        SimStatement *statement = &schedule->statements.items[at];
        if (size >= FUNCTION_SIZE) {
            schedule->function_count++;
            size = 0;
        }
        size += put_in_function(scheduler, statement, schedule->function_count);
        size = sim_stop_of(scheduler->cycle, statement) ? FUNCTION_SIZE : size;
    }
    find_shared_terms(scheduler);
}

SimSchedule gem_sim_schedule(const SimCycle *cycle)
{
    GemContext *context = cycle->context;
    uint32_t count = cycle->terms.all.count;
    Scheduler scheduler = {cycle, &cycle->terms, .tree = sim_region_tree_new(context),
                           .placings = gem_alloc(context, count, sizeof(Placing))};
    group_stores(&scheduler);
    for (uint32_t i = 0; i < scheduler.groups.count; i++)
        place_group(&scheduler, &scheduler.groups.items[i]);
    for (SimValue value = count; value--;)
        if (scheduler.placings[value].home)
            place_term(&scheduler, value);
    find_branches(&scheduler);
    index_loads(&scheduler);
    scheduler.lasts = gem_alloc(context, scheduler.tree.count, sizeof(uint32_t));
    scheduler.schedule.firsts = gem_alloc(context, scheduler.tree.count, sizeof(uint32_t));
    scheduler.schedule.is_shared = gem_alloc(context, count, sizeof(bool));
    SIM_PUSH(context, scheduler.schedule.statements, (SimStatement){0});
    for (uint32_t i = 0; i < scheduler.groups.count; i++)
        list_group(&scheduler, &scheduler.groups.items[i]);
    if (scheduler.schedule.statements.count > LARGEST_FUNCTION)
        share_out(&scheduler);
    return scheduler.schedule;
}
