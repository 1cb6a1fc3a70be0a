#include "front/syntax/operator.h"

/* clang-format off */
const OperatorSyntax operator_syntax[TOKEN_KIND_COUNT] = {
    [TOKEN_TILDE]         = {OPERATOR_NEGATE,        LEVEL_PREFIX},
    [TOKEN_BANG]          = {OPERATOR_INVERT,        LEVEL_PREFIX},
    [TOKEN_AND_REDUCE]    = {OPERATOR_AND_REDUCE,    LEVEL_PREFIX},
    [TOKEN_OR_REDUCE]     = {OPERATOR_OR_REDUCE,     LEVEL_PREFIX},
    [TOKEN_XOR_REDUCE]    = {OPERATOR_XOR_REDUCE,    LEVEL_PREFIX},
    [TOKEN_NOT]           = {OPERATOR_NOT,           LEVEL_PREFIX},
    [TOKEN_SW]            = {OPERATOR_SW,            LEVEL_PREFIX},
    [TOKEN_UNSW]          = {OPERATOR_UNSW,          LEVEL_PREFIX},
    [TOKEN_REF]           = {OPERATOR_REF,           LEVEL_PREFIX},
    [TOKEN_DOLLAR]        = {OPERATOR_DEREF,         LEVEL_ACCESS},
    [TOKEN_STAR]          = {OPERATOR_MULTIPLY,      LEVEL_PRODUCT},
    [TOKEN_SLASH]         = {OPERATOR_DIVIDE,        LEVEL_PRODUCT},
    [TOKEN_PERCENT]       = {OPERATOR_MODULO,        LEVEL_PRODUCT},
    [TOKEN_STAR_DOT]      = {OPERATOR_REAL_MULTIPLY, LEVEL_PRODUCT},
    [TOKEN_SLASH_DOT]     = {OPERATOR_REAL_DIVIDE,   LEVEL_PRODUCT},
    [TOKEN_AMPERSAND]     = {OPERATOR_AND,           LEVEL_PRODUCT},
    [TOKEN_PLUS]          = {OPERATOR_ADD,           LEVEL_SUM},
    [TOKEN_MINUS]         = {OPERATOR_SUBTRACT,      LEVEL_SUM},
    [TOKEN_PLUS_DOT]      = {OPERATOR_REAL_ADD,      LEVEL_SUM},
    [TOKEN_MINUS_DOT]     = {OPERATOR_REAL_SUBTRACT, LEVEL_SUM},
    [TOKEN_BAR]           = {OPERATOR_OR,            LEVEL_SUM},
    [TOKEN_CARET]         = {OPERATOR_XOR,           LEVEL_SUM},
    [TOKEN_AND_COLLAPSE]  = {OPERATOR_AND_COLLAPSE,  LEVEL_AND_COLLAPSE},
    [TOKEN_OR_COLLAPSE]   = {OPERATOR_OR_COLLAPSE,   LEVEL_OR_COLLAPSE},
    [TOKEN_XOR_COLLAPSE]  = {OPERATOR_XOR_COLLAPSE,  LEVEL_OR_COLLAPSE},
    [TOKEN_CONS]          = {OPERATOR_CONS,          LEVEL_CONS},
    [TOKEN_JOIN]          = {OPERATOR_JOIN,          LEVEL_CONS},
    [TOKEN_LESS]          = {OPERATOR_LESS,          LEVEL_ORDER},
    [TOKEN_LESS_EQUAL]    = {OPERATOR_LESS_EQUAL,    LEVEL_ORDER},
    [TOKEN_GREATER]       = {OPERATOR_GREATER,       LEVEL_ORDER},
    [TOKEN_GREATER_EQUAL] = {OPERATOR_GREATER_EQUAL, LEVEL_ORDER},
    [TOKEN_EQUAL]         = {OPERATOR_EQUAL,         LEVEL_EQUALITY},
    [TOKEN_NOT_EQUAL]     = {OPERATOR_NOT_EQUAL,     LEVEL_EQUALITY},
    [TOKEN_SHIFT_LEFT]    = {OPERATOR_SHIFT_LEFT,    LEVEL_SHIFT},
    [TOKEN_SHIFT_RIGHT]   = {OPERATOR_SHIFT_RIGHT,   LEVEL_SHIFT},
    [TOKEN_SHIFT_SIGNED]  = {OPERATOR_SHIFT_SIGNED,  LEVEL_SHIFT},
    [TOKEN_ANDALSO]       = {OPERATOR_ANDALSO,       LEVEL_ANDALSO},
    [TOKEN_ORELSE]        = {OPERATOR_ORELSE,        LEVEL_ORELSE},
    [TOKEN_AT]            = {OPERATOR_CLOCKED,       LEVEL_CLOCKED},
    [TOKEN_ASSIGN]        = {OPERATOR_ASSIGN,        LEVEL_ASSIGN}};
/* clang-format on */

const char *operator_text(Operator op)
{
    int kind = 0;
    while (!operator_syntax[kind].level || operator_syntax[kind].op != op)
        kind++;
    return token_text((TokenKind)kind);
}
