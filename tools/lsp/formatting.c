/* Formatting, as an edit for each run of white space that changes, so that the cursor and marks
 * stay put. */
#include "front/format/format.h"
#include "tools/lsp/requests.h"

static size_t end_of_space(GemText text, size_t at)
{
    return at + strspn(text.bytes + at, " \t\n");
}

json_t *answer_formatting(Request *request)
{
    GemContext *context = request->context;
    GemText old = request->document->text, text;
    if (!format_text(context, request->document->path, old, &text)) {
        if (context->stop != GEM_RUNNING)
            gem_stop(context, context->stop);
        request->refusal = "the file is left as it is, since it does not parse";
        return NULL;
    }
    uint32_t base = gem_source_add(context, request->document->path, old)->base;
    json_t *edits = json_array();
    for (size_t from = 0, to = 0; from <= old.length; from++, to++) {
        size_t old_end = end_of_space(old, from), new_end = end_of_space(text, to);
        /* Rarer kinds of space put the two out of step, and then the rest is one edit. */
        if (old.bytes[old_end] != text.bytes[new_end] || old_end == old.length ||
            new_end == text.length) {
            old_end = old.length;
            new_end = text.length;
        }
        if (old_end - from != new_end - to ||
            memcmp(old.bytes + from, text.bytes + to, new_end - to) != 0)
            json_array_append_new(
                edits,
                edit_of_span(context, (GemSpan){base + (uint32_t)from, base + (uint32_t)old_end},
                             gem_arena_text(context, text.bytes + to, new_end - to)));
        from = old_end;
        to = new_end;
    }
    return edits;
}
