/* Respells names to fit a pattern, keeping as much of them as it can. Whether a name is reserved
 * or taken is the business of names.h. */
#ifndef TARGETS_SPELLING_H
#define TARGETS_SPELLING_H

#include "targets/pattern.h"

typedef struct GemSpeller GemSpeller;

GemSpeller *gem_speller_new(GemContext *context, GemPattern *pattern, size_t max_length);

bool gem_is_legal(GemSpeller *speller, const char *bytes, size_t length);

/* The name in characters that the pattern has a use for. Valid until the next call. */
GemText gem_respell(GemSpeller *speller, const char *name);

/* A legal name that is near `body`, from gem_respell(), and ends in `tail`; or null bytes. With
 * `is_stem`, it is one that is legal with any 32-bit number added, and ends in no digit. Valid
 * until the next call. */
GemText gem_fit_name(GemSpeller *speller, GemText body, const char *tail, bool is_stem);

#endif
