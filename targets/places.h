/* Where the bundled table, the bundled plug-ins and the configured tables are. */
#ifndef TARGETS_PLACES_H
#define TARGETS_PLACES_H

#include "ir/support/vector.h"

/* The folders that configure chose. Only the way from `bin` to each other one matters, unless
 * that leads nowhere. */
typedef struct GemInstallation {
    const char *bin, *lib, *plugins, *data, *configuration;
} GemInstallation;

extern const GemInstallation gem_installation;

/* Every path is absolute. */
typedef struct GemPlaces {
    const char *table, *plugins, *library;
    GEM_VECTOR(const char *) configured; /* the tables that exist; each overrides those before */
} GemPlaces;

/* The real path of the running program, or null. `invoked_as` is its argv[0]. */
const char *gem_own_path(GemContext *context, const char *invoked_as);

/* For the program at `program`, which may be null, in the build tree or installed. Reports and
 * returns false if the bundled table is missing. */
bool gem_find_places(GemContext *context, const GemInstallation *installation, const char *program,
                     GemPlaces *places);

#endif
