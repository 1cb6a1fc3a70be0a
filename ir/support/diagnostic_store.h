/* How sources and diagnostics are kept. Only the files that record and render them include it. */
#ifndef IR_SUPPORT_DIAGNOSTIC_STORE_H
#define IR_SUPPORT_DIAGNOSTIC_STORE_H

#include "ir/support/report.h"
#include "ir/support/vector.h"

/* Words about a span, or about a place if the span is empty: a message, a label or a note. */
typedef struct GemRemark {
    struct GemRemark *next;
    GemSpan span;
    GemPlace place;
    const char *text;
} GemRemark;

struct GemDiagnostic {
    GemContext *context; /* null in one that is not kept */
    const char *code;
    bool is_warning;
    GemRemark message;
    GemRemark *labels; /* in the order of the source */
    GemRemark *notes, *last_note;
    GemRemark *fixes; /* the latest first; each text replaces its span */
};

typedef struct GemDiagnostics {
    GEM_VECTOR(GemSource *) sources;
    uint32_t last_offset;
    GEM_VECTOR(GemDiagnostic *) pending; /* not yet rendered; in the order of the source */
    GemDiagnostic discarded;
    GemReportPolicy policy;
    GemScreen screen;
    uint32_t counts[2], kept[2]; /* of errors, then of warnings */
    uint32_t left_out;
    const char *first_error;
} GemDiagnostics;

GemDiagnostics *gem_diagnostics_of(GemContext *context);

/* gem_place_of() for when there may be no memory left: slower, but it never allocates. */
GemPlace gem_find_place(GemContext *context, uint32_t offset);

/* Quotes the source of a diagnostic, and marks its labels. */
void gem_render_excerpts(const GemDiagnostic *diagnostic, const char *colour, GemBuffer *output);

/* Writes one character so that it cannot steer a terminal, moves `at` past it, and returns the
 * number of columns that it takes. With a null `output` it only measures. */
unsigned gem_put_harmless(GemBuffer *output, const char **at, const char *end);
void gem_put_harmless_text(GemBuffer *output, const char *text);

#define GEM_PLAIN_COLOUR "\033[0m"

#endif
