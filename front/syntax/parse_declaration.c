/* Runs of declarations and of specifications, and the declarations that hold them. */
#include "front/syntax/grammar.h"

/* `datatype` is an ordinary name, so it is taken for Standard ML's keyword only in that shape. */
static bool starts_foreign_datatype(const Token *token)
{
    TokenKind before = token[-1].kind;
    if (!token->starts_line && before != TOKEN_LET && before != TOKEN_STRUCT)
        return false;
    const Token *name = token + 1;
    if (name->kind == TOKEN_TYPE_VARIABLE ||
        (name->kind == TOKEN_PAREN && name[1].kind == TOKEN_TYPE_VARIABLE))
        return true;
    return name->kind == TOKEN_NAME && name[1].kind == TOKEN_EQUAL && before != TOKEN_FUN &&
           before != TOKEN_AND && before != TOKEN_MODULE;
}

bool starts_declaration(const Parser *parser, const Token *token)
{
    if (token->kind != TOKEN_NAME)
        return token_declares(token->kind);
    const Symbol *word = token->symbol;
    if (word == parser->datatype)
        return starts_foreign_datatype(token);
    if (token[1].kind == TOKEN_MODULE)
        return word == parser->persistent || word == parser->external || word == parser->primitive;
    return token[1].kind == TOKEN_VAL && word == parser->primitive;
}

const char *keyword_meant_by(const Symbol *word)
{
    static const char *const foreign[][2] = {
        {"function", "fun"},  {"def", "fun"},      {"wire", "val"},       {"assign", "val"},
        {"const", "val"},     {"reg", "val rec"},  {"parameter", "val"},  {"localparam", "val"},
        {"entity", "module"}, {"typedef", "type"}, {"enum", "hdatatype"}, {"include", "import"},
        {"use", "import"}};
    for (size_t i = 0; i < GEM_COUNT_OF(foreign); i++)
        if (!strcmp(word->text, foreign[i][0]))
            return foreign[i][1];
    GemSuggestion suggestion = {.wrong = word->text};
    for (int kind = FIRST_KEYWORD; kind < FIRST_PUNCTUATION; kind++)
        if (token_declares((TokenKind)kind))
            gem_suggestion_offer(&suggestion, token_text((TokenKind)kind));
    return suggestion.best;
}

static GemText parse_string(Parser *parser, const char *what)
{
    if (peek(parser) != TOKEN_STRING) {
        expected(parser, what);
        return (GemText){"", 0};
    }
    const Token *token = advance(parser);
    return (GemText){token->bytes, token->length};
}

/* import: "import" STRING */
void parse_import(Parser *parser)
{
    if (!accept(parser, TOKEN_IMPORT))
        hint(expected(parser, "a declaration"), "another file is read with `import \"path.gm\"`");
    Import import = {.span = parser->at->span};
    import.path = parse_string(parser, "a path in double quotes");
    parser->has_broken_import |= parser->is_lost;
    if (!parser->is_lost)
        GEM_PUSH(parser->context, parser->imports, import);
}

/* signature: path | "sig" specifications "end" */
static Signature *parse_signature(Parser *parser)
{
    const Token *first = parser->at;
    Signature *signature;
    if (accept(parser, TOKEN_SIG)) {
        signature = parse_specifications(parser, TOKEN_END);
        close_bracket(parser, first);
    } else {
        signature = GEM_NEW(parser->context, Signature);
        signature->path = parse_path(parser, "`sig` or the name of a signature");
    }
    signature->span = span_from(parser, first);
    return signature;
}

/* It may stand after the name or after the body. */
static void parse_ascription(Parser *parser, Decl *decl)
{
    if (!decl->structure.signature &&
        (accept(parser, TOKEN_COLON) || accept(parser, TOKEN_CLOSE_PARAMETER)))
        decl->structure.signature = parse_signature(parser);
}

