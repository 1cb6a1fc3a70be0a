/* Visits every node of a tree, each before those inside it. It recurses, so run it inside
 * gem_try_deep(). */
#ifndef FRONT_SYNTAX_WALK_H
#define FRONT_SYNTAX_WALK_H

#include "front/syntax/ast.h"

/* Any of the functions may be null. */
typedef struct Walker {
    GemContext *context;
    void *data;
    void (*expr)(void *data, const Expr *expr);
    void (*pattern)(void *data, const Pattern *pattern);
    void (*type)(void *data, const TypeExpr *type);
} Walker;

void walk_file(const Walker *walker, const File *file);
void walk_signature(const Walker *walker, const Signature *signature);

#endif
