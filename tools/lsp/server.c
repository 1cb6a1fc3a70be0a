#include "tools/lsp/server.h"

#include "tools/lsp/checks.h"

#include <poll.h>
#include <unistd.h>

enum { MOST_PENDING = 4, INCREMENTAL_SYNC = 2 };

/* A quicker request is left to finish, since its answer is right for the text that it asked about.
 */
#define SECONDS_SPARED_BY_A_CHANGE 0.25

typedef struct Pending {
    Job job;
    json_t *id;
} Pending;

typedef struct Server {
    Transport transport;
    Workspace workspace;
    Checks checks;
    Pending pending[MOST_PENDING];
    bool is_initialised, is_shut_down, has_exited;
} Server;

static void end_pending(Server *server, Pending *pending)
{
    job_stop(server->workspace.context, &pending->job);
    json_decref(pending->id);
    pending->id = NULL;
}

static void abandon(Server *server, Pending *pending, RpcError code, const char *why)
{
    send_error(&server->transport, pending->id, code, why);
    end_pending(server, pending);
}

static void read_pending(Server *server, Pending *pending)
{
    json_t *answer;
    if (!job_read(server->workspace.context, &pending->job, &answer))
        return;
    if (json_at(answer, "result"))
        send_result(&server->transport, pending->id, json_incref(json_at(answer, "result")));
    else
        send_error(&server->transport, pending->id, RPC_FAILED, json_text_at(answer, "refusal"));
    json_decref(answer);
    end_pending(server, pending);
}

/* Waits until a job, or with `reads_input` the editor, has something to say. False if there is
 * nothing to wait for. A check starts only when no more input is ready, so a burst of edits costs
 * one. */
static bool wait_once(Server *server, bool reads_input)
{
    struct pollfd waits[MOST_PENDING + 2], *input = &waits[MOST_PENDING], *check = input + 1;
    *input = (struct pollfd){reads_input ? STDIN_FILENO : -1, POLLIN, 0};
    if (poll(input, 1, 0) == 0)
        checks_start(&server->checks);
    *check = (struct pollfd){server->checks.checked ? server->checks.job.output : -1, POLLIN, 0};
    bool has_work = reads_input || server->checks.checked;
    for (size_t i = 0; i < MOST_PENDING; i++) {
        waits[i] =
            (struct pollfd){server->pending[i].id ? server->pending[i].job.output : -1, POLLIN, 0};
        has_work |= server->pending[i].id != NULL;
    }
    if (!has_work || poll(waits, GEM_COUNT_OF(waits), -1) < 0)
        return has_work;
    for (size_t i = 0; i < MOST_PENDING; i++)
        if (waits[i].revents)
            read_pending(server, &server->pending[i]);
    if (check->revents)
        checks_read(&server->checks);
    if (input->revents)
        transport_read(&server->transport);
    return true;
}

static void finish_work(Server *server)
{
    while (wait_once(server, false))
        continue;
}

static Pending *free_place(Server *server)
{
    for (;; wait_once(server, false))
        for (size_t i = 0; i < MOST_PENDING; i++)
            if (!server->pending[i].id)
                return &server->pending[i];
}

static Document *document_in(const Server *server, json_t *params)
{
    return workspace_find(&server->workspace, json_text_at(params, "textDocument.uri"));
}

static void start_request(Server *server, json_t *id, Handler *handler, json_t *params)
{
    Request request = {
        .workspace = &server->workspace, .document = document_in(server, params), .params = params};
    if (!request.document) {
        send_error(&server->transport, id, RPC_INVALID_PARAMS, "that document is not open");
        return;
    }
    Pending *pending = free_place(server);
    if (job_start(&pending->job, handler, request))
        pending->id = json_incref(id);
    else
        send_error(&server->transport, id, RPC_FAILED, "no process could be started");
}

static json_t *capabilities(void)
{
    return json_pack("{s{sbsisb} sb sb sb sb s{sb} s{s[s]} s{s[s]} sb sb s{s{sbsb}}}",
                     "textDocumentSync", "openClose", true, "change", INCREMENTAL_SYNC, "save",
                     true, "hoverProvider", true, "inlayHintProvider", true, "definitionProvider",
                     true, "referencesProvider", true, "renameProvider", "prepareProvider", true,
                     "completionProvider", "triggerCharacters", ".", "codeActionProvider",
                     "codeActionKinds", "quickfix", "documentSymbolProvider", true,
                     "documentFormattingProvider", true, "workspace", "workspaceFolders",
                     "supported", true, "changeNotifications", true);
}

static void for_each_folder(Server *server, json_t *folders,
                            void (*change)(Workspace *workspace, const char *uri))
{
    for (size_t i = 0; i < json_array_size(folders); i++)
        change(&server->workspace, json_text_at(json_array_get(folders, i), "uri"));
}

static void initialise(Server *server, json_t *id, json_t *params)
{
    for_each_folder(server, json_at(params, "workspaceFolders"), workspace_add_folder);
    if (!server->workspace.folders.count)
        workspace_add_folder(&server->workspace, json_text_at(params, "rootUri"));
    server->is_initialised = true;
    send_result(&server->transport, id,
                json_pack("{sos{ssss}}", "capabilities", capabilities(), "serverInfo", "name",
                          "gemini-lsp", "version", PACKAGE_VERSION));
}

