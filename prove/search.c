/* A task is one engine on some goals, asked whether any of them can happen. A module's assertions
 * start as one group, since one run then proves them all and each helps to prove the others; so do
 * its covers. A shortest trace settles the goals that happen in its last cycle, and the rest go on.
 *
 * Tasks take turns, each twice as long as its last. The likeliest engine for a module's assertions
 * has far longer ones, and so nearly a processor to itself. A group that proves slow also gets a
 * task for each goal, so that a hard goal holds up no easy one. */
#include "prove/search.h"

#include "ir/support/time.h"
#include "prove/abc.h"
#include "prove/messages.h"
#include "prove/replay.h"

#include <unistd.h>

enum { FEWEST_RUNNING = 2, MOST_RUNNING = 8, MOST_PAUSED = 10, RANK_COUNT = 3 };

#define FIRST_TURN_SECONDS 0.25
#define LEADING_TURN_SECONDS 4.0
#define SLOW_TURN_SECONDS 0.5

typedef struct Group {
    Problem *problem;
    GEM_VECTOR(Goal *) goals;
    bool is_split;
} Group;

typedef struct Task {
    Group *group;
    Engine engine;
    AbcRun run;
    GEM_VECTOR(Goal *) asked; /* of the run */
    double turn, turn_end;
    bool is_running, is_over;
} Task;

typedef struct Search {
    GemContext *context;
    const SearchPlan *plan;
    GEM_VECTOR(Task *) tasks; /* those that wait are in the order of their turns */
    uint32_t most_running;
    bool has_news, has_complained;
} Search;

static uint32_t unsettled_count(const Group *group)
{
    uint32_t count = 0;
    for (uint32_t i = 0; i < group->goals.count; i++)
        count += group->goals.items[i]->outcome == UNSETTLED;
    return count;
}

/* The engine that is likeliest to answer comes first. */
static Engine engine_of_rank(const Group *group, uint32_t rank)
{
    static const Engine to_prove[] = {ENGINE_INVARIANT, ENGINE_BOUNDED, ENGINE_SWEEP};
    static const Engine to_compare[] = {ENGINE_SWEEP, ENGINE_BOUNDED, ENGINE_INVARIANT};
    static const Engine to_reach[] = {ENGINE_BOUNDED, ENGINE_INVARIANT, ENGINE_SWEEP};
    if (group->goals.items[0]->kind != GOAL_FAILURE)
        return to_reach[rank];
    return (group->problem->is_comparison ? to_compare : to_prove)[rank];
}

typedef GEM_VECTOR(Group *) Groups;

static Group *add_group(const Search *search, Groups *groups, Problem *problem, Goal *goal)
{
    Group *group = GEM_NEW(search->context, Group);
    group->problem = problem;
    GEM_PUSH(search->context, group->goals, goal);
    GEM_PUSH(search->context, *groups, group);
    return group;
}

static void add_tasks(Search *search, Groups groups)
{
    for (uint32_t rank = 0; rank < RANK_COUNT; rank++)
        for (uint32_t i = 0; i < groups.count; i++) {
            Task *task = GEM_NEW(search->context, Task);
            *task = (Task){groups.items[i], engine_of_rank(groups.items[i], rank),
                           .turn = FIRST_TURN_SECONDS};
            GEM_PUSH(search->context, search->tasks, task);
        }
    GEM_RELEASE(search->context, groups);
}

static void add_first_tasks(Search *search)
{
    Groups groups = {0};
    for (uint32_t i = 0; i < search->plan->problem_count; i++) {
        Problem *problem = search->plan->problems[i];
        Group *of_kind[GOAL_DUE] = {0};
        for (uint32_t j = 0; j < problem->goals.count; j++) {
            Goal *goal = &problem->goals.items[j];
            if (goal->kind <= GOAL_COVER && of_kind[goal->kind])
                GEM_PUSH(search->context, of_kind[goal->kind]->goals, goal);
            else if (goal->kind != GOAL_DUE)
                of_kind[goal->kind] = add_group(search, &groups, problem, goal);
        }
    }
    uint32_t leaders = groups.count;
    add_tasks(search, groups);
    for (uint32_t i = 0; i < leaders; i++)
        if (search->tasks.items[i]->group->goals.items[0]->kind == GOAL_FAILURE)
            search->tasks.items[i]->turn = LEADING_TURN_SECONDS;
}

static void split(Search *search, Group *group)
{
    Groups singles = {0};
    group->is_split = true;
    for (uint32_t i = 0; i < group->goals.count; i++)
        if (group->goals.items[i]->outcome == UNSETTLED)
            add_group(search, &singles, group->problem, group->goals.items[i]);
    add_tasks(search, singles);
}

