/* A row's pattern for legal names, on PCRE2. */
#ifndef TARGETS_PATTERN_H
#define TARGETS_PATTERN_H

#include "targets/document.h"

typedef struct GemPattern GemPattern;

/* Reports and returns null if the text is not a pattern. */
GemPattern *gem_pattern_new(GemContext *context, const GemYaml *text, uint64_t step_limit);

/* Whether the whole of a name matches; and whether it might with more added. Text that is not
 * UTF-8 does neither. A match that passes the step limit is reported, and does not return. */
bool gem_pattern_matches(GemPattern *pattern, const char *bytes, size_t length);
bool gem_pattern_starts(GemPattern *pattern, const char *bytes, size_t length);

#endif
