/* Rendering diagnostics, as text or as JSON. Given a buffer that drains and already has a
 * kilobyte of room, rendering never allocates, so it works when memory has run out. */
#ifndef IR_SUPPORT_REPORT_H
#define IR_SUPPORT_REPORT_H

#include "ir/support/diagnostic.h"

enum { GEM_DEFAULT_MESSAGE_LIMIT = 100 };

typedef struct GemReportPolicy {
    bool drops_warnings;    /* -w */
    bool promotes_warnings; /* -Werror */
    uint64_t message_limit; /* how many errors, and how many warnings, are kept; 0 for all */
} GemReportPolicy;

void gem_set_report_policy(GemContext *context, GemReportPolicy policy);

/* Whether there was an error, or a warning that counts as one. */
bool gem_has_failed(const GemContext *context);

typedef struct GemReportStyle {
    const char *program; /* stands in for the place of a message that has none; may be null */
    bool is_json;        /* an object a line, as docs/messages.md describes */
    bool has_colour;
} GemReportStyle;

/* Writes the diagnostics that have not been written yet, in the order of the source. */
void gem_render_diagnostics(GemContext *context, GemReportStyle style, GemBuffer *output);
/* The same, but they still count as not written. */
void gem_copy_diagnostics(GemContext *context, GemReportStyle style, GemBuffer *output);

/* Ends a report: says how many messages were left out, and why work stopped if no message has.
 * `context` may be null if none could be made. */
void gem_render_ending(GemContext *context, GemStop stop, GemReportStyle style, GemBuffer *output);

#endif
