/* The forms that reach as far right as they can: `if`, `case` and `fn`. */
#include "front/syntax/grammar.h"

bool at_open_form(const Parser *parser)
{
    TokenKind kind = peek(parser);
    return kind == TOKEN_IF || kind == TOKEN_CASE || kind == TOKEN_FN;
}

/* No operand of `|` can be followed by `=>`. */
bool starts_arm(const Token *token)
{
    for (token += token->kind == TOKEN_MINUS || token->kind == TOKEN_CARET;; token = past(token)) {
        TokenKind kind = token->kind;
        bool is_in_pattern = (kind >= TOKEN_NAME && kind <= TOKEN_ENCODING) || kind == TOKEN_NIL ||
                             kind == TOKEN_CONS || kind == TOKEN_DOT || kind == TOKEN_TILDE ||
                             (token_closer(kind) && token->partner);
        if (!is_in_pattern)
            return kind == TOKEN_FAT_ARROW;
    }
}

/* if: "if" expr "then" expr ("else" expr)? */
static Expr *parse_if(Parser *parser)
{
    gem_check_stack(parser->context);
    const Token *first = advance(parser);
    Expr *guard = parse_expr(parser), *otherwise = NULL;
    if (peek(parser) != TOKEN_THEN)
        expect(parser, TOKEN_THEN);
    recover(parser, TOKEN_THEN, TOKEN_ELSE);
    Expr *then = accept(parser, TOKEN_THEN) ? parse_expr(parser) : NULL;
    recover(parser, TOKEN_ELSE, TOKEN_ELSE);
    if (accept(parser, TOKEN_ELSE)) {
        /* A chain of `else if`s reads as a flat list, so it does not count as nesting. */
        uint32_t chained = peek(parser) == TOKEN_IF;
        parser->depth -= chained;
        otherwise = parse_expr(parser);
        parser->depth += chained;
    }
    Expr *expr = new_expr(parser, EXPR_IF, first);
    expr->choice.guard = guard;
    expr->choice.then = then;
    expr->choice.otherwise = otherwise;
    return expr;
}

static void expect_fat_arrow(Parser *parser)
{
    TokenKind kind = peek(parser);
    if (kind == TOKEN_ARROW || kind == TOKEN_EQUAL)
        correct(parser, TOKEN_FAT_ARROW);
    else if (!accept(parser, TOKEN_FAT_ARROW))
        hint(expected(parser, "`=>`"),
             kind == TOKEN_ALTERNATIVE ? "patterns that share a result are joined by `|`" : NULL);
}

static bool has_another_arm(Parser *parser)
{
    recover(parser, TOKEN_ALTERNATIVE, TOKEN_ALTERNATIVE);
    if (peek(parser) == TOKEN_BAR && starts_arm(parser->at + 1)) {
        correct(parser, TOKEN_ALTERNATIVE);
        return true;
    }
    return !starts_clause(parser, parser->at) && accept(parser, TOKEN_ALTERNATIVE);
}

/* case: "case" expr "of" pattern "=>" expr ("|:" pattern "=>" expr)* */
static Expr *parse_case(Parser *parser)
{
    const Token *first = advance(parser);
    Expr *subject = parse_expr(parser);
    if (peek(parser) != TOKEN_OF)
        refuse_case_with(parser, first + 1);
    recover(parser, TOKEN_OF, TOKEN_OF);
    expect(parser, TOKEN_OF);
    skip_leading_bar(parser);
    uint32_t mark = list_start(parser);
    do {
        Arm arm = {.pattern = parse_pattern(parser)};
        expect_fat_arrow(parser);
        arm.body = parse_expr(parser);
        LIST_ADD(parser, Arm, arm);
    } while (has_another_arm(parser));
    Expr *expr = new_expr(parser, EXPR_CASE, first);
    expr->match.subject = subject;
    LIST_FINISH(parser, mark, expr->match.arms);
    return expr;
}

/* In `fn x: bit ~> e`, the type has taken in the arrow. */
static bool swallows_wavy_arrow(const Parser *parser, const Pattern *parameter)
{
    return parameter->tag == PATTERN_TYPED && peek(parser) != TOKEN_FAT_ARROW &&
           parameter->typed.annotation->tag == TYPE_EXPR_MODULE;
}

/* fn: "fn" pattern ("=>" | "~>") expr */
static Expr *parse_fn(Parser *parser)
{
    const Token *first = advance(parser);
    Function *function = GEM_NEW(parser->context, Function);
    function->name.span = first->span;
    uint32_t mark = list_start(parser);
    LIST_ADD(parser, Pattern *, parse_pattern(parser));
    LIST_FINISH(parser, mark, function->parameters);
    function->is_module = accept(parser, TOKEN_WAVY_ARROW);
    if (!function->is_module && swallows_wavy_arrow(parser, function->parameters.items[0]))
        hint(expected(parser, "`=>` or `~>`"),
             "a type reaches as far right as it can, so write `fn (x: bit[8]) ~> ...`");
    else if (!function->is_module)
        expect_fat_arrow(parser);
    function->body = parse_expr(parser);
    Expr *expr = new_expr(parser, EXPR_FN, first);
    expr->function = function;
    return expr;
}

/* open_form: if | case | fn */
Expr *parse_open_form(Parser *parser)
{
    descend(parser);
    TokenKind kind = peek(parser);
    Expr *expr = kind == TOKEN_IF     ? parse_if(parser)
                 : kind == TOKEN_CASE ? parse_case(parser)
                 : kind == TOKEN_FN   ? parse_fn(parser)
                                      : new_expr(parser, EXPR_ERROR, parser->at);
    parser->depth--;
    return expr;
}
