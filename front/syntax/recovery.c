/* Reporting syntax errors, and finding the place again after them. */
#include "front/syntax/grammar.h"
#include "front/syntax/operator.h"

/* Trouble within a few tokens of a mistake is most likely more of the same mistake. */
enum { LONGEST_QUOTATION = 40, AFTERMATH = 2 };

/* Excuses the next token, and up to `count` more on its line. */
static void excuse(Parser *parser, size_t count)
{
    const Token *token = parser->at;
    if (token < parser->excused) {
        size_t already = (size_t)(parser->excused - token);
        count = count > already ? count - already : 0;
        token = parser->excused;
    }
    for (; count && token->kind != TOKEN_END_OF_TEXT && !token[1].starts_line; count--)
        token++;
    parser->excused = token;
}

static bool ends_block(const Token *token)
{
    return token->kind == TOKEN_IN || token->kind == TOKEN_END || token->kind == TOKEN_END_OF_TEXT;
}

void lose_place(Parser *parser)
{
    parser->is_lost = parser->is_damaged = parser->is_shaken = true;
    /* Parsing resumes at such a keyword, but in the middle of a line it may itself be the slip. */
    const Token *token = parser->last_fault = parser->at;
    bool is_doubtful = !token->starts_line && (token_declares(token->kind) || ends_block(token) ||
                                               token->kind == TOKEN_LET);
    excuse(parser, is_doubtful ? SIZE_MAX : AFTERMATH);
    if (!parser->first_fault)
        parser->first_fault = parser->at;
}

static bool is_barrier(const Parser *parser, const Token *token)
{
    return ends_block(token) || (token_closes(token->kind) && token->partner) ||
           starts_declaration(parser, token);
}

static bool continues_a_form(TokenKind kind)
{
    return kind == TOKEN_THEN || kind == TOKEN_ELSE || kind == TOKEN_OF ||
           kind == TOKEN_ALTERNATIVE || kind == TOKEN_FAT_ARROW || token_closes(kind);
}

static bool was_misused(const Parser *parser, const Token *token)
{
    return token_is_keyword(token->kind) && parser->is_misused[token->kind];
}

/* Whether an earlier message may account for trouble at the next token. */
static bool is_explained(const Parser *parser)
{
    const Token *token = parser->at;
    if (parser->is_lost || token <= parser->excused || token->kind == TOKEN_BROKEN ||
        token[-1].kind == TOKEN_BROKEN)
        return true;
    if (was_misused(parser, token) || was_misused(parser, token - 1))
        return true;
    /* What is left over may belong to a form that was skipped; a missing operand cannot. */
    if (parser->is_damaged && parser->is_shaken &&
        (continues_a_form(token->kind) || is_barrier(parser, token)) &&
        !operator_syntax[token[-1].kind].level && token[-1].kind != TOKEN_FAT_ARROW)
        return true;
    return parser->first_fault && parser->has_unsure_blocks &&
           (ends_block(token) || starts_declaration(parser, token));
}

static const char *describe(const Parser *parser, const Token *token)
{
    uint32_t length = token->span.end - token->span.start;
    if (token->kind == TOKEN_END_OF_TEXT)
        return "the end of the text";
    if (token->kind == TOKEN_STRING)
        return "a string";
    if (length > LONGEST_QUOTATION)
        return token->kind == TOKEN_NAME ? "a name" : "a literal";
    return gem_format(parser->context, "`%s`", gem_span_text(parser->context, token->span));
}

static const char *habit_behind_apostrophe(const char *word)
{
    if (!strcmp(word, "include"))
        return NULL;
    if (!strcmp(word, "define"))
        return "there are no macros; a constant is a `val`, which -D can replace";
    bool is_number =
        strchr("hdo", *word) && word[1] && !word[1 + strspn(word + 1, "0123456789abcdefABCDEF_")];
    return is_number ? "a vector of bits is written like `n'u:200` or `n'u:0xc8`"
                     : "a bit is written `'b:0` or `'b:1`, and a string \"a\"";
}

