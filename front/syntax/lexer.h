/* What the files of the lexer share. The text ends in a zero byte, which stops every scan. */
#ifndef FRONT_SYNTAX_LEXER_H
#define FRONT_SYNTAX_LEXER_H

#include "front/syntax/token.h"

typedef struct Lexer {
    GemContext *context;
    Symbols *symbols;
    const GemSource *source;
    const char *start; /* of the token being read */
    const char *at, *end;
    bool starts_line;
    Tokens tokens;
    Spans *comments; /* may be null */
    GemBuffer scratch;
    /* Punctuation by its first character, as chains of kinds. */
    uint8_t first_punctuation[128], next_punctuation[TOKEN_KIND_COUNT];
} Lexer;

static inline bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static inline bool is_letter(char c)
{
    return ((c | 0x20) >= 'a' && (c | 0x20) <= 'z') || c == '_';
}

static inline const char *skip_word(const char *at)
{
    while (is_letter(*at) || is_digit(*at))
        at++;
    return at;
}

/* 16 for what is no digit in any base. */
static inline unsigned digit_value(char c)
{
    return is_digit(c)                              ? (unsigned)(c - '0')
           : (c | 0x20) >= 'a' && (c | 0x20) <= 'f' ? (unsigned)((c | 0x20) - 'a' + 10)
                                                    : 16;
}

static inline GemSpan lexer_span(const Lexer *lexer, const char *from, const char *to)
{
    const GemSource *source = lexer->source;
    return (GemSpan){source->base + (uint32_t)(from - source->text.bytes),
                     source->base + (uint32_t)(to - source->text.bytes)};
}

/* From the token's start to where the lexer is. */
static inline GemSpan lexer_here(const Lexer *lexer)
{
    return lexer_span(lexer, lexer->start, lexer->at);
}

/* Adds a token at lexer_here(). The pointer lasts until the next is added. */
static inline Token *lexer_emit(Lexer *lexer, TokenKind kind)
{
    GEM_PUSH(lexer->context, lexer->tokens,
             (Token){(uint8_t)kind, lexer->starts_line, .span = lexer_here(lexer)});
    lexer->starts_line = false;
    return &GEM_LAST(lexer->tokens);
}

/* Typesetting turns ASCII into characters that look like it. This gives the ASCII that the
 * character at `at`, which is not ASCII, stands for ("" if it is invisible), or null. */
const char *lookalike_text(const char *at, const char *end, size_t *length);

/* Reads one character as the ASCII that it looks like; any other comes back as NOT_ASCII. */
enum { NOT_ASCII = 0x7f };
char read_lookalike(const char **at, const char *end);

static inline char read_plain(const Lexer *lexer, const char **at)
{
    if (GEM_UNLIKELY(**at & 0x80))
        return read_lookalike(at, lexer->end);
    char c = **at;
    *at += *at < lexer->end;
    return c;
}

/* Moves past `text` if it comes next. */
static inline bool lexer_accept(Lexer *lexer, const char *text)
{
    const char *at = lexer->at;
    for (; *text; text++)
        if (read_plain(lexer, &at) != *text)
            return false;
    lexer->at = at;
    return true;
}

/* At a digit, or at a dot before one. */
void lex_number(Lexer *lexer);
/* After `#'`. */
void lex_based_integer(Lexer *lexer);
/* After the opening quote. */
void lex_string(Lexer *lexer);

#endif
