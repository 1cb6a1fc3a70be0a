/* The parser. It reports every independent syntax error and always returns a tree, with ERROR
 * nodes where it could not read. It recurses, so run it inside gem_try_deep(). */
#ifndef FRONT_SYNTAX_PARSER_H
#define FRONT_SYNTAX_PARSER_H

#include "front/syntax/ast.h"
#include "ir/support/paths.h"

/* `nesting_limit` bounds brackets and the like; chains of operators or `else if`s are flat. */
File *parse_file(Symbols *symbols, GemSource *source, uint32_t nesting_limit);
/* A .gmi file. */
Signature *parse_interface(Symbols *symbols, GemSource *source, uint32_t nesting_limit);
/* The text of a -D or --top option. */
Expr *parse_expression(Symbols *symbols, GemSource *source, uint32_t nesting_limit);

/* Whether the name is that of a `.gmi` file. */
static inline bool is_interface_path(const char *path)
{
    return gem_has_suffix(path, ".gmi");
}

#endif
