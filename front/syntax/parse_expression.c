/* Expressions above the atoms, from the tightest level to the loosest. Several forms read
 * differently as a function's argument, where they leave what follows to that function. */
#include "front/syntax/grammar.h"
#include "front/syntax/operator.h"

typedef enum Place { AS_HEAD, AS_ARGUMENT } Place;

static Expr *parse_access(Parser *parser, Place place);
static Expr *parse_operand(Parser *parser, Place place);
static Expr *parse_open_form(Parser *parser);

Expr *new_expr(Parser *parser, ExprTag tag, const Token *first)
{
    Expr *expr = GEM_NEW(parser->context, Expr);
    expr->tag = tag;
    expr->span = span_from(parser, first);
    return expr;
}

static Expr *new_application(Parser *parser, ExprTag tag, const Token *first, Expr *callee,
                             Expr *argument)
{
    Expr *expr = new_expr(parser, tag, first);
    expr->apply.callee = callee;
    expr->apply.argument = argument;
    return expr;
}

static bool at_open_form(const Parser *parser)
{
    TokenKind kind = peek(parser);
    return kind == TOKEN_IF || kind == TOKEN_CASE || kind == TOKEN_FN;
}

/* Where an operand is due, a minus sign can only be meant as `~`. */
static bool at_prefix(const Parser *parser)
{
    TokenKind kind = peek(parser);
    return (operator_syntax[kind].level == LEVEL_PREFIX || kind == TOKEN_MINUS ||
            kind == TOKEN_MINUS_DOT) &&
           !at_number(parser);
}

static bool at_argument(const Parser *parser)
{
    switch (peek(parser)) {
    case TOKEN_NAME: return !starts_declaration(parser, parser->at);
    case TOKEN_BROKEN:
    case TOKEN_INTEGER:
    case TOKEN_REAL:
    case TOKEN_STRING:
    case TOKEN_BIT:
    case TOKEN_NIL:
    case TOKEN_LET:
    case TOKEN_PAREN:
    case TOKEN_HASH_PAREN:
    case TOKEN_BRACE:
    case TOKEN_HASH_BRACE:
    case TOKEN_BRACKET:
    case TOKEN_HASH_BRACKET:
    case TOKEN_HASH: return true;
    default: return operator_syntax[peek(parser)].level >= LEVEL_PREFIX || at_open_form(parser);
    }
}

static Expr *parse_prefix(Parser *parser, Expr *(*parse_rest)(Parser *, Place), Place place)
{
    const Token *first = advance(parser);
    Operator op = operator_syntax[first->kind].op;
    if (operator_syntax[first->kind].level < LEVEL_PREFIX) {
        gem_error(parser->context, first->span, MSG_MINUS_SIGN);
        op = OPERATOR_NEGATE;
    }
    descend(parser);
    Expr *operand = parse_rest(parser, place);
    parser->depth--;
    Expr *expr = new_expr(parser, EXPR_PREFIX, first);
    expr->prefix.op = op;
    expr->prefix.operand = operand;
    return expr;
}

static Expr *parse_field(Parser *parser, Place place)
{
    const Token *first = advance(parser);
    Name label = parse_label(parser);
    if (!at_argument(parser))
        hint(expected(parser, "the record to take this field of"),
             "as a function, a field is written `fn r => #f r`");
    descend(parser);
    Expr *record = parse_access(parser, place);
    parser->depth--;
    Expr *expr = new_expr(parser, EXPR_FIELD, first);
    expr->field.label = label;
    expr->field.record = record;
    return expr;
}

/* access: atom | "$" access | "#" label access
 * A looser form that starts with a mark of its own may also follow, as in `#1 unsw x`. */
static Expr *parse_access(Parser *parser, Place place)
{
    if (peek(parser) == TOKEN_DOLLAR)
        return parse_prefix(parser, parse_access, place);
    if (peek(parser) == TOKEN_HASH)
        return parse_field(parser, place);
    if (at_prefix(parser) || at_open_form(parser))
        return parse_operand(parser, place);
    return parse_atom(parser);
}

static bool is_written_data(const Expr *expr)
{
    switch (expr->tag) {
    case EXPR_INTEGER:
    case EXPR_REAL:
    case EXPR_STRING:
    case EXPR_BIT:
    case EXPR_LIST:
    case EXPR_RECORD:
    case EXPR_ARRAY:
    case EXPR_GENERATE:
    case EXPR_ENCODED: return true;
    default: return false;
    }
}

static Expr *parse_arguments(Parser *parser, const Token *first, Expr *callee)
{
    /* Data takes no argument, so a new line after it more likely lacks a `val`, `in` or comma. */
    if (parser->at->starts_line && is_written_data(callee))
        return callee;
    while (at_argument(parser) && !(parser->at->starts_line && at_unmarked_declaration(parser))) {
        Expr *argument = parse_operand(parser, AS_ARGUMENT);
        callee = new_application(parser, EXPR_APPLY, first, callee, argument);
    }
    return callee;
}