/* structure: NAME (":" signature)? "=" (path | "struct" declarations "end") */
static void parse_structure(Parser *parser, Decl *decl)
{
    decl->structure.name = parse_name(parser, "a name for the structure");
    parse_ascription(parser, decl);
    expect(parser, TOKEN_EQUAL);
    recover(parser, TOKEN_STRUCT, TOKEN_STRUCT);
    const Token *opener = parser->at;
    if (!accept(parser, TOKEN_STRUCT)) {
        decl->structure.alias = parse_path(parser, "`struct` or the name of a structure");
    } else {
        decl->structure.body = parse_declarations(parser, TOKEN_END);
        close_bracket(parser, opener);
    }
    parse_ascription(parser, decl);
}

static void parse_signature_binding(Parser *parser, Decl *decl)
{
    decl->signature.name = parse_name(parser, "a name for the signature");
    expect(parser, TOKEN_EQUAL);
    decl->signature.signature = parse_signature(parser);
}

/* open: path+, as a declaration for each. All but the last go straight to the enclosing list. */
static void parse_open(Parser *parser, Decl *decl)
{
    for (;;) {
        const Token *first = parser->at;
        decl->opened = parse_path(parser, "the name of a structure");
        if (peek(parser) != TOKEN_NAME || parser->at->starts_line ||
            starts_declaration(parser, parser->at))
            return;
        decl->span = span_from(parser, first);
        LIST_ADD(parser, Decl *, gem_arena_copy(parser->context, decl, sizeof *decl));
    }
}

/* testcase: STRING "of" module "=" expr */
static void parse_testcase(Parser *parser, Decl *decl)
{
    decl->testcase.name = parse_string(parser, "the test's name in double quotes");
    expect(parser, TOKEN_OF);
    decl->testcase.module = parse_operand_alone(parser);
    recover(parser, TOKEN_EQUAL, TOKEN_EQUAL);
    expect(parser, TOKEN_EQUAL);
    decl->testcase.cycles = parse_expr(parser);
}

/* primitive: ("val" | "module") NAME ":" type "=" STRING */
static void parse_primitive(Parser *parser, Decl *decl)
{
    decl->primitive.is_module = advance(parser)->kind == TOKEN_MODULE;
    decl->primitive.name = parse_name(parser, "a name");
    expect(parser, TOKEN_COLON);
    decl->primitive.type = parse_type(parser);
    expect(parser, TOKEN_EQUAL);
    decl->primitive.implementation = parse_string(parser, "the name of a primitive");
}

static void after_keyword(Parser *parser, Decl *decl, DeclTag tag,
                          void (*parse)(Parser *parser, Decl *decl))
{
    advance(parser);
    decl->tag = tag;
    parse(parser, decl);
}

static void parse_foreign_datatype(Parser *parser, Decl *decl)
{
    gem_error(parser->context, parser->at->span, MSG_FOREIGN_DATATYPE);
    /* Which of the two was meant is unknown, so only its names are kept. */
    after_keyword(parser, decl, DECL_SOFTWARE_DATATYPES, parse_type_definitions);
    parser->is_damaged = true;
}

/* In the middle of a line, `datatype t = A` reads as the end of the expression before it. */
static bool follows_foreign_datatype(const Parser *parser, const Token *token)
{
    enum { HEADING = 4 };
    return token - parser->tokens.items > HEADING && is_word(token - HEADING, parser->datatype) &&
           token[-2].kind == TOKEN_EQUAL;
}

