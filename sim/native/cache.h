/* Compiled designs, kept under XDG_CACHE_HOME in a folder that only this user can enter. */
#ifndef SIM_NATIVE_CACHE_H
#define SIM_NATIVE_CACHE_H

#include "ir/support/context.h"

typedef struct SimCache {
    GemContext *context;
    const char *folder; /* null if there is none to be trusted, and then nothing is kept */
} SimCache;

SimCache gem_sim_cache_open(GemContext *context);

/* The path of a whole library that was compiled from just this source, or null. */
const char *gem_sim_cache_find(const SimCache *cache, GemText source);

/* Moves a library in from a folder inside the cache's, and makes room by dropping those that were
 * used longest ago. Returns its new path, or null if it stays where it is. */
const char *gem_sim_cache_add(const SimCache *cache, GemText source, const char *library);

#endif
