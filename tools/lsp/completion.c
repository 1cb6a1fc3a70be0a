/* Completion. A made-up name is put in the place of the word at the cursor, and the checker says
 * what could have stood there. If the text around is too unfinished to reach it, the rest is cut
 * off and every form that is open is closed. */
#include "front/library/library.h"
#include "front/types/print.h"
#include "ir/support/buffer.h"
#include "tools/lsp/comments.h"

#include <ctype.h>

#define QUESTION "whatGoesHere__"

enum {
    ITEM_FUNCTION = 3,
    ITEM_FIELD = 5,
    ITEM_VARIABLE = 6,
    ITEM_CLASS = 7,
    ITEM_INTERFACE = 8,
    ITEM_MODULE = 9,
    ITEM_KEYWORD = 14,
    ITEM_CONSTRUCTOR = 20,
    ITEM_TYPE = 22
};

static bool is_in_word(char c)
{
    return isalnum((unsigned char)c) || c == '_';
}

typedef GEM_VECTOR(TokenKind) OpenForms;

/* A `let` that has had its `in` counts as that `in`. */
static void follow_token(GemContext *context, OpenForms *open, TokenKind kind)
{
    TokenKind top = open->count ? GEM_LAST(*open) : TOKEN_NOTHING;
    if (token_closer(kind) || kind == TOKEN_IF || kind == TOKEN_CASE)
        GEM_PUSH(context, *open, kind);
    else if (kind == TOKEN_IN && top == TOKEN_LET)
        GEM_LAST(*open) = TOKEN_IN;
    else if (open->count && (token_closes(kind) || (kind == TOKEN_THEN && top == TOKEN_IF) ||
                             (kind == TOKEN_OF && top == TOKEN_CASE)))
        open->count--;
}

/* `filler` goes at the end of the innermost declaration or arm, for one that has no right side yet.
 */
static void close_forms(GemBuffer *text, const char *filler)
{
    GemContext *context = text->context;
    /* A copy, since a source must last and the buffer is about to grow. */
    GemText so_far = gem_buffer_text(text);
    so_far.bytes = gem_arena_text(context, so_far.bytes, so_far.length);
    Tokens tokens = lex(symbols_new(context), gem_source_add(context, "", so_far), NULL);
    OpenForms open = {0};
    for (uint32_t i = 0; i < tokens.count; i++)
        follow_token(context, &open, tokens.items[i].kind);
    while (open.count) {
        TokenKind kind = GEM_POP(open);
        if (kind == TOKEN_IN || token_closer(kind) == TOKEN_END) {
            gem_put(text, filler);
            filler = "";
        }
        gem_put_format(text, " %s",
                       kind == TOKEN_IF     ? "then 0"
                       : kind == TOKEN_CASE ? "of _ => 0"
                       : kind == TOKEN_LET  ? "in 0 end"
                       : kind == TOKEN_IN   ? "end"
                                            : token_text(token_closer(kind)));
    }
    gem_put(text, filler);
}

/* With a null `filler`, the text after the word stays. */
static const Analysis *ask(const Request *request, size_t start, size_t end, const char *filler)
{
    const Document *document = request->document;
    GemBuffer text = {.context = request->context};
    gem_put_bytes(&text, document->text.bytes, start);
    gem_put(&text, QUESTION);
    if (filler)
        close_forms(&text, filler);
    else
        gem_put_bytes(&text, document->text.bytes + end, document->text.length - end);
    Analysis *analysis = analysis_new(request, document->path);
    analysis_replace_text(analysis, document->identity, gem_buffer_text(&text));
    analysis->index.question = QUESTION;
    return analysis_run(analysis, EXTENT_NAMES);
}

/* `offered` is the set of labels so far. Editors keep the order of `sortText`, so the nearest names
 * come first. */
