/* Every place in the workspace where one name is written. */
#ifndef TOOLS_LSP_REFERENCES_H
#define TOOLS_LSP_REFERENCES_H

#include "tools/lsp/analysis.h"

typedef struct Reference {
    const Analysis *analysis; /* one that has read the place */
    GemSpan span;
    bool is_declaration;
} Reference;

typedef struct References {
    GEM_VECTOR(Reference) all;
    GEM_VECTOR(Analysis *) programs; /* that have any of them */
    bool is_complete;                /* false if the workspace was too large to search */
} References;

/* A member and its specification count as one name, as do the names on the sides of `|`. */
References find_references(Analysis *analysis, const Mention *mention);

#endif
