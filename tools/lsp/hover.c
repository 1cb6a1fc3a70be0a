/* Hover and inlay hints: a name's type and comment, and its size, delay and clock as built. */
#include "front/syntax/walk.h"
#include "front/types/print.h"
#include "ir/support/buffer.h"
#include "tools/lsp/comments.h"

#include <inttypes.h>

enum { MOST_IN_HOVER = 6, MOST_IN_HINT = 2, LONGEST_HINT = 60, HINT_OF_TYPE = 1 };

/* A file of parts is best seen as an open file that imports it builds them. */
typedef struct Runs {
    const Analysis *own, *importer;
} Runs;

static Runs run_programs(const Request *request)
{
    const Workspace *workspace = request->workspace;
    Runs runs = {analysis_run(analysis_new(request, request->document->path), EXTENT_WIRES), NULL};
    for (uint32_t i = 0; i < workspace->documents.count && !runs.importer; i++) {
        const Document *other = workspace->documents.items[i];
        if (other != request->document && document_reads(other, request->document->identity))
            runs.importer = analysis_run(analysis_new(request, other->path), EXTENT_WIRES);
    }
    return runs;
}

/* The distinct ones, and one more if there are too many. */
typedef struct Findings {
    const Finding *items[MOST_IN_HOVER + 1];
    uint32_t count;
} Findings;

static bool are_alike(const Finding *one, const Finding *other)
{
    return !strcmp(one->text, other->text) &&
           !strcmp(one->clock ? one->clock : "", other->clock ? other->clock : "");
}

static Findings findings_in(const Analysis *analysis, uint32_t declared)
{
    Findings found = {0};
    for (uint32_t i = 0; i < analysis->survey.findings.count && found.count <= MOST_IN_HOVER; i++) {
        const Finding *finding = &analysis->survey.findings.items[i];
        bool is_new = finding->declared == declared;
        for (uint32_t k = 0; is_new && k < found.count; k++)
            is_new = !are_alike(finding, found.items[k]);
        if (is_new)
            found.items[found.count++] = finding;
    }
    return found;
}

static Findings findings_of(Runs runs, uint32_t declared)
{
    const char *identity = runs.importer ? analysis_identity(runs.own, declared) : NULL;
    const GemSource *there = identity ? analysis_source(runs.importer, identity) : NULL;
    Findings found = {0};
    if (there)
        found = findings_in(runs.importer, there->base + declared -
                                               gem_source_at(runs.own->context, declared)->base);
    return found.count ? found : findings_in(runs.own, declared);
}

static void put_findings(GemBuffer *text, Findings found, bool is_hardware)
{
    for (uint32_t i = 0; i < found.count && i < MOST_IN_HOVER; i++) {
        gem_put_format(text, "%s`%s`",
                       i             ? ", and "
                       : is_hardware ? "\n\nBuilt as "
                                     : "\n\nIts value is ",
                       found.items[i]->text);
        if (found.items[i]->clock)
            gem_put_format(text, " on %s", found.items[i]->clock);
    }
    gem_put(text, found.count > MOST_IN_HOVER ? ", and more." : found.count ? "." : "");
}

static json_t *new_hover(GemContext *context, GemSpan span, GemBuffer *text)
{
    return json_pack("{s{ssso}so}", "contents", "kind", "markdown", "value",
                     json_of_text(context, gem_buffer_text(text).bytes), "range",
                     range_of_span(context, span));
}

static json_t *hover_on_name(Runs runs, const Mention *mention)
{
    const Entry *entry = &mention->entry;
    GemBuffer text = {.context = runs.own->context};
    gem_put_format(&text, "```gemini\n%s\n```", heading_of(runs.own, entry));
    if (entry->space == SPACE_VALUE)
        put_findings(&text, findings_of(runs, mention->declared.start),
                     type_tag(entry->type) != TYPE_INT);
    Describer describer = {.analysis = runs.own};
    const char *comment = comment_on(&describer, entry);
    const Mention *original = analysis_mention(runs.own, mention->declared.start);
    if (!*comment && original)
        comment = comment_on(&describer, &original->entry);
    gem_put_format(&text, "%s%s", *comment ? "\n\n" : "", comment);
    return new_hover(text.context, mention->at, &text);
}

typedef struct Innermost {
    uint32_t offset;
    const Expr *expr;
} Innermost;