static void take_request(Server *server, json_t *id, const char *method, json_t *params)
{
    Transport *transport = &server->transport;
    if (!server->is_initialised && !strcmp(method, "initialize")) {
        initialise(server, id, params);
    } else if (!server->is_initialised) {
        send_error(transport, id, RPC_NOT_INITIALISED, "`initialize` must come first");
    } else if (server->is_shut_down || !strcmp(method, "initialize")) {
        send_error(transport, id, RPC_INVALID_REQUEST, "it is too late for that");
    } else if (!strcmp(method, "shutdown")) {
        finish_work(server);
        server->is_shut_down = true;
        send_result(transport, id, NULL);
    } else if (handler_of(method)) {
        start_request(server, id, handler_of(method), params);
    } else {
        send_error(transport, id, RPC_METHOD_NOT_FOUND, "there is no such method");
    }
}

static void note_change(Server *server, Document *document, json_t *params)
{
    document->version = json_integer_value(json_at(params, "textDocument.version"));
    checks_note_change(&server->checks, document);
    for (Pending *pending = server->pending; pending < server->pending + MOST_PENDING; pending++)
        if (pending->id && job_age(&pending->job) > SECONDS_SPARED_BY_A_CHANGE)
            abandon(server, pending, RPC_CONTENT_MODIFIED, "the text has changed");
}

/* Another file may have looked for this one in vain. */
static void open_document(Server *server, json_t *params)
{
    const char *uri = json_text_at(params, "textDocument.uri");
    if (!*uri)
        return;
    Document *document = workspace_open(&server->workspace, uri);
    document_edit(server->workspace.context, document, json_at(params, "textDocument"));
    if (access(document->path, F_OK) != 0)
        checks_note_change_on_disk(&server->checks);
    note_change(server, document, params);
}

static void change_document(Server *server, json_t *params)
{
    Document *document = document_in(server, params);
    json_t *changes = json_at(params, "contentChanges");
    for (size_t i = 0; document && i < json_array_size(changes); i++)
        document_edit(server->workspace.context, document, json_array_get(changes, i));
    if (document)
        note_change(server, document, params);
}

static void close_document(Server *server, json_t *params)
{
    Document *document = document_in(server, params);
    if (!document)
        return;
    checks_forget(&server->checks, document);
    workspace_close(&server->workspace, document);
}

static void change_on_disk(Server *server, json_t *params)
{
    (void)params;
    checks_note_change_on_disk(&server->checks);
}

static void change_folders(Server *server, json_t *params)
{
    for_each_folder(server, json_at(params, "event.removed"), workspace_remove_folder);
    for_each_folder(server, json_at(params, "event.added"), workspace_add_folder);
    checks_note_change_on_disk(&server->checks);
}

static void cancel(Server *server, json_t *params)
{
    for (Pending *pending = server->pending; pending < server->pending + MOST_PENDING; pending++)
        if (pending->id && json_equal(pending->id, json_at(params, "id")))
            abandon(server, pending, RPC_CANCELLED, "it was cancelled");
}

static void take_notification(Server *server, const char *method, json_t *params)
{
    static const struct {
        const char *method;
        void (*take)(Server *server, json_t *params);
    } takers[] = {{"textDocument/didOpen", open_document},
                  {"textDocument/didChange", change_document},
                  {"textDocument/didClose", close_document},
                  {"textDocument/didSave", change_on_disk},
                  {"workspace/didChangeWatchedFiles", change_on_disk},
                  {"workspace/didChangeWorkspaceFolders", change_folders},
                  {"$/cancelRequest", cancel}};
    server->has_exited = !strcmp(method, "exit");
    for (size_t i = 0; server->is_initialised && !server->is_shut_down && i < GEM_COUNT_OF(takers);
         i++)
        if (!strcmp(takers[i].method, method))
            takers[i].take(server, params);
}

static void take_message(Server *server, json_t *message)
{
    json_t *id = json_at(message, "id");
    const char *method = json_string_value(json_at(message, "method"));
    bool has_id = json_is_integer(id) || json_is_string(id);
    if (!message)
        send_error(&server->transport, NULL, RPC_PARSE_ERROR, "this message is not JSON");
    else if (method && !id)
        take_notification(server, method, json_at(message, "params"));
    else if (method && has_id)
        take_request(server, id, method, json_at(message, "params"));
    else
        send_error(&server->transport, has_id ? id : NULL, RPC_INVALID_REQUEST,
                   "this is neither a request nor a notification");
}

/* Also after a failure, so that no child outlives the server. */
static void release(void *data)
{
    Server *server = data;
    job_stop(server->workspace.context, &server->checks.job);
    for (size_t i = 0; i < MOST_PENDING; i++)
        end_pending(server, &server->pending[i]);
    while (server->workspace.documents.count)
        workspace_close(&server->workspace, GEM_LAST(server->workspace.documents));
}

bool serve(GemContext *context, const Lowering *settings)
{
    Server *server = GEM_NEW(context, Server);
    *server =
        (Server){.transport = {.context = context},
                 .workspace = {.context = context, .settings = settings},
                 .checks = {.workspace = &server->workspace, .transport = &server->transport}};
    gem_defer(context, release, server);
    json_stop_when_out_of_memory(context);
    while (!server->has_exited && !server->transport.has_ended) {
        wait_once(server, true);
        for (json_t *message; !server->has_exited && transport_take(&server->transport, &message);
             json_decref(message))
            take_message(server, message);
    }
    if (!server->has_exited)
        finish_work(server);
    return server->is_shut_down;
}
