/* Records as expressions: written out, or as another with some fields replaced. */
#include "front/syntax/grammar.h"

static bool ends_field(const Token *token)
{
    return token->kind == TOKEN_COMMA || token->kind == TOKEN_CLOSE_BRACE;
}

static bool starts_field(const Token *token)
{
    return (token->kind == TOKEN_NAME || token->kind == TOKEN_INTEGER) &&
           (token[1].kind == TOKEN_EQUAL || ends_field(token + 1));
}

/* What someone who wrote `next` after a label had in mind for the whole braces, or null. */
static const char *habit_behind_field(TokenKind next, Name label)
{
    if (next == TOKEN_INDEX || next == TOKEN_BRACKET || next == TOKEN_ENCODING)
        return "braces make a record; bits are joined with `a ++ b`";
    if (next == TOKEN_BRACE && label.symbol->number)
        return "a bit is repeated with `Array.replicate <:n:> b`";
    return next == TOKEN_DOT ? "a field's name has no dot; an inner one is replaced as in `#{r "
                               "with a = #{r.a with b = e}}`"
                             : NULL;
}

/* field: "=" expr, or nothing for the value that has the label's name */
static void parse_field_value(Parser *parser, Name label)
{
    if (!parser->is_lost && !label.symbol->number && ends_field(parser->at)) {
        Expr *value = new_expr(parser, EXPR_NAME, parser->at - 1);
        value->variable.path.name = label;
        LIST_ADD(parser, Expr *, value);
        return;
    }
    const char *habit = habit_behind_field(peek(parser), label);
    if (habit) {
        hint(expected(parser, "`=`"), habit);
        recover(parser, TOKEN_CLOSE_BRACE, TOKEN_CLOSE_BRACE);
        LIST_ADD(parser, Expr *, new_expr(parser, EXPR_ERROR, parser->at));
        return;
    }
    expect_instead_of(parser, TOKEN_EQUAL, TOKEN_COLON);
    LIST_ADD(parser, Expr *, parse_expr(parser));
}

/* `with` is an ordinary name, except before a field in braces that do not start with one. */
static Token *find_with(const Parser *parser, const Token *opener)
{
    if (starts_field(parser->at))
        return NULL;
    for (const Token *token = past(parser->at);
         token < opener + opener->partner && token->kind != TOKEN_COMMA; token = past(token))
        if (is_word(token, parser->with) && token[-1].kind != TOKEN_DOT &&
            (starts_field(token + 1) || token[1].kind == TOKEN_NAME))
            return parser->at + (token - parser->at);
    return NULL;
}

/* Null if the record is written out. */
static Expr *parse_original(Parser *parser, const Token *opener)
{
    Token *with = find_with(parser, opener);
    if (!with)
        return NULL;
    with->kind = TOKEN_WITH;
    Expr *original = parse_expr(parser);
    if (!accept(parser, TOKEN_WITH))
        expected(parser, "`with`");
    return original;
}

/* record: ("{" | "#{") (expr "with")? fields */
Expr *parse_record_expr(Parser *parser)
{
    const Token *opener = advance(parser);
    Expr *original = parse_original(parser, opener);
    uint32_t mark = list_start(parser);
    Names labels = parse_fields(parser, opener, parse_field_value, NULL);
    Expr *expr = new_expr(parser, original ? EXPR_UPDATE : EXPR_RECORD, opener);
    expr->record.syntax = opener->kind == TOKEN_BRACE ? RECORD_SOFTWARE : RECORD_HARDWARE;
    expr->record.labels = labels;
    expr->record.original = original;
    LIST_FINISH(parser, mark, expr->record.fields);
    return expr;
}
