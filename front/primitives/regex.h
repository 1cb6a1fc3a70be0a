/* Regular expressions, in PCRE2's syntax, on UTF-8 text. */
#ifndef FRONT_PRIMITIVES_REGEX_H
#define FRONT_PRIMITIVES_REGEX_H

#include "front/machine/machine.h"

/* Whether the pattern matches anywhere in the text. Fails on a bad pattern, or on too much work. */
bool regex_matches(Machine *machine, GemText pattern, GemText text);

/* Null, or what is wrong with the pattern. */
const char *regex_fault(GemContext *context, const char *pattern);

#endif
