/* Finds, in one search, the arms that can be reached and a value that none matches.
 *
 * The search takes the first arm that is still possible. If it has no test left, it is reached.
 * Otherwise the arms are split by the value that they ask for at that test's place, and each group
 * is searched under that assumption. A table of constants is thus split once. The problem is hard
 * in general, so the work has a budget. */
#include "front/types/checker.h"
#include "front/types/matrix.h"

#include <stdlib.h>

enum { BASIC_BUDGET = 10000000, BUDGET_FOR_EACH_TEST = 16 };

/* An arm that is still possible. */
typedef struct Candidate {
    uint32_t row;
    uint32_t passed;  /* how many of its first tests are known to hold */
    const Test *test; /* at the place being split, or null */
} Candidate;

/* A run of candidates on the search's stack, in the order of their arms. */
typedef struct Run {
    uint32_t first, end;
} Run;

typedef struct Search {
    Matrix matrix;
    GEM_VECTOR(Candidate) stack;
    int64_t budget;
    const char *witness;
} Search;

static const Test *test_at(const Matrix *matrix, uint32_t row, uint32_t place)
{
    uint32_t low = matrix->rows.items[row].first_test,
             high = low + matrix->rows.items[row].test_count;
    while (low < high) {
        uint32_t middle = low + (high - low) / 2;
        if (matrix->tests.items[middle].place == place)
            return &matrix->tests.items[middle];
        if (matrix->tests.items[middle].place < place)
            low = middle + 1;
        else
            high = middle;
    }
    return NULL;
}

/* Null, and the arm is reached, if it has passed them all. */
static const Test *next_test(Search *search, Candidate *candidate)
{
    Matrix *matrix = &search->matrix;
    Row *row = &matrix->rows.items[candidate->row];
    for (; candidate->passed < row->test_count; candidate->passed++, search->budget--) {
        const Test *test = &matrix->tests.items[row->first_test + candidate->passed];
        if (!matrix->places.items[test->place].is_assumed)
            return test;
    }
    row->is_reached = true;
    return NULL;
}

static bool has_nothing_to_teach(const Search *search, Run run)
{
    const Row *rows = search->matrix.rows.items;
    for (uint32_t i = run.first; i < run.end; i++)
        if (!rows[search->stack.items[i].row].is_reached)
            return false;
    return search->witness || !rows[search->stack.items[run.end - 1].row].test_count;
}

/* Copies the candidates that test the place, or those that do not. */
static Run push_part(Search *search, Run run, uint32_t place, bool tested)
{
    Run part = {.first = search->stack.count};
    for (uint32_t i = run.first; i < run.end; i++) {
        Candidate candidate = search->stack.items[i];
        candidate.test = test_at(&search->matrix, candidate.row, place);
        if ((candidate.test != NULL) == tested)
            GEM_PUSH(search->matrix.context, search->stack, candidate);
    }
    part.end = search->stack.count;
    return part;
}

static int compare_candidates(const void *first, const void *second)
{
    const Candidate *one = first, *other = second;
    if (one->test->value != other->test->value)
        return one->test->value < other->test->value ? -1 : 1;
    return (one->row > other->row) - (one->row < other->row);
}

static int compare_with_value(const void *value, const void *candidate)
{
    uint64_t one = *(const uint64_t *)value, other = ((const Candidate *)candidate)->test->value;
    return (one > other) - (one < other);
}

static Candidate *earlier_head(Search *search, Run *one, Run *other)
{
    Candidate *items = search->stack.items;
    bool takes_one = other->first == other->end ||
                     (one->first < one->end && items[one->first].row < items[other->first].row);
    return &items[takes_one ? one->first++ : other->first++];
}

static void explore(Search *search, Run run);

static void explore_together(Search *search, Run one, Run other)
{
    Run merged = {.first = search->stack.count};
    while (one.first < one.end || other.first < other.end) {
        Candidate next = *earlier_head(search, &one, &other);
        if (search->stack.count == merged.first && !next_test(search, &next))
            return;
        GEM_PUSH(search->matrix.context, search->stack, next);
        if (!search->matrix.rows.items[next.row].test_count)
            break;
    }
    merged.end = search->stack.count;
    search->budget -= merged.end - merged.first;
    explore(search, merged);
    search->stack.count = merged.first;
}

/* A value that none of the sorted candidates asks for. */
static uint64_t other_value(Search *search, const Place *place, Run tested)
{
    for (uint64_t n = 0;; n++) {
        uint64_t value = matrix_example_value(&search->matrix, place, n);
        if (!bsearch(&value, search->stack.items + tested.first, tested.end - tested.first,
                     sizeof(Candidate), compare_with_value))
            return value;
    }
}

static void split(Search *search, Run run, uint32_t at)
{
    Place *place = &search->matrix.places.items[at];
    Run tested = push_part(search, run, at, true), others = push_part(search, run, at, false);
    qsort(search->stack.items + tested.first, tested.end - tested.first, sizeof(Candidate),
          compare_candidates);
    uint64_t value_count = 0;
    place->is_assumed = true;
    for (Run group = {tested.first, tested.first}; group.end < tested.end && search->budget > 0;
         value_count++) {
        group.first = group.end;
        place->value = search->stack.items[group.first].test->value;
        place->literal = search->stack.items[group.first].test->pattern;
        while (group.end < tested.end && search->stack.items[group.end].test->value == place->value)
            group.end++;
        explore_together(search, group, others);
    }
    if (value_count != place->value_count && search->budget > 0) {
        place->value = other_value(search, place, tested);
        place->literal = NULL;
        explore_together(search, (Run){0}, others);
    }
    place->is_assumed = false;
    search->stack.count = tested.first;
}

