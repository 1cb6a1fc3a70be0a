/* Undoes what word processors and PDF viewers do to YAML. */
#ifndef TARGETS_PASTED_H
#define TARGETS_PASTED_H

#include "ir/support/context.h"

/* No-break spaces become spaces, and curly quotes around a value become straight ones. Lines and
 * columns stay as they were. Takes UTF-8, and may return `text` itself. */
GemText gem_straighten_yaml(GemContext *context, GemText text);

#endif
