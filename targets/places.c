/* Everything is found from the program's own folder, so that a tree works wherever it is put.
 * The current folder plays no part. */
#include "targets/places.h"

#include "ir/support/diagnostic.h"
#include "ir/support/paths.h"
#include "targets/messages.h"

#include <limits.h>
#include <stdlib.h>
#include <unistd.h>

#define LIBRARY_FILE "libgemini.so.0"

static bool exists(const char *path)
{
    return !access(path, F_OK);
}

const char *gem_own_path(GemContext *context, const char *invoked_as)
{
    char link[PATH_MAX];
    ssize_t length = readlink("/proc/self/exe", link, sizeof link);
    if (length > 0 && (size_t)length < sizeof link && *link == '/')
        return gem_arena_text(context, link, (size_t)length);
    const char *path =
        strchr(invoked_as, '/') ? invoked_as : gem_find_program(context, invoked_as, true);
    return path ? gem_real_path(context, path) : NULL;
}

/* Moves `path` to its next component other than `.`, and returns that one's length. */
static size_t component(const char **path)
{
    for (;;) {
        *path += strspn(*path, "/");
        size_t length = strcspn(*path, "/");
        if (length != 1 || **path != '.')
            return length;
        ++*path;
    }
}

/* What is to `folder` as `to` is to `from`. */
static const char *relocate(GemContext *context, const char *folder, const char *from,
                            const char *to)
{
    size_t length;
    while ((length = component(&from)) && length == component(&to) && !memcmp(from, to, length)) {
        from += length;
        to += length;
    }
    size_t kept = strlen(folder);
    for (; (length = component(&from)); from += length)
        while (kept && folder[--kept] != '/')
            ;
    return gem_format(context, "%.*s%s%s", (int)kept, folder, component(&to) ? "/" : "", to);
}

static void add_configured(GemContext *context, GemPlaces *places, const char *folder,
                           size_t length)
{
    if (!length || *folder != '/')
        return;
    const char *path = gem_format(context, "%.*s/gemini/targets.yaml", (int)length, folder);
    if (exists(path))
        GEM_PUSH(context, places->configured, path);
}

/* By the XDG base directory rules, in which the first folder of a list counts most. */
static void find_configured(GemContext *context, GemPlaces *places)
{
    const char *system = getenv("XDG_CONFIG_DIRS");
    if (!system || !*system)
        system = "/etc/xdg";
    for (size_t end = strlen(system), start = end;; start--) {
        if (start && system[start - 1] != ':')
            continue;
        add_configured(context, places, system + start, end - start);
        if (!start)
            break;
        end = start - 1;
    }
    const char *user = getenv("XDG_CONFIG_HOME"), *home = getenv("HOME");
    if (!user || *user != '/')
        user = home ? gem_format(context, "%s/.config", home) : "";
    add_configured(context, places, user, strlen(user));
}

static bool find_in_build_tree(GemContext *context, const char *folder, GemPlaces *places)
{
    places->table = gem_format(context, "%s/targets/bundled.yaml", folder);
    places->plugins = gem_format(context, "%s/backends/.libs", folder);
    places->library = gem_format(context, "%s/.libs/" LIBRARY_FILE, folder);
    return exists(places->table);
}

static bool find_installed(GemContext *context, const GemInstallation *at, const char *folder,
                           GemPlaces *places)
{
    places->table =
        gem_format(context, "%s/targets.yaml", relocate(context, folder, at->bin, at->data));
    if (!exists(places->table))
        return false;
    places->plugins = relocate(context, folder, at->bin, at->plugins);
    places->library =
        gem_format(context, "%s/" LIBRARY_FILE, relocate(context, folder, at->bin, at->lib));
    const char *configuration = relocate(context, folder, at->bin, at->configuration);
    add_configured(context, places, configuration, strlen(configuration));
    return true;
}

bool gem_find_places(GemContext *context, const GemInstallation *installation, const char *program,
                     GemPlaces *places)
{
    *places = (GemPlaces){0};
    const char *slash = program ? strrchr(program, '/') : NULL;
    const char *folder =
        slash ? gem_arena_text(context, program, (size_t)(slash - program)) : installation->bin;
    if (!find_in_build_tree(context, folder, places) &&
        !find_installed(context, installation, folder, places)) {
        /* A symbolic link among the configured folders, as /bin often is, misleads the above. */
        const char *expected = places->table;
        if (!find_installed(context, installation, installation->bin, places)) {
            gem_error(context, GEM_NO_SPAN, MSG_NOT_INSTALLED, expected);
            return false;
        }
    }
    find_configured(context, places);
    return true;
}
