/* Atomic expressions: literals, names, brackets of every sort, and `let`. */
#include "front/syntax/grammar.h"

/* In `~8'u:3` the sign belongs to the whole vector, not to its size. */
bool at_number(const Parser *parser)
{
    const Token *token = parser->at;
    TokenKind kind = peek(parser);
    if (kind != TOKEN_TILDE && kind != TOKEN_MINUS)
        return kind == TOKEN_INTEGER || kind == TOKEN_REAL;
    return (token[1].kind == TOKEN_INTEGER || token[1].kind == TOKEN_REAL) &&
           token[1].span.start == token->span.end && token[2].kind != TOKEN_ENCODING;
}

static Expr *parse_number(Parser *parser)
{
    const Token *first = advance(parser);
    bool is_negative = first->kind == TOKEN_TILDE || first->kind == TOKEN_MINUS;
    const Token *number = is_negative ? advance(parser) : first;
    if (first->kind == TOKEN_MINUS)
        report_minus_sign(parser, first);
    Expr *expr = new_expr(parser, number->kind == TOKEN_REAL ? EXPR_REAL : EXPR_INTEGER, first);
    if (number->kind == TOKEN_REAL)
        expr->real = is_negative ? -number->real : number->real;
    else
        expr->integer = (Integer){number->magnitude, number->length,
                                  is_negative && number->magnitude[number->length - 1]};
    return expr;
}

Expr *parse_variable(Parser *parser)
{
    const Token *first = parser->at;
    Path path = parse_path(parser, "a name");
    Expr *expr = new_expr(parser, EXPR_NAME, first);
    expr->variable.path = path;
    return expr;
}

/* The rest of a sequence whose first step has been read. */
static Expr *parse_sequence(Parser *parser, const Token *first, Expr *step, TokenKind closer)
{
    recover(parser, TOKEN_SEMICOLON, closer == TOKEN_END ? TOKEN_END : TOKEN_COMMA);
    if (peek(parser) != TOKEN_SEMICOLON)
        return step;
    uint32_t mark = list_start(parser);
    LIST_ADD(parser, Expr *, step);
    while (accept(parser, TOKEN_SEMICOLON)) {
        if (peek(parser) == closer) {
            offer_removal(
                gem_error(parser->context, parser->at[-1].span, MSG_TRAILING_SEPARATOR, ";"),
                parser->at - 1);
            break;
        }
        LIST_ADD(parser, Expr *, parse_expr(parser));
        recover(parser, TOKEN_SEMICOLON, closer);
    }
    Expr *expr = new_expr(parser, EXPR_SEQUENCE, first);
    LIST_FINISH(parser, mark, expr->elements);
    return expr->elements.count > 1 ? expr : step;
}

/* The rest of a bracket whose first item has been read, or that is empty if `item` is null. */
static Exprs parse_items(Parser *parser, const Token *opener, Expr *item)
{
    uint32_t mark = list_start(parser);
    for (; item; item = has_another_item(parser, opener) ? parse_expr(parser) : NULL)
        LIST_ADD(parser, Expr *, item);
    close_bracket(parser, opener);
    Exprs items;
    LIST_FINISH(parser, mark, items);
    return items;
}

static Expr *parse_first_item(Parser *parser, const Token *opener)
{
    return peek(parser) == token_closer(opener->kind) ? NULL : parse_expr(parser);
}

/* tuple: ("(" | "#(") (expr ("," expr)*)? ")" | "(" expr (";" expr)+ ")" */
static Expr *parse_tuple(Parser *parser)
{
    const Token *opener = advance(parser);
    Expr *item = parse_first_item(parser, opener);
    if (item && opener->kind == TOKEN_PAREN)
        item = parse_sequence(parser, opener + 1, item, TOKEN_CLOSE_PAREN);
    if (item && accept(parser, TOKEN_CLOSE_PAREN))
        return item;
    Exprs fields = parse_items(parser, opener, item);
    if (fields.count == 1)
        return item;
    Expr *expr = new_expr(parser, EXPR_RECORD, opener);
    expr->record.syntax = opener->kind == TOKEN_PAREN ? RECORD_SOFTWARE : RECORD_HARDWARE;
    expr->record.fields = fields;
    expr->record.labels = tuple_labels(parser, fields.count, expr->span);
    for (uint32_t i = 0; i < fields.count; i++)
        expr->record.labels.items[i].span = fields.items[i]->span;
    return expr;
}

