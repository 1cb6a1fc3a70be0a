/* Guessing what faulty text meant: which names a damaged declaration was to declare, so that their
 * uses are not reported as further mistakes, and which forms come from another language. */
#include "front/syntax/grammar.h"

/* A name is used before it is declared only in a group joined by `and`. */
static void find_earliest_bindings(Parser *parser)
{
    const Token *first = parser->tokens.items;
    parser->earliest = GEM_NEW_ARRAY(parser->context, const Token *, parser->symbols->all.count);
    for (const Token *token = first + 1; token < first + parser->tokens.count; token++) {
        parser->sees_other_names |= token->kind == TOKEN_OPEN || token->kind == TOKEN_IMPORT;
        if (token->kind != TOKEN_NAME)
            continue;
        if (token[-1].kind == TOKEN_AND)
            parser->earliest[token->symbol->id] = first;
        else if (!parser->earliest[token->symbol->id])
            parser->earliest[token->symbol->id] = token;
    }
}

static bool is_unbound(Parser *parser, const Token *name)
{
    const char *text = name->symbol->text;
    if (name[1].kind == TOKEN_DOT || !strcmp(text, "print") || !strcmp(text, "read"))
        return false;
    if (!parser->earliest)
        find_earliest_bindings(parser);
    return !parser->sees_other_names && parser->earliest[name->symbol->id] == name;
}

bool is_heading(const Token *token)
{
    if (token->kind != TOKEN_NAME)
        return false;
    do
        token = past(token);
    while (!token->starts_line && token->kind != TOKEN_EQUAL && token->kind != TOKEN_END_OF_TEXT &&
           !token_is_keyword(token->kind) && !token_closes(token->kind));
    return token->kind == TOKEN_EQUAL;
}

bool at_unmarked_declaration(Parser *parser)
{
    return !parser->is_lost && is_heading(parser->at) && is_unbound(parser, parser->at);
}

/* The next name that is spelt so on the line of `token`, outside brackets, or null. */
static const Token *word_on_line(const Token *token, const char *word)
{
    for (token = past(token); !token->starts_line && token->kind != TOKEN_END_OF_TEXT &&
                              !token_is_keyword(token->kind) && !token_closes(token->kind);
         token = past(token))
        if (token->kind == TOKEN_NAME && !strcmp(token->symbol->text, word))
            return token;
    return NULL;
}

/* The subject stands between the two tokens. */
static void report_foreign_case(Parser *parser, const Token *opener, const Token *closer)
{
    GemSpan subject = gem_span_join(opener[1].span, closer[-1].span);
    hint(gem_error(parser->context, gem_span_join(opener->span, closer->span), MSG_FOREIGN_CASE,
                   gem_span_text(parser->context, subject)),
         "its arms follow, as in `0 => a |: 1 | 2 => b |: _ => c`");
    lose_place(parser);
}

bool refuse_foreign_case(Parser *parser)
{
    const Token *opener = parser->at;
    const char *word = opener->symbol == parser->with    ? "select"
                       : opener->symbol == parser->match ? "with"
                                                         : NULL;
    const Token *closer = word ? word_on_line(opener, word) : NULL;
    if (!closer || closer == opener + 1 || !is_unbound(parser, opener))
        return false;
    report_foreign_case(parser, opener, closer);
    return true;
}

void refuse_case_with(Parser *parser, const Token *first)
{
    const Token *with = parser->is_lost ? NULL : word_on_line(first, "with");
    if (with)
        report_foreign_case(parser, first - 1, with);
}

/* Errs towards too many names: a broken name hides messages, but a lost one would cause them. */
static bool seems_declared(const Token *token, bool in_heading, bool is_datatype)
{
    TokenKind before = token[-1].kind;
    if (in_heading)
        return before != TOKEN_COLON;
    if (is_datatype)
        return before == TOKEN_EQUAL || before == TOKEN_ALTERNATIVE || before == TOKEN_BAR ||
               before == TOKEN_COMMA || token->starts_line;
    return token[1].kind == TOKEN_EQUAL && (token->starts_line || token[-1].starts_line);
}

/* The names inside a block are its own. */
static const Token *next_outside_blocks(const Token *token, const Token *end)
{
    if (token_closer(token->kind) != TOKEN_END)
        return token + 1;
    return token->partner ? past(token) : end;
}

static bool is_capitalised(const Symbol *name)
{
    return *name->text >= 'A' && *name->text <= 'Z';
}

/* Constructors are capitalised by custom, and a name may have lost the keyword before it. */
static Names doubtful_names(Parser *parser, const Token *first, const Token *end)
{
    const Token *fault = parser->last_fault;
    bool lacks_keyword = fault->starts_line || fault == first;
    uint32_t mark = list_start(parser);
    for (const Token *token = first; token < end; token = next_outside_blocks(token, end))
        if (token->kind == TOKEN_NAME &&
            ((is_capitalised(token->symbol) && token[1].kind != TOKEN_DOT) ||
             (lacks_keyword && (token == fault || token == fault + 1))))
            LIST_ADD(parser, Name, name_of(token));
    Names names;
    LIST_FINISH(parser, mark, names);
    return names;
}

static bool seems_to_open(const Token *token)
{
    if (token->kind != TOKEN_NAME)
        return token->kind == TOKEN_OPEN;
    const char *meant = keyword_meant_by(token->symbol);
    return meant && (!strcmp(meant, "open") || !strcmp(meant, "import"));
}

Decl *broken_declaration(Parser *parser, const Token *first, const Token *end)
{
    Decl *decl = GEM_NEW(parser->context, Decl);
    decl->span = gem_span_join(first->span, end > first ? end[-1].span : first->span);
    if (past_attributes(first) < end)
        first = past_attributes(first);
    bool is_datatype = first->kind == TOKEN_SDATATYPE || first->kind == TOKEN_HDATATYPE ||
                       first->kind == TOKEN_TYPE || is_word(first, parser->datatype);
    bool has_parameters = false, in_heading = true;
    uint32_t mark = list_start(parser), braces = 0;
    for (const Token *token = first; token < end; token = next_outside_blocks(token, end)) {
        TokenKind kind = token->kind;
        if (kind == TOKEN_NAME && seems_declared(token, in_heading, is_datatype)) {
            LIST_ADD(parser, Name, name_of(token));
            in_heading &= !has_parameters;
        }
        braces += (kind == TOKEN_BRACE || kind == TOKEN_HASH_BRACE) - (kind == TOKEN_CLOSE_BRACE);
        has_parameters |= kind == TOKEN_FUN || kind == TOKEN_MODULE;
        in_heading = kind == TOKEN_AND || (in_heading && (kind != TOKEN_EQUAL || braces));
    }
    LIST_FINISH(parser, mark, decl->broken.names);
    decl->broken.doubtful = doubtful_names(parser, first, end);
    decl->broken.opens = seems_to_open(first);
    return decl;
}
