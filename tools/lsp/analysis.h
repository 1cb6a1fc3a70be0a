/* One run of the front end, on the editor's text, and the way from its offsets to the editor's
 * places. */
#ifndef TOOLS_LSP_ANALYSIS_H
#define TOOLS_LSP_ANALYSIS_H

#include "front/circuit/survey.h"
#include "front/types/index.h"
#include "tools/lsp/requests.h"

typedef struct Analysis {
    GemContext *context; /* its own */
    const Request *request;
    const char *path;
    Lowering lowering;
    NameIndex index;
    Survey survey;
    bool is_cut_short; /* by the limit on memory or on the stack */
    GEM_VECTOR(struct KnownSource) sources;
} Analysis;

/* The program that starts from a file. A `.gmi` file or a copy of the library is reached from one
 * made up for it. */
Analysis *analysis_new(const Request *request, const char *path);
/* The end of the request does this too. */
void analysis_free(Analysis *analysis);
/* In place of what the editor or the disk has. `identity` and the text must last. */
void analysis_replace_text(Analysis *analysis, const char *identity, GemText text);

typedef enum Extent {
    EXTENT_NAMES,    /* the first stage, for the index */
    EXTENT_MESSAGES, /* both, as `gemini-lower --check` runs them */
    EXTENT_WIRES     /* both, for the index and the survey */
} Extent;

/* Returns the analysis. */
Analysis *analysis_run(Analysis *analysis, Extent extent);

/* Null if the run did not read that file. */
const GemSource *analysis_source(const Analysis *analysis, const char *identity);
/* Null for an offset in no source, or in one that is made up. The library's are not real paths. */
const char *analysis_identity(const Analysis *analysis, uint32_t offset);

/* Both are null if the editor cannot be shown that place. */
const char *analysis_uri(const Analysis *analysis, uint32_t offset);
json_t *analysis_location(const Analysis *analysis, GemSpan span);

/* Of the position at `path` in the request's parameters; 0 if the run did not read the request's
 * document. */
uint32_t analysis_offset(const Analysis *analysis, const char *path);

/* Of the name at or just before the offset, or null. Where a name stands for another, that mention
 * is given. */
const Mention *analysis_mention(const Analysis *analysis, uint32_t offset);

/* Runs the first stage on the request's document, and gives the name at its position, or null. */
const Mention *mention_asked(const Request *request, Analysis **analysis);

#endif
