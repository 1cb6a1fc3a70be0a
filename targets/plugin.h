/* Loading back ends. */
#ifndef TARGETS_PLUGIN_H
#define TARGETS_PLUGIN_H

#include "targets/places.h"
#include "targets/row.h"

#include <gemini/backend.h>

typedef struct GemPlugin {
    void (*emit)(const GemJob *job);
    GemFeatures features; /* that it knows */
} GemPlugin;

/* Every function of the installed headers, so that the linker leaves none out of the command. */
extern void (*const gem_plugin_imports[])(void);

/* The file of a linked row's back end. */
const char *gem_plugin_path(GemContext *context, const GemPlaces *places, const GemRow *row);

/* That back end, loaded until the context is freed. Reports and returns null on failure. */
const GemPlugin *gem_plugin_load(GemContext *context, const GemPlaces *places, const GemRow *row);

/* What a linked row's back end knows if that is a bundled one, else nothing: no code of the user's
 * is loaded that was not asked for. Reports nothing. */
GemFeatures gem_bundled_features(GemContext *context, const GemPlaces *places, const GemRow *row);

#endif
