/* A source as a run of pieces, each a token or a comment, with where it stood. */
#ifndef FRONT_FORMAT_PIECES_H
#define FRONT_FORMAT_PIECES_H

#include "front/syntax/token.h"

/* What the tree tells of a token, where its kind does not. */
typedef enum Role {
    ROLE_PLAIN,
    ROLE_COMMENT,
    ROLE_SIZE,    /* the `[` of `bit[8]` */
    ROLE_PREFIX,  /* the `^` of a pattern */
    ROLE_MODIFIER /* `persistent`, `extern` or `primitive` */
} Role;

/* Columns count characters from 0. */
typedef struct Piece {
    TokenKind kind; /* TOKEN_NOTHING for a comment */
    Role role;
    GemText text;
    GemSpan span;
    uint32_t line;   /* of the pieces: one that spans lines does not end its own */
    uint32_t breaks; /* line ends before it; the first piece has one */
    uint32_t column, end_column, gap;
    uint32_t previous, next; /* the nearest tokens */
    uint32_t partner;        /* of a bracket or a block */
    uint32_t opener;         /* of the bracket or block around it */
} Piece;

/* Piece 0 and the last are of kind TOKEN_END_OF_TEXT, and 0 stands for none. */
typedef struct Pieces {
    GEM_VECTOR(Piece) all;
    GEM_VECTOR(uint32_t) line_starts; /* with one more for the end */
} Pieces;

/* False if the source does not parse. It recurses, so run it inside gem_try_deep(). */
bool read_pieces(GemContext *context, GemSource *source, Pieces *pieces);
void release_pieces(GemContext *context, Pieces *pieces);

/* The column after `text`, if it starts at `column`. */
uint32_t column_after(uint32_t column, GemText text);

static inline bool is_comment(const Piece *piece)
{
    return piece->role == ROLE_COMMENT;
}

#endif
