/* Every file that a program opens, by `import` or `read`, goes through here: past the sandbox, and
 * into the list of dependencies. */
#include "front/load/loader.h"
#include "ir/support/files.h"
#include "ir/support/paths.h"

#include <errno.h>
#include <limits.h>
#include <sys/stat.h>

static bool is_inside(const char *real, const char *folder)
{
    size_t length = strlen(folder);
    return !strncmp(real, folder, length) &&
           (!real[length] || real[length] == '/' || folder[length - 1] == '/');
}

/* A missing file is judged by the nearest folder above it that exists. */
static const char *real_path_or_folder(GemContext *context, const char *path)
{
    size_t length = strlen(path);
    if (length >= PATH_MAX)
        return NULL;
    char *rest = gem_arena_text(context, path, length);
    for (;;) {
        const char *real = gem_real_path(context, rest);
        if (real || !length)
            return real;
        do
            length--;
        while (length && rest[length - 1] != '/');
        rest[length] = '\0';
    }
}

bool program_may_open(const Program *program, const char *path)
{
    if (!program->options->sandbox)
        return true;
    const char *real = real_path_or_folder(program->context, path);
    for (uint32_t i = 0; real && i < program->sandbox_folders.count; i++)
        if (is_inside(real, program->sandbox_folders.items[i]))
            return true;
    return false;
}

static void note_dependency(Program *program, const char *path)
{
    uint32_t hash = gem_hash_bytes(path, strlen(path));
    GemProbe probe = gem_table_probe(&program->dependency_index, hash);
    for (uint32_t index; gem_table_next(&program->dependency_index, &probe, &index);)
        if (!strcmp(program->dependencies.items[index], path))
            return;
    gem_table_add(program->context, &program->dependency_index, hash, program->dependencies.count);
    GEM_PUSH(program->context, program->dependencies, path);
}

static const UnsavedFile *find_unsaved(const Program *program, const char *path)
{
    const FrontOptions *options = program->options;
    const char *identity = options->unsaved.count ? identity_of(program->context, path) : NULL;
    for (uint32_t i = 0; i < options->unsaved.count; i++)
        if (!strcmp(identity, identity_of(program->context, options->unsaved.items[i].path)))
            return &options->unsaved.items[i];
    return NULL;
}

bool program_finds(const Program *program, const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 || (errno != ENOENT && errno != ENOTDIR) ||
           find_unsaved(program, path);
}

int program_fetch(const Program *program, const char *path, GemText *contents)
{
    const UnsavedFile *unsaved = find_unsaved(program, path);
    if (!unsaved)
        return gem_read_file(program->context, path, contents);
    size_t length = unsaved->contents.length;
    char *copy = gem_alloc(program->context, length + 1, 1);
    *contents = (GemText){length ? memcpy(copy, unsaved->contents.bytes, length) : copy, length};
    return 0;
}

const char *program_open(Program *program, const char *path, GemText *contents)
{
    if (!program_may_open(program, path))
        return "--sandbox allows only the source's folder and the -I folders";
    int failure = program_fetch(program, path, contents);
    if (failure)
        return strerror(failure);
    note_dependency(program, path);
    return NULL;
}

/* A tenth of compressed data is control characters, and more of any other binary. A source may hold
 * a few, in strings or as damage, and then gets a message for each. */
static bool is_binary(GemText text)
{
    enum { SAMPLE = 64 << 10, MOST_STRAYS = 8 };
    size_t seen = text.length < SAMPLE ? text.length : SAMPLE, controls = 0;
    for (size_t i = 0; i < seen; i++) {
        unsigned char byte = (unsigned char)text.bytes[i];
        controls += byte < '\t' || (byte > '\r' && byte < ' ' && byte != '\033');
    }
    return controls > MOST_STRAYS ? controls * 50 > seen : controls > 2 && controls * 6 > seen;
}

const char *decode_source(GemContext *context, GemText *contents)
{
    if (contents->length > 4 && !memcmp(contents->bytes, "\x89GIR", 4))
        return "it is a compiled design, for gemini-emit or gemini-sim";
    if (contents->length > 5 && !memcmp(contents->bytes, "%PDF-", 5))
        return "it is not a text file";
    *contents = gem_decode_text(context, *contents);
    return is_binary(*contents) ? "it is not a text file" : NULL;
}

/* The library and the command line have no folder, so they use the main file's. */
static const GemSource *file_at(const Program *program, GemSpan span)
{
    const GemSource *source = gem_source_at(program->context, span.start);
    for (uint32_t i = 0; i < program->imported_sources.count; i++)
        if (program->imported_sources.items[i] == source)
            return source;
    return program->main_source;
}

const char *program_data_path(const Program *program, GemSpan caller, const char *path)
{
    GemContext *context = program->context;
    return path_from(context, gem_folder_of(context, file_at(program, caller)->path), path);
}

const char *program_read_file(Program *program, GemSpan caller, const char *path, GemText *contents)
{
    return *path ? program_open(program, program_data_path(program, caller, path), contents)
                 : strerror(ENOENT);
}