/* value: PREFIX* access argument*, without the arguments when the whole is one itself */
static Expr *parse_encoded_value(Parser *parser, Place place)
{
    if (at_prefix(parser))
        return parse_prefix(parser, parse_encoded_value, place);
    const Token *first = parser->at;
    Expr *value = parse_access(parser, place);
    return place == AS_HEAD ? parse_arguments(parser, first, value) : value;
}

/* encoded: access (ENCODING value)? */
static Expr *parse_encoded(Parser *parser, Place place)
{
    const Token *first = parser->at;
    Expr *size = parse_access(parser, place);
    if (peek(parser) != TOKEN_ENCODING)
        return size;
    Encoding encoding = advance(parser)->encoding;
    Expr *value = parse_encoded_value(parser, place);
    Expr *expr = new_expr(parser, EXPR_ENCODED, first);
    expr->encoded = (Encoded){encoding, size, value};
    return expr;
}

/* selection: encoded ("[:" expr ":]" | "<:" expr ":>")* */
static Expr *parse_selection(Parser *parser, Place place)
{
    const Token *first = parser->at;
    Expr *expr = parse_encoded(parser, place);
    while (peek(parser) == TOKEN_INDEX || peek(parser) == TOKEN_PARAMETER) {
        const Token *opener = advance(parser);
        Expr *outer = expr, *inner = parse_expr(parser);
        close_bracket(parser, opener);
        if (opener->kind == TOKEN_PARAMETER) {
            expr = new_application(parser, EXPR_PARAMETER, first, outer, inner);
        } else {
            expr = new_expr(parser, EXPR_INDEX, first);
            expr->index.array = outer;
            expr->index.index = inner;
        }
    }
    return expr;
}

/* operand: PREFIX operand | open_form | selection argument*
 * argument: PREFIX argument | open_form | selection */
static Expr *parse_operand(Parser *parser, Place place)
{
    if (at_prefix(parser))
        return parse_prefix(parser, parse_operand, place);
    if (at_open_form(parser))
        return parse_open_form(parser);
    const Token *first = parser->at;
    Expr *expr = parse_selection(parser, place);
    return place == AS_HEAD ? parse_arguments(parser, first, expr) : expr;
}

Expr *parse_argument(Parser *parser)
{
    return parse_operand(parser, AS_ARGUMENT);
}

Expr *parse_operand_alone(Parser *parser)
{
    return parse_operand(parser, AS_HEAD);
}

/* Whether a pattern and `=>` follow, which no operand of `|` can be. */
static bool starts_arm(const Token *token)
{
    for (token += token->kind == TOKEN_MINUS;; token = past(token)) {
        TokenKind kind = token->kind;
        bool is_in_pattern = (kind >= TOKEN_NAME && kind <= TOKEN_ENCODING) || kind == TOKEN_NIL ||
                             kind == TOKEN_CONS || kind == TOKEN_DOT || kind == TOKEN_TILDE ||
                             (token_closer(kind) && token->partner);
        if (!is_in_pattern)
            return kind == TOKEN_FAT_ARROW;
    }
}

static Level infix_level(const Parser *parser)
{
    Level level = operator_syntax[peek(parser)].level;
    if (peek(parser) == TOKEN_BAR &&
        (starts_arm(parser->at + 1) || starts_clause(parser, parser->at)))
        return LEVEL_NONE;
    return level < LEVEL_PREFIX ? level : LEVEL_NONE;
}

static bool joins_bits(const Expr *expr)
{
    if (expr->tag != EXPR_INFIX)
        return false;
    Operator op = expr->infix.op;
    return op == OPERATOR_AND || op == OPERATOR_OR || op == OPERATOR_XOR ||
           op == OPERATOR_AND_COLLAPSE || op == OPERATOR_OR_COLLAPSE;
}

static bool is_beside_bits(const Expr *infix)
{
    const Expr *left = infix->infix.left, *right = infix->infix.right;
    return (left->tag == EXPR_INFIX && left->infix.may_lack_parentheses) ||
           (right->tag == EXPR_INFIX && right->infix.may_lack_parentheses);
}

/* In C and Verilog a comparison binds tighter than `&`. An operand in parentheses shares neither
 * end with the comparison. */
static void mark_doubtful_operand(Expr *comparison, Expr *operand)
{
    if (operand->span.start != comparison->span.start && operand->span.end != comparison->span.end)
        return;
    if (operand->tag == EXPR_INFIX && !joins_bits(operand))
        comparison->infix.may_lack_parentheses |= is_beside_bits(operand);
    for (; joins_bits(operand); operand = operand->infix.left) {
        operand->infix.may_lack_parentheses = true;
        if (joins_bits(operand->infix.right))
            operand->infix.right->infix.may_lack_parentheses = true;
    }
}

