/* `if` and `case`. A software guard chooses one branch, of any kind. A hardware guard builds a
 * multiplexer, so every branch must be hardware. */
#include "front/types/checker.h"

/* The branches so far: `type` is null before the first, and the error type after a mistake. */
typedef struct Branches {
    const Expr *choice;
    bool is_multiplexer;
    Type *type;
} Branches;

static void add_branch(Checker *checker, Branches *branches, const char *what, Expr *branch)
{
    Type *type = infer_expr(checker, branch);
    Demand site = {.what = what, .parent = branches->choice};
    bool agrees = true;
    if (branches->type) {
        agrees = require_expr(checker, site, branch, branches->type);
    } else if (branches->is_multiplexer) {
        site.what = "a branch of a multiplexer";
        agrees = require_expr_kind(checker, site, branch, KIND_HARDWARE);
    }
    if (!agrees)
        branches->type = checker->store.error;
    else if (!branches->type)
        branches->type = type;
}

static Type *infer_if_without_else(Checker *checker, Expr *expr, bool is_multiplexer)
{
    infer_expr(checker, expr->choice.then);
    if (is_multiplexer) {
        GemDiagnostic *error = gem_error(checker->context, expr->span, MSG_NEEDS_ELSE);
        gem_note(error, GEM_NO_SPAN,
                 "it is a multiplexer, which has a value in every cycle; a "
                 "register keeps its own with `if enable then next else q`");
        return checker->store.error;
    }
    Type *unit = type_unit(&checker->store, expr->span);
    Demand site = {.what = "the `then` branch", .parent = expr};
    return require_expr(checker, site, expr->choice.then, unit) ? unit : checker->store.error;
}

Type *infer_if(Checker *checker, Expr *expr)
{
    Expr *guard = expr->choice.guard;
    Branches branches = {expr, type_kind(infer_expr(checker, guard)) == KIND_HARDWARE, NULL};
    Demand site = {.what = "the condition", .parent = expr};
    bool is_sound = require_basic(checker, site, guard,
                                  branches.is_multiplexer ? TYPE_BIT : TYPE_INT, expr->span);
    if (!expr->choice.otherwise && !is_sound) {
        infer_expr(checker, expr->choice.then);
        return checker->store.error;
    }
    if (!expr->choice.otherwise)
        return infer_if_without_else(checker, expr, branches.is_multiplexer);
    add_branch(checker, &branches, "the `then` branch", expr->choice.then);
    add_branch(checker, &branches, "the `else` branch", expr->choice.otherwise);
    return branches.type;
}

/* False if the pattern has a mistake. */
static bool check_arm(Checker *checker, Branches *branches, Arm *arm, Type *subject)
{
    uint32_t mark = scope_mark(&checker->scope), first_name = checker->pattern_names.count;
    Watch watch = unused_begin(checker);
    bool is_sound = check_pattern(checker, (Demand){.what = "this pattern"}, arm->pattern, subject,
                                  PURPOSE_MATCH);
    finish_pattern_names(checker, first_name);
    add_branch(checker, branches, "this arm", arm->body);
    unused_end(checker, watch);
    scope_leave(&checker->scope, mark);
    return is_sound;
}

Type *infer_case(Checker *checker, Expr *expr)
{
    Type *subject = infer_expr(checker, expr->match.subject);
    if (subject->kind == KIND_MODULE) {
        require_expr_kind(checker, (Demand){.what = "what `case` examines"}, expr->match.subject,
                          KIND_HARDWARE);
        subject = checker->store.error;
    }
    Branches branches = {expr, subject->kind == KIND_HARDWARE, NULL};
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
