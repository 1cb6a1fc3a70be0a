/* The compiler's messages in the protocol's terms, and their fixes as code actions. */
#include "front/load/loader.h"
#include "ir/support/buffer.h"
#include "ir/support/diagnostic_store.h"
#include "tools/lsp/analysis.h"

enum { SEVERITY_ERROR = 1, SEVERITY_WARNING, SEVERITY_INFORMATION, TAG_UNNECESSARY = 1 };

/* One that has only a line gets the start of that line. */
static GemSpan span_of(const Analysis *analysis, const GemRemark *remark)
{
    GemContext *context = analysis->request->context;
    const GemSource *source =
        remark->span.start || !remark->place.path
            ? NULL
            : analysis_source(analysis, identity_of(context, remark->place.path));
    if (!source)
        return remark->span;
    json_t *position = json_pack("{sIsI}", "line", (json_int_t)remark->place.line - 1, "character",
                                 (json_int_t)remark->place.column - 1);
    uint32_t offset = source->base + (uint32_t)offset_of_position(source->text, position);
    return (GemSpan){offset, offset};
}

static void add_related(const Analysis *analysis, json_t *related, const GemRemark *remark)
{
    json_t *location = analysis_location(analysis, span_of(analysis, remark));
    if (location)
        json_array_append_new(related, json_pack("{soso}", "location", location, "message",
                                                 json_of_text(analysis->context, remark->text)));
}

/* Few editors show related places unasked, so labels and advice go into the text as well. */
static const char *full_text(const Analysis *analysis, const GemDiagnostic *diagnostic)
{
    enum { LONGEST_QUOTATION = 40 };
    GemBuffer text = {.context = analysis->context};
    gem_put(&text, diagnostic->message.text);
    for (const GemRemark *label = diagnostic->labels; label; label = label->next) {
        const char *marked = gem_span_text(analysis->context, label->span);
        if (*marked && strlen(marked) <= LONGEST_QUOTATION && !strchr(marked, '\n'))
            gem_put_format(&text, "\n`%s`: %s", marked, label->text);
    }
    for (const GemRemark *note = diagnostic->notes; note; note = note->next)
        if (!span_of(analysis, note).start)
            gem_put_format(&text, "\nnote: %s", note->text);
    return gem_buffer_text(&text).bytes;
}

/* The server's limits are lower than the compiler's, so meeting one proves no fault. */
static int severity_of(const char *text, bool is_warning)
{
    return strstr(text, "--max-") ? SEVERITY_INFORMATION
           : is_warning           ? SEVERITY_WARNING
                                  : SEVERITY_ERROR;
}

/* A message with no place that the editor can show stands at the start of the document. */
static GemSpan shown_span(const Analysis *analysis, const GemDiagnostic *diagnostic)
{
    GemSpan span = span_of(analysis, &diagnostic->message);
    const GemSource *source = gem_source_at(analysis->context, span.start);
    return analysis_identity(analysis, span.start) && !source->is_library ? span : GEM_NO_SPAN;
}

static json_t *new_message(const Analysis *analysis, GemSpan span, const char *text,
                           bool is_warning)
{
    return json_pack("{sosissso}", "range", range_of_span(analysis->context, span), "severity",
                     severity_of(text, is_warning), "source", "gemini", "message",
                     json_of_text(analysis->context, text));
}

static json_t *convert(const Analysis *analysis, const GemDiagnostic *diagnostic)
{
    json_t *message = new_message(analysis, shown_span(analysis, diagnostic),
                                  full_text(analysis, diagnostic), diagnostic->is_warning);
    json_t *related = json_array();
    for (const GemRemark *label = diagnostic->labels; label; label = label->next)
        add_related(analysis, related, label);
    for (const GemRemark *note = diagnostic->notes; note; note = note->next)
        add_related(analysis, related, note);
    json_object_set_new(message, "code", json_string(diagnostic->code));
    json_object_set_new(message, "relatedInformation", related);
    if (!strcmp(diagnostic->code, "unused-value") || !strcmp(diagnostic->code, "unreachable-arm"))
        json_object_set_new(message, "tags", json_pack("[i]", TAG_UNNECESSARY));
    return message;
}

/* Why work stopped, or how many messages were left out, where no message has said. */
static void add_ending(const Analysis *analysis, json_t *messages)
{
    GemBuffer text = {.context = analysis->request->context};
    gem_render_ending(analysis->context, analysis->context->stop, (GemReportStyle){.is_json = true},
                      &text);
    json_t *ending = json_loads(gem_buffer_text(&text).bytes, JSON_DISABLE_EOF_CHECK, NULL);
    if (ending)
        json_append_at(messages, analysis->request->document->uri,
                       new_message(analysis, GEM_NO_SPAN, json_text_at(ending, "message"), true));
}

static json_t *files_read(const Analysis *analysis)
{
    json_t *reads = json_object();
    const Program *program = analysis->lowering.program;
    for (uint32_t i = 0; program && i < program->dependencies.count; i++)
        json_object_set_new(reads,
                            identity_of(analysis->request->context, program->dependencies.items[i]),
                            json_true());
    return reads;
}

json_t *check_document(Request *request)
{
    Analysis *analysis =
        analysis_run(analysis_new(request, request->document->path), EXTENT_MESSAGES);
    const GemDiagnostics *store = gem_diagnostics_of(analysis->context);
    json_t *messages = json_object();
    for (uint32_t i = 0; i < store->pending.count; i++) {
        const char *uri =
            analysis_uri(analysis, shown_span(analysis, store->pending.items[i]).start);
        json_append_at(messages, uri ? uri : request->document->uri,
                       convert(analysis, store->pending.items[i]));
    }
    add_ending(analysis, messages);
    return json_pack("{soso}", "messages", messages, "reads", files_read(analysis));
}

static json_t *action_of(const Analysis *analysis, const GemDiagnostic *diagnostic,
                         const GemRemark *fix)
{
    GemContext *context = analysis->context;
    const char *title =
        !*fix->text ? gem_format(context, "Remove `%s`", gem_span_text(context, fix->span))
                    : gem_format(context, "%s `%s`",
                                 fix->span.start == fix->span.end ? "Insert" : "Write", fix->text);
    return json_pack("{sosss[o]s{s{s[o]}}}", "title", json_of_text(context, title), "kind",
                     "quickfix", "diagnostics", convert(analysis, diagnostic), "edit", "changes",
                     analysis_uri(analysis, fix->span.start),
                     edit_of_span(context, fix->span, fix->text));
}

/* Editors offer the fixes of the whole line that the cursor is on. */
json_t *answer_code_action(Request *request)
{
    Analysis *analysis =
        analysis_run(analysis_new(request, request->document->path), EXTENT_MESSAGES);
    GemContext *context = analysis->context;
    const GemDiagnostics *store = gem_diagnostics_of(context);
    uint32_t start = analysis_offset(analysis, "range.start"),
             end = analysis_offset(analysis, "range.end");
    json_t *actions = json_array();
    for (uint32_t i = 0; start && i < store->pending.count; i++) {
        const GemDiagnostic *diagnostic = store->pending.items[i];
        GemSpan span = diagnostic->message.span;
        if (gem_source_at(context, span.start) != gem_source_at(context, start) ||
            gem_place_of(context, span.start).line > gem_place_of(context, end).line ||
            gem_place_of(context, span.end).line < gem_place_of(context, start).line)
            continue;
        size_t first = json_array_size(actions);
        for (const GemRemark *fix = diagnostic->fixes; fix; fix = fix->next)
            json_array_insert_new(actions, first, action_of(analysis, diagnostic, fix));
    }
    return actions;
}
