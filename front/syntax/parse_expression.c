/* Expressions above the atoms, from the tightest level to the loosest. Several forms read
 * differently as a function's argument, where they leave what follows to that function. */
#include "front/syntax/grammar.h"
#include "front/syntax/operator.h"

typedef enum Place { AS_HEAD, AS_ARGUMENT } Place;

static Expr *parse_access(Parser *parser, Place place);
static Expr *parse_operand(Parser *parser, Place place);
static Expr *parse_unannotated(Parser *parser);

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

static Expr *new_field(Parser *parser, const Token *first, Name label, Expr *record)
{
    Expr *expr = new_expr(parser, EXPR_FIELD, first);
    expr->field.label = label;
    expr->field.record = record;
    return expr;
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
    case TOKEN_MASKED:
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
        report_minus_sign(parser, first);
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
             "as a function, a field is written `fn r => r.f`");
    descend(parser);
    Expr *record = parse_access(parser, place);
    parser->depth--;
    return new_field(parser, first, label, record);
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
    case EXPR_UPDATE:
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

/* index: "[:" expr (":" expr)? ":]" */
static Expr *parse_index(Parser *parser, const Token *first, Expr *array)
{
    const Token *opener = advance(parser);
    Expr *index = parse_unannotated(parser);
    Expr *low = accept(parser, TOKEN_COLON) ? parse_unannotated(parser) : NULL;
    close_bracket(parser, opener);
    Expr *expr = new_expr(parser, low ? EXPR_SLICE : EXPR_INDEX, first);
    if (low) {
        expr->slice.array = array;
        expr->slice.high = index;
        expr->slice.low = low;
    } else {
        expr->index.array = array;
        expr->index.index = index;
    }
    return expr;
}

static Expr *parse_parameter(Parser *parser, const Token *first, Expr *module)
{
    const Token *opener = advance(parser);
    Expr *parameter = parse_expr(parser);
    close_bracket(parser, opener);
    return new_application(parser, EXPR_PARAMETER, first, module, parameter);
}

static Expr *parse_dot(Parser *parser, const Token *first, Expr *record)
{
    advance(parser);
    return new_field(parser, first, parse_name(parser, "the name of a field"), record);
}

/* selection: encoded (index | "<:" expr ":>" | "." NAME)* */
static Expr *parse_selection(Parser *parser, Place place)
{
    const Token *first = parser->at;
    for (Expr *expr = parse_encoded(parser, place);;) {
        switch (peek(parser)) {
        case TOKEN_INDEX: expr = parse_index(parser, first, expr); break;
        case TOKEN_PARAMETER: expr = parse_parameter(parser, first, expr); break;
        case TOKEN_DOT: expr = parse_dot(parser, first, expr); break;
        default: return expr;
        }
    }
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

static Level infix_level(const Parser *parser)
{
    Level level = operator_syntax[peek(parser)].level;
    if (peek(parser) == TOKEN_BAR &&
        (starts_arm(parser->at + 1) || starts_clause(parser, parser->at)))
        return LEVEL_NONE;
    if (level == LEVEL_CLOCKED && parser->is_in_delay)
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

/* An operand in parentheses shares neither end with the whole. */
static bool is_bare(const Expr *whole, const Expr *operand)
{
    return operand->span.start == whole->span.start || operand->span.end == whole->span.end;
}

static bool is_bare_comparison(const Expr *whole, const Expr *operand)
{
    return operand->tag == EXPR_INFIX && operator_compares(operand->infix.op) &&
           is_bare(whole, operand);
}

/* In C and Verilog a comparison binds tighter than `&`. */
static void mark_doubtful_operand(Expr *comparison, Expr *operand)
{
    if (!is_bare(comparison, operand))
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
    } else if (level == LEVEL_SHIFT) {
        expr->infix.may_lack_parentheses =
            is_bare_comparison(expr, left) || is_bare_comparison(expr, right);
    }
    return expr;
}

static Expr *new_clocked(Parser *parser, const Token *first, Expr *body, Expr *controls)
{
    Expr *expr = new_expr(parser, EXPR_CLOCKED, first);
    expr->clocked.body = body;
    expr->clocked.controls = controls;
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
        left = level == LEVEL_CLOCKED ? new_clocked(parser, first, left, right)
                                      : new_infix(parser, first, left, sign, right);
    }
    return left;
}

static Expr *parse_unannotated(Parser *parser)
{
    return parse_infix(parser, LEVEL_ASSIGN);
}

/* expr: infix (":" type)? */
Expr *parse_expr(Parser *parser)
{
    const Token *first = parser->at;
    Expr *inner = parse_unannotated(parser);
    if (peek(parser) != TOKEN_COLON)
        return inner;
    if (first[-1].kind == TOKEN_BRACKET && parser->at[1].kind == TOKEN_INTEGER) {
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
    bool was_in_delay = parser->is_in_delay;
    parser->is_in_delay = true;
    Expr *delay = parse_delay_at(parser, LEVEL_SUM);
    parser->is_in_delay = was_in_delay;
    return delay;
}
