/* The plug-in interface. A back end is a shared object that defines `gem_backend`, and a row of a
 * target table names it. docs/plugins.md walks through one.
 *
 * Later releases add fields only at the end of GemJob and GemNames, and keep loading plug-ins
 * built for earlier versions. */
#ifndef GEMINI_BACKEND_H
#define GEMINI_BACKEND_H

#include <gemini/ir.h>

#ifdef __cplusplus
extern "C" {
#endif

/* A back end of version 1 knows no feature. One of version 2 also defines `gem_backend_features`,
 * and finds a memory's writes only in GemModule.writes. */
#define GEM_BACKEND_VERSION 1
#define GEM_BACKEND_VERSION_2 2

/* One name space of the output. What it returns is legal by the target's rules, differs from all
 * else it has returned, and lives as long as the context. */
typedef struct GemNames GemNames;
struct GemNames {
    /* `wanted` itself when that is legal and free, else a repaired form. */
    GemText (*claim)(GemNames *names, const char *wanted);
    /* Claims `wanted` and returns true if it is legal and free, so that such names can go first. */
    bool (*claim_exactly)(GemNames *names, const char *wanted);
    /* A stem, such as `sum_`, to which the caller may add any 32-bit number in decimal. */
    GemText (*claim_series)(GemNames *names, const char *wanted);
};

typedef struct GemJob GemJob;
struct GemJob {
    GemContext *context;
    const GemDesign *design; /* verified, through the row's passes, and fitted to the back end */
    GemBuffer *output;
    const char *target; /* the row's name */
    /* The value of one of the row's options; null if the row has no such option. */
    const char *(*option)(const GemJob *job, const char *key);
    /* Whether that option is `true`. */
    bool (*flag)(const GemJob *job, const char *key);
    /* An empty name space. */
    GemNames *(*new_names)(const GemJob *job);
    /* Says why this design cannot be written, and does not return. No output is kept. */
    void (*refuse)(const GemJob *job, GemPositionId position, const char *reason);
    /* Says that the output falls short of the design in some way, and returns. */
    void (*warn)(const GemJob *job, GemPositionId position, const char *text);
    /* A further file beside the output, named like it with `ending`, such as `_rom.hex`, in place
     * of its suffix. `*name` gets that name, without its folder. All appear with the output, or
     * none. Refuses when the output is standard output. */
    GemBuffer *(*open_beside)(const GemJob *job, const char *ending, const char **name);
};

typedef struct GemBackend {
    uint32_t version; /* GEM_BACKEND_VERSION or GEM_BACKEND_VERSION_2 */
    void (*emit)(const GemJob *job);
} GemBackend;

extern GEM_API const GemBackend gem_backend;
/* The features that a back end of version 2 knows. It gets checks only when its row's option
 * `assertions` is `true`. */
extern GEM_API const GemFeatures gem_backend_features;

#ifdef __cplusplus
}
#endif

#endif
