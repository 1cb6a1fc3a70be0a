/* The nearest spelling, by edit distance. A swap of neighbours is one edit, and a change of case
 * counts for half. */
#include "ir/support/diagnostic_store.h"

enum { LONGEST_WORD = 64, EDIT = 2, CHANGE_OF_CASE = 1 };

static char lower(char letter)
{
    return (char)(letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter);
}

static uint32_t change_cost(char from, char to)
{
    return from == to ? 0 : lower(from) == lower(to) ? CHANGE_OF_CASE : EDIT;
}

static uint32_t edit_distance(const char *from, uint32_t height, const char *to, uint32_t width)
{
    uint32_t rows[3][LONGEST_WORD + 1];
    for (uint32_t j = 0; j <= width; j++)
        rows[0][j] = j * EDIT;
    for (uint32_t i = 1; i <= height; i++) {
        uint32_t *row = rows[i % 3], *above = rows[(i + 2) % 3], *two_above = rows[(i + 1) % 3];
        row[0] = i * EDIT;
        for (uint32_t j = 1; j <= width; j++) {
            row[j] = gem_lesser(gem_lesser(above[j], row[j - 1]) + EDIT,
                                above[j - 1] + change_cost(from[i - 1], to[j - 1]));
            if (i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1])
                row[j] = gem_lesser(row[j], two_above[j - 2] + EDIT);
        }
    }
    return rows[height % 3][width];
}

static bool differs_only_in_case(const char *first, const char *second)
{
    for (; *first && lower(*first) == lower(*second); first++)
        second++;
    return !*first && !*second;
}

void gem_suggestion_offer(GemSuggestion *suggestion, const char *candidate)
{
    size_t wrong = strlen(suggestion->wrong), offered = strlen(candidate);
    size_t longer = wrong > offered ? wrong : offered, shorter = wrong + offered - longer;
    /* About one edit in three letters; any two names of one letter would be an edit apart. */
    size_t edits = longer < 2 ? 0 : longer < 6 ? 1 : longer / 3;
    if (longer > LONGEST_WORD || longer - shorter > edits || !strcmp(suggestion->wrong, candidate))
        return;
    uint32_t distance =
        differs_only_in_case(suggestion->wrong, candidate)
            ? CHANGE_OF_CASE
            : edit_distance(suggestion->wrong, (uint32_t)wrong, candidate, (uint32_t)offered);
    if (distance > edits * EDIT + CHANGE_OF_CASE ||
        (suggestion->best && distance >= suggestion->distance))
        return;
    suggestion->best = candidate;
    suggestion->distance = distance;
}

void gem_note_suggestion(GemDiagnostic *diagnostic, const GemSuggestion *suggestion)
{
    if (!suggestion->best || !diagnostic->context)
        return;
    gem_note(diagnostic, GEM_NO_SPAN, "did you mean `%s`?", suggestion->best);
    GemSpan span = diagnostic->message.span;
    if (suggestion->wrong && !strcmp(gem_span_text(diagnostic->context, span), suggestion->wrong))
        gem_fix(diagnostic, span, "%s", suggestion->best);
}
