/* Paths as text. They are kept as the user wrote them, for messages and Make rules; the real path
 * serves only to tell whether two are one file, and where a file truly lies. */
#include "front/load/loader.h"

#include "ir/support/paths.h"

const char *path_from(GemContext *context, const char *folder, const char *path)
{
    size_t length = strlen(folder);
    if (*path == '/' || !length)
        return gem_format(context, "%s%s", strcmp(path, "-") ? "" : "./", path);
    return gem_format(context, "%s%s%s", folder, folder[length - 1] == '/' ? "" : "/", path);
}

const char *identity_of(GemContext *context, const char *path)
{
    const char *real = gem_real_path(context, path);
    if (real)
        return real;
    const char *folder = gem_folder_of(context, path),
               *real_folder = gem_real_path(context, folder);
    return real_folder ? path_from(context, real_folder, path + strlen(folder)) : path;
}
