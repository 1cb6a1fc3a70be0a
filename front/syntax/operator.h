/* The operators: which token spells each, and how tightly it binds. */
#ifndef FRONT_SYNTAX_OPERATOR_H
#define FRONT_SYNTAX_OPERATOR_H

#include "front/syntax/token.h"

/* Loosest first. */
typedef enum Level {
    LEVEL_NONE,
    LEVEL_ASSIGN,
    LEVEL_CLOCKED,
    LEVEL_ORELSE,
    LEVEL_ANDALSO,
    LEVEL_SHIFT,
    LEVEL_EQUALITY,
    LEVEL_ORDER,
    LEVEL_CONS,
    LEVEL_OR_COLLAPSE,
    LEVEL_AND_COLLAPSE,
    LEVEL_SUM,
    LEVEL_PRODUCT,
    LEVEL_PREFIX,
    LEVEL_ACCESS
} Level;

typedef struct OperatorSyntax {
    Operator op;
    Level level; /* LEVEL_NONE for a token that is no operator */
} OperatorSyntax;

extern const OperatorSyntax operator_syntax[TOKEN_KIND_COUNT];

static inline bool groups_to_the_right(Level level)
{
    return level == LEVEL_ASSIGN || level == LEVEL_CONS;
}

#endif
