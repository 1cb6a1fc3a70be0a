/* dlopen() only ever gets a path with a slash in it, so it searches no folder. */
#include "targets/plugin.h"

#include "ir/support/paths.h"
#include "targets/messages.h"

#include <dlfcn.h>
#include <errno.h>
#include <sys/stat.h>

#define PLUGIN_SUFFIX ".so"

#define IMPORT(function) (void (*)(void))(function)

void (*const gem_plugin_imports[])(void) = {
    IMPORT(gem_context_new),
    IMPORT(gem_context_free),
    IMPORT(gem_try),
    IMPORT(gem_first_error),
    IMPORT(gem_alloc),
    IMPORT(gem_resize),
    IMPORT(gem_free),
    IMPORT(gem_format),
    IMPORT(gem_buffer_make_room),
    IMPORT(gem_put_format),
    IMPORT(gem_put_number),
    IMPORT(gem_op_name),
    IMPORT(gem_operand_count),
    IMPORT(gem_operand),
    IMPORT(gem_design_load),
    IMPORT(gem_design_load_with),
    IMPORT(gem_design_features),
    IMPORT(gem_memory_writes),
    IMPORT(gem_attributes_of),
    IMPORT(gem_net_type),
    IMPORT(gem_visit_readings),
};

static bool is_path(const char *backend)
{
    return strchr(backend, '/') || gem_has_suffix(backend, PLUGIN_SUFFIX);
}

const char *gem_plugin_path(GemContext *context, const GemPlaces *places, const GemRow *row)
{
    const char *backend = row->keys.backend->text;
    if (!is_path(backend))
        return gem_format(context, "%s/%s" PLUGIN_SUFFIX, places->plugins, backend);
    if (*backend == '/')
        return backend;
    return gem_format(context, "%s%s", row->keys.folder,
                      strncmp(backend, "./", 2) ? backend : backend + 2);
}

static void close_library(void *data)
{
    void *handle = *(void **)data;
    if (handle)
        dlclose(handle);
}

static void *open_library(GemContext *context, const char *path)
{
    void **handle = GEM_NEW(context, void *);
    gem_defer(context, close_library, handle);
    return *handle = dlopen(path, RTLD_NOW | RTLD_LOCAL);
}

/* A plug-in may be linked with libgemini, in a folder that the system does not search. With the
 * library loaded, that need is met; the command's own functions still come first. */
static void *open_plugin(GemContext *context, const GemPlaces *places, const GemYaml *backend,
                         const char *path)
{
    void *handle = open_library(context, path);
    if (!handle) {
        open_library(context, places->library);
        handle = open_library(context, path);
    }
    if (!handle) {
        const char *reason = dlerror();
        gem_note(gem_error(context, backend->span, MSG_PLUGIN_UNLOADABLE, backend->text),
                 GEM_NO_SPAN, "%s", reason ? reason : path);
    }
    return handle;
}

static bool is_present(GemContext *context, const GemYaml *backend, const char *path)
{
    struct stat status;
    const char *fault = stat(path, &status)        ? strerror(errno)
                        : !S_ISREG(status.st_mode) ? "Not a regular file"
                                                   : NULL;
    if (!fault)
        return true;
    GemDiagnostic *error = gem_error(context, backend->span, MSG_PLUGIN_MISSING, backend->text);
    gem_note(error, GEM_NO_SPAN, "%s: %s", path, fault);
    if (!is_path(backend->text))
        gem_note(error, GEM_NO_SPAN,
                 "for a plug-in beside this table, write `./%s" PLUGIN_SUFFIX "`", backend->text);
    return false;
}

static const GemFeatures *features_of(void *handle, const GemBackend *backend)
{
    static const GemFeatures none = 0;
    return backend->version == GEM_BACKEND_VERSION ? &none : dlsym(handle, "gem_backend_features");
}

const GemPlugin *gem_plugin_load(GemContext *context, const GemPlaces *places, const GemRow *row)
{
    const GemYaml *name = row->keys.backend;
    const char *path = gem_plugin_path(context, places, row);
    void *handle =
        is_present(context, name, path) ? open_plugin(context, places, name, path) : NULL;
    if (!handle)
        return NULL;
    const GemBackend *backend = dlsym(handle, "gem_backend");
    if (!backend)
        gem_error(context, name->span, MSG_PLUGIN_FOREIGN, path,
                  "it does not define `gem_backend`");
    else if (!backend->version || backend->version > GEM_BACKEND_VERSION_2)
        gem_error(context, name->span, MSG_PLUGIN_VERSION, path, (unsigned)backend->version,
                  (unsigned)GEM_BACKEND_VERSION_2);
    else if (!backend->emit)
        gem_error(context, name->span, MSG_PLUGIN_FOREIGN, path, "its `emit` is null");
    else if (!features_of(handle, backend))
        gem_error(context, name->span, MSG_PLUGIN_FOREIGN, path,
                  "it is of version 2, and does not define `gem_backend_features`");
    else
        return gem_arena_copy(context, &(GemPlugin){backend->emit, *features_of(handle, backend)},
                              sizeof(GemPlugin));
    return NULL;
}

GemFeatures gem_bundled_features(GemContext *context, const GemPlaces *places, const GemRow *row)
{
    if (is_path(row->keys.backend->text))
        return 0;
    void *handle = open_library(context, gem_plugin_path(context, places, row));
    const GemBackend *backend = handle ? dlsym(handle, "gem_backend") : NULL;
    const GemFeatures *features = backend ? features_of(handle, backend) : NULL;
    return features ? *features : 0;
}