/* Answers */

static void settle(Search *search, Problem *problem, Goal *goal, Outcome outcome)
{
    if (goal->outcome != UNSETTLED)
        return;
    goal->outcome = outcome;
    search->has_news = true;
    if (goal->kind == GOAL_MET && outcome == NEVER) {
        Groups due = {0};
        add_group(search, &due, problem, goal + 1);
        add_tasks(search, due);
    }
}

static void deepen(const Task *task, uint32_t depth)
{
    for (uint32_t i = 0; i < task->asked.count; i++)
        if (task->asked.items[i]->depth < depth)
            task->asked.items[i]->depth = depth;
}

/* The cycles in which none of what the task asks about can happen. */
static uint32_t known_depth(const Task *task)
{
    uint32_t depth = GEM_NONE;
    for (uint32_t i = 0; i < task->asked.count; i++)
        depth = task->asked.items[i]->depth < depth ? task->asked.items[i]->depth : depth;
    return depth;
}

/* Whether the simulator sees some goal of the task happen in the last cycle, and none before. */
static bool is_confirmed(const Task *task, const uint32_t *first_cycles, uint32_t last_cycle)
{
    uint32_t first = GEM_NONE;
    for (uint32_t i = 0; first_cycles && i < task->asked.count; i++) {
        uint32_t cycle = first_cycles[task->asked.items[i] - task->group->problem->goals.items];
        first = cycle < first ? cycle : first;
    }
    return first == last_cycle;
}

/* Returns the answer as it should have been. A trace that may not be the shortest settles nothing.
 */
static Answer take_trace(Search *search, Task *task, Trace trace)
{
    Problem *problem = task->group->problem;
    uint32_t last_cycle = trace.cycles - 1;
    if (task->asked.items[0]->kind >= GOAL_MET) {
        settle(search, problem, task->asked.items[0], HAPPENS);
        return HAS_TRACE;
    }
    if (task->engine == ENGINE_SWEEP && last_cycle > known_depth(task))
        return GAVE_UP;
    if (task->engine == ENGINE_INVARIANT && last_cycle > known_depth(task)) {
        task->engine = ENGINE_SHORTEST;
        return HAS_TRACE;
    }
    const uint32_t *first_cycles = replay(problem->replayer, trace);
    if (!is_confirmed(task, first_cycles, last_cycle))
        return UNCLEAR;
    deepen(task, last_cycle);
    for (uint32_t i = 0; i < task->asked.count; i++) {
        Goal *goal = task->asked.items[i];
        if (goal->outcome == UNSETTLED && first_cycles[goal - problem->goals.items] == last_cycle) {
            goal->trace = trace;
            settle(search, problem, goal, HAPPENS);
        }
    }
    return HAS_TRACE;
}

/* The sweep often stops short or loses its trace, and the other engines make up for it. */
static void complain(Search *search, const Task *task)
{
    if (search->has_complained || task->engine == ENGINE_SWEEP)
        return;
    search->has_complained = true;
    GemDiagnostic *warning = gem_warning(search->context, GEM_NO_SPAN, MSG_ENGINE_UNCLEAR);
    if (!task->run.process->succeeded)
        gem_note(warning, GEM_NO_SPAN, "it stopped early, perhaps for want of memory");
    if (*task->run.last_words)
        gem_note(warning, GEM_NO_SPAN, "it said: %s", task->run.last_words);
}

static void end_run(const Search *search, Task *task)
{
    end_abc(search->plan->workshop, &task->run);
    task->is_running = false;
}

static void hear(Search *search, Task *task)
{
    Problem *problem = task->group->problem;
    Trace trace;
    Answer answer = hear_abc(search->plan->workshop, &task->run, &problem->graph, &trace);
    deepen(task, task->run.depth);
    if (answer == NO_ANSWER_YET)
        return;
    if (answer == HAS_TRACE)
        answer = take_trace(search, task, trace);
    for (uint32_t i = 0; answer == CANNOT_HAPPEN && i < task->asked.count; i++)
        settle(search, problem, task->asked.items[i], NEVER);
    if (answer == UNCLEAR)
        complain(search, task);
    task->is_over = answer != HAS_TRACE;
    end_run(search, task);
}

/* Turns */

static void start_run(const Search *search, Task *task)
{
    Graph *graph = &task->group->problem->graph;
    uint32_t variables = graph->variables;
    size_t length = (size_t)(graph->gates.next - graph->gates.start);
    Literal any = LITERAL_FALSE;
    task->asked.count = 0;
    for (uint32_t i = 0; i < task->group->goals.count; i++) {
        Goal *goal = task->group->goals.items[i];
        if (goal->outcome != UNSETTLED)
            continue;
        GEM_PUSH(search->context, task->asked, goal);
        any = or_of(graph, any, goal->literal);
    }
    task->run = start_abc(search->plan->workshop, search->plan->abc, task->engine, graph, any,
                          known_depth(task));
    /* The gates that joined the goals serve no other run. */
    graph->variables = variables;
    if (graph->gates.start)
        graph->gates.next = graph->gates.start + length;
}

