/* The folders that the editor works in, and the text of its open files. This is all that the server
 * keeps between messages, and each part is freed when it is replaced. */
#ifndef TOOLS_LSP_WORKSPACE_H
#define TOOLS_LSP_WORKSPACE_H

#include "front/driver/driver.h"
#include "tools/lsp/json.h"

typedef struct Document {
    char *uri, *path; /* the path is made up for one that is no file yet */
    char *identity;   /* the same for every name of the file */
    GemText text;     /* with LF line ends */
    json_int_t version;
    json_t *report;       /* of the latest check that started from it, or null */
    uint64_t stale_since; /* 0 if that is up to date; else larger for a later change */
} Document;

typedef struct Workspace {
    GemContext *context;
    const Lowering *settings;
    GEM_VECTOR(char *) folders;
    GEM_VECTOR(Document *) documents;
} Workspace;

/* These pass over what is not a `file:` URI. */
void workspace_add_folder(Workspace *workspace, const char *uri);
void workspace_remove_folder(Workspace *workspace, const char *uri);

/* Null if it is not open. */
Document *workspace_find(const Workspace *workspace, const char *uri);
Document *workspace_find_file(const Workspace *workspace, const char *identity);

/* One that is open already stays as it is. */
Document *workspace_open(Workspace *workspace, const char *uri);
void workspace_close(Workspace *workspace, Document *document);

/* `change` has a `text`, for its `range` if it has one and else for the whole. */
void document_edit(GemContext *context, Document *document, json_t *change);

/* Whether its latest check imported or read that file. */
bool document_reads(const Document *document, const char *identity);

/* Of the file that has this identity, as the editor knows it. It may be in the arena. */
const char *uri_of_file(GemContext *context, const Workspace *workspace, const char *identity);

#endif
