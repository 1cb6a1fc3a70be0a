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

static void warn(Checker *checker, const Watched *watched)
{
    static const char *const words[] = {
        [PURPOSE_VALUE] = "value", [PURPOSE_PARAMETER] = "parameter", [PURPOSE_MATCH] = "the name"};
    Name name = watched->binding->name;
    const char *text = name.symbol->text;
    GemDiagnostic *warning = watched->purpose == PURPOSE_INPUT
                                 ? gem_warning(checker->context, name.span, MSG_UNUSED_INPUT, text)
                                 : gem_warning(checker->context, name.span, MSG_UNUSED_VALUE,
                                               words[watched->purpose], text);
    if (!suggest_constructor(warning, watched->binding->type, name.symbol))
        gem_note(warning, GEM_NO_SPAN, "if that is meant, call it `_%s`", text);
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