/* Whether the run can only find again what has been found. */
static bool is_overtaken(const Task *task)
{
    for (uint32_t i = 0; i < task->asked.count; i++)
        if (task->asked.items[i]->outcome == HAPPENS)
            return true;
    return false;
}

static void drop_needless_work(Search *search)
{
    uint32_t kept = 0;
    for (uint32_t i = 0; i < search->tasks.count; i++) {
        Task *task = search->tasks.items[i];
        uint32_t unsettled = unsettled_count(task->group);
        if (is_overtaken(task) && task->engine == ENGINE_SHORTEST)
            task->engine = ENGINE_INVARIANT;
        if (!unsettled || is_overtaken(task)) {
            end_run(search, task);
            task->asked.count = 0;
        }
        bool repeats_single = task->group->is_split && unsettled == 1 && !task->run.process;
        if (unsettled && !task->is_over && !repeats_single)
            search->tasks.items[kept++] = task;
    }
    search->tasks.count = kept;
}

static uint32_t count_tasks(const Search *search, bool is_running, bool has_run)
{
    uint32_t count = 0;
    for (uint32_t i = 0; i < search->tasks.count; i++)
        count += search->tasks.items[i]->is_running == is_running &&
                 (search->tasks.items[i]->run.process != NULL) == has_run;
    return count;
}

/* A paused run keeps its memory, so only a few are paused, and others start again. */
static void end_turn(Search *search, uint32_t index)
{
    Task *task = search->tasks.items[index];
    if (task->turn >= SLOW_TURN_SECONDS && !task->group->is_split &&
        unsettled_count(task->group) > 1)
        split(search, task->group);
    task->turn *= 2;
    if (count_tasks(search, false, true) < MOST_PAUSED)
        pause_process(task->run.process, true);
    else
        end_run(search, task);
    task->is_running = false;
    Task **at = search->tasks.items + index;
    memmove(at, at + 1, (search->tasks.count - index - 1) * sizeof(Task *));
    GEM_LAST(search->tasks) = task;
}

static void share_turns(Search *search)
{
    double now = gem_seconds_now();
    for (uint32_t i = search->tasks.count; i--;)
        if (search->tasks.items[i]->is_running && now >= search->tasks.items[i]->turn_end)
            end_turn(search, i);
    uint32_t running = count_tasks(search, true, true);
    for (uint32_t i = 0; i < search->tasks.count && running < search->most_running; i++) {
        Task *task = search->tasks.items[i];
        if (task->is_running)
            continue;
        if (task->run.process)
            pause_process(task->run.process, false);
        else
            start_run(search, task);
        task->is_running = true;
        task->turn_end = now + task->turn;
        running++;
    }
}

static void show_progress(const Search *search)
{
    uint32_t depth = GEM_NONE;
    for (uint32_t i = 0; i < search->plan->problem_count; i++)
        for (uint32_t j = 0; j < search->plan->problems[i]->goals.count; j++) {
            const Goal *goal = &search->plan->problems[i]->goals.items[j];
            if (goal->kind <= GOAL_COVER && goal->outcome == UNSETTLED && goal->depth < depth)
                depth = goal->depth;
        }
    if (search->context->progress)
        search->context->progress(search->context->progress_data, "prove", depth,
                                  depth == GEM_NONE ? NULL : "cycles searched");
}

void search(GemContext *context, const SearchPlan *plan)
{
    long processors = sysconf(_SC_NPROCESSORS_ONLN);
    Search state = {context, plan,
                    .most_running = processors < FEWEST_RUNNING ? FEWEST_RUNNING
                                    : processors > MOST_RUNNING ? MOST_RUNNING
                                                                : (uint32_t)processors};
    add_first_tasks(&state);
    while (state.tasks.count && !is_out_of_time(plan->workshop)) {
        share_turns(&state);
        attend_processes(plan->workshop);
        for (uint32_t i = 0; i < state.tasks.count; i++)
            if (state.tasks.items[i]->run.process)
                hear(&state, state.tasks.items[i]);
        drop_needless_work(&state);
        if (state.has_news)
            plan->on_news(plan->data);
        state.has_news = false;
        show_progress(&state);
    }
    for (uint32_t i = 0; i < state.tasks.count; i++)
        end_run(&state, state.tasks.items[i]);
}
