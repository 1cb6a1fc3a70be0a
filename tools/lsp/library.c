#include "tools/lsp/library.h"

#include "front/library/library.h"
#include "front/load/loader.h"
#include "ir/support/buffer.h"
#include "ir/support/files.h"
#include "ir/support/paths.h"
#include "tools/common/output.h"

#include <stdio.h>
#include <sys/stat.h>

/* Null if the user has no home. */
static const char *path_of_copy(GemContext *context, const char *structure)
{
    const char *cache = gem_cache_folder(context);
    return cache ? gem_format(context, "%s/gemini/library-%s/%s.gm", cache, PACKAGE_VERSION,
                              structure)
                 : NULL;
}

const char *library_structure_of(GemContext *context, const GemSource *source)
{
    const char *name = gem_file_name(source->path);
    return gem_arena_text(context, name, strcspn(name, "."));
}

static void make_folders_above(GemContext *context, const char *path)
{
    for (const char *slash = path; (slash = strchr(slash + 1, '/')) != NULL;)
        (void)mkdir(gem_arena_text(context, path, (size_t)(slash - path)), S_IRWXU);
}

static bool write_copy(GemContext *context, const char *path, GemText text)
{
    GemText old;
    if (!gem_read_file(context, path, &old) && gem_texts_equal(old, text))
        return true;
    make_folders_above(context, path);
    (void)remove(path);
    OutputFile *file;
    return !output_open(context, path, &file) && !output_write(file, text.bytes, text.length) &&
           !output_commit(file) && !chmod(path, S_IRUSR);
}

const char *library_copy_of(GemContext *context, const GemSource *source)
{
    const char *path = path_of_copy(context, library_structure_of(context, source));
    return path && write_copy(context, path, source->text) ? identity_of(context, path) : NULL;
}

const char *library_structure_in(GemContext *context, const char *identity)
{
    const char *slash = strrchr(identity, '/');
    for (const LibraryFile *file = library_files; slash && file->structure; file++) {
        const char *path = path_of_copy(context, file->structure);
        if (path && !strcmp(strrchr(path, '/'), slash) &&
            !strcmp(identity_of(context, path), identity))
            return file->structure;
    }
    return NULL;
}
