/* The declarations that bind values: `val`, `val rec`, `fun` and `module`. */
#include "front/syntax/grammar.h"

/* After a broken heading, the body is still read for its own mistakes. */
static Expr *parse_body(Parser *parser)
{
    if (peek(parser) == TOKEN_ASSIGN || peek(parser) == TOKEN_LESS_EQUAL ||
        peek(parser) == TOKEN_FAT_ARROW) {
        correct(parser, TOKEN_EQUAL);
        return parse_expr(parser);
    }
    if (parser->is_damaged && !parser->is_lost && peek(parser) != TOKEN_EQUAL)
        lose_place(parser);
    recover(parser, TOKEN_EQUAL, TOKEN_EQUAL);
    expect(parser, TOKEN_EQUAL);
    return parse_expr(parser);
}

/* attributes: ("[@" NAME ("=" expr)? "]")* */
Attributes parse_attributes(Parser *parser)
{
    uint32_t mark = list_start(parser);
    while (peek(parser) == TOKEN_ATTRIBUTE) {
        const Token *opener = advance(parser);
        Attribute attribute = {.key = parse_name(parser, "the name of an attribute")};
        if (accept(parser, TOKEN_EQUAL))
            attribute.value = parse_expr(parser);
        if (peek(parser) == TOKEN_COMMA)
            hint(expected(parser, "`]`"), "each attribute has a `[@...]` of its own");
        close_bracket(parser, opener);
        attribute.span = span_from(parser, opener);
        LIST_ADD(parser, Attribute, attribute);
    }
    Attributes attributes;
    LIST_FINISH(parser, mark, attributes);
    return attributes;
}

/* feedback: NAME (":" type)? "=" expr */
static Feedback parse_feedback(Parser *parser, Attributes attributes)
{
    Feedback feedback = {.name = parse_name(parser, "a name"), .attributes = attributes};
    if (accept(parser, TOKEN_COLON))
        feedback.annotation = parse_type(parser);
    feedback.value = parse_body(parser);
    return feedback;
}

static bool has_another_feedback(Parser *parser, Attributes *attributes)
{
    recover(parser, TOKEN_AND, TOKEN_AND);
    if (past_attributes(parser->at)->kind != TOKEN_AND)
        return false;
    *attributes = parse_attributes(parser);
    return accept(parser, TOKEN_AND);
}

/* values: "val" pattern "=" expr | "val" "rec" feedback (attributes "and" feedback)* */
void parse_values(Parser *parser, Decl *decl, Attributes attributes)
{
    advance(parser);
    if (!is_word(parser->at, parser->rec) || parser->at[1].kind != TOKEN_NAME) {
        decl->tag = DECL_VALUE;
        decl->value.attributes = attributes;
        decl->value.pattern = parse_pattern(parser);
        decl->value.value = parse_body(parser);
        if (peek(parser) == TOKEN_AND && parser->at[1].kind == TOKEN_NAME &&
            parser->at[2].kind == TOKEN_EQUAL)
            hint(expected(parser, "another declaration"), "each value takes a `val` of its own");
        return;
    }
    advance(parser);
    decl->tag = DECL_FEEDBACK;
    uint32_t mark = list_start(parser);
    do
        LIST_ADD(parser, Feedback, parse_feedback(parser, attributes));
    while (has_another_feedback(parser, &attributes));
    LIST_FINISH(parser, mark, decl->feedback);
}

/* A function gives software, so a call of one is never an operand of `|`, nor is it a pattern. */
bool starts_clause(const Parser *parser, const Token *token)
{
    if ((token->kind != TOKEN_BAR && token->kind != TOKEN_ALTERNATIVE) ||
        !is_word(token + 1, parser->function))
        return false;
    const Token *after = token + 2;
    while ((after->kind >= TOKEN_NAME && after->kind <= TOKEN_BIT) || after->kind == TOKEN_NIL ||
           (token_closer(after->kind) && after->partner))
        after = past(after);
    return after > token + 2 && after->kind == TOKEN_EQUAL;
}

/* clause: NAME atomic+ (":" type)? "=" expr */
static Function parse_clause(Parser *parser)
{
    bool follows_and = parser->at[-1].kind == TOKEN_AND;
    Function function = {.name = parse_name(parser, "a name for the function")};
    if (!at_atomic_pattern(parser) && !take_keyword_as_name(parser))
        hint(expected(parser, "a parameter"),
             follows_and ? "`and` starts another function; `andalso` joins conditions"
                         : "a function that needs nothing takes `()`");
    uint32_t mark = list_start(parser);
    while (at_atomic_pattern(parser) || take_keyword_as_name(parser))
        LIST_ADD(parser, Pattern *, parse_atomic_pattern(parser));
    LIST_FINISH(parser, mark, function.parameters);
    if (accept(parser, TOKEN_COLON))
        function.result = parse_type(parser);
    parser->function = function.name.symbol;
    function.body = parse_body(parser);
    return function;
}

