/* Records diagnostics in the order of the source. Repeats and floods are dropped here, before
 * they cost memory. */
#include "ir/support/diagnostic_store.h"

GemDiagnostics *gem_diagnostics_of(GemContext *context)
{
    if (!context->diagnostics) {
        context->diagnostics = GEM_NEW(context, GemDiagnostics);
        context->diagnostics->policy.message_limit = GEM_DEFAULT_MESSAGE_LIMIT;
    }
    return context->diagnostics;
}

void gem_set_report_policy(GemContext *context, GemReportPolicy policy)
{
    gem_diagnostics_of(context)->policy = policy;
}

GemScreen gem_set_screen(GemContext *context, GemScreen screen)
{
    GemScreen before = gem_diagnostics_of(context)->screen;
    context->diagnostics->screen = screen;
    return before;
}

uint32_t gem_error_count(const GemContext *context)
{
    return context->diagnostics ? context->diagnostics->counts[false] : 0;
}

bool gem_has_failed(const GemContext *context)
{
    const GemDiagnostics *store = context->diagnostics;
    return store &&
           (store->counts[false] || (store->policy.promotes_warnings && store->counts[true]));
}

const char *gem_first_error(const GemContext *context)
{
    return context->diagnostics ? context->diagnostics->first_error : NULL;
}

/* Those with no span come last, in the order of their arrival. */
static uint32_t rank(const GemRemark *message)
{
    return message->span.start ? message->span.start : UINT32_MAX;
}

static bool is_repeat(const GemDiagnostics *store, uint32_t slot, const GemRemark *message)
{
    for (; message->span.start && slot > 0; slot--) {
        const GemRemark *earlier = &store->pending.items[slot - 1]->message;
        if (earlier->span.start != message->span.start)
            break;
        if (earlier->span.end == message->span.end && !strcmp(earlier->text, message->text))
            return true;
    }
    return false;
}

static GemDiagnostic *keep(GemDiagnostics *store, GemDiagnostic draft)
{
    uint32_t slot = store->pending.count;
    while (slot > 0 && rank(&store->pending.items[slot - 1]->message) > rank(&draft.message))
        slot--;
    /* A repeated error still counts, since stages watch the count to see whether a step failed. */
    if (is_repeat(store, slot, &draft.message))
        return &store->discarded;
    /* Makes the source's table of lines, which rendering wants but may not allocate. */
    (void)gem_place_of(draft.context, draft.message.span.start);
    GemDiagnostic *diagnostic = gem_arena_copy(draft.context, &draft, sizeof draft);
    GEM_RESERVE(draft.context, store->pending, 1);
    GemDiagnostic **at = store->pending.items + slot;
    memmove(at + 1, at, (store->pending.count++ - slot) * sizeof(GemDiagnostic *));
    store->kept[draft.is_warning]++;
    return *at = diagnostic;
}

static GEM_PRINTF(2, 0) GemDiagnostic *record(GemDiagnostic draft, const char *format,
                                              va_list arguments)
{
    GemDiagnostics *store = gem_diagnostics_of(draft.context);
    if (draft.is_warning && store->policy.drops_warnings)
        return &store->discarded;
    GemScreen screen = store->screen;
    if (screen.admits &&
        !screen.admits(screen.data, draft.message.span, draft.code, draft.is_warning))
        return &store->discarded;
    store->counts[draft.is_warning]++;
    uint64_t limit = store->policy.message_limit;
    if (limit && store->kept[draft.is_warning] >= limit) {
        store->left_out++;
        return &store->discarded;
    }
    draft.message.text = gem_format_list(draft.context, format, arguments);
    if (!draft.is_warning && !store->first_error)
        store->first_error = draft.message.text;
    return keep(store, draft);
}

GemDiagnostic *gem_error(GemContext *context, GemSpan span, const char *code, const char *format,
                         ...)
{
    va_list arguments;
    va_start(arguments, format);
    GemDiagnostic draft = {.context = context, .code = code, .message.span = span};
    GemDiagnostic *diagnostic = record(draft, format, arguments);
    va_end(arguments);
    return diagnostic;
}

GemDiagnostic *gem_warning(GemContext *context, GemSpan span, const char *code, const char *format,
                           ...)
{
    va_list arguments;
    va_start(arguments, format);
    GemDiagnostic draft = {context, code, .is_warning = true, .message.span = span};
    GemDiagnostic *diagnostic = record(draft, format, arguments);
    va_end(arguments);
    return diagnostic;
}

/* A place's path may lie in a design's table of strings, which can move or be freed. */
static GemPlace lasting_place(GemContext *context, GemPlace place)
{
    if (place.path)
        place.path = gem_arena_text(context, place.path, strlen(place.path));
    return place;
}

GemDiagnostic *gem_error_in(GemContext *context, GemPlace place, const char *code,
                            const char *format, ...)
{
    GemDiagnostic draft = {context, code, .message.place = lasting_place(context, place)};
    va_list arguments;
    va_start(arguments, format);
    GemDiagnostic *diagnostic = record(draft, format, arguments);
    va_end(arguments);
    return diagnostic;
}

GemDiagnostic *gem_warning_in(GemContext *context, GemPlace place, const char *code,
                              const char *format, ...)
{
    GemDiagnostic draft = {context, code, .is_warning = true,
                           .message.place = lasting_place(context, place)};
    va_list arguments;
    va_start(arguments, format);
    GemDiagnostic *diagnostic = record(draft, format, arguments);
    va_end(arguments);
    return diagnostic;
}

static GEM_PRINTF(3, 0) GemRemark *new_remark(GemContext *context, GemSpan span, const char *format,
                                              va_list arguments)
{
    GemRemark *remark = GEM_NEW(context, GemRemark);
    remark->span = span;
    remark->text = gem_format_list(context, format, arguments);
    return remark;
}

void gem_label(GemDiagnostic *diagnostic, GemSpan span, const char *format, ...)
{
    if (!diagnostic->context || !gem_source_at(diagnostic->context, span.start))
        return;
    va_list arguments;
    va_start(arguments, format);
    GemRemark *label = new_remark(diagnostic->context, span, format, arguments);
    va_end(arguments);
    GemRemark **link = &diagnostic->labels;
    while (*link && (*link)->span.start <= span.start)
        link = &(*link)->next;
    label->next = *link;
    *link = label;
}

static void append_note(GemDiagnostic *diagnostic, GemRemark *note)
{
    *(diagnostic->notes ? &diagnostic->last_note->next : &diagnostic->notes) = note;
    diagnostic->last_note = note;
}

void gem_note(GemDiagnostic *diagnostic, GemSpan span, const char *format, ...)
{
    if (!diagnostic->context)
        return;
    va_list arguments;
    va_start(arguments, format);
    append_note(diagnostic, new_remark(diagnostic->context, span, format, arguments));
    va_end(arguments);
}

void gem_note_in(GemDiagnostic *diagnostic, GemPlace place, const char *format, ...)
{
    if (!diagnostic->context)
        return;
    va_list arguments;
    va_start(arguments, format);
    append_note(diagnostic, new_remark(diagnostic->context, GEM_NO_SPAN, format, arguments));
    va_end(arguments);
    diagnostic->last_note->place = lasting_place(diagnostic->context, place);
}

void gem_fix(GemDiagnostic *diagnostic, GemSpan span, const char *replacement, ...)
{
    if (!diagnostic->context || !span.start)
        return;
    va_list arguments;
    va_start(arguments, replacement);
    GemRemark *fix = new_remark(diagnostic->context, span, replacement, arguments);
    va_end(arguments);
    fix->next = diagnostic->fixes;
    diagnostic->fixes = fix;
}
