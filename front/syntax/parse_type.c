/* Types, and the declarations and specifications that name them. */
#include "front/syntax/grammar.h"

static TypeExpr *new_type(Parser *parser, TypeExprTag tag, const Token *first)
{
    TypeExpr *type = GEM_NEW(parser->context, TypeExpr);
    type->tag = tag;
    type->span = span_from(parser, first);
    return type;
}

static bool at_type_name(const Parser *parser)
{
    return peek(parser) == TOKEN_NAME && !starts_declaration(parser, parser->at);
}

/* The name of a type whose arguments have been gathered since `mark`. */
static TypeExpr *parse_named(Parser *parser, const Token *first, uint32_t mark)
{
    Path path = parse_path(parser, "a type");
    TypeExpr *type = new_type(parser, TYPE_EXPR_NAMED, first);
    type->named.path = path;
    LIST_FINISH(parser, mark, type->named.arguments);
    return type;
}

static void parse_field_type(Parser *parser, Name label)
{
    (void)label;
    expect_instead_of(parser, TOKEN_COLON, TOKEN_EQUAL);
    LIST_ADD(parser, TypeExpr *, parse_type(parser));
}

static TypeExpr *parse_record(Parser *parser)
{
    const Token *opener = advance(parser);
    uint32_t mark = list_start(parser);
    Names labels = parse_fields(parser, opener, parse_field_type, NULL);
    TypeExpr *type = new_type(parser, TYPE_EXPR_RECORD, opener);
    type->record.syntax = opener->kind == TOKEN_BRACE ? RECORD_SOFTWARE : RECORD_HARDWARE;
    type->record.labels = labels;
    LIST_FINISH(parser, mark, type->record.fields);
    return type;
}

static TypeExpr *finish_tuple(Parser *parser, const Token *first, uint32_t mark,
                              RecordSyntax syntax)
{
    TypeExpr *type = new_type(parser, TYPE_EXPR_RECORD, first);
    type->record.syntax = syntax;
    LIST_FINISH(parser, mark, type->record.fields);
    type->record.labels = tuple_labels(parser, type->record.fields.count, type->span);
    return type;
}

/* group: "(" type ")" | "(" type ("," type)+ ")" path | "(" ")" | "#(" ")" */
static TypeExpr *parse_group(Parser *parser)
{
    const Token *opener = advance(parser);
    bool is_hardware = opener->kind == TOKEN_HASH_PAREN;
    uint32_t mark = list_start(parser);
    if (accept(parser, TOKEN_CLOSE_PAREN))
        return finish_tuple(parser, opener, mark, is_hardware ? RECORD_HARDWARE : RECORD_SOFTWARE);
    TypeExpr *type = parse_type(parser);
    if (!has_another_item(parser, opener)) {
        close_bracket(parser, opener);
        return type;
    }
    LIST_ADD(parser, TypeExpr *, type);
    do
        LIST_ADD(parser, TypeExpr *, parse_type(parser));
    while (has_another_item(parser, opener));
    close_bracket(parser, opener);
    if (!is_hardware && at_type_name(parser) && parser->at->symbol != parser->list)
        return parse_named(parser, opener, mark);
    if (!parser->is_damaged)
        gem_error(parser->context, span_from(parser, opener), MSG_TUPLE_TYPE);
    return finish_tuple(parser, opener, mark, is_hardware ? RECORD_HARDWARE : RECORD_EITHER);
}

static TypeExpr *parse_atomic_type(Parser *parser)
{
    TokenKind kind = peek(parser);
    if (kind == TOKEN_PAREN || kind == TOKEN_HASH_PAREN)
        return parse_group(parser);
    if (kind == TOKEN_BRACE || kind == TOKEN_HASH_BRACE)
        return parse_record(parser);
    if (at_type_name(parser))
        return parse_named(parser, parser->at, list_start(parser));
    if (kind != TOKEN_TYPE_VARIABLE) {
        hint(expected(parser, "a type"),
             kind == TOKEN_BRACKET ? "a vector of eight bits is `bit[8]`" : NULL);
        return new_type(parser, TYPE_EXPR_ERROR, parser->at);
    }
    const Token *token = advance(parser);
    TypeExpr *type = new_type(parser, TYPE_EXPR_VARIABLE, token);
    type->variable = name_of(token);
    return type;
}

static Expr *parse_size(Parser *parser, const Token *opener)
{
    const Token *colon = parser->at;
    while (colon->kind != TOKEN_COLON && colon < opener + opener->partner)
        colon = past(colon);
    if (colon->kind == TOKEN_COLON && colon[1].kind == TOKEN_INTEGER) {
        gem_error(parser->context, colon->span, MSG_FOREIGN_RANGE);
        lose_place(parser);
    }
    Expr *size = parse_expr(parser);
    close_bracket(parser, opener);
    return size;
}

static TypeExpr *parse_sized(Parser *parser, const Token *first, TypeExpr *operand)
{
    const Token *sign = advance(parser);
    bool is_delay = sign->kind == TOKEN_AT;
    Expr *amount = is_delay ? parse_delay(parser) : parse_size(parser, sign);
    TypeExpr *type = new_type(parser, is_delay ? TYPE_EXPR_DELAYED : TYPE_EXPR_ARRAY, first);
    type->sized.operand = operand;
    type->sized.amount = amount;
    return type;
}

static TypeExpr *parse_wrapper(Parser *parser, const Token *first, TypeExpr *operand)
{
    TokenKind kind = advance(parser)->kind;
    TypeExpr *type = new_type(parser,
                              kind == TOKEN_REF  ? TYPE_EXPR_REF
                              : kind == TOKEN_SW ? TYPE_EXPR_SW
                                                 : TYPE_EXPR_LIST,
                              first);
    type->operand = operand;
    return type;
}