static void skip_further_clauses(Parser *parser)
{
    if (parser->is_lost || !starts_clause(parser, parser->at))
        return;
    gem_error(parser->context, parser->at->span, MSG_FUNCTION_CLAUSES);
    parser->is_damaged = true;
    while (!parser->is_lost && starts_clause(parser, parser->at)) {
        advance(parser);
        parse_clause(parser);
    }
}

/* functions: "fun" clause ("and" clause)* */
void parse_functions(Parser *parser, Decl *decl)
{
    advance(parser);
    decl->tag = DECL_FUNCTIONS;
    uint32_t mark = list_start(parser);
    do {
        LIST_ADD(parser, Function, parse_clause(parser));
        skip_further_clauses(parser);
        recover(parser, TOKEN_AND, TOKEN_AND);
    } while (accept(parser, TOKEN_AND));
    parser->function = NULL;
    LIST_FINISH(parser, mark, decl->functions);
}

/* Whether the bracket holds anything that a pattern of names, with their types, could not. */
static bool holds_values(const Token *opener)
{
    const Token *type_end = opener;
    for (const Token *token = opener + 1; token < opener + opener->partner; token++) {
        TokenKind kind = token->kind;
        if (kind == TOKEN_COLON)
            for (type_end = token; type_end->kind != TOKEN_COMMA && !token_closes(type_end->kind);)
                type_end = past(type_end);
        bool fits_pattern = kind == TOKEN_NAME
                                ? token[1].kind != TOKEN_NAME && token[1].kind != TOKEN_PAREN
                                : kind == TOKEN_EQUAL || kind == TOKEN_COMMA ||
                                      kind == TOKEN_BRACE || kind == TOKEN_PAREN ||
                                      token_closes(kind);
        if (token >= type_end && !fits_pattern)
            return true;
    }
    return false;
}

static void parse_software_parameter(Parser *parser, Function *module)
{
    const Token *opener = advance(parser);
    if (module->is_extern && holds_values(opener))
        module->extern_parameters = parse_expr(parser);
    else
        LIST_ADD(parser, Pattern *, parse_pattern(parser));
    if (peek(parser) == TOKEN_COMMA)
        hint(expected(parser, "`:>`"), "several parameters go in a tuple: `<:(a, b):>`");
    close_bracket(parser, opener);
}

static void parse_module_heading(Parser *parser, Function *module)
{
    module->name = parse_name(parser, "a name for the module");
    uint32_t mark = list_start(parser);
    if (peek(parser) == TOKEN_PARAMETER)
        parse_software_parameter(parser, module);
    if (!at_atomic_pattern(parser) && !take_keyword_as_name(parser))
        hint(expected(parser, "the module's input"), "a module with no input takes `#()`");
    LIST_ADD(parser, Pattern *, parse_atomic_pattern(parser));
    LIST_FINISH(parser, mark, module->parameters);
    if (peek(parser) == TOKEN_SEMICOLON)
        hint(expected(parser, module->is_extern ? "`:`" : "`=`"),
             "a module is written `module m #(a: bit, b: bit) = a & b`");
    else if (at_atomic_pattern(parser) && !parser->at->starts_line && peek(parser) != TOKEN_NIL)
        hint(expected(parser, module->is_extern ? "`:`" : "`=`"),
             "a module takes one input; several go in a tuple, like `#(a, b)`");
    if (module->is_extern ? expect(parser, TOKEN_COLON) : accept(parser, TOKEN_COLON))
        module->result = parse_type(parser);
}

/* module: "persistent"? "module" NAME ("<:" pattern ":>")? atomic (":" type)? "=" expr
 *       | "extern" "module" NAME ("<:" (pattern | expr) ":>")? atomic ":" type ("=" expr)? */
void parse_module(Parser *parser, Decl *decl, Attributes attributes)
{
    Function *module = GEM_NEW(parser->context, Function);
    module->attributes = attributes;
    module->is_module = true;
    module->is_persistent = is_word(parser->at, parser->persistent);
    module->is_extern = is_word(parser->at, parser->external);
    accept(parser, TOKEN_NAME);
    advance(parser);
    parse_module_heading(parser, module);
    if (!module->is_extern || peek(parser) == TOKEN_EQUAL)
        module->body = parse_body(parser);
    decl->tag = DECL_FUNCTIONS;
    decl->functions.items = module;
    decl->functions.count = 1;
}