static void consider(void *data, const Expr *expr)
{
    Innermost *innermost = data;
    if (expr->span.start <= innermost->offset && innermost->offset < expr->span.end)
        innermost->expr = expr;
}

/* A field, a literal or an operator. Larger forms would answer for every space and comment in them.
 */
static json_t *hover_on_expression(const Analysis *analysis, uint32_t offset)
{
    GemContext *context = analysis->context;
    const Program *program = analysis->lowering.program;
    Innermost innermost = {offset, NULL};
    for (uint32_t i = 0; program && i < program->files.count; i++)
        walk_file(&(Walker){analysis->request->context, &innermost, .expr = consider},
                  program->files.items[i]);
    const Expr *expr = innermost.expr;
    if (!expr || !expr->type || type_is_error(expr->type))
        return NULL;
    GemSpan word = expr->tag == EXPR_FIELD   ? expr->field.label.span
                   : expr->tag == EXPR_INFIX ? expr->infix.operator_span
                   : expr->tag <= EXPR_BIT   ? expr->span
                                             : GEM_NO_SPAN;
    if (offset < word.start || offset >= word.end)
        return NULL;
    GemBuffer text = {.context = context};
    gem_put_format(&text, "```gemini\n%s%s%s\n```",
                   expr->tag == EXPR_FIELD ? expr->field.label.symbol->text : "",
                   expr->tag == EXPR_FIELD ? " : " : "",
                   type_text(context, type_of_expr_as_written(context, expr)));
    return new_hover(context, expr->span, &text);
}

json_t *answer_hover(Request *request)
{
    Runs runs = run_programs(request);
    uint32_t offset = analysis_offset(runs.own, "position");
    const Mention *mention = analysis_mention(runs.own, offset);
    return mention ? hover_on_name(runs, mention) : hover_on_expression(runs.own, offset);
}

/* The default clock goes without saying. After an annotation, only what it leaves out is added. */
static void put_hint(GemBuffer *text, const Finding *finding, const TypeExpr *annotation)
{
    if (!annotation)
        gem_put(text, finding->text);
    else if (finding->delay && !strchr(gem_span_text(text->context, annotation->span), '@'))
        gem_put_format(text, " @ %" PRId64, finding->delay);
    if (finding->clock && !finding->has_default_clock)
        gem_put_format(text, " on %s", finding->clock);
}

static json_t *hint_for(GemContext *context, const Binding *binding, Findings found)
{
    const TypeExpr *annotation = binding->annotation;
    GemBuffer text = {.context = context};
    if (!found.count || (annotation && found.count > 1))
        return NULL;
    for (uint32_t i = 0; i < found.count && i < MOST_IN_HINT; i++) {
        gem_put(&text, i ? " or " : annotation ? "" : ": ");
        put_hint(&text, found.items[i], annotation);
    }
    if (!gem_buffer_length(&text))
        return NULL;
    bool is_cut = found.count > MOST_IN_HINT || gem_buffer_length(&text) > LONGEST_HINT;
    const char *label = gem_format(context, "%.*s%s", LONGEST_HINT, gem_buffer_text(&text).bytes,
                                   is_cut ? " ..." : "");
    return json_pack(
        "{sososi}", "position",
        position_of_offset(context, annotation ? annotation->span.end : binding->name.span.end),
        "label", json_of_text(context, label), "kind", HINT_OF_TYPE);
}

json_t *answer_inlay_hint(Request *request)
{
    Runs runs = run_programs(request);
    uint32_t start = analysis_offset(runs.own, "range.start"),
             end = analysis_offset(runs.own, "range.end");
    bool *is_hinted = gem_alloc(request->context, end > start ? end - start + 1 : 1, sizeof(bool));
    json_t *hints = json_array();
    for (uint32_t i = 0; i < runs.own->index.mentions.count; i++) {
        const Mention *mention = &runs.own->index.mentions.items[i];
        uint32_t at = mention->at.start;
        if (at < start || at > end || at != mention->declared.start || is_hinted[at - start] ||
            mention->entry.space != SPACE_VALUE || mention->entry.binding->kind != KIND_HARDWARE)
            continue;
        is_hinted[at - start] = true;
        json_t *hint = hint_for(runs.own->context, mention->entry.binding, findings_of(runs, at));
        if (hint)
            json_array_append_new(hints, hint);
    }
    return hints;
}
