/* Work in child processes. Whatever a program or its half-typed text does to one, the server loses
 * only that answer; a run is given up by killing it, and all its memory goes with it. */
#ifndef TOOLS_LSP_JOBS_H
#define TOOLS_LSP_JOBS_H

#include "tools/lsp/requests.h"
#include "tools/lsp/transport.h"

#include <sys/types.h>

/* All zeros is none. */
typedef struct Job {
    pid_t process;
    int output;
    Bytes answer;
    double started; /* in seconds */
} Job;

/* The child sees the workspace as it is now. False if no process could be made. */
bool job_start(Job *job, Handler *handler, Request request);

/* Call this when `output` can be read. False while the job goes on. Then `*answer`, which the
 * caller owns, is an object with a `result` or a `refusal`. */
bool job_read(GemContext *context, Job *job, json_t **answer);

void job_stop(GemContext *context, Job *job);
double job_age(const Job *job);

#endif
