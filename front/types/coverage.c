/* Finds, in one search, the arms that can be reached and a value that none matches.
 *
 * The search takes the first arm that is still possible. If it has no test left, it is reached.
 * Otherwise the arms are split by the value that they ask for at that test's place, and each group
 * is searched under that assumption. A table of constants is thus split once. The problem is hard
 * in general, so the work has a budget. */
#include "front/types/coverage.h"

#include "front/types/messages.h"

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
    Matrix *matrix;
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
    Matrix *matrix = search->matrix;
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
    const Row *rows = search->matrix->rows.items;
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
        candidate.test = test_at(search->matrix, candidate.row, place);
        if ((candidate.test != NULL) == tested)
            GEM_PUSH(search->matrix->context, search->stack, candidate);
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
        GEM_PUSH(search->matrix->context, search->stack, next);
        if (!search->matrix->rows.items[next.row].test_count)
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
        uint64_t value = matrix_example_value(search->matrix, place, n);
        if (!bsearch(&value, search->stack.items + tested.first, tested.end - tested.first,
                     sizeof(Candidate), compare_with_value))
            return value;
    }
}

static void split(Search *search, Run run, uint32_t at)
{
    Place *place = &search->matrix->places.items[at];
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
    gem_check_stack(search->matrix->context);
    if (run.first == run.end) {
        if (!search->witness)
            search->witness = matrix_witness(search->matrix);
        return;
    }
    const Test *test = next_test(search, &search->stack.items[run.first]);
    if (test && !has_nothing_to_teach(search, run))
        split(search, run, test->place);
}

Verdict search_arms(Matrix *matrix, const Arm *arms, uint32_t count)
{
    matrix_build(matrix, arms, count);
    Verdict verdict = {.work = matrix->tests.count};
    if (matrix->is_faulty || matrix->is_cut_short)
        return verdict;
    int64_t budget = BASIC_BUDGET + (int64_t)BUDGET_FOR_EACH_TEST * matrix->tests.count;
    Search search = {.matrix = matrix, .budget = budget};
    for (uint32_t i = 0; i < matrix->rows.count; i++)
        GEM_PUSH(matrix->context, search.stack, (Candidate){.row = i});
    explore_together(&search, (Run){0, matrix->rows.count}, (Run){0});
    GEM_RELEASE(matrix->context, search.stack);
    return (Verdict){search.witness, search.budget > 0, verdict.work + budget - search.budget};
}

bool may_miss(const Matrix *matrix, Verdict verdict)
{
    return verdict.witness || (!verdict.is_complete && !matrix_has_catch_all(matrix));
}

GemDiagnostic *report_hardware_miss(const Matrix *matrix, const Expr *match, Verdict verdict)
{
    GemSpan span = gem_span_join(match->span, match->match.subject->span);
    GemDiagnostic *error =
        !verdict.witness ? gem_error(matrix->context, span, MSG_CASE_TOO_INTRICATE)
        : matrix->known
            ? gem_error(matrix->context, span, MSG_CONSTANTS_MISS_VALUE, verdict.witness)
            : gem_error(matrix->context, span, MSG_CASE_MISSES, verdict.witness);
    gem_note(error, GEM_NO_SPAN,
             "hardware needs a result for every value; a last arm `_ => ...` takes the rest");
    return error;
}
