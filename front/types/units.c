/* Whole files. Each is checked in a scope that starts empty. A library file is parsed and checked
 * when it is first named, in the middle of the file that names it. */
#include "front/library/library.h"
#include "front/syntax/parser.h"
#include "front/types/checker.h"

Checker *checker_new(Symbols *symbols, const FrontOptions *options, FileList *files)
{
    GemContext *context = symbols->context;
    Checker *checker = GEM_NEW(context, Checker);
    checker->context = checker->scope.context = context;
    checker->symbols = symbols;
    checker->limits = &options->limits;
    checker->index = options->index;
    checker->files = files;
    type_store_start(&checker->store, context, options->limits.type_size);
    size_t count = 0;
    while (library_files[count].structure)
        count++;
    checker->library = GEM_NEW_ARRAY(context, LibrarySlot, count);
    return checker;
}

uint32_t checker_nesting_limit(const Limits *limits)
{
    return limits->nesting < UINT32_MAX ? (uint32_t)limits->nesting : UINT32_MAX;
}

/* The result's type is printed or laid out later, when it is too late to refuse it. */
static void check_result(Checker *checker, Expr *result)
{
    if (!result)
        return;
    infer_expr(checker, result);
    check_comparisons(checker);
    checker->store.where = result->span;
    type_check_size(&checker->store, result->type);
}

static void check_contents(Checker *checker, const Unit *unit)
{
    const File *file = unit->file;
    Watch watch = unused_begin(checker);
    check_block(checker, file->declarations, file->result ? PURPOSE_VALUE : PURPOSE_EXPORT,
                unit->summary);
    check_result(checker, file->result);
    check_result(checker, unit->top);
    unused_end(checker, watch);
    for (uint32_t i = 0; unit->summary && i < unit->summary->count; i++) {
        checker->store.where = unit->summary->items[i].binding->name.span;
        type_check_size(&checker->store, unit->summary->items[i].type);
    }
}

static const Structure *check_in_empty_scope(Checker *checker, const Unit *unit)
{
    File *file = unit->file;
    for (uint32_t i = 0; i < unit->imports.count; i++)
        checker_open(checker, unit->imports.items[i]);
    uint32_t mark = scope_mark(&checker->scope);
    check_contents(checker, unit);
    Structure *structure = scope_take_structure(&checker->scope, mark);
    structure->is_library = file->source->is_library;
    structure->is_incomplete = checker->file.is_incomplete;
    if (!unit->interface)
        return structure;
    Owner owner = {gem_format(checker->context, "`%s`", file->source->path), GEM_NO_SPAN};
    const Structure *sealed =
        seal_structure(checker, structure, unit->interface, owner, &file->declarations);
    check_comparisons(checker);
    return sealed;
}

static const Structure *check_with_prefix(Checker *checker, const Unit *unit, const char *prefix)
{
    FileState outer = checker->file;
    uint32_t floor = checker->scope.floor, level = checker->store.level;
    checker->file = (FileState){.unit = unit,
                                .is_library = unit->file->source->is_library,
                                .is_incomplete = unit->lacks_import,
                                .structure_prefix = prefix,
                                .first_type_variable = checker->type_variables.count,
                                .first_comparison = checker->comparisons.count,
                                .name_stamp = ++checker->stamp};
    checker->scope.floor = scope_mark(&checker->scope);
    checker->store.level = LEVEL_OUTERMOST;
    const Structure *structure = check_in_empty_scope(checker, unit);
    scope_leave(&checker->scope, checker->scope.floor);
    checker->type_variables.count = checker->file.first_type_variable;
    checker->store.level = level;
    checker->scope.floor = floor;
    checker->file = outer;
    GEM_PUSH(checker->context, *checker->files, unit->file);
    return structure;
}

const Structure *check_unit(Checker *checker, const Unit *unit)
{
    const Structure *structure = check_with_prefix(checker, unit, "");
    GEM_PUSH(checker->context, checker->loaded, (LoadedFile){unit->file->source->path, structure});
    return structure;
}

/* The user's limits are for the user's program, so the library is read within the defaults. */
static const Structure *load_library_file(Checker *checker, const LibraryFile *file)
{
    static const Limits defaults = DEFAULT_LIMITS;
    GemContext *context = checker->context;
    GemSource *source = gem_source_add(
        context, gem_format(context, "<library>/%s.gm", file->structure), file->text);
    source->is_library = true;
    Unit unit = {.file = parse_file(checker->symbols, source, checker_nesting_limit(&defaults))};
    uint64_t size_limit = checker->store.size_limit;
    checker->store.size_limit = defaults.type_size;
    const Structure *structure =
        check_with_prefix(checker, &unit, gem_format(context, "%s.", file->structure));
    checker->store.size_limit = size_limit;
    mark_later_members(structure, file->structure);
    return structure;
}

const Structure *checker_library(Checker *checker, const char *name)
{
    for (size_t i = 0; library_files[i].structure; i++) {
        if (strcmp(library_files[i].structure, name) != 0)
            continue;
        LibrarySlot *slot = &checker->library[i];
        if (!slot->is_started) {
            slot->is_started = true;
            slot->structure = load_library_file(checker, &library_files[i]);
        }
        return slot->structure;
    }
    return NULL;
}
