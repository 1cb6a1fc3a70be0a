/* Facts about kinds of token, and the pairing of brackets. */
#include "front/syntax/token.h"

/* How many unclosed brackets a closing one may pass over to reach its partner. */
enum { PAIRING_REACH = 4 };

const char *token_text(TokenKind kind)
{
#define X(name, text) [TOKEN_##name] = (text),
    static const char *const texts[TOKEN_KIND_COUNT] = {KEYWORD_TOKENS(X) PUNCTUATION_TOKENS(X)};
#undef X
    return texts[kind];
}

bool token_declares(TokenKind kind)
{
    switch (kind) {
    case TOKEN_ATTRIBUTE:
    case TOKEN_VAL:
    case TOKEN_FUN:
    case TOKEN_MODULE:
    case TOKEN_TYPE:
    case TOKEN_SDATATYPE:
    case TOKEN_HDATATYPE:
    case TOKEN_STRUCTURE:
    case TOKEN_SIGNATURE:
    case TOKEN_OPEN:
    case TOKEN_TESTCASE:
    case TOKEN_IMPORT: return true;
    default: return false;
    }
}

TokenKind token_closer(TokenKind kind)
{
    switch (kind) {
    case TOKEN_PAREN:
    case TOKEN_HASH_PAREN: return TOKEN_CLOSE_PAREN;
    case TOKEN_BRACE:
    case TOKEN_HASH_BRACE: return TOKEN_CLOSE_BRACE;
    case TOKEN_BRACKET:
    case TOKEN_ATTRIBUTE:
    case TOKEN_HASH_BRACKET: return TOKEN_CLOSE_BRACKET;
    case TOKEN_INDEX: return TOKEN_CLOSE_INDEX;
    case TOKEN_PARAMETER: return TOKEN_CLOSE_PARAMETER;
    case TOKEN_LET:
    case TOKEN_STRUCT:
    case TOKEN_SIG: return TOKEN_END;
    default: return TOKEN_NOTHING;
    }
}

bool token_closes(TokenKind kind)
{
    return kind == TOKEN_CLOSE_PAREN || kind == TOKEN_CLOSE_BRACE || kind == TOKEN_CLOSE_BRACKET ||
           kind == TOKEN_CLOSE_INDEX || kind == TOKEN_CLOSE_PARAMETER || kind == TOKEN_END;
}

typedef GEM_VECTOR(Token *) OpenTokens;

static bool opens_block(const Token *token)
{
    return token_closer(token->kind) == TOKEN_END;
}

/* No bracket reaches past the declaration, or the part of a block, that it is in. */
static void abandon_brackets(OpenTokens *open)
{
    while (open->count && !opens_block(GEM_LAST(*open)))
        open->count--;
}

static void pair(OpenTokens *open, Token *closer)
{
    for (uint32_t back = 1; back <= open->count && back <= PAIRING_REACH; back++) {
        Token *opener = open->items[open->count - back];
        if (token_closer(opener->kind) == closer->kind) {
            opener->partner = closer->partner = (uint32_t)(closer - opener);
            open->count -= back;
            return;
        }
        if (opens_block(opener))
            return;
    }
}

Pairing pair_tokens(GemContext *context, Tokens tokens, uint32_t nesting_limit)
{
    Pairing pairing = {0};
    OpenTokens open = {0};
    int64_t lets_without_in = 0;
    for (Token *token = tokens.items; token < tokens.items + tokens.count; token++) {
        TokenKind kind = token->kind;
        if (kind < FIRST_KEYWORD)
            continue;
        lets_without_in += (kind == TOKEN_LET) - (kind == TOKEN_IN);
        if (kind == TOKEN_IN || kind == TOKEN_END || token_declares(kind))
            abandon_brackets(&open);
        if (token_closes(kind)) {
            pair(&open, token);
            pairing.has_unpaired_block |= kind == TOKEN_END && !token->partner;
        } else if (token_closer(kind)) {
            if (open.count == nesting_limit) {
                pairing.too_deep = token;
                break;
            }
            GEM_PUSH(context, open, token);
        }
    }
    abandon_brackets(&open);
    pairing.has_unpaired_block |= open.count > 0 || lets_without_in < 0;
    GEM_RELEASE(context, open);
    return pairing;
}