static Expr *new_infix(Parser *parser, const Token *first, Expr *left, const Token *sign,
                       Expr *right)
{
    Expr *expr = new_expr(parser, EXPR_INFIX, first);
    expr->infix.op = operator_syntax[sign->kind].op;
    expr->infix.operator_span = sign->span;
    expr->infix.left = left;
    expr->infix.right = right;
    Level level = operator_syntax[sign->kind].level;
    if (level == LEVEL_ORDER || level == LEVEL_EQUALITY) {
        mark_doubtful_operand(expr, left);
        mark_doubtful_operand(expr, right);
    }
    return expr;
}

/* infix: operand (OPERATOR operand)*, by precedence climbing */
static Expr *parse_infix(Parser *parser, Level loosest)
{
    gem_check_stack(parser->context);
    const Token *first = parser->at;
    Expr *left = parse_operand(parser, AS_HEAD);
    for (Level level; (level = infix_level(parser)) >= loosest;) {
        const Token *sign = advance(parser);
        Expr *right = parse_infix(parser, groups_to_the_right(level) ? level : level + 1);
        left = new_infix(parser, first, left, sign, right);
    }
    return left;
}

/* expr: infix (":" type)? */
Expr *parse_expr(Parser *parser)
{
    const Token *first = parser->at;
    Expr *inner = parse_infix(parser, LEVEL_ASSIGN);
    if (peek(parser) != TOKEN_COLON)
        return inner;
    if (first[-1].kind == TOKEN_INDEX ||
        (first[-1].kind == TOKEN_BRACKET && parser->at[1].kind == TOKEN_INTEGER)) {
        gem_error(parser->context, parser->at->span, MSG_FOREIGN_SLICE);
        lose_place(parser);
        return inner;
    }
    advance(parser);
    TypeExpr *annotation = parse_type(parser);
    Expr *expr = new_expr(parser, EXPR_TYPED, first);
    expr->typed.expr = inner;
    expr->typed.annotation = annotation;
    return expr;
}

/* A name takes arguments here, as in `bit @ latency n`. */
static Expr *parse_delay_factor(Parser *parser)
{
    const Token *first = parser->at;
    Expr *expr = parse_access(parser, AS_ARGUMENT);
    while (first->kind == TOKEN_NAME && at_argument(parser) &&
           (peek(parser) == TOKEN_PAREN || peek(parser) == TOKEN_INTEGER ||
            (peek(parser) == TOKEN_NAME && parser->at->symbol != parser->list))) {
        Expr *argument = parse_atom(parser);
        expr = new_application(parser, EXPR_APPLY, first, expr, argument);
    }
    return expr;
}

/* A `*` makes a tuple type, unless a number follows it. */
static bool at_delay_operator(const Parser *parser, Level level)
{
    TokenKind kind = peek(parser);
    if (level == LEVEL_SUM)
        return kind == TOKEN_PLUS || kind == TOKEN_MINUS;
    return kind == TOKEN_SLASH || kind == TOKEN_PERCENT ||
           (kind == TOKEN_STAR && parser->at[1].kind == TOKEN_INTEGER);
}

static Expr *parse_delay_at(Parser *parser, Level level)
{
    if (level == LEVEL_PREFIX)
        return parse_delay_factor(parser);
    const Token *first = parser->at;
    Expr *left = parse_delay_at(parser, level + 1);
    while (at_delay_operator(parser, level)) {
        const Token *sign = advance(parser);
        Expr *right = parse_delay_at(parser, level + 1);
        left = new_infix(parser, first, left, sign, right);
    }
    return left;
}

Expr *parse_delay(Parser *parser)
{
    return parse_delay_at(parser, LEVEL_SUM);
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
        hint(expected(parser, "`=>`"), kind == TOKEN_BAR || kind == TOKEN_ALTERNATIVE
                                           ? "each pattern needs a result of its own"
                                           : NULL);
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
    if (peek(parser) == TOKEN_ALTERNATIVE || peek(parser) == TOKEN_BAR)
        gem_error(parser->context, advance(parser)->span, MSG_LEADING_BAR);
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

/* fn: "fn" pattern "=>" expr */
static Expr *parse_fn(Parser *parser)
{
    const Token *first = advance(parser);
    Function *function = GEM_NEW(parser->context, Function);
    function->name.span = first->span;
    uint32_t mark = list_start(parser);
    LIST_ADD(parser, Pattern *, parse_pattern(parser));
    LIST_FINISH(parser, mark, function->parameters);
    expect_fat_arrow(parser);
    function->body = parse_expr(parser);
    Expr *expr = new_expr(parser, EXPR_FN, first);
    expr->function = function;
    return expr;
}

/* open_form: if | case | fn */
static Expr *parse_open_form(Parser *parser)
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
