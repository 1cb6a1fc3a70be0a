/* Patterns. Whether a lone name is a constructor is left to the type checker. */
#include "front/syntax/grammar.h"

static Pattern *new_pattern(Parser *parser, PatternTag tag, const Token *first)
{
    Pattern *pattern = GEM_NEW(parser->context, Pattern);
    pattern->tag = tag;
    pattern->span = span_from(parser, first);
    return pattern;
}

bool at_atomic_pattern(const Parser *parser)
{
    switch (peek(parser)) {
    case TOKEN_NAME: return !starts_declaration(parser, parser->at);
    case TOKEN_STRING:
    case TOKEN_MASKED:
    case TOKEN_CARET:
    case TOKEN_BIT:
    case TOKEN_NIL:
    case TOKEN_PAREN:
    case TOKEN_HASH_PAREN:
    case TOKEN_BRACE:
    case TOKEN_HASH_BRACE:
    case TOKEN_BRACKET:
    case TOKEN_HASH_BRACKET: return true;
    default: return at_number(parser);
    }
}

/* Whether the size of something like `n'u:9` comes next. */
static bool at_encoded(const Parser *parser)
{
    const Token *token = parser->at;
    TokenKind kind = peek(parser);
    if (kind != TOKEN_INTEGER && kind != TOKEN_NAME && (kind != TOKEN_PAREN || !token->partner))
        return false;
    while (token[0].kind == TOKEN_NAME && token[1].kind == TOKEN_DOT && token[2].kind == TOKEN_NAME)
        token += 2;
    return past(token)->kind == TOKEN_ENCODING;
}

/* The parts of a constant are expressions, so the rule for those reads it. */
static Pattern *parse_constant(Parser *parser, Expr *(*parse)(Parser *parser))
{
    const Token *first = parser->at;
    const Expr *expr = parse(parser);
    Pattern *pattern = new_pattern(parser, PATTERN_ERROR, first);
    if (expr->tag == EXPR_INTEGER) {
        pattern->tag = PATTERN_INTEGER;
        pattern->integer = expr->integer;
    } else if (expr->tag == EXPR_REAL) {
        pattern->tag = PATTERN_REAL;
        pattern->real = expr->real;
    } else if (expr->tag == EXPR_STRING) {
        pattern->tag = PATTERN_STRING;
        pattern->string = expr->string;
    } else if (expr->tag == EXPR_BIT) {
        pattern->tag = PATTERN_BIT;
        pattern->bit = expr->bit;
    } else if (expr->tag == EXPR_ENCODED) {
        pattern->tag = PATTERN_ENCODED;
        pattern->encoded = expr->encoded;
    } else if (!parser->is_damaged) {
        gem_error(parser->context, pattern->span, MSG_EXPECTED, "a pattern", "an expression");
        parser->is_damaged = true;
    }
    return pattern;
}

static Pattern *new_variable(Parser *parser, Name name)
{
    Pattern *pattern = GEM_NEW(parser->context, Pattern);
    pattern->tag = name.symbol == parser->wildcard ? PATTERN_WILDCARD : PATTERN_NAME;
    pattern->span = name.span;
    pattern->variable.name = name;
    return pattern;
}

static Pattern *parse_constructed(Parser *parser);

static Pattern *parse_named(Parser *parser, bool takes_argument)
{
    const Token *first = parser->at;
    Path path = parse_path(parser, "a pattern");
    Pattern *argument = NULL;
    if (takes_argument && path.name.symbol != parser->wildcard && at_atomic_pattern(parser)) {
        descend(parser);
        argument = parse_constructed(parser);
        parser->depth--;
    }
    if (!argument && !path.structures.count)
        return new_variable(parser, path.name);
    Pattern *pattern = new_pattern(parser, PATTERN_CONSTRUCTOR, first);
    pattern->constructed.path = path;
    pattern->constructed.argument = argument;
    return pattern;
}

static Patterns parse_patterns(Parser *parser)
{
    const Token *opener = advance(parser);
    uint32_t mark = list_start(parser);
    if (peek(parser) != token_closer(opener->kind)) {
        do
            LIST_ADD(parser, Pattern *, parse_pattern(parser));
        while (has_another_item(parser, opener));
    }
    close_bracket(parser, opener);
    Patterns patterns;
    LIST_FINISH(parser, mark, patterns);
    return patterns;
}

static Pattern *parse_tuple(Parser *parser)
{
    const Token *opener = parser->at;
    Patterns fields = parse_patterns(parser);
    if (fields.count == 1)
        return fields.items[0];
    Pattern *pattern = new_pattern(parser, PATTERN_RECORD, opener);
    pattern->record.syntax = opener->kind == TOKEN_PAREN ? RECORD_EITHER : RECORD_HARDWARE;
    pattern->record.fields = fields;
    pattern->record.labels = tuple_labels(parser, fields.count, pattern->span);
    for (uint32_t i = 0; i < fields.count; i++)
        pattern->record.labels.items[i].span = fields.items[i]->span;
    return pattern;
}

