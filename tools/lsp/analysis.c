#include "tools/lsp/analysis.h"

#include "front/load/loader.h"
#include "front/syntax/parser.h"
#include "ir/support/buffer.h"
#include "ir/support/paths.h"
#include "tools/lsp/library.h"

typedef struct KnownSource {
    const GemSource *source;
    const char *identity; /* null for one that is made up */
} KnownSource;

/* The text of a program that makes the compiler read the file, or null if the file is itself one.
 */
static const char *program_around(GemContext *context, const char *path)
{
    const char *structure = library_structure_in(context, identity_of(context, path));
    const char *name = path + strlen(gem_folder_of(context, path));
    if (structure)
        return gem_format(context, "open %s", structure);
    if (!is_interface_path(path))
        return NULL;
    GemBuffer text = {.context = context};
    gem_put(&text, "import \"");
    for (; name[1]; name++)
        gem_put_format(&text, "\\x%02x", (unsigned char)*name);
    gem_put_char(&text, '"');
    return gem_buffer_text(&text).bytes;
}

void analysis_free(Analysis *analysis)
{
    gem_context_free(analysis->context);
    analysis->context = NULL;
}

static void release(void *analysis)
{
    analysis_free(analysis);
}

Analysis *analysis_new(const Request *request, const char *path)
{
    GemContext *context = request->context;
    const Workspace *workspace = request->workspace;
    Analysis *analysis = GEM_NEW(context, Analysis);
    *analysis = (Analysis){.request = request, .path = path, .lowering = *workspace->settings};
    gem_defer(context, release, analysis);
    analysis->context = gem_context_new();
    if (!analysis->context)
        gem_stop(context, GEM_OUT_OF_MEMORY);
    /* Handlers allocate in it after its run too, and a failure then ends the request. */
    analysis->context->escape = context->escape;
    FrontOptions *front = &analysis->lowering.front;
    front->path = path;
    front->sandbox = true;
    const char *around = program_around(context, path);
    if (around) {
        front->path = path_from(context, gem_folder_of(context, path), "<editor>");
        front->contents =
            gem_arena_copy(context, &(GemText){around, strlen(around)}, sizeof(GemText));
    }
    for (uint32_t i = 0; i < workspace->folders.count; i++)
        GEM_PUSH(context, front->readable_folders, workspace->folders.items[i]);
    for (uint32_t i = 0; i < workspace->documents.count; i++)
        analysis_replace_text(analysis, workspace->documents.items[i]->identity,
                              workspace->documents.items[i]->text);
    return analysis;
}

void analysis_replace_text(Analysis *analysis, const char *identity, GemText text)
{
    FrontOptions *front = &analysis->lowering.front;
    for (uint32_t i = 0; i < front->unsaved.count; i++) {
        if (!strcmp(front->unsaved.items[i].path, identity)) {
            front->unsaved.items[i].contents = text;
            return;
        }
    }
    GEM_PUSH(analysis->request->context, front->unsaved, (UnsavedFile){identity, text});
}

static const char *identify(const Analysis *analysis, const GemSource *source)
{
    GemContext *context = analysis->request->context;
    const char *shown = analysis->request->document->identity;
    if (!source->is_library)
        return analysis->lowering.front.contents && source->base == 1
                   ? NULL
                   : identity_of(context, source->path);
    const char *structure = library_structure_in(context, shown);
    return structure && !strcmp(structure, library_structure_of(context, source)) ? shown
                                                                                  : source->path;
}

static void settle_survey(void *survey)
{
    survey_settle(survey);
}

Analysis *analysis_run(Analysis *analysis, Extent extent)
{
    enum { SURVEY_STACK = 1 << 26 };
    GemContext *context = analysis->context;
    Lowering *lowering = &analysis->lowering;
    lowering->context = context;
    lowering->answers = gem_buffer_to_nowhere(context);
    lowering->prints_types = extent == EXTENT_NAMES;
    lowering->only_checks = extent != EXTENT_NAMES;
    lowering->front.index = extent == EXTENT_MESSAGES ? NULL : &analysis->index;
    lowering->front.survey = extent == EXTENT_WIRES ? &analysis->survey : NULL;
    lowering->front.flatten = extent == EXTENT_WIRES;
    (void)lower(lowering);
    analysis->is_cut_short = context->stop > GEM_STOPPED_BY_ERROR;
    context->byte_limit = SIZE_MAX;
    if (extent == EXTENT_WIRES && context->stop != GEM_OUT_OF_MEMORY)
        (void)gem_try_deep(context, SURVEY_STACK, settle_survey, &analysis->survey);
    /* An answer made from what is left could be wrong. */
    if (context->stop == GEM_OUT_OF_MEMORY)
        gem_stop(analysis->request->context, GEM_OUT_OF_MEMORY);
    for (const GemSource *source = gem_source_at(context, 1); source;
         source = gem_source_at(context, source->base + (uint32_t)source->text.length + 1))
        GEM_PUSH(analysis->request->context, analysis->sources,
                 (KnownSource){source, identify(analysis, source)});
    return analysis;
}

const GemSource *analysis_source(const Analysis *analysis, const char *identity)
{
    for (uint32_t i = 0; i < analysis->sources.count; i++)
        if (analysis->sources.items[i].identity &&
            !strcmp(analysis->sources.items[i].identity, identity))
            return analysis->sources.items[i].source;
    return NULL;
}

const char *analysis_identity(const Analysis *analysis, uint32_t offset)
{
    const GemSource *source = gem_source_at(analysis->context, offset);
    for (uint32_t i = 0; i < analysis->sources.count; i++)
        if (analysis->sources.items[i].source == source)
            return analysis->sources.items[i].identity;
    return NULL;
}

const char *analysis_uri(const Analysis *analysis, uint32_t offset)
{
    const Request *request = analysis->request;
    const GemSource *source = gem_source_at(analysis->context, offset);
    const char *identity = source && source->is_library ? library_copy_of(request->context, source)
                                                        : analysis_identity(analysis, offset);
    return identity ? uri_of_file(request->context, request->workspace, identity) : NULL;
}

json_t *analysis_location(const Analysis *analysis, GemSpan span)
{
    const char *uri = analysis_uri(analysis, span.start);
    return uri ? json_pack("{ssso}", "uri", uri, "range", range_of_span(analysis->context, span))
               : NULL;
}

uint32_t analysis_offset(const Analysis *analysis, const char *path)
{
    const GemSource *source = analysis_source(analysis, analysis->request->document->identity);
    return source ? source->base + (uint32_t)offset_of_position(
                                       source->text, json_at(analysis->request->params, path))
                  : 0;
}

const Mention *analysis_mention(const Analysis *analysis, uint32_t offset)
{
    const Mention *found = NULL;
    for (uint32_t i = 0; offset && i < analysis->index.mentions.count; i++) {
        const Mention *mention = &analysis->index.mentions.items[i];
        if (mention->at.start <= offset && offset <= mention->at.end &&
            (!found || mention->at.start != mention->declared.start))
            found = mention;
    }
    return found;
}

const Mention *mention_asked(const Request *request, Analysis **analysis)
{
    *analysis = analysis_run(analysis_new(request, request->document->path), EXTENT_NAMES);
    return analysis_mention(*analysis, analysis_offset(*analysis, "position"));
}
