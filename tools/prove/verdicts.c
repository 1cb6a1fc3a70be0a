#include "tools/prove/verdicts.h"

#include "ir/support/buffer.h"
#include "prove/messages.h"
#include "prove/replay.h"
#include "sim/values.h"

static void show(const Verdicts *verdicts)
{
    gem_buffer_flush(verdicts->output);
    command_report(verdicts->command);
}

static void put_comparison(const Verdicts *verdicts, const GemDesign *design)
{
    gem_put_printable(verdicts->output,
                      design->strings.items[design->modules.items[design->top]->name]);
    gem_put(verdicts->output, " equals ");
    gem_put_printable(verdicts->output, gem_text_of(verdicts->against));
}

static void start_line(const Verdicts *verdicts, const Problem *problem, const Goal *goal,
                       const char *word)
{
    GemString text = problem->module->checks.items[goal->check].text;
    gem_put_format(verdicts->output, "%s ", word);
    if (verdicts->against)
        put_comparison(verdicts, problem->design);
    else
        gem_put_printable(verdicts->output, problem->design->strings.items[text]);
}

void print_unstarted_comparison(const Verdicts *verdicts, const GemDesign *design)
{
    gem_put(verdicts->output, "UNKNOWN ");
    put_comparison(verdicts, design);
    gem_put(verdicts->output, " (holds for 0 cycles)\n");
    command_fail(verdicts->command);
}

static void print_failure(Verdicts *verdicts, const Problem *problem, const Goal *goal)
{
    gem_buffer_flush(verdicts->output);
    report_failure(problem, goal);
    if (!verdicts->first_failed) {
        verdicts->first_failed = problem;
        verdicts->first_failure = goal->trace;
    }
}

static void print_verdict(Verdicts *verdicts, const Problem *problem, const Goal *goal,
                          Outcome outcome)
{
    static const char *const words[][3] = {
        [GOAL_FAILURE] = {[UNSETTLED] = "UNKNOWN", [NEVER] = "PROVED", [HAPPENS] = "FAIL"},
        [GOAL_COVER] = {[UNSETTLED] = "UNKNOWN", [NEVER] = "UNREACHABLE", [HAPPENS] = "REACHED"}};
    bool is_cover = goal->kind == GOAL_COVER;
    start_line(verdicts, problem, goal, words[goal->kind][outcome]);
    if (outcome == HAPPENS)
        gem_put_format(verdicts->output, " (in cycle %u)", goal->trace.cycles - 1);
    else if (outcome == UNSETTLED)
        gem_put_format(verdicts->output, " (%s %u cycles)",
                       is_cover ? "not reached in" : "holds for", goal->depth);
    gem_put_char(verdicts->output, '\n');
    if (outcome != (is_cover ? HAPPENS : NEVER))
        command_fail(verdicts->command);
    if (outcome == HAPPENS && !is_cover)
        print_failure(verdicts, problem, goal);
    show(verdicts);
}

static void report_assumptions(const Verdicts *verdicts, const Problem *problem, uint32_t first)
{
    const GemDesign *design = problem->design;
    const GemCheck *checks = problem->module->checks.items;
    GemDiagnostic *error =
        gem_error_in(design->context, gem_position_place(design, checks[first].position),
                     MSG_ASSUMPTIONS_UNMET, gem_string(design, problem->module->name));
    for (uint32_t i = first; i < problem->module->checks.count; i++)
        if (checks[i].kind == GEM_CHECK_ASSUME && checks[i].clock == checks[first].clock)
            gem_note_in(error, gem_position_place(design, checks[i].position), "it assumes \"%s\"",
                        gem_printable(design, checks[i].text));
    show(verdicts);
}

/* Returns whether it has no more to say. That something never happens means nothing until the
 * assumptions are known to leave anything that can. */
static bool print_problem(Verdicts *verdicts, const Problem *problem, bool is_final)
{
    uint32_t culprit = 0;
    Outcome meeting = can_meet_assumptions(problem, &culprit);
    if (meeting == NEVER) {
        report_assumptions(verdicts, problem, culprit);
        return true;
    }
    if (meeting == UNSETTLED && !is_final)
        return false;
    for (; verdicts->next_goal < problem->goals.count; verdicts->next_goal++) {
        const Goal *goal = &problem->goals.items[verdicts->next_goal];
        if (goal->kind > GOAL_COVER)
            break;
        if (goal->outcome == UNSETTLED && !is_final)
            return false;
        print_verdict(verdicts, problem, goal,
                      goal->outcome == NEVER && meeting != HAPPENS ? UNSETTLED : goal->outcome);
    }
    return true;
}

static void print_verdicts(Verdicts *verdicts, bool is_final)
{
    while (verdicts->next_problem < verdicts->problems.count &&
           print_problem(verdicts, verdicts->problems.items[verdicts->next_problem], is_final)) {
        verdicts->next_problem++;
        verdicts->next_goal = 0;
    }
}

void print_known_verdicts(void *data)
{
    print_verdicts(data, false);
}

void print_remaining_verdicts(Verdicts *verdicts)
{
    print_verdicts(verdicts, true);
}
