#include "front/format/spacing.h"

/* A table may have a comment or a longer row between two rows. */
enum { FURTHEST_ROW = 2 };

static bool is_number(const Piece *piece)
{
    return piece->kind == TOKEN_INTEGER || piece->kind == TOKEN_REAL;
}

static bool is_word_or_literal(const Piece *piece)
{
    return piece->kind >= TOKEN_NAME && piece->kind <= TOKEN_BIT;
}

/* Blocks are spaced as words are. */
static bool opens_bracket(const Piece *piece)
{
    return token_closer(piece->kind) && !token_is_keyword(piece->kind);
}

static bool is_slice_colon(const Piece *all, const Piece *piece)
{
    return piece->kind == TOKEN_COLON && all[piece->opener].kind == TOKEN_INDEX;
}

/* As in `#(a: bit, b: bit)`, where the name is the whole of an item. */
static bool annotates_item(const Piece *all, const Piece *before)
{
    const Piece *earlier = &all[before->previous];
    return is_word_or_literal(before) && (opens_bracket(earlier) || earlier->kind == TOKEN_COMMA);
}

static bool clings_to_next(const Piece *all, const Piece *piece, const Piece *next)
{
    switch (piece->kind) {
    /* `~ 1` is not the literal `~1`, and a label is read otherwise than a number. */
    case TOKEN_TILDE:
    case TOKEN_HASH: return !is_number(next) || !next->gap;
    case TOKEN_BANG:
    case TOKEN_DOLLAR:
    case TOKEN_DOT:
    case TOKEN_ENCODING: return true;
    default:
        return piece->role == ROLE_PREFIX || is_slice_colon(all, piece) || opens_bracket(piece);
    }
}

static bool clings_to_previous(const Piece *all, const Piece *piece, const Piece *before)
{
    switch (piece->kind) {
    case TOKEN_COMMA:
    case TOKEN_SEMICOLON:
    case TOKEN_INDEX:
    case TOKEN_ENCODING: return true;
    case TOKEN_DOT: return !is_number(before) || !piece->gap;
    case TOKEN_COLON: return is_slice_colon(all, piece) || annotates_item(all, before);
    case TOKEN_END: return false;
    default: return piece->role == ROLE_SIZE || token_closes(piece->kind);
    }
}

static uint32_t usual_spaces(const Piece *all, const Piece *piece)
{
    const Piece *before = piece - 1;
    if (is_comment(before) || is_comment(piece))
        return piece->gap > 0;
    return !clings_to_next(all, before, piece) && !clings_to_previous(all, piece, before);
}

/* The piece of the line that starts, or with `by_end` ends, in that column; or null. */
static const Piece *piece_in_column(const Pieces *pieces, uint32_t line, uint32_t column,
                                    bool by_end)
{
    uint32_t low = pieces->line_starts.items[line], high = pieces->line_starts.items[line + 1];
    while (low < high) {
        uint32_t middle = low + (high - low) / 2;
        const Piece *piece = &pieces->all.items[middle];
        uint32_t own = by_end ? piece->end_column : piece->column;
        if (own == column)
            return piece;
        if (own < column)
            low = middle + 1;
        else
            high = middle;
    }
    return NULL;
}

static bool are_alike(const Piece *piece, const Piece *other)
{
    if (!other)
        return false;
    if (piece->kind == other->kind || (is_word_or_literal(piece) && is_word_or_literal(other)))
        return true;
    return !other->breaks && piece[-1].kind == other[-1].kind && piece[-1].kind >= FIRST_KEYWORD;
}

static const Piece *first_of_line(const Pieces *pieces, uint32_t line)
{
    return &pieces->all.items[pieces->line_starts.items[line]];
}

/* The rows may be indented differently by mistake, and numbers may be flush right. */
static bool lines_up_with(const Pieces *pieces, const Piece *piece, uint32_t line)
{
    uint32_t offset = piece->column - first_of_line(pieces, piece->line)->column;
    const Piece *below = piece_in_column(pieces, line, piece->column, false);
    const Piece *last = piece->kind == TOKEN_TILDE ? piece + 1 : piece;
    return (are_alike(piece, below) && !below->breaks) ||
           are_alike(piece, piece_in_column(pieces, line,
                                            first_of_line(pieces, line)->column + offset, false)) ||
           (is_number(last) &&
            are_alike(last, piece_in_column(pieces, line, last->end_column, true)));
}

/* A blank line ends a table. */
static bool is_in_table(const Pieces *pieces, const Piece *piece)
{
    uint32_t line = piece->line, end = pieces->line_starts.count - 1;
    for (uint32_t above = line;
         above > 0 && line - above < FURTHEST_ROW && first_of_line(pieces, above)->breaks == 1;
         above--)
        if (lines_up_with(pieces, piece, above - 1))
            return true;
    for (uint32_t below = line + 1;
         below < end && below - line <= FURTHEST_ROW && first_of_line(pieces, below)->breaks == 1;
         below++)
        if (lines_up_with(pieces, piece, below))
            return true;
    return false;
}

uint32_t spaces_before(const Pieces *pieces, uint32_t index, bool keeps_tables)
{
    const Piece *piece = &pieces->all.items[index];
    if (is_comment(piece) && (piece[1].breaks || is_comment(piece + 1)))
        return piece->gap ? piece->gap : 1;
    uint32_t usual = usual_spaces(pieces->all.items, piece);
    return keeps_tables && piece->gap > usual && is_in_table(pieces, piece) ? piece->gap : usual;
}
