/* Warnings about names that are never used. A scope in which a mistake was found gets none, since
 * the mistake may well be the missing use. */
#include "front/types/checker.h"

Watch unused_begin(const Checker *checker)
{
    return (Watch){checker->watched.count, checker_mistakes(checker)};
}

void unused_watch(Checker *checker, Binding *binding, Purpose purpose)
{
    if (purpose != PURPOSE_EXPORT && !checker->file.is_library &&
        binding->name.symbol->text[0] != '_')
        GEM_PUSH(checker->context, checker->watched, (Watched){binding, purpose});
}

/* In `(a: bit[widht])` the name binds to any size, so the slip would otherwise go unnoticed. */
static void warn_if_misspelt(Checker *checker, Name size)
{
    enum { SHORTEST_NAME = 4, MOST_GUESSES = 200 };
    if (size.symbol->length < SHORTEST_NAME || checker->size_guesses++ >= MOST_GUESSES)
        return;
    GemSuggestion suggestion = {.wrong = size.symbol->text};
    for (uint32_t i = checker->scope.log.count; i > checker->scope.floor; i--) {
        const Entry *entry = &checker->scope.log.items[i - 1];
        if (entry->type && type_tag(entry->type) == TYPE_INT && entry->binding &&
            entry->binding->name.span.start < size.span.start && entry->symbol != size.symbol)
            gem_suggestion_offer(&suggestion, entry->symbol->text);
    }
    if (suggestion.best)
        gem_note_suggestion(
            gem_warning(checker->context, size.span, MSG_UNUSED_SIZE, size.symbol->text),
            &suggestion);
}

static void advise_to_write(GemDiagnostic *warning, const Binding *binding, const char *verb,
                            const char *first, const char *second)
{
    gem_note(warning, GEM_NO_SPAN, "if that is meant, %s `%s%s`", verb, first, second);
    gem_fix(warning, binding->name.span, "%s%s", first, second);
}

/* Another name would rename an input's port, or a field. */
static void advise(GemDiagnostic *warning, const Watched *watched)
{
    const Binding *binding = watched->binding;
    const char *text = binding->name.symbol->text;
    if (watched->purpose == PURPOSE_INPUT && (!strcmp(text, "clk") || !strcmp(text, "rst")))
        gem_note(warning, GEM_NO_SPAN,
                 "the ports `clk` and `rst` are added when registers need them");
    else if (watched->purpose == PURPOSE_INPUT)
        gem_note(warning, GEM_NO_SPAN, "if that is meant, say so with `let val _ = %s in ... end`",
                 text);
    else if (binding->is_label)
        advise_to_write(warning, binding, "write", text, " = _");
    else if (watched->purpose == PURPOSE_MATCH && !strcmp(text, "default"))
        gem_note(warning, GEM_NO_SPAN, "the arm for all other values is written `_ => ...`");
    else if (!suggest_constructor(warning, binding->type, binding->name.symbol))
        advise_to_write(warning, binding, "call it", "_", text);
}

static void warn(Checker *checker, const Watched *watched)
{
    static const char *const words[] = {
        [PURPOSE_VALUE] = "value", [PURPOSE_PARAMETER] = "parameter", [PURPOSE_MATCH] = "the name"};
    Name name = watched->binding->name;
    const char *text = name.symbol->text;
    if (watched->purpose == PURPOSE_SIZE) {
        warn_if_misspelt(checker, name);
        return;
    }
    GemDiagnostic *warning = watched->purpose == PURPOSE_INPUT
                                 ? gem_warning(checker->context, name.span, MSG_UNUSED_INPUT, text)
                                 : gem_warning(checker->context, name.span, MSG_UNUSED_VALUE,
                                               words[watched->purpose], text);
    advise(warning, watched);
}

void unused_end(Checker *checker, Watch watch)
{
    bool is_sound =
        watch.mistakes == checker_mistakes(checker) && !checker->file.unit->has_syntax_errors;
    for (uint32_t i = watch.first; i < checker->watched.count && is_sound; i++)
        if (!checker->watched.items[i].binding->is_used)
            warn(checker, &checker->watched.items[i]);
    checker->watched.count = watch.first;
}