static json_t *add_item(json_t *offered, const char *label, int kind)
{
    char order[sizeof "18446744073709551615"];
    (void)snprintf(order, sizeof order, "%06zu", json_object_size(offered));
    if (json_object_get(offered, label) || !strcmp(label, QUESTION))
        return NULL;
    json_t *item = json_pack("{sssiss}", "label", label, "kind", kind, "sortText", order);
    json_object_set_new(offered, label, item);
    return item;
}

static int kind_of(const Entry *entry)
{
    if (entry->space != SPACE_VALUE)
        return entry->space == SPACE_TYPE        ? ITEM_TYPE
               : entry->space == SPACE_STRUCTURE ? ITEM_MODULE
                                                 : ITEM_INTERFACE;
    return entry->is_constructor                    ? ITEM_CONSTRUCTOR
           : type_is_module(entry->type)            ? ITEM_CLASS
           : type_tag(entry->type) == TYPE_FUNCTION ? ITEM_FUNCTION
                                                    : ITEM_VARIABLE;
}

static void add_candidates(json_t *offered, const Analysis *analysis)
{
    Describer describer = {.analysis = analysis};
    for (uint32_t i = 0; i < analysis->index.candidates.count; i++) {
        const Entry *entry = &analysis->index.candidates.items[i];
        json_t *item = add_item(offered, entry->symbol->text, kind_of(entry));
        const char *comment = item ? comment_on(&describer, entry) : "";
        json_object_set_new(item, "detail",
                            json_of_text(analysis->context, heading_of(analysis, entry)));
        if (*comment)
            json_object_set_new(item, "documentation",
                                json_pack("{ssso}", "kind", "markdown", "value",
                                          json_of_text(analysis->context, comment)));
    }
}

static void add_fields(json_t *offered, GemContext *context, Type *record)
{
    TypeView view = type_view(context, record);
    for (uint32_t i = 0; view.tag == TYPE_RECORD && i < view.count; i++)
        if (!view.labels[i]->number)
            json_object_set_new(add_item(offered, view.labels[i]->text, ITEM_FIELD), "detail",
                                json_of_text(context, type_text(context, view.parts[i])));
}

static void add_standard_words(json_t *offered, Space space)
{
    static const char *const types[] = {"bit", "int", "real", "string", "unit", "list"};
    for (size_t i = 0; space == SPACE_TYPE && i < GEM_COUNT_OF(types); i++)
        add_item(offered, types[i], ITEM_TYPE);
    for (const LibraryFile *file = library_files; file->structure; file++)
        add_item(offered, file->structure, ITEM_MODULE);
    if (space != SPACE_VALUE)
        return;
    add_item(offered, "print", ITEM_FUNCTION);
    add_item(offered, "read", ITEM_FUNCTION);
    for (int kind = FIRST_KEYWORD; kind < FIRST_PUNCTUATION; kind++)
        add_item(offered, token_text((TokenKind)kind), ITEM_KEYWORD);
}

json_t *answer_completion(Request *request)
{
    static const char *const fillers[] = {NULL, "", " = 0", " => 0"};
    GemText text = request->document->text;
    size_t start = offset_of_position(text, json_at(request->params, "position")), end = start;
    while (start && is_in_word(text.bytes[start - 1]))
        start--;
    while (is_in_word(text.bytes[end]))
        end++;
    const Analysis *analysis = NULL;
    for (size_t i = 0; i < GEM_COUNT_OF(fillers) && !(analysis && analysis->index.is_answered); i++)
        analysis = ask(request, start, end, fillers[i]);
    json_t *offered = json_object(), *items = json_array();
    add_candidates(offered, analysis);
    if (analysis->index.record)
        add_fields(offered, analysis->context, analysis->index.record);
    if (analysis->index.is_in_scope)
        add_standard_words(offered, analysis->index.space);
    for (void *item = json_object_iter(offered); item; item = json_object_iter_next(offered, item))
        json_array_append(items, json_object_iter_value(item));
    return items;
}
