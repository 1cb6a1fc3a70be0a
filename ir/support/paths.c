#include "ir/support/paths.h"

#include "ir/support/signals.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

const char *gem_file_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

const char *gem_folder_of(GemContext *context, const char *path)
{
    return gem_arena_text(context, path, (size_t)(gem_file_name(path) - path));
}

const char *gem_suffix_of(const char *path)
{
    const char *name = gem_file_name(path), *dot = strrchr(name, '.');
    return dot && dot > name ? dot : name + strlen(name);
}

bool gem_has_suffix(const char *path, const char *suffix)
{
    const char *dot = strrchr(path, '.');
    return dot && !strcmp(dot, suffix);
}

const char *gem_input_name(const char *path)
{
    return strcmp(path, "-") ? path : "<stdin>";
}

const char *gem_real_path(GemContext *context, const char *path)
{
    char real[PATH_MAX];
    if (realpath(*path ? path : ".", real))
        return gem_arena_text(context, real, strlen(real));
    if (errno == ENOMEM)
        gem_stop(context, GEM_OUT_OF_MEMORY);
    return NULL;
}

static bool is_program(const char *path)
{
    struct stat status;
    return !stat(path, &status) && S_ISREG(status.st_mode) && !access(path, X_OK);
}

const char *gem_find_program(GemContext *context, const char *name, bool trusts_relative_folders)
{
    const char *folders = getenv("PATH");
    for (const char *at = folders ? folders : "/usr/bin:/bin"; *at; at += *at == ':') {
        size_t length = strcspn(at, ":");
        const char *folder = gem_arena_text(context, at, length);
        at += length;
        if (*folder != '/')
            folder = length && trusts_relative_folders ? gem_real_path(context, folder) : NULL;
        const char *path = folder ? gem_format(context, "%s/%s", folder, name) : NULL;
        if (path && is_program(path))
            return path;
    }
    return NULL;
}

const char *gem_cache_folder(GemContext *context)
{
    const char *cache = getenv("XDG_CACHE_HOME"), *home = getenv("HOME");
    if (cache && *cache == '/')
        return cache;
    return home && *home == '/' ? gem_format(context, "%s/.cache", home) : NULL;
}

const char *gem_temporary_folder(void)
{
    const char *folder = getenv("TMPDIR");
    return folder && *folder ? folder : "/tmp";
}

int gem_open_nameless(GemContext *context, bool is_folder)
{
    char *path = gem_format(context, "%s/gemini-XXXXXX", gem_temporary_folder());
    sigset_t before;
    gem_hold_signals(&before);
    int file = !is_folder ? mkstemp(path) : mkdtemp(path) ? open(path, O_RDONLY) : -1;
    int cause = errno;
    if (file >= 0)
        (void)(is_folder ? rmdir(path) : unlink(path));
    gem_release_signals(&before);
    errno = cause;
    return file;
}
