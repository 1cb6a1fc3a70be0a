/* Running a target's back end. */
#ifndef TARGETS_JOB_H
#define TARGETS_JOB_H

#include "targets/options.h"
#include "targets/plugin.h"

/* Gives up, after reporting, if the back end refuses the design or the naming rules fail. */
void gem_run_backend(const GemPlugin *backend, const GemSettings *settings, const GemDesign *design,
                     uint64_t regex_steps, GemBuffer *output);

#endif
