/* The order of a cycle's statements, the branches that they are under, and the functions that they
 * are shared out among. */
#ifndef SIM_GENERATOR_SCHEDULE_H
#define SIM_GENERATOR_SCHEDULE_H

#include "sim/generator/cycle.h"
#include "sim/machine/regions.h"

/* A term, or else neighbouring stores that have one guard. */
typedef struct SimStatement {
    SimValue value; /* GEM_NONE for stores */
    GemRun stores;
    SimRegionId arms[2]; /* what runs only if its condition or guard holds, and only if not; or 0 */
    uint32_t next;       /* in its region; 0 after the last */
    uint32_t function;
} SimStatement;

typedef struct SimSchedule {
    SIM_LIST(SimStatement) statements; /* from 1 */
    uint32_t *firsts;                  /* by region: its first statement, or 0 */
    bool *is_shared;                   /* by term: another function than its own reads it */
    uint32_t function_count;           /* 0 if all is in the loop itself */
} SimSchedule;

SimSchedule gem_sim_schedule(const SimCycle *cycle);

void gem_sim_print(const SimCycle *cycle, const SimSchedule *schedule, GemBuffer *output);

/* A term that is written where it is used, and needs no statement. */
static inline bool sim_is_literal(const SimTerm *term)
{
    return term->op == TERM_CONST || term->op == TERM_LIST;
}

/* Null unless the statement is where a run that takes no edge ends. */
static inline const SimStore *sim_stop_of(const SimCycle *cycle, const SimStatement *statement)
{
    const SimStore *store = cycle->stores.items + statement->stores.first;
    return statement->value == GEM_NONE && store->kind == STORE_STOP ? store : NULL;
}

#endif
