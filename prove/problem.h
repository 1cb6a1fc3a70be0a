/* What there is to find out about one module. Each question is whether some event can happen, on a
 * run from power-on that breaks no assumption up to and including that cycle. */
#ifndef PROVE_PROBLEM_H
#define PROVE_PROBLEM_H

#include "backends/aiger/graph.h"
#include "sim/simulator.h"

typedef enum GoalKind {
    GOAL_FAILURE, /* an assertion fails */
    GOAL_COVER,   /* a cover holds */
    /* Reset excuses every check, so assumptions that contradict one another leave runs, but none
     * that matters. Each clock with assumptions therefore has these two goals, in this order. */
    GOAL_MET, /* any check on that clock is looked at */
    GOAL_DUE  /* an assumption on it is looked at, whether or not any has been broken */
} GoalKind;

typedef enum Outcome { UNSETTLED, NEVER, HAPPENS } Outcome;

/* For each cycle, a `0` or a `1` for each bit of each input. */
typedef struct Trace {
    const char *digits;
    uint32_t cycles;
} Trace;

typedef struct Goal {
    GoalKind kind;
    uint32_t check; /* the first that it is about */
    Literal literal;
    Outcome outcome;
    uint32_t depth; /* it does not happen in this many cycles */
    Trace trace;    /* a shortest one, once a failure or a cover has happened */
} Goal;

typedef struct Problem {
    const GemDesign *design;
    const GemModule *module;
    Graph graph;
    bool has_free_clocks;
    bool is_comparison; /* all its assertions are one goal */
    GEM_VECTOR(Goal) goals;
    uint32_t *goal_of_check; /* GEM_NONE for an assumption or a print */
    struct Replayer *replayer;
} Problem;

/* Whether it has an assertion or a cover. */
bool has_something_to_prove(const GemModule *module);

/* The module is one of a prepared design. Reports any black box in it and returns null. */
Problem *problem_new(GemDesign *design, GemModule *module, bool is_comparison);

/* Whether the assumptions leave anything to prove: HAPPENS, NEVER or UNSETTLED. For NEVER, `*check`
 * gets one of those at fault. */
Outcome can_meet_assumptions(const Problem *problem, uint32_t *check);

#endif
