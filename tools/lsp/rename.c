/* Rename. The edits are tried before they are offered, and refused if any name would then mean
 * another. */
#include "front/syntax/token.h"
#include "front/syntax/walk.h"
#include "ir/support/buffer.h"
#include "ir/support/diagnostic_store.h"
#include "tools/lsp/references.h"

#include <stdlib.h>

/* Null, with a refusal, unless it can be renamed. */
static const Mention *mention_to_rename(Request *request, Analysis **analysis)
{
    const Mention *mention = mention_asked(request, analysis);
    const GemSource *source =
        mention ? gem_source_at((*analysis)->context, mention->declared.start) : NULL;
    if (!mention)
        request->refusal = "only a value, a type, a structure or a signature can be renamed";
    else if (!source || source->is_library)
        request->refusal = "this name belongs to the library";
    return request->refusal ? NULL : mention;
}

json_t *answer_prepare_rename(Request *request)
{
    Analysis *analysis;
    const Mention *mention = mention_to_rename(request, &analysis);
    return mention ? range_of_span(analysis->context, mention->at) : NULL;
}

/* Whether the name at `start` is also its field's label, as in `#{a}`. */
typedef struct Pun {
    uint32_t start;
    bool is_found;
} Pun;

static void find_label(Pun *pun, Names labels)
{
    for (uint32_t i = 0; i < labels.count; i++)
        pun->is_found |=
            labels.items[i].span.start == pun->start && !labels.items[i].symbol->number;
}

static void find_in_expr(void *pun, const Expr *expr)
{
    if (expr->tag == EXPR_RECORD || expr->tag == EXPR_UPDATE)
        find_label(pun, expr->record.labels);
}

static void find_in_pattern(void *pun, const Pattern *pattern)
{
    if (pattern->tag == PATTERN_RECORD || pattern->tag == PATTERN_PARTIAL)
        find_label(pun, pattern->record.labels);
}

static const char *replacement_at(Reference reference, const char *name)
{
    GemContext *context = reference.analysis->context;
    const Program *program = reference.analysis->lowering.program;
    Pun pun = {reference.span.start, false};
    for (uint32_t i = 0; program && i < program->files.count; i++)
        if (program->files.items[i]->source == gem_source_at(context, pun.start))
            walk_file(&(Walker){reference.analysis->request->context, &pun, find_in_expr,
                                find_in_pattern, NULL},
                      program->files.items[i]);
    return pun.is_found
               ? gem_format(context, "%s = %s", gem_span_text(context, reference.span), name)
               : name;
}

typedef struct Edit {
    const char *identity, *replacement;
    const GemSource *source;
    uint32_t start, end; /* in that source's text */
} Edit;

static int compare_edits(const void *first, const void *second)
{
    const Edit *one = first, *other = second;
    int order = strcmp(one->identity, other->identity);
    return order ? order : (one->start > other->start) - (one->start < other->start);
}

/* The edits are in order. */
static void apply_edits(Analysis *analysis, const Edit *edits, uint32_t count)
{
    for (const Edit *edit = edits, *end = edits + count; edit < end;) {
        const Edit *first = edit;
        GemText old = first->source->text;
        GemBuffer text = {.context = analysis->request->context};
        uint32_t done = 0;
        for (; edit < end && !strcmp(edit->identity, first->identity); done = edit++->end) {
            gem_put_bytes(&text, old.bytes + done, edit->start - done);
            gem_put(&text, edit->replacement);
        }
        gem_put_bytes(&text, old.bytes + done, old.length - done);
        analysis_replace_text(analysis, first->identity, gem_buffer_text(&text));
    }
}

/* For each declaration, the number of its first mention. */
static uint32_t first_mention(json_t *firsts, const Analysis *analysis, uint32_t number)
{
    const Mention *mention = &analysis->index.mentions.items[number];
    const char *key = gem_format(analysis->context, "%u", mention->declared.start);
    if (!json_object_get(firsts, key))
        json_object_set_new(firsts, key, json_integer(number));
    return (uint32_t)json_integer_value(json_object_get(firsts, key));
}

/* Whether every name still means what it did. */
static bool mean_the_same(const Analysis *before, const Analysis *after)
{
    if (before->index.mentions.count != after->index.mentions.count ||
        gem_error_count(before->context) != gem_error_count(after->context))
        return false;
    json_t *firsts_before = json_object(), *firsts_after = json_object();
    for (uint32_t i = 0; i < before->index.mentions.count; i++)
        if (first_mention(firsts_before, before, i) != first_mention(firsts_after, after, i))
            return false;
    return true;
}

/* A name in text that does not parse would be missed. */
static bool has_syntax_errors(const Analysis *analysis)
{
    const GemDiagnostics *store = gem_diagnostics_of(analysis->context);
    for (uint32_t i = 0; i < store->pending.count; i++)
        if (!strcmp(store->pending.items[i]->code, "syntax"))
            return true;
    return !analysis->lowering.program;
}

/* Null if the edits are safe. */
static const char *objection_to(const Request *request, References found, Edit *edits,
                                const char *name)
{
    if (!found.is_complete)
        return "the workspace is too large to find every use";
    qsort(edits, found.all.count, sizeof *edits, compare_edits);
    for (uint32_t i = 0; i < found.programs.count; i++) {
        const Analysis *before = found.programs.items[i];
        if (has_syntax_errors(before))
            return gem_format(request->context,
                              "`%s` or one of its imports does not parse, so a use could be missed",
                              before->path);
        Analysis *after = analysis_new(request, before->path);
        apply_edits(after, edits, found.all.count);
        if (!mean_the_same(before, analysis_run(after, EXTENT_NAMES)))
            return gem_format(
                request->context,
                "`%s` is not a name that is free there: it would change the meaning of `%s`", name,
                before->path);
        analysis_free(after);
    }
    return NULL;
}

static bool is_name(GemContext *context, const char *text)
{
    Tokens tokens = lex(symbols_new(context), gem_source_add(context, "", gem_text_of(text)), NULL);
    return tokens.count == 3 && tokens.items[1].kind == TOKEN_NAME &&
           !strcmp(tokens.items[1].symbol->text, text) && !gem_error_count(context);
}

json_t *answer_rename(Request *request)
{
    Analysis *analysis;
    const char *name = json_text_at(request->params, "newName");
    const Mention *mention = mention_to_rename(request, &analysis);
    if (mention && !is_name(request->context, name))
        request->refusal = gem_format(request->context, "`%s` cannot be a name", name);
    if (!mention || request->refusal)
        return NULL;
    References found = find_references(analysis, mention);
    Edit *edits = GEM_NEW_ARRAY(request->context, Edit, found.all.count);
    json_t *changes = json_object();
    for (uint32_t i = 0; i < found.all.count; i++) {
        Reference at = found.all.items[i];
        const GemSource *source = gem_source_at(at.analysis->context, at.span.start);
        edits[i] = (Edit){analysis_identity(at.analysis, at.span.start), replacement_at(at, name),
                          source, at.span.start - source->base, at.span.end - source->base};
        json_append_at(changes, analysis_uri(at.analysis, at.span.start),
                       edit_of_span(at.analysis->context, at.span, edits[i].replacement));
    }
    request->refusal = objection_to(request, found, edits, name);
    return json_pack("{so}", "changes", changes);
}
