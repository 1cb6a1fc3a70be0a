#include "tools/lsp/workspace.h"

#include "front/load/loader.h"

static char *copy_of(GemContext *context, const char *text)
{
    size_t size = strlen(text) + 1;
    return memcpy(gem_alloc(context, size, 1), text, size);
}

void workspace_add_folder(Workspace *workspace, const char *uri)
{
    char *path = path_of_uri(workspace->context, uri);
    if (path)
        GEM_PUSH(workspace->context, workspace->folders, path);
}

void workspace_remove_folder(Workspace *workspace, const char *uri)
{
    char *path = path_of_uri(workspace->context, uri);
    for (uint32_t i = workspace->folders.count; path && i-- > 0;) {
        if (strcmp(workspace->folders.items[i], path) != 0)
            continue;
        gem_free(workspace->context, workspace->folders.items[i]);
        char *last = GEM_POP(workspace->folders);
        workspace->folders.items[i] = last;
    }
    gem_free(workspace->context, path);
}

Document *workspace_find(const Workspace *workspace, const char *uri)
{
    for (uint32_t i = 0; i < workspace->documents.count; i++)
        if (!strcmp(workspace->documents.items[i]->uri, uri))
            return workspace->documents.items[i];
    return NULL;
}

Document *workspace_find_file(const Workspace *workspace, const char *identity)
{
    for (uint32_t i = 0; i < workspace->documents.count; i++)
        if (!strcmp(workspace->documents.items[i]->identity, identity))
            return workspace->documents.items[i];
    return NULL;
}

typedef struct Naming {
    const Workspace *workspace;
    Document *document;
    GemContext *scratch;
} Naming;

/* One that is no file yet counts as lying in the first folder, or else in one that holds nothing.
 */
static void name_document(void *data)
{
    const Naming *naming = data;
    const Workspace *workspace = naming->workspace;
    Document *document = naming->document;
    const char *path = path_of_uri(naming->scratch, document->uri);
    if (!path || !*path)
        path = gem_format(naming->scratch, "%s/unsaved-%08x.gm",
                          workspace->folders.count ? workspace->folders.items[0] : "/dev/null",
                          gem_hash_bytes(document->uri, strlen(document->uri)));
    const char *identity = identity_of(naming->scratch, path);
    document->path = copy_of(workspace->context, path);
    document->identity = copy_of(workspace->context, identity);
}

Document *workspace_open(Workspace *workspace, const char *uri)
{
    GemContext *context = workspace->context;
    Document *document = workspace_find(workspace, uri);
    if (document)
        return document;
    document = gem_alloc(context, 1, sizeof *document);
    *document = (Document){.uri = copy_of(context, uri), .text = {copy_of(context, ""), 0}};
    /* The server's own arena would only ever grow. */
    Naming naming = {workspace, document, gem_context_new()};
    bool is_named = naming.scratch && gem_try(naming.scratch, name_document, &naming);
    gem_context_free(naming.scratch);
    if (!is_named)
        gem_stop(context, GEM_OUT_OF_MEMORY);
    GEM_PUSH(context, workspace->documents, document);
    return document;
}

void workspace_close(Workspace *workspace, Document *document)
{
    GemContext *context = workspace->context;
    uint32_t kept = 0;
    for (uint32_t i = 0; i < workspace->documents.count; i++)
        if (workspace->documents.items[i] != document)
            workspace->documents.items[kept++] = workspace->documents.items[i];
    workspace->documents.count = kept;
    json_decref(document->report);
    gem_free(context, document->uri);
    gem_free(context, document->path);
    gem_free(context, document->identity);
    gem_free(context, (char *)document->text.bytes);
    gem_free(context, document);
}

void document_edit(GemContext *context, Document *document, json_t *change)
{
    json_t *range = json_at(change, "range"), *text = json_at(change, "text");
    if (!json_is_string(text))
        return;
    GemText old = document->text;
    size_t start = json_is_object(range) ? offset_of_position(old, json_at(range, "start")) : 0;
    size_t end =
        json_is_object(range) ? offset_of_position(old, json_at(range, "end")) : old.length;
    end = end < start ? start : end;
    char *bytes = gem_alloc(context, start + json_string_length(text) + (old.length - end) + 1, 1);
    char *to = (char *)memcpy(bytes, old.bytes, start) + start;
    for (const char *from = json_string_value(text), *last = from + json_string_length(text);
         from < last; from++)
        if (*from != '\r' || from[1] != '\n')
            *to++ = (char)(*from == '\r' ? '\n' : *from);
    memcpy(to, old.bytes + end, old.length - end);
    document->text = (GemText){bytes, (size_t)(to - bytes) + old.length - end};
    gem_free(context, (char *)old.bytes);
}

bool document_reads(const Document *document, const char *identity)
{
    return json_object_get(json_at(document->report, "reads"), identity) != NULL;
}

const char *uri_of_file(GemContext *context, const Workspace *workspace, const char *identity)
{
    const Document *document = workspace_find_file(workspace, identity);
    return document ? document->uri : uri_of_path(context, identity);
}
