/* What the checker says of values that no pattern matches, and of arms that no value reaches. */
#include "front/types/checker.h"
#include "front/types/coverage.h"

static void explain_catch_all(Checker *checker, GemDiagnostic *warning, const Pattern *catch_all)
{
    if (catch_all->tag != PATTERN_NAME) {
        gem_note(warning, catch_all->span, "this pattern matches every value");
        return;
    }
    const Symbol *name = catch_all->variable.name.symbol;
    gem_note(warning, catch_all->span,
             "`%s` is not a constructor, so it is a new name that matches every value", name->text);
    if (scope_find(&checker->scope, SPACE_VALUE, name))
        gem_note(warning, GEM_NO_SPAN, "what equals the earlier `%s` is matched by `^%s`",
                 name->text, name->text);
}

static void warn_of_unreachable(Checker *checker, const Pattern *pattern, bool is_arm,
                                const Pattern *catch_all)
{
    GemDiagnostic *warning = gem_warning(checker->context, pattern->span, MSG_UNREACHABLE_ARM,
                                         is_arm ? "arm" : "side of `|`");
    if (catch_all)
        explain_catch_all(checker, warning, catch_all);
    else
        gem_note(warning, GEM_NO_SPAN, "the %s before it match all that it does",
                 is_arm ? "arms" : "patterns");
}

/* Whether a row is reached among those from `*row` on that share its arm, or with `by_side` its
 * side. Moves past them. */
static bool is_any_reached(const Matrix *matrix, uint32_t *row, bool by_side)
{
    const Row *rows = matrix->rows.items, *first = &rows[*row];
    bool is_reached = false;
    for (; *row < matrix->rows.count && rows[*row].arm == first->arm &&
           (!by_side || rows[*row].side == first->side);
         ++*row)
        is_reached |= rows[*row].is_reached;
    return is_reached;
}

static void warn_of_unreachable_arms(Checker *checker, const Matrix *matrix, const Arm *arms)
{
    const Pattern *catch_all = NULL;
    for (uint32_t row = 0, end = 0; row < matrix->rows.count; row = end) {
        if (!is_any_reached(matrix, &end, false)) {
            warn_of_unreachable(checker, arms[matrix->rows.items[row].arm].pattern, true,
                                catch_all);
            continue;
        }
        while (row < end) {
            const Row *first = &matrix->rows.items[row];
            if (!is_any_reached(matrix, &row, true))
                warn_of_unreachable(checker, first->side, false, catch_all);
            else if (!first->test_count)
                catch_all = first->side;
        }
    }
}

static void number_awaited(Checker *checker, Pattern *pattern, uint32_t *count)
{
    checker_enter(checker, pattern->span);
    if (pattern->tag == PATTERN_INTEGER || pattern->tag == PATTERN_ENCODED ||
        pattern->tag == PATTERN_EQUAL)
        pattern->awaited = ++*count;
    Patterns parts = pattern_parts(pattern);
    for (uint32_t i = 0; i < parts.count; i++)
        number_awaited(checker, parts.items[i], count);
}

static void judge_hardware_case(Checker *checker, Expr *expr, const Matrix *matrix, Verdict verdict)
{
    if (matrix->is_faulty || matrix_has_catch_all(matrix) || !may_miss(matrix, verdict))
        return;
    if (!matrix->has_unknowns)
        report_hardware_miss(matrix, expr, verdict);
    else
        for (uint32_t i = 0; i < expr->match.arms.count; i++)
            number_awaited(checker, expr->match.arms.items[i].pattern, &expr->match.awaited_count);
}

void check_case_coverage(Checker *checker, Expr *expr)
{
    const Expr *subject = expr->match.subject;
    if (checker->file.is_library && subject->kind != KIND_HARDWARE)
        return;
    Matrix matrix = {.context = checker->context, .symbols = checker->symbols};
    Verdict verdict = search_arms(&matrix, expr->match.arms.items, expr->match.arms.count);
    if (verdict.is_complete)
        warn_of_unreachable_arms(checker, &matrix, expr->match.arms.items);
    if (subject->kind == KIND_HARDWARE)
        judge_hardware_case(checker, expr, &matrix, verdict);
    else if (verdict.witness)
        gem_warning(checker->context, gem_span_join(expr->span, subject->span), MSG_CASE_MISSES,
                    verdict.witness);
    matrix_release(&matrix);
}

/* A quick test that passes the usual parameter. */
static bool has_only_names(Pattern *pattern)
{
    if (pattern->tag != PATTERN_TYPED && pattern->tag != PATTERN_RECORD &&
        pattern->tag != PATTERN_PARTIAL)
        return pattern->tag == PATTERN_NAME || pattern->tag == PATTERN_WILDCARD;
    Patterns parts = pattern_parts(pattern);
    for (uint32_t i = 0; i < parts.count; i++)
        if (!has_only_names(parts.items[i]))
            return false;
    return true;
}

void check_pattern_coverage(Checker *checker, Pattern *pattern)
{
    bool is_hardware = pattern->kind == KIND_HARDWARE;
    if (has_only_names(pattern) || (checker->file.is_library && !is_hardware))
        return;
    Matrix matrix = {.context = checker->context, .symbols = checker->symbols};
    Verdict verdict = search_arms(&matrix, &(Arm){pattern, NULL}, 1);
    const char *missed = verdict.witness && !matrix.has_unknowns
                             ? gem_format(checker->context, "`%s`", verdict.witness)
                         : verdict.witness || !verdict.is_complete ? "every value"
                                                                   : NULL;
    matrix_release(&matrix);
    if (missed && is_hardware)
        gem_note(gem_error(checker->context, pattern->span, MSG_PATTERN_MISSES, missed),
                 GEM_NO_SPAN,
                 "hardware needs a result for every value; choose between patterns with `case`");
    else if (missed)
        gem_warning(checker->context, pattern->span, MSG_PATTERN_MISSES, missed);
}
