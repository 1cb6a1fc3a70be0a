#include "tools/lsp/checks.h"

static void make_stale(Checks *checks, Document *document)
{
    document->stale_since = ++checks->clock;
    if (checks->checked == document) {
        job_stop(checks->workspace->context, &checks->job);
        checks->checked = NULL;
    }
}

void checks_note_change(Checks *checks, Document *document)
{
    const Workspace *workspace = checks->workspace;
    for (uint32_t i = 0; i < workspace->documents.count; i++) {
        Document *other = workspace->documents.items[i];
        /* What a check that is under way reads is not known yet. */
        bool is_under_way = checks->checked && other == checks->checked;
        if (is_under_way || document_reads(other, document->identity))
            make_stale(checks, other);
    }
    make_stale(checks, document);
}

void checks_note_change_on_disk(Checks *checks)
{
    for (uint32_t i = 0; i < checks->workspace->documents.count; i++)
        make_stale(checks, checks->workspace->documents.items[i]);
}

static bool holds(json_t *array, json_t *value)
{
    for (size_t i = 0; i < json_array_size(array); i++)
        if (json_equal(json_array_get(array, i), value))
            return true;
    return false;
}

static json_t *messages_of(json_t *report)
{
    return json_at(report, "messages");
}

/* A report that waits to be made again would speak of text that has changed. */
static void publish(Checks *checks, const char *uri)
{
    const Workspace *workspace = checks->workspace;
    json_t *all = json_array();
    for (uint32_t i = 0; i < workspace->documents.count; i++) {
        const Document *root = workspace->documents.items[i];
        json_t *own = root->stale_since && strcmp(root->uri, uri) != 0
                          ? NULL
                          : json_object_get(messages_of(root->report), uri);
        for (size_t k = 0; k < json_array_size(own); k++)
            if (!holds(all, json_array_get(own, k)))
                json_array_append(all, json_array_get(own, k));
    }
    json_t *params = json_pack("{ssso}", "uri", uri, "diagnostics", all);
    const Document *document = workspace_find(workspace, uri);
    if (document && !document->stale_since)
        json_object_set_new(params, "version", json_integer(document->version));
    send_notification(checks->transport, "textDocument/publishDiagnostics", params);
}

/* Takes over the report, which may be null. */
static void replace_report(Checks *checks, Document *document, json_t *report)
{
    json_t *files = json_pack("{sn}", document->uri);
    json_object_update(files, messages_of(document->report));
    json_object_update(files, messages_of(report));
    json_decref(document->report);
    document->report = report;
    document->stale_since = 0;
    for (void *file = json_object_iter(files); file; file = json_object_iter_next(files, file))
        publish(checks, json_object_iter_key(file));
    json_decref(files);
}

void checks_forget(Checks *checks, Document *document)
{
    checks_note_change(checks, document);
    replace_report(checks, document, NULL);
}

static void report_failure(Checks *checks, Document *document, const char *why)
{
    json_t *message =
        json_pack("{sosissss}", "range", range_of_span(checks->workspace->context, GEM_NO_SPAN),
                  "severity", 2, "source", "gemini", "message", why);
    replace_report(checks, document, json_pack("{s{s[o]}}", "messages", document->uri, message));
}

void checks_start(Checks *checks)
{
    const Workspace *workspace = checks->workspace;
    Document *next = NULL;
    for (uint32_t i = 0; !checks->checked && i < workspace->documents.count; i++)
        if (workspace->documents.items[i]->stale_since > (next ? next->stale_since : 0))
            next = workspace->documents.items[i];
    if (next && job_start(&checks->job, check_document,
                          (Request){.workspace = workspace, .document = next}))
        checks->checked = next;
    else if (next)
        report_failure(checks, next, "no process could be started to check this file");
}

void checks_read(Checks *checks)
{
    json_t *answer;
    if (!job_read(checks->workspace->context, &checks->job, &answer))
        return;
    Document *document = checks->checked;
    checks->checked = NULL;
    if (json_at(answer, "result"))
        replace_report(checks, document, json_incref(json_at(answer, "result")));
    else
        report_failure(checks, document, json_text_at(answer, "refusal"));
    json_decref(answer);
}
