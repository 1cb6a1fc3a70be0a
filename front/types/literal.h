/* The bits of an integer literal of any size. */
#ifndef FRONT_TYPES_LITERAL_H
#define FRONT_TYPES_LITERAL_H

#include "front/syntax/ast.h"

bool literal_is_zero(const Integer *integer);
/* Of its two's complement. */
uint64_t literal_low_word(const Integer *integer);
bool literal_magnitude_bit(const Integer *integer, uint64_t index);
/* How many bits its magnitude needs. */
uint64_t literal_length(const Integer *integer);
/* How many it needs in an encoding that can hold its sign. */
uint64_t literal_width(const Integer *integer, Encoding encoding);
bool literal_fits(const Integer *integer, uint32_t width, Encoding encoding);

#endif
