/* Tokens, and the lexer that makes them. A source is read whole before it is parsed, so that the
 * parser can look ahead freely and knows which brackets have partners. */
#ifndef FRONT_SYNTAX_TOKEN_H
#define FRONT_SYNTAX_TOKEN_H

#include "front/syntax/ast.h"
#include "front/syntax/messages.h"

/* clang-format off */
#define KEYWORD_TOKENS(X)                                                                          \
    X(AND, "and") X(ANDALSO, "andalso") X(CASE, "case") X(ELSE, "else") X(END, "end") X(FN, "fn")  \
    X(FUN, "fun") X(GEN, "gen") X(HDATATYPE, "hdatatype") X(IF, "if") X(IMPORT, "import")          \
    X(IN, "in") X(LET, "let") X(MODULE, "module") X(NIL, "nil") X(NOT, "not") X(OF, "of")          \
    X(OPEN, "open") X(ORELSE, "orelse") X(REF, "ref") X(SDATATYPE, "sdatatype") X(SIG, "sig")      \
    X(SIGNATURE, "signature") X(STRUCT, "struct") X(STRUCTURE, "structure") X(SW, "sw")            \
    X(TESTCASE, "testcase") X(THEN, "then") X(TYPE, "type") X(UNSW, "unsw") X(VAL, "val")

#define PUNCTUATION_TOKENS(X)                                                                      \
    X(PAREN, "(") X(HASH_PAREN, "#(") X(CLOSE_PAREN, ")")                                          \
    X(BRACE, "{") X(HASH_BRACE, "#{") X(CLOSE_BRACE, "}")                                          \
    X(BRACKET, "[") X(HASH_BRACKET, "#[") X(CLOSE_BRACKET, "]")                                    \
    X(ATTRIBUTE, "[@") X(ELLIPSIS, "...") X(JOIN, "++")                                            \
    X(INDEX, "[:") X(CLOSE_INDEX, ":]") X(PARAMETER, "<:") X(CLOSE_PARAMETER, ":>")                \
    X(COMMA, ",") X(SEMICOLON, ";") X(COLON, ":") X(DOT, ".") X(HASH, "#") X(AT, "@")              \
    X(ALTERNATIVE, "|:") X(FAT_ARROW, "=>") X(ARROW, "->") X(WAVY_ARROW, "~>") X(HASH_STAR, "#*")  \
    X(TILDE, "~") X(BANG, "!") X(DOLLAR, "$")                                                      \
    X(AND_REDUCE, "&->") X(OR_REDUCE, "|->") X(XOR_REDUCE, "^->")                                  \
    X(PLUS, "+") X(MINUS, "-") X(STAR, "*") X(SLASH, "/") X(PERCENT, "%")                          \
    X(PLUS_DOT, "+.") X(MINUS_DOT, "-.") X(STAR_DOT, "*.") X(SLASH_DOT, "/.")                      \
    X(AMPERSAND, "&") X(BAR, "|") X(CARET, "^")                                                    \
    X(AND_COLLAPSE, "&&") X(OR_COLLAPSE, "||") X(XOR_COLLAPSE, "^^")                               \
    X(SHIFT_LEFT, "<<") X(SHIFT_RIGHT, ">>") X(SHIFT_SIGNED, ">>>")                                \
    X(EQUAL, "=") X(NOT_EQUAL, "<>") X(LESS, "<") X(LESS_EQUAL, "<=") X(GREATER, ">")              \
    X(GREATER_EQUAL, ">=") X(CONS, "::") X(ASSIGN, ":=") X(QUESTION, "?")

typedef enum TokenKind {
    TOKEN_NOTHING, /* what a parser that is lost sees */
    TOKEN_END_OF_TEXT,
    TOKEN_BROKEN, /* stands where an error has been reported */
    TOKEN_NAME,
    TOKEN_TYPE_VARIABLE,
    TOKEN_INTEGER,
    TOKEN_REAL,
    TOKEN_STRING,
    TOKEN_MASKED, /* 0b1??0 */
    TOKEN_BIT,
    TOKEN_ENCODING, /* 'u: 's: 'r: */
    TOKEN_WITH,     /* what the parser makes of the name in `{r with ...}` */
#define X(name, text) TOKEN_##name,
    KEYWORD_TOKENS(X)
    PUNCTUATION_TOKENS(X)
#undef X
    TOKEN_KIND_COUNT,
    FIRST_KEYWORD = TOKEN_AND,
    FIRST_PUNCTUATION = TOKEN_PAREN
} TokenKind;
/* clang-format on */

typedef struct Token {
    uint8_t kind;
    bool starts_line;
    union {
        uint32_t length;  /* of a STRING's or a MASKED's bytes, or of an INTEGER's words */
        uint32_t partner; /* of a bracket, `let`, `struct`, `sig` or `end`: how far away, or 0 */
    };
    GemSpan span;
    union {
        const Symbol *symbol; /* NAME, keywords, and TYPE_VARIABLE with its apostrophe */
        const uint64_t *magnitude;
        const char *bytes;
        double real;
        bool bit;
        Encoding encoding;
    };
} Token;

/* The first and the last are END_OF_TEXT, so every token between them has two neighbours. */
typedef GEM_VECTOR(Token) Tokens;

typedef GEM_VECTOR(GemSpan) Spans;

/* Reports what it cannot read. The caller releases the vectors; `comments` may be null. */
Tokens lex(Symbols *symbols, const GemSource *source, Spans *comments);

/* Null for a kind that has no fixed spelling. */
const char *token_text(TokenKind kind);

static inline bool token_is_keyword(TokenKind kind)
{
    return kind >= FIRST_KEYWORD && kind < FIRST_PUNCTUATION;
}

/* Whether it is a token that only a declaration can start with. */
bool token_declares(TokenKind kind);
/* The kind that closes a bracket or block; TOKEN_NOTHING if `kind` opens none. */
TokenKind token_closer(TokenKind kind);
/* Whether it closes a bracket or block. */
bool token_closes(TokenKind kind);

typedef struct Pairing {
    bool has_unpaired_block; /* a `let`, `struct`, `sig`, `in` or `end` has no partner */
    Token *too_deep;         /* the first that opens more than the limit, or null */
} Pairing;

/* Fills in the partners, as well as it can where some are missing. */
Pairing pair_tokens(GemContext *context, Tokens tokens, uint32_t nesting_limit);

#endif
