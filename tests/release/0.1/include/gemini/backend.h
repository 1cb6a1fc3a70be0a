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

#define GEM_BACKEND_VERSION 1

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
    const GemDesign *design; /* verified, and through the row's passes */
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
};

typedef struct GemBackend {
    uint32_t version; /* GEM_BACKEND_VERSION */
    void (*emit)(const GemJob *job);
} GemBackend;

extern GEM_API const GemBackend gem_backend;

#ifdef __cplusplus
}
#endif

#endif
