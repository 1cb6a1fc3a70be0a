/* Running a target: its passes, then its back end. */
#ifndef TARGETS_JOB_H
#define TARGETS_JOB_H

#include "targets/options.h"

#include <gemini/backend.h>

void gem_run_target_passes(const GemRow *row, GemDesign *design);

/* Gives up, after reporting, if the back end refuses the design or the naming rules fail. */
void gem_run_backend(const GemBackend *backend, const GemSettings *settings,
                     const GemDesign *design, uint64_t regex_steps, GemBuffer *output);

#endif
