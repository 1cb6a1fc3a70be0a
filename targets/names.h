/* Name spaces that follow a row's naming rules: the GemNames of <gemini/backend.h>. */
#ifndef TARGETS_NAMES_H
#define TARGETS_NAMES_H

#include "targets/row.h"

#include <gemini/backend.h>

typedef struct GemNamingRules GemNamingRules;

/* Of a linked row. Like the name spaces, reports a fault in the rules and then gives up. */
GemNamingRules *gem_naming_rules(GemContext *context, const GemRow *row, uint64_t regex_steps);

GemNames *gem_names_new(GemNamingRules *rules);

#endif