/* applied: atomic ("list" | "ref" | "sw" | path | "[" expr "]" | "@" delay)* */
static TypeExpr *parse_applied(Parser *parser)
{
    const Token *first = parser->at;
    for (TypeExpr *type = parse_atomic_type(parser);;) {
        TokenKind kind = peek(parser);
        if (kind == TOKEN_BRACKET || kind == TOKEN_AT) {
            type = parse_sized(parser, first, type);
        } else if (kind == TOKEN_REF || kind == TOKEN_SW ||
                   (kind == TOKEN_NAME && parser->at->symbol == parser->list)) {
            type = parse_wrapper(parser, first, type);
        } else if (at_type_name(parser)) {
            uint32_t mark = list_start(parser);
            LIST_ADD(parser, TypeExpr *, type);
            type = parse_named(parser, first, mark);
        } else {
            return type;
        }
    }
}

/* product: applied (("*" | "#*") applied)* */
static TypeExpr *parse_product(Parser *parser)
{
    const Token *first = parser->at;
    TypeExpr *type = parse_applied(parser);
    if (peek(parser) != TOKEN_STAR && peek(parser) != TOKEN_HASH_STAR)
        return type;
    RecordSyntax syntax = RECORD_EITHER;
    uint32_t mark = list_start(parser);
    LIST_ADD(parser, TypeExpr *, type);
    while (peek(parser) == TOKEN_STAR || peek(parser) == TOKEN_HASH_STAR) {
        if (advance(parser)->kind == TOKEN_HASH_STAR)
            syntax = RECORD_HARDWARE;
        LIST_ADD(parser, TypeExpr *, parse_applied(parser));
    }
    return finish_tuple(parser, first, mark, syntax);
}

/* type: product (("->" | "~>") type)? */
TypeExpr *parse_type(Parser *parser)
{
    gem_check_stack(parser->context);
    const Token *first = parser->at;
    TypeExpr *from = parse_product(parser);
    if (peek(parser) != TOKEN_ARROW && peek(parser) != TOKEN_WAVY_ARROW)
        return from;
    TypeExprTag tag = advance(parser)->kind == TOKEN_ARROW ? TYPE_EXPR_FUNCTION : TYPE_EXPR_MODULE;
    TypeExpr *to = parse_type(parser);
    TypeExpr *type = new_type(parser, tag, first);
    type->arrow.from = from;
    type->arrow.to = to;
    return type;
}

static void parse_type_parameter(Parser *parser)
{
    if (peek(parser) == TOKEN_TYPE_VARIABLE)
        LIST_ADD(parser, Name, name_of(advance(parser)));
    else
        expected(parser, "a type variable like `'a`");
}

/* heading: (TYPE_VARIABLE | "(" TYPE_VARIABLE ("," TYPE_VARIABLE)* ")")? NAME */
TypeDefinition parse_type_heading(Parser *parser)
{
    TypeDefinition definition = {0};
    uint32_t mark = list_start(parser);
    if (peek(parser) == TOKEN_TYPE_VARIABLE) {
        parse_type_parameter(parser);
    } else if (peek(parser) == TOKEN_PAREN) {
        const Token *opener = advance(parser);
        do
            parse_type_parameter(parser);
        while (has_another_item(parser, opener));
        close_bracket(parser, opener);
    }
    LIST_FINISH(parser, mark, definition.parameters);
    definition.name = parse_name(parser, "a name for the type");
    return definition;
}

static bool has_another_variant(Parser *parser)
{
    recover(parser, TOKEN_ALTERNATIVE, TOKEN_AND);
    if (peek(parser) != TOKEN_BAR && peek(parser) != TOKEN_COMMA)
        return accept(parser, TOKEN_ALTERNATIVE);
    correct(parser, TOKEN_ALTERNATIVE);
    return true;
}

/* variants: NAME ("of" type)? ("|:" NAME ("of" type)?)* */
static void parse_variants(Parser *parser, TypeDefinition *definition)
{
    skip_leading_bar(parser);
    uint32_t mark = list_start(parser);
    do {
        Variant variant = {.name = parse_name(parser, "the name of a constructor")};
        if (accept(parser, TOKEN_OF))
            variant.payload = parse_type(parser);
        else if (at_atomic_pattern(parser) && !parser->at->starts_line)
            hint(expected(parser, "`of` or `|:`"), "a constructor is declared like `SOME of int`");
        LIST_ADD(parser, Variant, variant);
    } while (has_another_variant(parser));
    LIST_FINISH(parser, mark, definition->variants);
}

/* definitions: heading "=" (type | variants) ("and" definitions)? */
void parse_type_definitions(Parser *parser, Decl *decl)
{
    uint32_t mark = list_start(parser);
    do {
        TypeDefinition definition = parse_type_heading(parser);
        expect(parser, TOKEN_EQUAL);
        if (decl->tag == DECL_TYPE)
            definition.alias = parse_type(parser);
        else
            parse_variants(parser, &definition);
        LIST_ADD(parser, TypeDefinition, definition);
    } while (accept(parser, TOKEN_AND));
    LIST_FINISH(parser, mark, decl->types);
    if (decl->tag == DECL_TYPE && (peek(parser) == TOKEN_ALTERNATIVE || peek(parser) == TOKEN_BAR ||
                                   peek(parser) == TOKEN_OF))
        hint(expected(parser, "the end of the type"),
             "a type with constructors is an `sdatatype`, or in hardware an `hdatatype`");
}
