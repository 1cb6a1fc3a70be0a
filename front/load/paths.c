/* Paths as text. They are kept as the user wrote them, for messages and Make rules; the real path
 * serves only to tell whether two are one file, and where a file truly lies. */
#include "front/load/loader.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>

const char *folder_of(GemContext *context, const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? gem_arena_text(context, path, (size_t)(slash + 1 - path)) : "";
}

const char *path_from(GemContext *context, const char *folder, const char *path)
{
    size_t length = strlen(folder);
    if (*path == '/' || !length)
        return gem_format(context, "%s%s", strcmp(path, "-") ? "" : "./", path);
    return gem_format(context, "%s%s%s", folder, folder[length - 1] == '/' ? "" : "/", path);
}

const char *real_path_of(GemContext *context, const char *path)
{
    char real[PATH_MAX];
    if (realpath(*path ? path : ".", real))
        return gem_arena_text(context, real, strlen(real));
    if (errno == ENOMEM)
        gem_stop(context, GEM_OUT_OF_MEMORY);
    return NULL;
}

const char *identity_of(GemContext *context, const char *path)
{
    const char *real = real_path_of(context, path);
    if (real)
        return real;
    const char *folder = folder_of(context, path), *real_folder = real_path_of(context, folder);
    return real_folder ? path_from(context, real_folder, path + strlen(folder)) : path;
}