static Pattern *parse_list(Parser *parser, PatternTag tag)
{
    const Token *opener = parser->at;
    Patterns elements = parse_patterns(parser);
    Pattern *pattern = new_pattern(parser, tag, opener);
    pattern->elements = elements;
    return pattern;
}

static Pattern *parse_annotation(Parser *parser, const Token *first, Pattern *inner)
{
    if (!accept(parser, TOKEN_COLON))
        return inner;
    TypeExpr *annotation = parse_type(parser);
    Pattern *pattern = new_pattern(parser, PATTERN_TYPED, first);
    pattern->typed.pattern = inner;
    pattern->typed.annotation = annotation;
    return pattern;
}

/* field: "=" pattern | (":" type)? */
static void parse_field_pattern(Parser *parser, Name label)
{
    if (label.symbol->number && peek(parser) != TOKEN_EQUAL)
        expect(parser, TOKEN_EQUAL);
    Pattern *pattern = accept(parser, TOKEN_EQUAL)
                           ? parse_pattern(parser)
                           : parse_annotation(parser, parser->at - 1, new_variable(parser, label));
    LIST_ADD(parser, Pattern *, pattern);
}

static Pattern *parse_record(Parser *parser)
{
    const Token *opener = advance(parser);
    uint32_t mark = list_start(parser);
    bool is_partial = false;
    Names labels = parse_fields(parser, opener, parse_field_pattern, &is_partial);
    Pattern *pattern = new_pattern(parser, is_partial ? PATTERN_PARTIAL : PATTERN_RECORD, opener);
    pattern->record.syntax = opener->kind == TOKEN_BRACE ? RECORD_SOFTWARE : RECORD_HARDWARE;
    pattern->record.labels = labels;
    LIST_FINISH(parser, mark, pattern->record.fields);
    return pattern;
}

static Pattern *parse_masked(Parser *parser)
{
    const Token *token = advance(parser);
    Pattern *pattern = new_pattern(parser, PATTERN_MASKED, token);
    pattern->digits = (GemText){token->bytes, token->length};
    return pattern;
}

static Pattern *parse_equal(Parser *parser)
{
    const Token *first = advance(parser);
    Expr *value = parse_variable(parser);
    Pattern *pattern = new_pattern(parser, PATTERN_EQUAL, first);
    pattern->equal = value;
    return pattern;
}

/* atomic: constant | MASKED | "^"? path | "nil" | any bracket of patterns */
Pattern *parse_atomic_pattern(Parser *parser)
{
    if (at_encoded(parser))
        return parse_constant(parser, parse_argument);
    switch (peek(parser)) {
    case TOKEN_STRING:
    case TOKEN_BIT: return parse_constant(parser, parse_atom);
    case TOKEN_MASKED: return parse_masked(parser);
    case TOKEN_CARET: return parse_equal(parser);
    case TOKEN_NIL: return new_pattern(parser, PATTERN_LIST, advance(parser));
    case TOKEN_PAREN:
    case TOKEN_HASH_PAREN: return parse_tuple(parser);
    case TOKEN_BRACE:
    case TOKEN_HASH_BRACE: return parse_record(parser);
    case TOKEN_BRACKET: return parse_list(parser, PATTERN_LIST);
    case TOKEN_HASH_BRACKET: return parse_list(parser, PATTERN_ARRAY);
    default:
        return at_number(parser) ? parse_constant(parser, parse_atom) : parse_named(parser, false);
    }
}

/* constructed: path constructed | atomic */
static Pattern *parse_constructed(Parser *parser)
{
    return peek(parser) == TOKEN_NAME && !at_encoded(parser) ? parse_named(parser, true)
                                                             : parse_atomic_pattern(parser);
}

/* cons: constructed ("::" cons)? */
static Pattern *parse_cons(Parser *parser)
{
    gem_check_stack(parser->context);
    const Token *first = parser->at;
    Pattern *head = parse_constructed(parser);
    if (!accept(parser, TOKEN_CONS))
        return head;
    Pattern *tail = parse_cons(parser);
    Pattern *pattern = new_pattern(parser, PATTERN_CONS, first);
    pattern->cons.head = head;
    pattern->cons.tail = tail;
    return pattern;
}

/* either: cons ("|" cons)* */
static Pattern *parse_either(Parser *parser)
{
    const Token *first = parser->at;
    Pattern *pattern = parse_cons(parser);
    if (peek(parser) != TOKEN_BAR)
        return pattern;
    uint32_t mark = list_start(parser);
    LIST_ADD(parser, Pattern *, pattern);
    while (accept(parser, TOKEN_BAR))
        LIST_ADD(parser, Pattern *, parse_cons(parser));
    pattern = new_pattern(parser, PATTERN_EITHER, first);
    LIST_FINISH(parser, mark, pattern->either.alternatives);
    return pattern;
}

/* pattern: either (":" type)? */
Pattern *parse_pattern(Parser *parser)
{
    const Token *first = parser->at;
    return parse_annotation(parser, first, parse_either(parser));
}
