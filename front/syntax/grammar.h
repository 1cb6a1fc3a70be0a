/* What the files of the parser share. It is recursive descent over an array of tokens.
 *
 * A mistake whose meaning is plain is reported and read as what was meant. After any other the
 * parser is lost: it sees no tokens, so every rule returns at once, until a rule that can find its
 * place again calls recover(). The innermost declaration or `let` body around such a mistake is
 * damaged, and is replaced whole by an ERROR node, so that later stages never judge a guess. */
#ifndef FRONT_SYNTAX_GRAMMAR_H
#define FRONT_SYNTAX_GRAMMAR_H

#include "front/syntax/token.h"

typedef struct Parser {
    GemContext *context;
    Symbols *symbols;
    Tokens tokens;
    Token *at;
    uint32_t depth, nesting_limit; /* of forms that nest without brackets */
    GEM_VECTOR(char) pending;      /* the items of unfinished lists, innermost last */
    GEM_VECTOR(Import) imports;
    const Symbol *function; /* the `fun` whose body this is, outside any `let` */
    bool is_in_delay;       /* so `@` belongs to the type around it */

    bool is_lost, is_damaged;
    bool has_broken_import;
    bool is_shaken;           /* it has found its place again, but perhaps in the wrong form */
    bool has_unsure_blocks;   /* which `end` closes which block is a guess */
    const Token *first_fault; /* where it was first lost, or null */
    const Token *last_fault;
    const Token *excused;               /* nothing up to this token is blamed any more */
    bool is_misused[FIRST_PUNCTUATION]; /* keywords that were taken for names */

    /* For each symbol, the first token that may bind it; made when it is first needed. */
    const Token **earliest;
    bool sees_other_names; /* than those that its own text declares */

    /* Words that are special only in their place. */
    const Symbol *rec, *persistent, *external, *list, *primitive, *datatype, *wildcard, *with,
        *match;
} Parser;

static inline TokenKind peek(const Parser *parser)
{
    return parser->is_lost ? TOKEN_NOTHING : (TokenKind)parser->at->kind;
}

/* The caller has seen, through peek(), that there is a token. */
static inline Token *advance(Parser *parser)
{
    return parser->at++;
}

static inline bool accept(Parser *parser, TokenKind kind)
{
    bool is_next = peek(parser) == kind;
    parser->at += is_next;
    return is_next;
}

static inline bool is_word(const Token *token, const Symbol *word)
{
    return token->kind == TOKEN_NAME && token->symbol == word;
}

static inline Name name_of(const Token *token)
{
    return (Name){token->symbol, token->span};
}

/* From `first` to the last token read. */
static inline GemSpan span_from(const Parser *parser, const Token *first)
{
    return gem_span_join(first->span, parser->at > first ? parser->at[-1].span : first->span);
}

/* The token after this one, or after its partner if it opens a bracket that has one. */
static inline const Token *past(const Token *token)
{
    return token + 1 + (token_closer(token->kind) ? token->partner : 0);
}

static inline const Token *past_attributes(const Token *token)
{
    while (token->kind == TOKEN_ATTRIBUTE && token->partner)
        token = past(token);
    return token;
}

/* A list is gathered on `pending` from the mark that list_start() gives, then moved to the arena.
 */
static inline uint32_t list_start(const Parser *parser)
{
    return parser->pending.count;
}

void list_add(Parser *parser, const void *item, size_t size);
void *list_finish(Parser *parser, uint32_t mark, size_t item_size, uint32_t *count);

/* NOLINTNEXTLINE(bugprone-macro-parentheses): a type takes none */
#define LIST_ADD(parser, Item, item) list_add(parser, (Item[]){item}, sizeof(Item))
#define LIST_FINISH(parser, mark, list)                                                            \
    ((list).items = list_finish(parser, mark, sizeof *(list).items, &(list).count))

/* The labels 1 to `count`, all at `span`. */
Names tuple_labels(Parser *parser, uint32_t count, GemSpan span);

/* recovery.c */

/* Reports that `what` should come next, and is lost. Null if nothing was reported, since an
 * earlier mistake explains it. */
