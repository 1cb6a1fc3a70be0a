/* The parser's entry points, and the small rules that all parts of the grammar use. */
#include "front/syntax/parser.h"

#include "front/syntax/grammar.h"

void list_add(Parser *parser, const void *item, size_t size)
{
    GEM_RESERVE(parser->context, parser->pending, size);
    memcpy(parser->pending.items + parser->pending.count, item, size);
    parser->pending.count += (uint32_t)size;
}

void *list_finish(Parser *parser, uint32_t mark, size_t item_size, uint32_t *count)
{
    size_t size = parser->pending.count - mark;
    parser->pending.count = mark;
    *count = (uint32_t)(size / item_size);
    return size ? gem_arena_copy(parser->context, parser->pending.items + mark, size) : NULL;
}

Names tuple_labels(Parser *parser, uint32_t count, GemSpan span)
{
    Names labels = {GEM_NEW_ARRAY(parser->context, Name, count), count};
    for (uint32_t i = 0; i < count; i++)
        labels.items[i] = (Name){symbol_number(parser->symbols, i + 1), span};
    return labels;
}

Name parse_name(Parser *parser, const char *what)
{
    if (peek(parser) == TOKEN_NAME || take_keyword_as_name(parser))
        return name_of(advance(parser));
    expected(parser, what);
    return (Name){parser->wildcard, parser->at->span};
}

/* label: NAME | INTEGER */
Name parse_label(Parser *parser)
{
    enum { LARGEST_LABEL = 999999999 };
    if (peek(parser) != TOKEN_INTEGER)
        return parse_name(parser, "the name of a field");
    const Token *token = advance(parser);
    if (token->length == 1 && *token->magnitude && *token->magnitude <= LARGEST_LABEL)
        return (Name){symbol_number(parser->symbols, (uint32_t)*token->magnitude), token->span};
    gem_error(parser->context, token->span, MSG_BAD_FIELD_NUMBER);
    parser->is_damaged = true;
    return (Name){parser->wildcard, token->span};
}

/* path: NAME ("." NAME)* */
Path parse_path(Parser *parser, const char *what)
{
    Path path = {.name = parse_name(parser, what)};
    if (peek(parser) != TOKEN_DOT)
        return path;
    uint32_t mark = list_start(parser);
    while (accept(parser, TOKEN_DOT)) {
        LIST_ADD(parser, Name, path.name);
        path.name = parse_name(parser, "a name after `.`");
    }
    LIST_FINISH(parser, mark, path.structures);
    return path;
}

/* fields: (label field ("," label field)* ("," "...")?)? "}" */
Names parse_fields(Parser *parser, const Token *opener, void (*field)(Parser *parser, Name label),
                   bool *is_partial)
{
    GEM_VECTOR(Name) labels = {0};
    if (peek(parser) != TOKEN_CLOSE_BRACE) {
        do {
            if (is_partial && accept(parser, TOKEN_ELLIPSIS)) {
                *is_partial = true;
                break;
            }
            Name label = parse_label(parser);
            GEM_PUSH(parser->context, labels, label);
            field(parser, label);
        } while (has_another_item(parser, opener));
    }
    close_bracket(parser, opener);
    Names kept = {gem_arena_copy(parser->context, labels.items, labels.count * sizeof(Name)),
                  labels.count};
    GEM_RELEASE(parser->context, labels);
    return kept;
}

/* Nothing is read past a bracket that is too deep. */
static void cut_short(Parser *parser, Token *token)
{
    gem_error(parser->context, token->span, MSG_TOO_DEEP, (unsigned)parser->nesting_limit);
    token->kind = TOKEN_BROKEN;
    token[1] = (Token){TOKEN_END_OF_TEXT, .span = token->span};
    parser->tokens.count = (uint32_t)(token + 2 - parser->tokens.items);
    parser->has_unsure_blocks = true;
}

static Parser start(Symbols *symbols, const GemSource *source, uint32_t nesting_limit)
{
    Parser parser = {.context = symbols->context,
                     .symbols = symbols,
                     .tokens = lex(symbols, source, NULL),
                     .nesting_limit = nesting_limit,
                     .rec = symbol_of(symbols, "rec"),
                     .persistent = symbol_of(symbols, "persistent"),
                     .external = symbol_of(symbols, "extern"),
                     .list = symbol_of(symbols, "list"),
                     .primitive = source->is_library ? symbol_of(symbols, "primitive") : NULL,
                     .datatype = symbol_of(symbols, "datatype"),
                     .wildcard = symbol_of(symbols, "_"),
                     .with = symbol_of(symbols, "with"),
                     .match = symbol_of(symbols, "match")};
    parser.excused = parser.last_fault = parser.tokens.items;
    parser.at = parser.tokens.items + 1;
    Pairing pairing = pair_tokens(parser.context, parser.tokens, nesting_limit);
    parser.has_unsure_blocks = pairing.has_unpaired_block;
    if (pairing.too_deep)
        cut_short(&parser, pairing.too_deep);
    return parser;
}

static void finish(Parser *parser)
{
    GEM_RELEASE(parser->context, parser->tokens);
    GEM_RELEASE(parser->context, parser->pending);
    GEM_RELEASE(parser->context, parser->imports);
}

