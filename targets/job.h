/* Running a target's back end. */
#ifndef TARGETS_JOB_H
#define TARGETS_JOB_H

#include "targets/options.h"
#include "targets/plugin.h"

/* Where a back end's files go. */
typedef struct GemDestination {
    GemBuffer *output;
    const char *path; /* the output's; null if it is a stream or a device, with nothing beside it */
    GemBuffer *(*open)(void *data, const char *path);
    void *data;
} GemDestination;

/* Gives up, after reporting, if the back end refuses the design or the naming rules fail. */
void gem_run_backend(const GemPlugin *backend, const GemSettings *settings, const GemDesign *design,
                     uint64_t regex_steps, GemDestination destination);

#endif
