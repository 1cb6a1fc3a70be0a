/* Definition and references. */
#include "front/load/loader.h"
#include "tools/lsp/comments.h"
#include "tools/lsp/references.h"

/* The start of the file that the `import` at the offset names, if it lies beside this one. */
static json_t *imported_file(const Analysis *analysis, uint32_t offset)
{
    GemContext *context = analysis->context;
    const Program *program = analysis->lowering.program;
    const File *file = program ? GEM_LAST(program->files) : NULL;
    for (uint32_t i = 0; file && i < file->imports.count; i++) {
        const Import *import = &file->imports.items[i];
        if (offset < import->span.start || offset > import->span.end)
            continue;
        const char *path = program_data_path(program, import->span, import->path.bytes);
        const GemSource *source = analysis_source(analysis, identity_of(context, path));
        return source ? analysis_location(analysis, (GemSpan){source->base, source->base}) : NULL;
    }
    return NULL;
}

/* From a specification it goes on to the member. */
json_t *answer_definition(Request *request)
{
    Analysis *analysis;
    const Mention *mention = mention_asked(request, &analysis);
    if (!mention)
        return imported_file(analysis, analysis_offset(analysis, "position"));
    const GemSource *library = library_source_of(analysis, &mention->entry);
    if (library)
        return analysis_location(analysis, (GemSpan){library->base, library->base});
    const Mention *original = analysis_mention(analysis, mention->declared.start);
    return analysis_location(analysis, (original ? original : mention)->declared);
}

json_t *answer_references(Request *request)
{
    Analysis *analysis;
    const Mention *mention = mention_asked(request, &analysis);
    if (!mention)
        return NULL;
    bool wants_declarations = json_is_true(json_at(request->params, "context.includeDeclaration"));
    References found = find_references(analysis, mention);
    json_t *locations = json_array();
    for (uint32_t i = 0; i < found.all.count; i++) {
        Reference reference = found.all.items[i];
        if (wants_declarations || !reference.is_declaration)
            json_array_append_new(locations, analysis_location(reference.analysis, reference.span));
    }
    return locations;
}
