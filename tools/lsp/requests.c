#include "tools/lsp/requests.h"

Handler *handler_of(const char *method)
{
    static const struct {
        const char *method;
        Handler *handler;
    } handlers[] = {{"textDocument/hover", answer_hover},
                    {"textDocument/inlayHint", answer_inlay_hint},
                    {"textDocument/definition", answer_definition},
                    {"textDocument/references", answer_references},
                    {"textDocument/prepareRename", answer_prepare_rename},
                    {"textDocument/rename", answer_rename},
                    {"textDocument/completion", answer_completion},
                    {"textDocument/codeAction", answer_code_action},
                    {"textDocument/documentSymbol", answer_outline},
                    {"textDocument/formatting", answer_formatting}};
    for (size_t i = 0; i < GEM_COUNT_OF(handlers); i++)
        if (!strcmp(handlers[i].method, method))
            return handlers[i].handler;
    return NULL;
}
