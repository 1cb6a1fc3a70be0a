#include "front/format/indent.h"

#include "front/syntax/operator.h"

enum { STEP = 4 };

typedef enum Form {
    FORM_BLOCK, /* of declarations: a file, `struct`, `sig`, or `let` up to its `in` */
    FORM_BODY,  /* of a `let` */
    FORM_DECLARATION,
    FORM_BRACKET,
    FORM_IF,
    FORM_CASE,
    FORM_FN
} Form;

typedef struct Frame {
    Form form;
    TokenKind first, separator; /* its first token, and the latest that parted it */
    uint32_t anchor;            /* the column of `first`, or where it hangs from */
    bool awaits_part, awaits_item;
    uint32_t due;         /* for the awaited part, if it starts a line */
    uint32_t part, hang;  /* where the current part started, and what hangs from it */
    uint32_t items;       /* where declarations, items or arms line up */
    uint32_t conjunction; /* BLOCK: where `and` goes */
    uint32_t body;        /* DECLARATION: for what follows `=`, if that starts a line */
    uint32_t outer_hang;  /* of a bracket or a block: the line's, before it opened */
    const Piece *row;     /* BRACKET: the latest item that started a row, and where it ended */
    uint32_t row_end;
} Frame;

static Frame *top(const Indenter *indenter)
{
    return &GEM_LAST(indenter->frames);
}

static uint32_t left_of(uint32_t column, size_t distance)
{
    return column > distance ? column - (uint32_t)distance : 0;
}

static void await_part(Frame *frame, uint32_t due, bool is_item)
{
    frame->awaits_part = true;
    frame->awaits_item = is_item;
    frame->due = due;
}

static Frame *open_form(Indenter *indenter, Form form, TokenKind first, uint32_t anchor)
{
    GEM_PUSH(indenter->context, indenter->frames,
             (Frame){form, first, first, anchor, .part = anchor, .hang = anchor,
                     .items = anchor + STEP});
    return top(indenter);
}

Indenter indenter_start(GemContext *context, const Pieces *pieces)
{
    Indenter indenter = {.context = context, .pieces = pieces->all.items};
    Frame *file = open_form(&indenter, FORM_BLOCK, TOKEN_NOTHING, 0);
    file->items = 0;
    await_part(file, 0, true);
    return indenter;
}

void indenter_release(Indenter *indenter)
{
    GEM_RELEASE(indenter->context, indenter->frames);
}

static const Piece *previous_of(const Indenter *indenter, const Piece *token)
{
    return &indenter->pieces[token->previous];
}

static const Piece *next_of(const Indenter *indenter, const Piece *token)
{
    return &indenter->pieces[token->next];
}

/* The token after it, or after its partner. */
static const Piece *past(const Indenter *indenter, const Piece *token)
{
    return next_of(indenter, token_closer(token->kind) ? &indenter->pieces[token->partner] : token);
}

/* Past attributes and modifiers. */
static const Piece *keyword_of(const Indenter *indenter, const Piece *token)
{
    while (token->kind == TOKEN_ATTRIBUTE || token->role == ROLE_MODIFIER)
        token = past(indenter, token);
    return token;
}

static bool may_start_declaration(const Piece *token)
{
    return token_declares(token->kind) || token->kind == TOKEN_AND || token->role == ROLE_MODIFIER;
}

/* An attribute on a line of its own counts as a declaration. */
static bool starts_declaration(const Indenter *indenter, const Piece *token)
{
    const Piece *before = previous_of(indenter, token);
    bool is_prefixed = before->role == ROLE_MODIFIER ||
                       (before->kind == TOKEN_CLOSE_BRACKET &&
                        indenter->pieces[before->partner].kind == TOKEN_ATTRIBUTE);
    return may_start_declaration(token) && (!is_prefixed || before->line != token->line);
}

static bool is_followed_by_and(const Indenter *indenter, const Piece *token)
{
    do
        token = past(indenter, token);
    while (!may_start_declaration(token) && !token_closes(token->kind) && token->kind != TOKEN_IN &&
           token->kind != TOKEN_END_OF_TEXT);
    return keyword_of(indenter, token)->kind == TOKEN_AND;
}

static bool is_open_form(const Frame *frame)
{
    return frame->form == FORM_IF || frame->form == FORM_CASE || frame->form == FORM_FN;
}

static bool takes_separator(const Frame *frame, TokenKind kind)
{
    switch (kind) {
    case TOKEN_THEN: return frame->form == FORM_IF && frame->separator == TOKEN_IF;
    case TOKEN_ELSE: return frame->form == FORM_IF && frame->separator == TOKEN_THEN;
    case TOKEN_OF: return frame->form == FORM_CASE && frame->separator == TOKEN_CASE;
    case TOKEN_ALTERNATIVE: return frame->form == FORM_CASE;
    default: return false;
    }
}

