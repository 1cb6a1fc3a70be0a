/* What the source says of a declared name, for hover and completion. */
#ifndef TOOLS_LSP_COMMENTS_H
#define TOOLS_LSP_COMMENTS_H

#include "front/syntax/token.h"
#include "tools/lsp/analysis.h"

/* Start one as `{analysis}`. It remembers the last source that it read. */
typedef struct Describer {
    const Analysis *analysis;
    const GemSource *source;
    Tokens tokens;
    Spans comments;
} Describer;

/* The comment above the declaration or at the end of its line, as one paragraph; or "". */
const char *comment_on(Describer *describer, const Entry *entry);

/* `name : type`, `structure Name` or the like. */
const char *heading_of(const Analysis *analysis, const Entry *entry);

/* The source of a structure of the library, or null. */
const GemSource *library_source_of(const Analysis *analysis, const Entry *entry);

#endif
