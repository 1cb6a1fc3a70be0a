/* The spaces within a line. */
#ifndef FRONT_FORMAT_SPACING_H
#define FRONT_FORMAT_SPACING_H

#include "front/format/pieces.h"

/* For a piece that does not start its line. With `keeps_tables`, a wider gap stays as it is if it
 * puts the piece above or below one like it. */
uint32_t spaces_before(const Pieces *pieces, uint32_t index, bool keeps_tables);

#endif
