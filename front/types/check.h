/* The type checker, as the loader sees it. It resolves every name, fills in the checked fields of
 * the tree and reports every independent mistake. It recurses, so run it inside gem_try_deep(). */
#ifndef FRONT_TYPES_CHECK_H
#define FRONT_TYPES_CHECK_H

#include "front/options.h"
#include "front/types/scope.h"
#include "front/types/summary.h"

typedef struct Checker Checker;

/* A -D option: once `declaration` is checked, the expression in `source` takes the place of its
 * right side. */
typedef struct Override {
    const Decl *declaration;
    GemSource *source;
    const char *name;
} Override;

/* One file to check. */
typedef struct Unit {
    File *file;
    Signature *interface; /* its .gmi file, or null */
    GEM_VECTOR(const Structure *) imports;
    bool lacks_import, has_syntax_errors;
    GEM_VECTOR(Override) overrides;
    Expr *top;        /* --top, or null */
    Summary *summary; /* if not null, receives the outermost declarations */
} Unit;

/* Each file is added to `files` once it is checked, and so is each library file that one names. */
Checker *checker_new(Symbols *symbols, const FrontOptions *options, FileList *files);

/* As the parser takes it. */
uint32_t checker_nesting_limit(const Limits *limits);

/* Returns what importers see. */
const Structure *check_unit(Checker *checker, const Unit *unit);

/* A checked use of `binding`, located at its declaration. */
Expr *checker_mention(Checker *checker, Binding *binding);

#endif
