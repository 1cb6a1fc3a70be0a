/* `import`. Files are loaded depth first, once each by real path, and checked as each one's imports
 * are complete. A file whose import fails is still checked, without blame for unknown names. */
#include "front/load/loader.h"
#include "front/load/messages.h"
#include "front/syntax/parser.h"
#include "ir/support/paths.h"

typedef struct KnownFile {
    const char *real_path, *path;
    const struct KnownFile *importer;
    GemSpan imported_at;
    bool is_loading;
    const Structure *structure; /* null if it could not be loaded */
} KnownFile;

typedef struct Importer {
    Program *program;
    Checker *checker;
    GEM_VECTOR(KnownFile *) files;
    GemTable index;
} Importer;

static KnownFile *find_known(const Importer *importer, const char *real_path)
{
    GemProbe probe =
        gem_table_probe(&importer->index, gem_hash_bytes(real_path, strlen(real_path)));
    for (uint32_t index; gem_table_next(&importer->index, &probe, &index);)
        if (!strcmp(importer->files.items[index]->real_path, real_path))
            return importer->files.items[index];
    return NULL;
}

static KnownFile *add_known(Importer *importer, KnownFile file)
{
    GemContext *context = importer->program->context;
    KnownFile *known = gem_arena_copy(context, &file, sizeof file);
    gem_table_add(context, &importer->index, gem_hash_bytes(file.real_path, strlen(file.real_path)),
                  importer->files.count);
    GEM_PUSH(context, importer->files, known);
    return known;
}

static void report_not_found(Program *program, const KnownFile *from, const Import *import)
{
    GemContext *context = program->context;
    const char *path = import->path.bytes;
    GemDiagnostic *error = gem_error(context, import->span, MSG_IMPORT_NOT_FOUND, path);
    const char *with_suffix = gem_format(context, "%s.gm", path);
    const char *beside = path_from(context, gem_folder_of(context, from->path), with_suffix);
    if (program_may_open(program, beside) && program_finds(program, beside))
        gem_note_suggestion(error, &(GemSuggestion){.best = with_suffix});
    else if (*path != '/')
        gem_note(error, GEM_NO_SPAN,
                 "it is looked for beside `%s`, and then in each folder given with -I", from->path);
}

/* Null if it is in no folder. A path that the sandbox forbids is given last, to be refused. */
static const char *search(Program *program, const KnownFile *from, const char *name)
{
    GemContext *context = program->context;
    Strings folders = program->options->import_folders;
    const char *forbidden = NULL;
    for (uint32_t i = 0; i <= folders.count; i++) {
        const char *path =
            path_from(context, i ? folders.items[i - 1] : gem_folder_of(context, from->path), name);
        if (!program_may_open(program, path))
            forbidden = path;
        else if (program_finds(program, path))
            return path;
    }
    return forbidden;
}

static void report_cycle(GemContext *context, const KnownFile *from, const Import *import,
                         const KnownFile *again)
{
    GemDiagnostic *error = gem_error(context, import->span, MSG_IMPORT_CYCLE, again->path);
    for (const KnownFile *file = from; file != again; file = file->importer)
        gem_note(error, file->imported_at, "the cycle goes through this import of `%s`",
                 file->path);
}

/* Null, after a message, if it cannot be read. */
static GemSource *open_source(Program *program, const char *path, GemSpan imported_at)
{
    GemText raw;
    const char *problem = program_open(program, path, &raw);
    if (!problem)
        problem = decode_source(program->context, &raw);
    if (problem) {
        gem_error(program->context, imported_at, MSG_CANNOT_IMPORT, path, problem);
        return NULL;
    }
    GemSource *source = gem_source_add(program->context, path, raw);
    GEM_PUSH(program->context, program->imported_sources, source);
    return source;
}

static void load_interface(Program *program, const KnownFile *file, Unit *unit)
{
    size_t length = strlen(file->path), suffix = strlen(".gm");
    bool has_suffix = length >= suffix && !strcmp(file->path + length - suffix, ".gm");
    const char *path = gem_format(program->context, has_suffix ? "%si" : "%s.gmi", file->path);
    GemSource *source =
        program_finds(program, path) ? open_source(program, path, file->imported_at) : NULL;
    if (!source)
        return;
    uint32_t errors = gem_error_count(program->context);
    Signature *interface =
        parse_interface(program->symbols, source, checker_nesting_limit(&program->options->limits));
    if (errors == gem_error_count(program->context))
        unit->interface = interface;
}

static Unit load_unit(Importer *importer, const KnownFile *known, GemSource *source);

static const Structure *load_import(Importer *importer, const KnownFile *file)
{
    Program *program = importer->program;
    GemSource *source = open_source(program, file->path, file->imported_at);
    if (!source)
        return NULL;
    Unit unit = load_unit(importer, file, source);
    if (unit.file->result) {
        if (!unit.has_syntax_errors)
            gem_error(program->context, file->imported_at, MSG_IMPORT_OF_EXPRESSION, file->path);
        return NULL;
    }
    load_interface(program, file, &unit);
    return check_unit(importer->checker, &unit);
}

/* Null after a mistake. */
static const Structure *resolve_import(Importer *importer, const KnownFile *from,
                                       const Import *import)
{
    Program *program = importer->program;
    GemText name = import->path;
    const char *path =
        name.length && strlen(name.bytes) == name.length ? search(program, from, name.bytes) : NULL;
    if (!path) {
        report_not_found(program, from, import);
        return NULL;
    }
    const char *real_path = identity_of(program->context, path);
    KnownFile *file = find_known(importer, real_path);
    if (file && file->is_loading)
        report_cycle(program->context, from, import, file);
    if (!file) {
        file = add_known(importer, (KnownFile){real_path, path, from, import->span, true, NULL});
        file->structure = load_import(importer, file);
        file->is_loading = false;
    }
    return file->structure;
}

static Unit load_unit(Importer *importer, const KnownFile *known, GemSource *source)
{
    Program *program = importer->program;
    gem_check_stack(program->context);
    uint32_t errors = gem_error_count(program->context);
    Unit unit = {.file = parse_file(program->symbols, source,
                                    checker_nesting_limit(&program->options->limits))};
    unit.has_syntax_errors = errors != gem_error_count(program->context);
    unit.lacks_import = unit.file->has_broken_import;
    for (uint32_t i = 0; i < unit.file->imports.count; i++) {
        const Structure *structure = resolve_import(importer, known, &unit.file->imports.items[i]);
        if (structure)
            GEM_PUSH(program->context, unit.imports, structure);
        unit.lacks_import |= !structure;
    }
    return unit;
}

Unit load_main_unit(Program *program, Checker *checker, GemSource *source)
{
    Importer importer = {.program = program, .checker = checker};
    KnownFile file = {.real_path = identity_of(program->context, source->path),
                      .path = source->path,
                      .is_loading = true};
    return load_unit(&importer, add_known(&importer, file), source);
}