GemDiagnostic *expected(Parser *parser, const char *what);
/* A note on what expected() returned. */
void hint(GemDiagnostic *diagnostic, const char *text);
bool expect(Parser *parser, TokenKind kind);
/* Also takes `habit` in its place, with a message. */
void expect_instead_of(Parser *parser, TokenKind kind, TokenKind habit);
/* Reports the next token as a slip for `meant`, and takes it. */
void correct(Parser *parser, TokenKind meant);
void offer_removal(GemDiagnostic *diagnostic, const Token *token);
/* Reports a bar before the first arm or constructor, and takes it. */
void skip_leading_bar(Parser *parser);
void report_minus_sign(Parser *parser, const Token *sign);
/* After a message of the caller's own. */
void lose_place(Parser *parser);
/* If lost, skips to either goal. False if the declaration or a bracket around it ends first. */
bool recover(Parser *parser, TokenKind goal, TokenKind other_goal);
/* If lost, skips to the next declaration or the end of the block. */
void recover_at_declaration(Parser *parser);
/* Takes a comma, unless the items that `opener` began end here. */
bool has_another_item(Parser *parser, const Token *opener);
void close_bracket(Parser *parser, const Token *opener);
/* Enters a form that nests without brackets. It is left by `parser->depth--`, whatever happened. */
void descend(Parser *parser);
/* Whether the next token is a keyword that is being used as a name; if so, reports it. */
bool take_keyword_as_name(Parser *parser);

/* salvage.c */

/* Whether `token` is a name with an `=` further along its line. */
bool is_heading(const Token *token);
/* Whether the next line, which could go on with an expression, is a declaration whose keyword is
 * missing or misspelt. Never true in a sound program. */
bool at_unmarked_declaration(Parser *parser);
/* Reports VHDL's `with op select` or OCaml's `match op with`, if one comes next. Never true in a
 * sound program. */
bool refuse_foreign_case(Parser *parser);
/* Reports `case op with`, if the tokens from `first` that were read as its subject hold that. */
void refuse_case_with(Parser *parser, const Token *first);
/* Makes a DECL_ERROR of the tokens from `first` up to `end`. */
Decl *broken_declaration(Parser *parser, const Token *first, const Token *end);

/* The grammar. */

Name parse_name(Parser *parser, const char *what);
Name parse_label(Parser *parser);
Path parse_path(Parser *parser, const char *what);

/* The rest of any `{...}`. After each label, `field` reads the rest and adds it to the caller's
 * list. If `is_partial` is not null, it may end in `...`. */
Names parse_fields(Parser *parser, const Token *opener, void (*field)(Parser *parser, Name label),
                   bool *is_partial);

Expr *new_expr(Parser *parser, ExprTag tag, const Token *first);
Expr *parse_expr(Parser *parser);
Expr *parse_atom(Parser *parser);
Expr *parse_variable(Parser *parser);
Expr *parse_record_expr(Parser *parser);
/* Whether `if`, `case` or `fn` comes next. */
bool at_open_form(const Parser *parser);
Expr *parse_open_form(Parser *parser);
/* Whether a pattern and `=>` start at `token`. */
bool starts_arm(const Token *token);
Expr *parse_let(Parser *parser);
/* What may stand as a function's argument. */
Expr *parse_argument(Parser *parser);
/* An expression with no infix operator outside brackets. */
Expr *parse_operand_alone(Parser *parser);
/* What follows `@` in a type. */
Expr *parse_delay(Parser *parser);
/* Whether a number comes next, with `~` (or a mistaken `-`) joined to it or without. */
bool at_number(const Parser *parser);

Pattern *parse_pattern(Parser *parser);
Pattern *parse_atomic_pattern(Parser *parser);
bool at_atomic_pattern(const Parser *parser);

TypeExpr *parse_type(Parser *parser);

/* Whether a declaration starts at `token`. */
bool starts_declaration(const Parser *parser, const Token *token);
/* The keyword of a declaration that `word` is a slip or another language's word for, or null. */
const char *keyword_meant_by(const Symbol *word);
/* Reads up to `closer`, which it leaves. */
Decls parse_declarations(Parser *parser, TokenKind closer);
void parse_import(Parser *parser);
Attributes parse_attributes(Parser *parser);
void parse_values(Parser *parser, Decl *decl, Attributes attributes);
void parse_functions(Parser *parser, Decl *decl);
void parse_module(Parser *parser, Decl *decl, Attributes attributes);
/* Whether `token` is a bar before another clause of the current function, as in Standard ML. */
bool starts_clause(const Parser *parser, const Token *token);
void parse_type_definitions(Parser *parser, Decl *decl);
TypeDefinition parse_type_heading(Parser *parser);
Signature *parse_specifications(Parser *parser, TokenKind closer);

#endif
