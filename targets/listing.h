/* What --list-targets prints. */
#ifndef TARGETS_LISTING_H
#define TARGETS_LISTING_H

#include "targets/table.h"

/* A line that starts with each target's name, and below it an indented line for each option. */
void gem_list_targets(const GemTargetTable *table, GemBuffer *output);

#endif