static void report_no_declaration(Parser *parser, TokenKind closer)
{
    const Token *token = parser->at;
    if (parser->is_damaged && !parser->is_lost)
        lose_place(parser);
    GemDiagnostic *error = expected(parser, closer == TOKEN_IN    ? "a declaration or `in`"
                                            : closer == TOKEN_END ? "a declaration or `end`"
                                                                  : "a declaration");
    const char *keyword = token->kind == TOKEN_NAME ? keyword_meant_by(token->symbol) : NULL;
    if (error && keyword)
        gem_note_suggestion(error, &(GemSuggestion){.wrong = token->symbol->text, .best = keyword});
    else if (token->kind == TOKEN_NAME && token[1].kind == TOKEN_EQUAL)
        hint(error, "a value is declared with `val`");
    else if (token->starts_line && is_heading(token))
        hint(error, "a declaration starts with `val`, `fun` or `module`");
    else if (follows_foreign_datatype(parser, token))
        hint(error, "`datatype` is written `sdatatype` for software, or `hdatatype` for hardware");
    else if (token->kind == TOKEN_ALTERNATIVE)
        hint(error, "only `case` has several arms");
    else if (closer == TOKEN_END_OF_TEXT && token->starts_line && token->kind >= TOKEN_NAME &&
             !token_closes(token->kind) && token->kind != TOKEN_IN)
        hint(error,
             "to end with a value, write `let`, the declarations, `in`, the value and `end`");
}

static bool takes_attributes(const Parser *parser)
{
    const Token *token = parser->at;
    return token->kind == TOKEN_VAL || token->kind == TOKEN_MODULE ||
           (token->kind == TOKEN_NAME && token[1].kind == TOKEN_MODULE &&
            starts_declaration(parser, token));
}

static void parse_declaration(Parser *parser, Decl *decl)
{
    Attributes attributes = parse_attributes(parser);
    if (attributes.count && !parser->is_lost && !takes_attributes(parser))
        gem_error(parser->context, attributes.items[0].span, MSG_STRAY_ATTRIBUTE);
    if (parser->is_lost || !starts_declaration(parser, parser->at)) {
        lose_place(parser);
        return;
    }
    switch (peek(parser)) {
    case TOKEN_VAL: parse_values(parser, decl, attributes); break;
    case TOKEN_FUN: parse_functions(parser, decl); break;
    case TOKEN_TYPE: after_keyword(parser, decl, DECL_TYPE, parse_type_definitions); break;
    case TOKEN_SDATATYPE:
        after_keyword(parser, decl, DECL_SOFTWARE_DATATYPES, parse_type_definitions);
        break;
    case TOKEN_HDATATYPE:
        after_keyword(parser, decl, DECL_HARDWARE_DATATYPES, parse_type_definitions);
        break;
    case TOKEN_STRUCTURE: after_keyword(parser, decl, DECL_STRUCTURE, parse_structure); break;
    case TOKEN_SIGNATURE:
        after_keyword(parser, decl, DECL_SIGNATURE, parse_signature_binding);
        break;
    case TOKEN_OPEN: after_keyword(parser, decl, DECL_OPEN, parse_open); break;
    case TOKEN_TESTCASE: after_keyword(parser, decl, DECL_TESTCASE, parse_testcase); break;
    case TOKEN_IMPORT:
        gem_error(parser->context, parser->at->span, MSG_LATE_IMPORT);
        parse_import(parser);
        break;
    default:
        if (is_word(parser->at, parser->datatype))
            parse_foreign_datatype(parser, decl);
        else if (is_word(parser->at, parser->primitive))
            after_keyword(parser, decl, DECL_PRIMITIVE, parse_primitive);
        else
            parse_module(parser, decl, attributes);
    }
}

/* Whether the block cannot go on, rightly or not. A file goes on past anything but its end. */
static bool at_end_of_block(const Parser *parser, TokenKind closer)
{
    TokenKind kind = parser->at->kind;
    if (kind == TOKEN_END_OF_TEXT || closer == TOKEN_END_OF_TEXT)
        return kind == TOKEN_END_OF_TEXT;
    return kind == TOKEN_IN || kind == TOKEN_END || (token_closes(kind) && parser->at->partner);
}

static bool has_more(Parser *parser, TokenKind closer)
{
    while (accept(parser, TOKEN_SEMICOLON))
        continue;
    return !at_end_of_block(parser, closer);
}

