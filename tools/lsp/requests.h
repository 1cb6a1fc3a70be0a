/* The work that is done for one document, each time in a process of its own. That process ends with
 * the answer, so these functions need free nothing. */
#ifndef TOOLS_LSP_REQUESTS_H
#define TOOLS_LSP_REQUESTS_H

#include "tools/lsp/workspace.h"

typedef struct Request {
    GemContext *context;
    const Workspace *workspace;
    const Document *document;
    json_t *params;
    const char *refusal; /* set to fail with this text */
} Request;

/* Runs inside gem_try_deep(). Null is the protocol's null. */
typedef json_t *Handler(Request *request);

/* A report: `messages` has the diagnostics by URI, and `reads` a key for each file that was read.
 */
Handler check_document;

Handler answer_code_action, answer_hover, answer_inlay_hint, answer_definition, answer_references,
    answer_prepare_rename, answer_rename, answer_completion, answer_outline, answer_formatting;

/* Of a method of the protocol, or null. */
Handler *handler_of(const char *method);

#endif