/* With nothing imported, no expression starts with a name like these. */
static bool starts_with_misspelt_keyword(const Parser *parser)
{
    const Token *token = parser->at;
    return token->kind == TOKEN_NAME && !parser->imports.count &&
           (token[1].kind == TOKEN_NAME || token[1].kind == TOKEN_STRING) &&
           keyword_meant_by(token->symbol);
}

/* C's `#include "a"`, and Verilog's with a backquote. */
static bool at_foreign_include(const Parser *parser)
{
    const Token *token = parser->at;
    if (peek(parser) == TOKEN_TYPE_VARIABLE)
        return !strcmp(token->symbol->text, "'include");
    return peek(parser) == TOKEN_HASH && token[1].kind == TOKEN_NAME &&
           !strcmp(token[1].symbol->text, "include") &&
           (token[2].kind == TOKEN_STRING || token[2].kind == TOKEN_LESS);
}

static void parse_result(Parser *parser, File *file)
{
    const Token *first = parser->at;
    Expr *result = parse_expr(parser);
    bool is_sound = !parser->is_damaged;
    const Token *rest = parser->at;
    while (accept(parser, TOKEN_SEMICOLON))
        continue;
    if (peek(parser) != TOKEN_END_OF_TEXT) {
        if (!parser->first_fault || !parser->has_unsure_blocks)
            hint(expected(parser, "the end of the text"),
                 starts_declaration(parser, parser->at)
                     ? "a file holds declarations or one expression; `let` joins the two"
                     : NULL);
        lose_place(parser);
        recover_at_declaration(parser);
        parse_declarations(parser, TOKEN_END_OF_TEXT);
    }
    bool is_let = result->tag == EXPR_LET && (is_sound || first->kind == TOKEN_LET);
    if (is_let)
        file->declarations = result->let.declarations;
    file->result = !is_sound || (!is_let && rest != parser->at && parser->first_fault)
                       ? new_expr(parser, EXPR_ERROR, first)
                   : is_let ? result->let.body
                            : result;
}

/* When blocks do not pair up, no scope after the first mistake can be trusted. All that is kept of
 * that part is its names. */
static void distrust_the_rest(Parser *parser, File *file)
{
    Decls *declarations = &file->declarations;
    uint32_t mark = list_start(parser), end = 0;
    for (uint32_t i = 0; i < declarations->count; i++) {
        Decl *decl = declarations->items[i];
        if (decl->tag == DECL_ERROR || decl->span.end > parser->first_fault->span.start)
            break;
        LIST_ADD(parser, Decl *, decl);
        end = decl->span.end;
    }
    for (const Token *first = parser->tokens.items + 1, *next; first < parser->at; first = next) {
        for (next = first + 1; next < parser->at && !token_declares(next->kind);)
            next++;
        if (first->span.start >= end && token_declares(first->kind))
            LIST_ADD(parser, Decl *, broken_declaration(parser, first, next));
    }
    LIST_FINISH(parser, mark, *declarations);
    if (file->result)
        file->result = new_expr(parser, EXPR_ERROR, parser->at);
}

/* file: ("import" STRING)* (expr | declarations) */
File *parse_file(Symbols *symbols, GemSource *source, uint32_t nesting_limit)
{
    Parser parser = start(symbols, source, nesting_limit);
    File *file = GEM_NEW(parser.context, File);
    file->source = source;
    while (peek(&parser) == TOKEN_IMPORT || at_foreign_include(&parser)) {
        parse_import(&parser);
        recover(&parser, TOKEN_LET, TOKEN_SEMICOLON);
        recover_at_declaration(&parser);
        accept(&parser, TOKEN_SEMICOLON);
    }
    parser.is_damaged = false;
    if (peek(&parser) == TOKEN_END_OF_TEXT || starts_declaration(&parser, parser.at) ||
        starts_with_misspelt_keyword(&parser))
        file->declarations = parse_declarations(&parser, TOKEN_END_OF_TEXT);
    else
        parse_result(&parser, file);
    if (parser.first_fault && parser.has_unsure_blocks)
        distrust_the_rest(&parser, file);
    file->has_broken_import = parser.has_broken_import;
    file->imports.count = parser.imports.count;
    file->imports.items =
        gem_arena_copy(parser.context, parser.imports.items, parser.imports.count * sizeof(Import));
    finish(&parser);
    return file;
}

Signature *parse_interface(Symbols *symbols, GemSource *source, uint32_t nesting_limit)
{
    Parser parser = start(symbols, source, nesting_limit);
    parser.sees_other_names = true;
    Signature *signature = parse_specifications(&parser, TOKEN_END_OF_TEXT);
    finish(&parser);
    return signature;
}

Expr *parse_expression(Symbols *symbols, GemSource *source, uint32_t nesting_limit)
{
    Parser parser = start(symbols, source, nesting_limit);
    const Token *first = parser.at;
    parser.sees_other_names = true;
    Expr *expr = parse_expr(&parser);
    if (peek(&parser) != TOKEN_END_OF_TEXT)
        expected(&parser, "the end of the text");
    if (parser.is_damaged || parser.first_fault)
        expr = new_expr(&parser, EXPR_ERROR, first);
    finish(&parser);
    return expr;
}
