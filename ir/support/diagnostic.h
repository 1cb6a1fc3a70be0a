/* Sources, spans and diagnostics. Reports collect in the context, and a command renders them. */
#ifndef IR_SUPPORT_DIAGNOSTIC_H
#define IR_SUPPORT_DIAGNOSTIC_H

#include "ir/support/context.h"
#include "ir/support/messages.h"

/* All of a context's sources share one range of offsets, from 1 up. `end` is left out. */
typedef struct GemSpan {
    uint32_t start, end;
} GemSpan;

#define GEM_NO_SPAN ((GemSpan){0, 0})

static inline GemSpan gem_span_join(GemSpan first, GemSpan last)
{
    return (GemSpan){first.start, last.end};
}

typedef struct GemSource {
    const char *path; /* as messages show it */
    GemText text;     /* UTF-8 with LF line ends */
    uint32_t base;    /* the offset of its first byte */
    bool is_library;
    uint32_t *line_starts; /* made when first needed */
    uint32_t line_count;
} GemSource;

/* `path` and `text` must last as long as the context. */
GemSource *gem_source_add(GemContext *context, const char *path, GemText text);
/* Null for offset 0. */
GemSource *gem_source_at(GemContext *context, uint32_t offset);
/* The text of a span, in the arena; empty for GEM_NO_SPAN. */
const char *gem_span_text(GemContext *context, GemSpan span);

/* Lines and columns count from 1, columns in characters. 0 means unknown. */
typedef struct GemPlace {
    const char *path;
    uint32_t line, column;
} GemPlace;

GemPlace gem_place_of(GemContext *context, uint32_t offset);

typedef struct GemDiagnostic GemDiagnostic;

/* Each folder lists its messages in a messages.h, where a macro supplies both `code` and `format`:
 *     gem_error(context, span, MSG_CANNOT_READ_INPUT, path, reason);
 * Codes are stable, since editors see them. Every code has a tested example. */
GemDiagnostic *gem_error(GemContext *context, GemSpan span, const char *code, const char *format,
                         ...) GEM_PRINTF(4, 5);
GemDiagnostic *gem_warning(GemContext *context, GemSpan span, const char *code, const char *format,
                           ...) GEM_PRINTF(4, 5);
/* For a file whose text is not at hand. */
GemDiagnostic *gem_error_in(GemContext *context, GemPlace place, const char *code,
                            const char *format, ...) GEM_PRINTF(4, 5);
GemDiagnostic *gem_warning_in(GemContext *context, GemPlace place, const char *code,
                              const char *format, ...) GEM_PRINTF(4, 5);

/* Marks a span under the quoted source, with a few words. The diagnostic's own span is marked
 * without words only when no label is given. */
void gem_label(GemDiagnostic *diagnostic, GemSpan span, const char *format, ...) GEM_PRINTF(3, 4);
/* A line after the message; `span` may be GEM_NO_SPAN. */
void gem_note(GemDiagnostic *diagnostic, GemSpan span, const char *format, ...) GEM_PRINTF(3, 4);
void gem_note_in(GemDiagnostic *diagnostic, GemPlace place, const char *format, ...)
    GEM_PRINTF(3, 4);

/* Sees each message first. One that it refuses is neither kept nor counted. */
typedef struct GemScreen {
    bool (*admits)(void *data, GemSpan span, const char *code, bool is_warning);
    void *data;
} GemScreen;

/* All zeros is no screen. Returns the one that it replaces. */
GemScreen gem_set_screen(GemContext *context, GemScreen screen);

/* A change that an editor can offer: `replacement` in place of the span, which may be empty. */
void gem_fix(GemDiagnostic *diagnostic, GemSpan span, const char *replacement, ...)
    GEM_PRINTF(3, 4);

uint32_t gem_error_count(const GemContext *context);

/* Gives up, after an error has been reported. */
_Noreturn static inline void gem_give_up(GemContext *context)
{
    gem_stop(context, GEM_STOPPED_BY_ERROR);
}

/* Finds the nearest spelling: start with `{.wrong = name}`, offer each candidate, and `best` is
 * null unless one was near enough. */
typedef struct GemSuggestion {
    const char *wrong;
    const char *best;
    uint32_t distance;
} GemSuggestion;

void gem_suggestion_offer(GemSuggestion *suggestion, const char *candidate);
/* Adds "did you mean ...?" if there is a best, and the fix if the message is at the wrong word. */
void gem_note_suggestion(GemDiagnostic *diagnostic, const GemSuggestion *suggestion);

#endif
