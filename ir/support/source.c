/* Sources lie end to end in one range of offsets, so that a span needs no pointer to its file. */
#include "ir/support/diagnostic_store.h"
#include "ir/support/utf8.h"

/* Further into a line, gem_place_of() counts bytes: counting every character would make a
 * one-line source take quadratic time. */
enum { EXACT_COLUMNS = 2048 };

GemSource *gem_source_add(GemContext *context, const char *path, GemText text)
{
    GemDiagnostics *store = gem_diagnostics_of(context);
    if (text.length >= UINT32_MAX - 2 - store->last_offset) {
        gem_error_in(context, (GemPlace){path, 0, 0}, MSG_SOURCE_TOO_LARGE);
        gem_give_up(context);
    }
    GemSource *source = GEM_NEW(context, GemSource);
    *source = (GemSource){.path = path, .text = text, .base = store->last_offset + 1};
    GEM_PUSH(context, store->sources, source);
    /* The end of the text has an offset too. */
    store->last_offset = source->base + (uint32_t)text.length;
    return source;
}

GemSource *gem_source_at(GemContext *context, uint32_t offset)
{
    const GemDiagnostics *store = context->diagnostics;
    if (!offset || !store || offset > store->last_offset)
        return NULL;
    uint32_t low = 0;
    for (uint32_t high = store->sources.count; high - low > 1;) {
        uint32_t middle = low + (high - low) / 2;
        *(store->sources.items[middle]->base <= offset ? &low : &high) = middle;
    }
    return store->sources.items[low];
}

const char *gem_span_text(GemContext *context, GemSpan span)
{
    const GemSource *source = gem_source_at(context, span.start);
    return source ? gem_arena_text(context, source->text.bytes + (span.start - source->base),
                                   span.end - span.start)
                  : "";
}

/* Counts the lines that start at or before `position`, and notes their starts if asked. */
static uint32_t scan_lines(const GemSource *source, size_t position, uint32_t *starts,
                           uint32_t *last_start)
{
    const char *text = source->text.bytes;
    uint32_t count = 1, start = 0;
    for (const char *end; start < position && (end = memchr(text + start, '\n', position - start));
         count++) {
        start = (uint32_t)(end + 1 - text);
        if (starts)
            starts[count] = start;
    }
    *last_start = start;
    return count;
}

static uint32_t line_of(const GemSource *source, uint32_t position, uint32_t *start)
{
    if (!source->line_starts)
        return scan_lines(source, position, NULL, start);
    uint32_t low = 0;
    for (uint32_t high = source->line_count; high - low > 1;) {
        uint32_t middle = low + (high - low) / 2;
        *(source->line_starts[middle] <= position ? &low : &high) = middle;
    }
    *start = source->line_starts[low];
    return low + 1;
}

static GemPlace place_in(const GemSource *source, uint32_t offset, uint32_t exact_columns)
{
    if (!source)
        return (GemPlace){0};
    uint32_t position = offset - source->base, start;
    uint32_t line = line_of(source, position, &start);
    uint32_t column = position - start + 1;
    uint32_t exact = position - start < exact_columns ? position - start : exact_columns;
    for (uint32_t i = 0; i < exact; i++)
        column -= gem_utf8_continues(source->text.bytes[start + i]);
    return (GemPlace){source->path, line, column};
}

GemPlace gem_find_place(GemContext *context, uint32_t offset)
{
    return place_in(gem_source_at(context, offset), offset, UINT32_MAX);
}

GemPlace gem_place_of(GemContext *context, uint32_t offset)
{
    GemSource *source = gem_source_at(context, offset);
    if (source && !source->line_starts) {
        uint32_t last_start;
        source->line_count = scan_lines(source, source->text.length, NULL, &last_start);
        source->line_starts = GEM_NEW_ARRAY(context, uint32_t, source->line_count);
        scan_lines(source, source->text.length, source->line_starts, &last_start);
    }
    return place_in(source, offset, EXACT_COLUMNS);
}