static bool ends_declaration(const Indenter *indenter, const Piece *token)
{
    return token->kind == TOKEN_IN || token->kind == TOKEN_END || token->kind == TOKEN_SEMICOLON ||
           token->kind == TOKEN_END_OF_TEXT || starts_declaration(indenter, token) ||
           previous_of(indenter, previous_of(indenter, token))->kind == TOKEN_IMPORT;
}

void indenter_reach(Indenter *indenter, const Piece *token)
{
    TokenKind kind = token->kind;
    bool is_whole = ends_declaration(indenter, token);
    if (!is_whole && !token_closes(kind) && kind != TOKEN_COMMA && kind != TOKEN_THEN &&
        kind != TOKEN_ELSE && kind != TOKEN_OF && kind != TOKEN_ALTERNATIVE)
        return;
    while (is_open_form(top(indenter)) && !takes_separator(top(indenter), kind))
        indenter->frames.count--;
    if (is_whole && top(indenter)->form == FORM_DECLARATION) {
        indenter->frames.count--;
        await_part(top(indenter), top(indenter)->items, true);
    }
}

static bool is_infix(const Piece *token)
{
    Level level = operator_syntax[token->kind].level;
    return (level && level < LEVEL_PREFIX && level != LEVEL_CLOCKED &&
            token->role != ROLE_PREFIX) ||
           token->kind == TOKEN_ARROW || token->kind == TOKEN_WAVY_ARROW ||
           token->kind == TOKEN_HASH_STAR;
}

static uint32_t indent_of_continuation(const Indenter *indenter, const Piece *token)
{
    const Frame *frame = top(indenter);
    if (frame->form == FORM_DECLARATION && frame->separator == frame->first) {
        bool has_parameters = frame->first == TOKEN_FUN || frame->first == TOKEN_MODULE;
        return frame->anchor + (has_parameters && token->kind != TOKEN_EQUAL ? 2 * STEP : STEP);
    }
    if (token->kind == TOKEN_BAR && frame->form == FORM_CASE &&
        frame->separator != TOKEN_FAT_ARROW && frame->separator != TOKEN_CASE)
        return left_of(frame->items, strlen("| "));
    return is_infix(token) || is_infix(previous_of(indenter, token)) ? frame->part
                                                                     : frame->hang + STEP;
}

/* The first column of a table of numbers may be flush right. */
static uint32_t indent_of_part(const Frame *frame, const Piece *token)
{
    const Piece *row = frame->row;
    if (frame->awaits_item && row && token->kind == TOKEN_INTEGER && row->kind == TOKEN_INTEGER &&
        token->end_column == row->end_column)
        return left_of(frame->row_end, token->text.length);
    return frame->due;
}

uint32_t indent_of_token(const Indenter *indenter, const Piece *token)
{
    const Frame *frame = top(indenter);
    if (starts_declaration(indenter, token))
        return keyword_of(indenter, token)->kind == TOKEN_AND ? frame->conjunction : frame->items;
    if (token_closes(token->kind) || token->kind == TOKEN_IN ||
        (token->kind != TOKEN_ALTERNATIVE && takes_separator(frame, token->kind)))
        return frame->anchor;
    if (token->kind == TOKEN_ALTERNATIVE || token->kind == TOKEN_COMMA ||
        token->kind == TOKEN_SEMICOLON)
        return left_of(frame->items, token->text.length + 1);
    return frame->awaits_part ? indent_of_part(frame, token)
                              : indent_of_continuation(indenter, token);
}

uint32_t indent_of_comment(const Indenter *indenter, const Piece *token)
{
    bool is_among_items = token_closes(token->kind) || token->kind == TOKEN_ALTERNATIVE ||
                          token->kind == TOKEN_END_OF_TEXT;
    return is_among_items ? top(indenter)->items : indent_of_token(indenter, token);
}

static void start_part(Indenter *indenter, const Piece *token, uint32_t column, bool starts_line)
{
    Frame *frame = top(indenter);
    bool is_first = frame->form == FORM_BRACKET ? !frame->row
                                                : frame->separator != TOKEN_ALTERNATIVE &&
                                                      frame->separator != TOKEN_SEMICOLON;
    if (frame->awaits_item && is_first && frame->form != FORM_BLOCK)
        frame->items = column;
    if (frame->awaits_item && frame->form == FORM_BRACKET && (is_first || starts_line)) {
        frame->row = token;
        frame->row_end = column + (uint32_t)token->text.length;
    }
    if (frame->awaits_item && frame->form == FORM_CASE && previous_of(indenter, token)->breaks)
        indenter->hang = column;
    frame->awaits_part = false;
    frame->part = column;
    frame->hang = frame->form == FORM_BRACKET ? column : indenter->hang;
}

