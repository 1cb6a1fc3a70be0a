/* Stage one from end to end: read the main file, load its imports, apply the options, check it. */
#include "front/load/loader.h"
#include "front/types/print.h"
#include "ir/support/paths.h"

static GemSource *read_main_source(Program *program)
{
    const FrontOptions *options = program->options;
    const char *path = gem_input_name(options->path);
    GemText raw = options->contents ? *options->contents : (GemText){0};
    int failure = options->contents ? 0 : program_fetch(program, options->path, &raw);
    const char *problem = failure ? strerror(failure) : decode_source(program->context, &raw);
    if (problem) {
        gem_error(program->context, GEM_NO_SPAN, MSG_CANNOT_READ_INPUT, path, problem);
        gem_give_up(program->context);
    }
    return gem_source_add(program->context, path, raw);
}

static void allow_folder(Program *program, const char *folder)
{
    const char *real = gem_real_path(program->context, folder);
    if (real)
        GEM_PUSH(program->context, program->sandbox_folders, real);
}

static void set_up_sandbox(Program *program)
{
    const Strings *folders = &program->options->import_folders;
    allow_folder(program, gem_folder_of(program->context, program->main_source->path));
    for (uint32_t i = 0; i < folders->count; i++)
        allow_folder(program, folders->items[i]);
    for (uint32_t i = 0; i < program->options->readable_folders.count; i++)
        allow_folder(program, program->options->readable_folders.items[i]);
}

Program *program_load(GemContext *context, const FrontOptions *options)
{
    Program *program = GEM_NEW(context, Program);
    program->context = context;
    program->options = options;
    program->symbols = symbols_new(context);
    GemSource *source = read_main_source(program);
    program->main_source = source;
    if (options->sandbox)
        set_up_sandbox(program);
    Checker *checker = checker_new(program->symbols, options, &program->files);
    Unit unit = load_main_unit(program, checker, source);
    unit.summary = &program->summary;
    prepare_entry(program, &unit);
    check_unit(checker, &unit);
    program->result = find_result(checker, &unit);
    return program;
}

void program_write_types(const Program *program, GemBuffer *output)
{
    for (uint32_t i = 0; i < program->summary.count; i++) {
        const Declared *declared = &program->summary.items[i];
        Type *type = type_as_declared(program->context, declared->type, declared->binding);
        gem_put_format(output, "%s : %s\n", declared->name, type_text(program->context, type));
    }
}
