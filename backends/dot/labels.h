/* The text of Graphviz's HTML-like labels. */
#ifndef BACKENDS_DOT_LABELS_H
#define BACKENDS_DOT_LABELS_H

#include "backends/common/text.h"

/* Any bytes, shown as text and cut short if long. */
void put_label(GemBuffer *output, const char *text);

/* A constant node's value, in decimal if it is small and else in hexadecimal. */
void put_value(GemBuffer *output, const GemModule *module, GemNet constant);

#endif