/* generate: "#[" expr ";" "gen" NAME "=>" expr "]" */
static Expr *parse_generate(Parser *parser, const Token *opener, Expr *size)
{
    expect_instead_of(parser, TOKEN_SEMICOLON, TOKEN_COMMA);
    expect_instead_of(parser, TOKEN_GEN, TOKEN_FN);
    Name index = parse_name(parser, "a name for the index");
    expect_instead_of(parser, TOKEN_FAT_ARROW, TOKEN_ARROW);
    Expr *body = parse_expr(parser);
    close_bracket(parser, opener);
    Expr *expr = new_expr(parser, EXPR_GENERATE, opener);
    expr->generate.size = size;
    expr->generate.index = index;
    expr->generate.body = body;
    return expr;
}

/* list: ("[" | "#[") (expr ("," expr)*)? "]" | generate */
static Expr *parse_list(Parser *parser)
{
    const Token *opener = advance(parser);
    bool is_array = opener->kind == TOKEN_HASH_BRACKET;
    Expr *item = parse_first_item(parser, opener);
    if (is_array && (peek(parser) == TOKEN_SEMICOLON ||
                     (peek(parser) == TOKEN_COMMA && parser->at[1].kind == TOKEN_GEN)))
        return parse_generate(parser, opener, item);
    if (peek(parser) == TOKEN_SEMICOLON && parser->at[1].kind == TOKEN_GEN)
        hint(expected(parser, "`,` or `]`"), "`gen` makes an array, which opens with `#[`");
    if (!is_array && peek(parser) == TOKEN_CLOSE_INDEX)
        hint(expected(parser, "`,` or `]`"), "an element of an array is written `a[:i:]`");
    Exprs elements = parse_items(parser, opener, item);
    Expr *expr = new_expr(parser, is_array ? EXPR_ARRAY : EXPR_LIST, opener);
    expr->elements = elements;
    return expr;
}

static Expr *parse_let_body(Parser *parser, const Token *opener)
{
    parser->is_damaged = false;
    expect(parser, TOKEN_IN);
    const Token *first = parser->at;
    Expr *body = parse_sequence(parser, first, parse_expr(parser), TOKEN_END);
    close_bracket(parser, opener);
    return parser->is_damaged ? new_expr(parser, EXPR_ERROR, first) : body;
}

/* let: "let" declarations "in" expr (";" expr)* "end" */
Expr *parse_let(Parser *parser)
{
    gem_check_stack(parser->context);
    const Token *opener = advance(parser);
    const Symbol *function = parser->function;
    bool was_damaged = parser->is_damaged;
    parser->function = NULL;
    Decls declarations = parse_declarations(parser, TOKEN_IN);
    Expr *body = parse_let_body(parser, opener);
    parser->is_damaged = was_damaged || parser->is_lost;
    parser->function = function;
    Expr *expr = new_expr(parser, EXPR_LET, opener);
    expr->let.declarations = declarations;
    expr->let.body = body;
    return expr;
}

static Expr *parse_literal(Parser *parser, ExprTag tag)
{
    const Token *token = advance(parser);
    Expr *expr = new_expr(parser, tag, token);
    if (tag == EXPR_STRING)
        expr->string = (GemText){token->bytes, token->length};
    else if (tag == EXPR_BIT)
        expr->bit = token->bit;
    return expr;
}

static Expr *refuse_masked(Parser *parser)
{
    const Token *token = advance(parser);
    gem_note(gem_error(parser->context, token->span, MSG_STRAY_WILDCARD), GEM_NO_SPAN,
             "it has a size of its own, and is matched as in `case a of 0b%s => x |: _ => y`",
             token->bytes);
    parser->is_damaged = true;
    return new_expr(parser, EXPR_ERROR, token);
}

Expr *parse_atom(Parser *parser)
{
    switch (peek(parser)) {
    case TOKEN_NAME:
        if (starts_declaration(parser, parser->at) || refuse_foreign_case(parser))
            break;
        return parse_variable(parser);
    case TOKEN_STRING: return parse_literal(parser, EXPR_STRING);
    case TOKEN_BIT: return parse_literal(parser, EXPR_BIT);
    case TOKEN_NIL: return parse_literal(parser, EXPR_LIST);
    case TOKEN_PAREN:
    case TOKEN_HASH_PAREN: return parse_tuple(parser);
    case TOKEN_BRACE:
    case TOKEN_HASH_BRACE: return parse_record_expr(parser);
    case TOKEN_BRACKET:
    case TOKEN_HASH_BRACKET: return parse_list(parser);
    case TOKEN_LET: return parse_let(parser);
    case TOKEN_MASKED: return refuse_masked(parser);
    default:
        if (at_number(parser))
            return parse_number(parser);
    }
    bool may_lack_let = parser->has_unsure_blocks && token_declares(peek(parser));
    hint(expected(parser, "an expression"),
         may_lack_let ? "declarations inside an expression stand between `let` and `in`" : NULL);
    return new_expr(parser, EXPR_ERROR, parser->at);
}