static void start_declaration(Indenter *indenter, const Piece *token, uint32_t column)
{
    Frame *block = top(indenter);
    const Piece *keyword = keyword_of(indenter, token);
    uint32_t body = column + STEP;
    if (block->first == previous_of(indenter, token)->kind)
        block->items = column;
    if (keyword->kind != TOKEN_AND)
        block->conjunction = keyword->kind == TOKEN_VAL ? column + STEP : column;
    /* So that it stands clear of the `and` below it. */
    if (keyword->kind == TOKEN_VAL && is_followed_by_and(indenter, keyword))
        body += STEP;
    indenter->hang = column;
    open_form(indenter, FORM_DECLARATION, keyword->kind, column)->body = body;
}

static void open_bracket(Indenter *indenter, const Piece *token, uint32_t column)
{
    bool hangs = next_of(indenter, token)->line != token->line;
    Frame *frame = open_form(indenter, token_is_keyword(token->kind) ? FORM_BLOCK : FORM_BRACKET,
                             token->kind, hangs ? indenter->hang : column);
    frame->outer_hang = indenter->hang;
    await_part(frame, frame->items, true);
}

/* A chain of `else if`s lines up under its first `if`. */
static void open_choice(Indenter *indenter, const Piece *token, uint32_t column)
{
    const Piece *before = previous_of(indenter, token);
    Form form = token->kind == TOKEN_IF ? FORM_IF : token->kind == TOKEN_CASE ? FORM_CASE : FORM_FN;
    if (form == FORM_IF && before->kind == TOKEN_ELSE && before->line == token->line)
        column = GEM_POP(indenter->frames).anchor;
    Frame *frame =
        open_form(indenter, form, token->kind, form == FORM_FN ? indenter->hang : column);
    await_part(frame, frame->anchor + STEP, false);
}

static bool is_arrow_of(const Frame *frame, TokenKind kind)
{
    return kind == TOKEN_FAT_ARROW ||
           (kind == TOKEN_WAVY_ARROW && frame->form == FORM_FN && frame->separator == TOKEN_FN);
}

/* Whether it is the `=` of a declaration or of a record's field. */
static bool is_defining(const Frame *frame, TokenKind kind)
{
    bool is_record = frame->first == TOKEN_BRACE || frame->first == TOKEN_HASH_BRACE;
    return kind == TOKEN_EQUAL && frame->separator != TOKEN_EQUAL &&
           frame->separator != TOKEN_ALTERNATIVE && (frame->form == FORM_DECLARATION || is_record);
}

/* False if the token parts nothing. */
static bool place_separator(Indenter *indenter, TokenKind kind)
{
    Frame *frame = top(indenter);
    if (kind == TOKEN_IN) {
        frame->form = FORM_BODY;
        await_part(frame, frame->anchor + STEP, true);
    } else if (kind == TOKEN_COMMA || kind == TOKEN_SEMICOLON || kind == TOKEN_ALTERNATIVE) {
        await_part(frame, frame->items, true);
    } else if (takes_separator(frame, kind)) {
        await_part(frame, frame->anchor + STEP, kind == TOKEN_OF);
    } else if (is_arrow_of(frame, kind)) {
        uint32_t from = frame->form == FORM_CASE ? frame->items
                        : frame->form == FORM_FN ? frame->anchor
                                                 : indenter->hang;
        await_part(frame, from + STEP, false);
    } else if (is_defining(frame, kind)) {
        bool is_declaration = frame->form == FORM_DECLARATION;
        await_part(frame, is_declaration ? frame->body : frame->items + STEP, is_declaration);
    } else {
        return false;
    }
    frame->separator = kind;
    return true;
}

void indenter_place(Indenter *indenter, const Piece *token, uint32_t column, bool starts_line)
{
    if (starts_line)
        indenter->hang = column;
    if (token_closes(token->kind)) {
        Frame closed = GEM_POP(indenter->frames);
        if (indenter->pieces[token->partner].line == token->line)
            indenter->hang = closed.outer_hang;
        return;
    }
    if (place_separator(indenter, token->kind))
        return;
    if (top(indenter)->awaits_part)
        start_part(indenter, token, column, starts_line);
    if (starts_declaration(indenter, token))
        start_declaration(indenter, token, column);
    if (token_closer(token->kind))
        open_bracket(indenter, token, column);
    else if (token->kind == TOKEN_IF || token->kind == TOKEN_CASE || token->kind == TOKEN_FN)
        open_choice(indenter, token, column);
}
