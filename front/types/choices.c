/* `if` and `case`. A software guard chooses one branch, of any kind. A hardware guard builds a
 * multiplexer, so every branch must be hardware. */
#include "front/types/checker.h"

/* The branches so far: `type` is null before the first, and the error type after a mistake. */
typedef struct Branches {
    const Expr *choice;
    bool is_multiplexer;
    Type *type;
    uint32_t count;
} Branches;

static Expr *branch_at(const Expr *choice, uint32_t index)
{
    if (choice->tag == EXPR_CASE)
        return choice->match.arms.items[index].body;
    return index ? choice->choice.otherwise : choice->choice.then;
}

/* Ints before the first hardware branch are constants of its type. */
static void convert_earlier_branches(Checker *checker, Branches *branches, Type *type)
{
    if (!may_be_int(branches->type) || !type_may_be_number(type))
        return;
    for (uint32_t i = 0; i < branches->count; i++)
        require_converted(checker, (Demand){.what = "this branch"}, branch_at(branches->choice, i),
                          type);
    branches->type = type;
}

static void add_branch(Checker *checker, Branches *branches, const char *what)
{
    Expr *branch = branch_at(branches->choice, branches->count);
    Type *type = infer_expr(checker, branch);
    Demand site = {.what = what, .parent = branches->choice};
    bool agrees = true;
    if (branches->type) {
        convert_earlier_branches(checker, branches, type);
        agrees = require_converted(checker, site, branch, branches->type);
    } else if (branches->is_multiplexer) {
        site.what = "a branch of a multiplexer";
        convert_to_hardware(checker, branch);
        agrees = require_expr_kind(checker, site, branch, KIND_HARDWARE);
    }
    if (!agrees)
        branches->type = checker->store.error;
    else if (!branches->type)
        branches->type = branch->type;
    branches->count++;
}

static Type *infer_if_without_else(Checker *checker, Expr *expr, bool is_multiplexer)
{
    Type *then = infer_expr(checker, expr->choice.then);
    Kind kind = is_multiplexer || then->kind == KIND_HARDWARE ? KIND_HARDWARE : KIND_SOFTWARE;
    Type *unit = type_record(&checker->store, kind, 0, expr->span);
    Demand site = {.what = "the `then` branch", .parent = expr};
    if (!is_multiplexer)
        return require_expr(checker, site, expr->choice.then, unit) ? unit : checker->store.error;
    Mismatch mismatch;
    if (type_unify(&checker->store, then, unit, &mismatch))
        return type_is_error(then) ? then : unit;
    gem_note(gem_error(checker->context, expr->span, MSG_NEEDS_ELSE), GEM_NO_SPAN,
             "it is a multiplexer, which has a value in every cycle; a "
             "register keeps its own with `if enable then next else q`");
    return checker->store.error;
}

Type *infer_if(Checker *checker, Expr *expr)
{
    Expr *guard = expr->choice.guard;
    Branches branches = {expr, type_kind(infer_expr(checker, guard)) == KIND_HARDWARE, NULL, 0};
    Demand site = {.what = "the condition", .parent = expr};
    bool is_sound = require_basic(checker, site, guard,
                                  branches.is_multiplexer ? TYPE_BIT : TYPE_INT, expr->span);
    if (!expr->choice.otherwise && !is_sound) {
        infer_expr(checker, expr->choice.then);
        return checker->store.error;
    }
    if (!expr->choice.otherwise)
        return infer_if_without_else(checker, expr, branches.is_multiplexer);
    add_branch(checker, &branches, "the `then` branch");
    add_branch(checker, &branches, "the `else` branch");
    return branches.type;
}

/* False if the pattern has a mistake. */
static bool check_arm(Checker *checker, Branches *branches, Arm *arm, Type *subject)
{
    uint32_t mark = scope_mark(&checker->scope), first_name = checker->pattern_names.count;
    uint32_t first_hiding = checker->hidings.count;
    Watch watch = unused_begin(checker);
    bool is_sound = check_pattern(checker, (Demand){.what = "this pattern"}, arm->pattern, subject,
                                  PURPOSE_MATCH);
    finish_pattern_names(checker, first_name);
    add_branch(checker, branches, "this arm");
    finish_hidings(checker, first_hiding);
    unused_end(checker, watch);
    scope_leave(&checker->scope, mark);
    return is_sound;
}

Type *infer_case(Checker *checker, Expr *expr)
{
    Type *subject = infer_expr(checker, expr->match.subject);
    Branches branches = {expr, subject->kind == KIND_HARDWARE, NULL, 0};
    bool is_sound = true;
    for (uint32_t i = 0; i < expr->match.arms.count; i++) {
        /* After one pattern of the wrong type, the others most likely share its mistake. */
        uint32_t errors = gem_error_count(checker->context);
        Arm *arm = &expr->match.arms.items[i];
        if (check_arm(checker, &branches, arm, subject))
            continue;
        is_sound = false;
        if (errors != gem_error_count(checker->context) && type_is_error(arm->pattern->type))
            subject = checker->store.error;
    }
    if (is_sound && expr->match.arms.count)
        check_case_coverage(checker, expr);
    return branches.type ? branches.type : checker_pass_over(checker);
}