/* What someone who wrote this token here probably had in mind. */
static const char *habit_behind(const Token *token)
{
    const Token *before = token - 1;
    switch (token->kind) {
    case TOKEN_QUESTION: return "a choice is written `if c then a else b`";
    case TOKEN_ELLIPSIS:
        return "`...` may end a record's pattern; `#{r with a = e}` copies a record";
    case TOKEN_AND: return "`andalso` joins conditions and `&` joins bits";
    case TOKEN_NAME:
        return strcmp(token->symbol->text, "as")
                   ? NULL
                   : "there are no `as` patterns; name the whole, then take it apart";
    case TOKEN_STAR: return before->kind == TOKEN_STAR ? "a power is `Int.pow (a, n)`" : NULL;
    case TOKEN_CLOSE_PAREN:
        return operator_syntax[before->kind].level && before[-1].kind == TOKEN_NAME &&
                       !strcmp(before[-1].symbol->text, "op")
                   ? "an operator is not a value; write a function, like `fn (a, b) => a + b`"
                   : NULL;
    case TOKEN_STRING: return before->kind == TOKEN_HASH ? "a character is a string of one" : NULL;
    case TOKEN_TYPE_VARIABLE: return habit_behind_apostrophe(token->symbol->text + 1);
    case TOKEN_END: return token->partner ? NULL : "only `let`, `struct` and `sig` take an `end`";
    case TOKEN_EQUAL:
        return before->kind >= TOKEN_PLUS && before->span.end == token->span.start
                   ? "a value never changes; a `ref` does, as in `r := $r + 1`"
                   : NULL;
    default: return NULL;
    }
}

void hint(GemDiagnostic *diagnostic, const char *text)
{
    if (diagnostic && text)
        gem_note(diagnostic, GEM_NO_SPAN, "%s", text);
}

/* What is missing before a new declaration is missing from the line that it would have ended. */
static GemSpan place_of_gap(const Parser *parser)
{
    const Token *token = parser->at;
    if (token->starts_line && token[-1].kind != TOKEN_END_OF_TEXT &&
        !token_closer(token[-1].kind) && (ends_block(token) || starts_declaration(parser, token)) &&
        (token->kind != TOKEN_END || token->partner))
        return (GemSpan){token[-1].span.end, token[-1].span.end};
    return token->span;
}

static GemDiagnostic *report_expected(Parser *parser, const char *what)
{
    const Token *token = parser->at;
    GemSpan gap = place_of_gap(parser);
    GemDiagnostic *error =
        gem_error(parser->context, gap, MSG_EXPECTED, what, describe(parser, token));
    if (gap.start != token->span.start && token->kind != TOKEN_END_OF_TEXT) {
        gem_label(error, gap, "expected here");
        gem_label(error, token->span, "found here");
    }
    return error;
}

GemDiagnostic *expected(Parser *parser, const char *what)
{
    GemDiagnostic *error = is_explained(parser) ? NULL : report_expected(parser, what);
    hint(error, habit_behind(parser->at));
    if (!parser->is_lost)
        lose_place(parser);
    return error;
}

static const char *quoted(const Parser *parser, TokenKind kind)
{
    return parser->is_lost ? "" : gem_format(parser->context, "`%s`", token_text(kind));
}

bool expect(Parser *parser, TokenKind kind)
{
    if (accept(parser, kind))
        return true;
    expected(parser, quoted(parser, kind));
    return false;
}

void correct(Parser *parser, TokenKind meant)
{
    if (parser->at->starts_line || !is_explained(parser))
        gem_fix(gem_error(parser->context, parser->at->span, MSG_WRONG_PUNCTUATION,
                          token_text(meant), token_text(parser->at->kind)),
                parser->at->span, "%s", token_text(meant));
    advance(parser);
    excuse(parser, 0);
}

void offer_removal(GemDiagnostic *diagnostic, const Token *token)
{
    gem_fix(diagnostic, token->span, "%s", "");
}

void skip_leading_bar(Parser *parser)
{
    if (peek(parser) != TOKEN_ALTERNATIVE && peek(parser) != TOKEN_BAR)
        return;
    const Token *bar = advance(parser);
    offer_removal(gem_error(parser->context, bar->span, MSG_LEADING_BAR), bar);
}

void report_minus_sign(Parser *parser, const Token *sign)
{
    gem_fix(gem_error(parser->context, sign->span, MSG_MINUS_SIGN), sign->span, "~");
}

void expect_instead_of(Parser *parser, TokenKind kind, TokenKind habit)
{
    if (peek(parser) == habit)
        correct(parser, kind);
    else
        expect(parser, kind);
}

