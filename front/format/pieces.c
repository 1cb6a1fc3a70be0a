#include "front/format/pieces.h"

#include "front/options.h"
#include "front/syntax/parser.h"
#include "front/syntax/walk.h"
#include "ir/support/utf8.h"

enum { TAB_WIDTH = 8 };

uint32_t column_after(uint32_t column, GemText text)
{
    for (size_t i = 0; i < text.length; i++) {
        char c = text.bytes[i];
        column = c == '\n'   ? 0
                 : c == '\t' ? column + TAB_WIDTH - column % TAB_WIDTH
                             : column + !gem_utf8_continues(c);
    }
    return column;
}

static GemText text_between(const GemSource *source, uint32_t start, uint32_t end)
{
    return (GemText){source->text.bytes + (start - source->base), end - start};
}

static void add_piece(GemContext *context, const GemSource *source, Pieces *pieces, Piece piece)
{
    Piece before = GEM_LAST(pieces->all);
    GemText gap = text_between(source, before.span.end, piece.span.start);
    piece.text = text_between(source, piece.span.start, piece.span.end);
    piece.breaks = pieces->all.count == 1;
    for (size_t i = 0; i < gap.length && pieces->all.count > 1; i++)
        piece.breaks += gap.bytes[i] == '\n';
    piece.column = column_after(before.end_column, gap);
    piece.end_column = column_after(piece.column, piece.text);
    piece.gap = piece.breaks ? 0 : piece.column - before.end_column;
    if (piece.breaks)
        GEM_PUSH(context, pieces->line_starts, pieces->all.count);
    piece.line = pieces->line_starts.count - 1;
    GEM_PUSH(context, pieces->all, piece);
}

static void merge(GemContext *context, const GemSource *source, Tokens tokens, Spans comments,
                  Pieces *pieces)
{
    GEM_PUSH(context, pieces->all,
             (Piece){TOKEN_END_OF_TEXT, .span = {source->base, source->base}});
    for (uint32_t token = 1, comment = 0; token + 1 < tokens.count || comment < comments.count;) {
        const Token *next = &tokens.items[token];
        if (comment < comments.count &&
            (token + 1 == tokens.count || comments.items[comment].start < next->span.start)) {
            add_piece(context, source, pieces,
                      (Piece){.role = ROLE_COMMENT, .span = comments.items[comment++]});
        } else {
            add_piece(context, source, pieces, (Piece){next->kind, .span = next->span});
            token++;
        }
    }
    GEM_PUSH(context, pieces->line_starts, pieces->all.count);
    GEM_PUSH(context, pieces->all,
             (Piece){TOKEN_END_OF_TEXT, .span = {UINT32_MAX, UINT32_MAX},
                     .line = pieces->line_starts.count - 1, .breaks = 1});
}

/* The partners are right only if the source parses. */
static void link_pieces(Pieces *pieces)
{
    Piece *all = pieces->all.items;
    for (uint32_t i = 1, previous = 0, opener = 0; i < pieces->all.count; i++) {
        all[i].previous = previous;
        if (token_closes(all[i].kind)) {
            all[i].partner = opener;
            all[opener].partner = i;
            opener = all[opener].opener;
        }
        all[i].opener = opener;
        opener = token_closer(all[i].kind) ? i : opener;
        for (; !is_comment(&all[i]) && previous < i; previous++)
            all[previous].next = i;
    }
}

/* The last that starts at or before the offset. */
static Piece *piece_at(const Pieces *pieces, uint32_t offset)
{
    uint32_t low = 0;
    for (uint32_t high = pieces->all.count; high - low > 1;) {
        uint32_t middle = low + (high - low) / 2;
        *(pieces->all.items[middle].span.start <= offset ? &low : &high) = middle;
    }
    return &pieces->all.items[low];
}

static void mark_type(void *data, const TypeExpr *type)
{
    Pieces *pieces = data;
    if (type->tag == TYPE_EXPR_ARRAY)
        pieces->all.items[piece_at(pieces, type->span.end - 1)->partner].role = ROLE_SIZE;
}

static void mark_pattern(void *pieces, const Pattern *pattern)
{
    if (pattern->tag == PATTERN_EQUAL)
        piece_at(pieces, pattern->span.start)->role = ROLE_PREFIX;
}

static bool spells(const Piece *piece, const char *word)
{
    return piece->text.length == strlen(word) &&
           !memcmp(piece->text.bytes, word, piece->text.length);
}

/* Returns whether the source is written as the library is, with `primitive` declarations. */
static bool mark_modifiers(Pieces *pieces)
{
    bool is_library = false;
    for (uint32_t i = 1; i + 1 < pieces->all.count; i++) {
        Piece *piece = &pieces->all.items[i];
        const Piece *next = &pieces->all.items[piece->next];
        bool is_primitive = spells(piece, "primitive") && piece->breaks && !next->breaks &&
                            (next->kind == TOKEN_VAL || next->kind == TOKEN_MODULE);
        if (is_primitive || (next->kind == TOKEN_MODULE &&
                             (spells(piece, "persistent") || spells(piece, "extern"))))
            piece->role = ROLE_MODIFIER;
        is_library |= is_primitive;
    }
    return is_library;
}

bool read_pieces(GemContext *context, GemSource *source, Pieces *pieces)
{
    static const Limits limits = DEFAULT_LIMITS;
    uint32_t errors = gem_error_count(context);
    Symbols *symbols = symbols_new(context);
    Spans comments = {0};
    Tokens tokens = lex(symbols, source, &comments);
    /* After a mistake the tokens may overlap, and only the parser's messages are wanted. */
    if (errors == gem_error_count(context))
        merge(context, source, tokens, comments, pieces);
    GEM_RELEASE(context, tokens);
    GEM_RELEASE(context, comments);
    link_pieces(pieces);
    source->is_library = mark_modifiers(pieces);
    Signature *signature = is_interface_path(source->path)
                               ? parse_interface(symbols, source, (uint32_t)limits.nesting)
                               : NULL;
    File *file = signature ? NULL : parse_file(symbols, source, (uint32_t)limits.nesting);
    if (errors != gem_error_count(context))
        return false;
    Walker walker = {context, pieces, .pattern = mark_pattern, .type = mark_type};
    if (file)
        walk_file(&walker, file);
    walk_signature(&walker, signature);
    return true;
}

void release_pieces(GemContext *context, Pieces *pieces)
{
    GEM_RELEASE(context, pieces->all);
    GEM_RELEASE(context, pieces->line_starts);
}
