#include "prove/problem.h"

#include "prove/cycle.h"
#include "prove/replay.h"

bool has_something_to_prove(const GemModule *module)
{
    for (uint32_t i = 0; i < module->checks.count; i++)
        if (module->checks.items[i].kind == GEM_CHECK_ASSERT ||
            module->checks.items[i].kind == GEM_CHECK_COVER)
            return true;
    return false;
}

/* The default clock ticks in every cycle, unless there are others. */
static bool has_free_clocks(const GemDesign *design, const GemModule *module)
{
    uint32_t clocks = 0;
    for (uint32_t i = 0; i < module->inputs.count; i++) {
        const GemPort *port = &module->inputs.items[i];
        if (port->role == GEM_PORT_CLOCK && design->declares_clocks && (clocks++ || port->position))
            return true;
    }
    return false;
}

/* Whether every assumption has held so far, which takes the spare latch. */
static Literal encode_assumptions(Problem *problem, const CheckLiterals *checks)
{
    Graph *graph = &problem->graph;
    Latch *broken = &graph->latches[graph->latch_count - 1];
    broken->next = broken->held;
    for (uint32_t i = 0; i < problem->module->checks.count; i++)
        if (problem->module->checks.items[i].kind == GEM_CHECK_ASSUME)
            broken->next =
                or_of(graph, broken->next, and_of(graph, checks[i].is_due, checks[i].holds ^ 1));
    return broken->next == broken->held ? LITERAL_TRUE : broken->next ^ 1;
}

static void add_goal(Problem *problem, GoalKind kind, uint32_t check, Literal literal)
{
    GEM_PUSH(problem->design->context, problem->goals, (Goal){kind, check, .literal = literal});
}

static void add_checks(Problem *problem, const CheckLiterals *checks, Literal is_allowed)
{
    Graph *graph = &problem->graph;
    for (uint32_t i = 0; i < problem->module->checks.count; i++) {
        GemCheckKind kind = problem->module->checks.items[i].kind;
        problem->goal_of_check[i] = GEM_NONE;
        if (kind != GEM_CHECK_ASSERT && kind != GEM_CHECK_COVER)
            continue;
        Literal event = and_of(graph, and_of(graph, checks[i].is_due, is_allowed),
                               checks[i].holds ^ (kind == GEM_CHECK_ASSERT));
        if (problem->is_comparison && problem->goals.count)
            problem->goals.items->literal = or_of(graph, problem->goals.items->literal, event);
        else
            add_goal(problem, kind == GEM_CHECK_ASSERT ? GOAL_FAILURE : GOAL_COVER, i, event);
        problem->goal_of_check[i] = problem->goals.count - 1;
    }
}

static void add_clock(Problem *problem, const CheckLiterals *checks, uint32_t assumption,
                      Literal is_allowed)
{
    const GemCheck *all = problem->module->checks.items;
    Literal any_check = LITERAL_FALSE, any_assumption = LITERAL_FALSE;
    for (uint32_t i = 0; i < problem->module->checks.count; i++) {
        if (all[i].clock != all[assumption].clock || all[i].kind == GEM_CHECK_PRINT)
            continue;
        any_check = or_of(&problem->graph, any_check, checks[i].is_due);
        if (all[i].kind == GEM_CHECK_ASSUME)
            any_assumption = or_of(&problem->graph, any_assumption, checks[i].is_due);
    }
    add_goal(problem, GOAL_MET, assumption, and_of(&problem->graph, any_check, is_allowed));
    add_goal(problem, GOAL_DUE, assumption, any_assumption);
}

static void add_clocks(Problem *problem, const CheckLiterals *checks, Literal is_allowed)
{
    const GemModule *module = problem->module;
    bool *is_added = gem_alloc(problem->design->context, module->inputs.count + 1, sizeof(bool));
    for (uint32_t i = 0; i < module->checks.count; i++) {
        const GemCheck *check = &module->checks.items[i];
        uint32_t clock = check->clock == GEM_NONE ? module->inputs.count : check->clock;
        if (check->kind != GEM_CHECK_ASSUME || is_added[clock])
            continue;
        is_added[clock] = true;
        add_clock(problem, checks, i, is_allowed);
    }
    gem_free(problem->design->context, is_added);
}

Problem *problem_new(GemDesign *design, GemModule *module, bool is_comparison)
{
    GemContext *context = design->context;
    Problem *problem = GEM_NEW(context, Problem);
    problem->design = design;
    problem->module = module;
    problem->has_free_clocks = has_free_clocks(design, module);
    problem->is_comparison = is_comparison;
    problem->replayer = replayer_new(problem, false);
    if (!problem->replayer)
        return NULL;
    CheckLiterals *checks = gem_alloc(context, module->checks.count, sizeof *checks);
    problem->goal_of_check = gem_alloc(context, module->checks.count, sizeof(uint32_t));
    problem->graph = encode_cycle(design, module, problem->has_free_clocks, checks);
    Literal is_allowed = encode_assumptions(problem, checks);
    add_checks(problem, checks, is_allowed);
    add_clocks(problem, checks, is_allowed);
    gem_free(context, checks);
    return problem;
}

Outcome can_meet_assumptions(const Problem *problem, uint32_t *check)
{
    Outcome outcome = HAPPENS;
    for (uint32_t i = problem->goals.count; i && problem->goals.items[i - 1].kind == GOAL_DUE;
         i -= 2) {
        const Goal *met = &problem->goals.items[i - 2], *due = met + 1;
        *check = met->check;
        if (met->outcome == NEVER && due->outcome == HAPPENS)
            return NEVER;
        if (met->outcome != HAPPENS && due->outcome != NEVER)
            outcome = UNSETTLED;
    }
    return outcome;
}