/* Skips what follows a mistake, and at least one token since `first`. */
static void resume(Parser *parser, const Token *first)
{
    if (parser->at == first && first->kind != TOKEN_LET)
        parser->at += past(first) - first;
    recover_at_declaration(parser);
}

static Decl *parse_one(Parser *parser, TokenKind closer)
{
    const Token *first = parser->at;
    Decl *decl = GEM_NEW(parser->context, Decl);
    parser->is_damaged = false;
    if (starts_declaration(parser, first))
        parse_declaration(parser, decl);
    decl->span = span_from(parser, first);
    /* What follows may be a stray part of this declaration, which then cannot be trusted. */
    while (accept(parser, TOKEN_SEMICOLON))
        continue;
    if (peek(parser) != closer && !starts_declaration(parser, parser->at))
        report_no_declaration(parser, closer);
    resume(parser, first);
    return parser->is_damaged ? broken_declaration(parser, first, parser->at) : decl;
}

/* declarations: (declaration | ";")* */
Decls parse_declarations(Parser *parser, TokenKind closer)
{
    gem_check_stack(parser->context);
    bool was_damaged = parser->is_damaged;
    uint32_t mark = list_start(parser);
    while (has_more(parser, closer))
        LIST_ADD(parser, Decl *, parse_one(parser, closer));
    parser->is_damaged = was_damaged;
    Decls declarations;
    LIST_FINISH(parser, mark, declarations);
    return declarations;
}

/* specification: ("val" | "module") NAME ":" type | "type" heading ("=" type)? */
static Specification parse_specification(Parser *parser)
{
    Specification specification = {0};
    if (accept(parser, TOKEN_TYPE)) {
        specification.tag = SPECIFICATION_TYPE;
        specification.definition = parse_type_heading(parser);
        specification.name = specification.definition.name;
        if (accept(parser, TOKEN_EQUAL))
            specification.definition.alias = parse_type(parser);
        return specification;
    }
    if (peek(parser) == TOKEN_FUN)
        correct(parser, TOKEN_VAL);
    else if (accept(parser, TOKEN_MODULE))
        specification.tag = SPECIFICATION_MODULE;
    else if (!accept(parser, TOKEN_VAL))
        expected(parser, "`val`, `module` or `type`");
    specification.name = parse_name(parser, "a name");
    expect(parser, TOKEN_COLON);
    specification.type = parse_type(parser);
    return specification;
}

/* A damaged specification keeps its name, with a type that suits anything. */
static void add_specification(Parser *parser, TokenKind closer)
{
    const Token *first = parser->at;
    parser->is_damaged = false;
    Specification specification = parse_specification(parser);
    if (peek(parser) != closer && peek(parser) != TOKEN_SEMICOLON && !token_declares(peek(parser)))
        expected(parser, "`val`, `module` or `type`");
    resume(parser, first);
    if (parser->is_damaged) {
        TypeExpr *unknown = GEM_NEW(parser->context, TypeExpr);
        unknown->span = span_from(parser, first);
        *(specification.tag == SPECIFICATION_TYPE ? &specification.definition.alias
                                                  : &specification.type) = unknown;
    }
    if (specification.name.symbol != parser->wildcard)
        LIST_ADD(parser, Specification, specification);
}

/* specifications: (specification | ";")* */
Signature *parse_specifications(Parser *parser, TokenKind closer)
{
    const Token *first = parser->at;
    bool is_damaged = parser->is_damaged;
    uint32_t mark = list_start(parser);
    while (has_more(parser, closer)) {
        add_specification(parser, closer);
        is_damaged |= parser->is_damaged;
    }
    parser->is_damaged = is_damaged;
    Signature *signature = GEM_NEW(parser->context, Signature);
    signature->span = span_from(parser, first);
    LIST_FINISH(parser, mark, signature->specifications);
    return signature;
}