/* A `let` is parsed, not skipped, for the sake of any other mistakes in it. */
static void skip(Parser *parser)
{
    if (parser->at->kind != TOKEN_LET) {
        parser->at += past(parser->at) - parser->at;
        return;
    }
    parser->is_lost = false;
    parse_let(parser);
    parser->is_lost = parser->is_damaged = true;
}

bool recover(Parser *parser, TokenKind goal, TokenKind other_goal)
{
    while (parser->is_lost) {
        if (parser->at->kind == goal || parser->at->kind == other_goal) {
            parser->is_lost = false;
            parser->is_shaken = !parser->at->starts_line || parser->at->kind != TOKEN_ALTERNATIVE;
        } else if (is_barrier(parser, parser->at)) {
            return false;
        } else {
            skip(parser);
        }
    }
    return true;
}

void recover_at_declaration(Parser *parser)
{
    if (recover(parser, TOKEN_NOTHING, TOKEN_NOTHING))
        return;
    parser->is_lost = false;
    excuse(parser, 0);
}

static void report_unclosed(Parser *parser, const Token *opener, const char *what)
{
    if (!opener->partner && parser->is_damaged && parser->last_fault > opener)
        excuse(parser, 0);
    GemDiagnostic *error = expected(parser, what);
    if (error && !opener->partner)
        gem_note(error, opener->span, "this `%s` is never closed", token_text(opener->kind));
}

/* Like `]` for `:]`. */
static bool is_wrong_closer(const Parser *parser, const Token *opener)
{
    TokenKind kind = peek(parser);
    return !opener->partner && !token_is_keyword(opener->kind) && kind != TOKEN_END &&
           token_closes(kind) && !parser->at->partner;
}

bool has_another_item(Parser *parser, const Token *opener)
{
    TokenKind closer = token_closer(opener->kind);
    if (!parser->is_lost && peek(parser) != TOKEN_COMMA && peek(parser) != closer &&
        !is_wrong_closer(parser, opener))
        report_unclosed(parser, opener,
                        gem_format(parser->context, "`,` or `%s`", token_text(closer)));
    recover(parser, TOKEN_COMMA, closer);
    if (!accept(parser, TOKEN_COMMA))
        return false;
    if (peek(parser) != closer)
        return true;
    if (!is_explained(parser))
        offer_removal(gem_error(parser->context, parser->at[-1].span, MSG_TRAILING_SEPARATOR, ","),
                      parser->at - 1);
    /* An item may be missing, which would change the type of anything but a list. */
    parser->is_damaged |= closer != TOKEN_CLOSE_BRACKET;
    excuse(parser, AFTERMATH);
    return false;
}

void close_bracket(Parser *parser, const Token *opener)
{
    TokenKind closer = token_closer(opener->kind);
    if (accept(parser, closer))
        return;
    bool is_slip = is_wrong_closer(parser, opener);
    if (!parser->is_lost)
        report_unclosed(parser, opener, quoted(parser, closer));
    if (recover(parser, closer, is_slip ? parser->at->kind : closer))
        advance(parser);
}

void descend(Parser *parser)
{
    if (++parser->depth <= parser->nesting_limit && !gem_stack_is_low(parser->context))
        return;
    if (parser->at->kind != TOKEN_END_OF_TEXT)
        gem_error(parser->context, parser->at->span, MSG_TOO_DEEP, (unsigned)parser->nesting_limit);
    lose_place(parser);
    parser->has_unsure_blocks = true;
    parser->at = &GEM_LAST(parser->tokens);
}

bool take_keyword_as_name(Parser *parser)
{
    Token *token = parser->at;
    if (!token_is_keyword(peek(parser)))
        return false;
    TokenKind before = token[-1].kind, after = token[1].kind;
    bool is_heading = (before == TOKEN_FUN || before == TOKEN_MODULE) && !token->starts_line;
    if (!is_heading && after != TOKEN_COLON && after != TOKEN_COMMA && after != TOKEN_EQUAL &&
        after != TOKEN_CLOSE_PAREN && after != TOKEN_CLOSE_BRACE)
        return false;
    if (!parser->is_misused[token->kind])
        gem_error(parser->context, token->span, MSG_KEYWORD_AS_NAME, token->symbol->text);
    parser->is_misused[token->kind] = parser->has_unsure_blocks = true;
    lose_place(parser);
    parser->is_lost = false;
    token->kind = TOKEN_NAME;
    return true;
}