static void explore(Search *search, Run run)
{
    gem_check_stack(search->matrix.context);
    if (run.first == run.end) {
        if (!search->witness)
            search->witness = matrix_witness(&search->matrix);
        return;
    }
    const Test *test = next_test(search, &search->stack.items[run.first]);
    if (test && !has_nothing_to_teach(search, run))
        split(search, run, test->place);
}

/* The caller releases the search's matrix. */
static Search search_arms(Checker *checker, const Arm *arms, uint32_t count)
{
    Search search = {.matrix = {.context = checker->context, .symbols = checker->symbols}};
    matrix_build(&search.matrix, arms, count);
    if (search.matrix.is_undecidable)
        return search;
    search.budget = BASIC_BUDGET + (int64_t)BUDGET_FOR_EACH_TEST * search.matrix.tests.count;
    for (uint32_t i = 0; i < count; i++)
        GEM_PUSH(checker->context, search.stack, (Candidate){.row = i});
    explore_together(&search, (Run){0, count}, (Run){0});
    GEM_RELEASE(checker->context, search.stack);
    return search;
}

static bool has_catch_all(const Matrix *matrix)
{
    for (uint32_t i = 0; i < matrix->rows.count; i++)
        if (!matrix->rows.items[i].test_count)
            return true;
    return false;
}

static void warn_of_unreachable_arms(Checker *checker, const Matrix *matrix, const Arm *arms)
{
    const Pattern *catch_all = NULL;
    for (uint32_t i = 0; i < matrix->rows.count; i++) {
        if (matrix->rows.items[i].is_reached) {
            catch_all = matrix->rows.items[i].test_count ? catch_all : arms[i].pattern;
            continue;
        }
        GemDiagnostic *warning =
            gem_warning(checker->context, arms[i].pattern->span, MSG_UNREACHABLE_ARM);
        if (!catch_all)
            gem_note(warning, GEM_NO_SPAN, "the arms before it match all that it does");
        else if (catch_all->tag == PATTERN_NAME)
            gem_note(warning, catch_all->span,
                     "`%s` is not a constructor, so it is a new name that matches every value",
                     catch_all->variable.name.symbol->text);
        else
            gem_note(warning, catch_all->span, "this pattern matches every value");
    }
}

static void report_case(Checker *checker, const Expr *expr, const Search *search)
{
    const Expr *subject = expr->match.subject;
    GemSpan span = gem_span_join(expr->span, subject->span);
    GemDiagnostic *error = NULL;
    if (search->budget > 0)
        warn_of_unreachable_arms(checker, &search->matrix, expr->match.arms.items);
    if (search->witness && subject->kind != KIND_HARDWARE)
        gem_warning(checker->context, span, MSG_CASE_MISSES, search->witness);
    else if (search->witness)
        error = gem_error(checker->context, span, MSG_CASE_MISSES, search->witness);
    else if (search->budget <= 0 && subject->kind == KIND_HARDWARE &&
             !has_catch_all(&search->matrix))
        error = gem_error(checker->context, span, MSG_CASE_TOO_INTRICATE);
    if (error)
        gem_note(error, GEM_NO_SPAN,
                 "hardware needs a result for every value; a last arm `_ => ...` takes the rest");
}

void check_case_coverage(Checker *checker, const Expr *expr)
{
    if (checker->file.is_library && expr->match.subject->kind != KIND_HARDWARE)
        return;
    Search search = search_arms(checker, expr->match.arms.items, expr->match.arms.count);
    if (!search.matrix.is_undecidable)
        report_case(checker, expr, &search);
    matrix_release(&search.matrix);
}

/* A quick test that passes the usual parameter. */
static bool has_only_names(const Pattern *pattern)
{
    if (pattern->tag == PATTERN_TYPED)
        return has_only_names(pattern->typed.pattern);
    for (uint32_t i = 0; pattern->tag == PATTERN_RECORD && i < pattern->record.fields.count; i++)
        if (!has_only_names(pattern->record.fields.items[i]))
            return false;
    return pattern->tag == PATTERN_RECORD || pattern->tag == PATTERN_NAME ||
           pattern->tag == PATTERN_WILDCARD;
}

void check_pattern_coverage(Checker *checker, Pattern *pattern)
{
    bool is_hardware = pattern->kind == KIND_HARDWARE;
    if (has_only_names(pattern) || (checker->file.is_library && !is_hardware))
        return;
    Search search = search_arms(checker, &(Arm){pattern, NULL}, 1);
    const char *missed =
        search.witness ? gem_format(checker->context, "`%s`", search.witness) : NULL;
    if (search.matrix.is_undecidable)
        missed = "every value";
    matrix_release(&search.matrix);
    if (missed && is_hardware)
        gem_note(gem_error(checker->context, pattern->span, MSG_PATTERN_MISSES, missed),
                 GEM_NO_SPAN,
                 "hardware needs a result for every value; choose between patterns with `case`");
    else if (missed)
        gem_warning(checker->context, pattern->span, MSG_PATTERN_MISSES, missed);
}
