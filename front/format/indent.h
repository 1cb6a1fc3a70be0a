/* Where lines start. The tokens of a source that parses are taken in order, and a stack holds the
 * forms that are open. Each form is a row of parts with separators between them, such as a guard,
 * `then` and a branch. A part that starts a line goes where its form says, and a line that goes on
 * with a part goes by where that part started. */
#ifndef FRONT_FORMAT_INDENT_H
#define FRONT_FORMAT_INDENT_H

#include "front/format/pieces.h"

typedef struct Indenter {
    GemContext *context;
    const Piece *pieces;
    GEM_VECTOR(struct Frame) frames;
    uint32_t hang; /* what hangs from the current line is indented from here */
} Indenter;

Indenter indenter_start(GemContext *context, const Pieces *pieces);
void indenter_release(Indenter *indenter);

/* Each token is first reached, which ends the forms that it ends, and then placed in a column. */
void indenter_reach(Indenter *indenter, const Piece *token);
void indenter_place(Indenter *indenter, const Piece *token, uint32_t column, bool starts_line);

/* Between the two: the column for a line that the token starts, and for a comment above it. */
uint32_t indent_of_token(const Indenter *indenter, const Piece *token);
uint32_t indent_of_comment(const Indenter *indenter, const Piece *token);

#endif
