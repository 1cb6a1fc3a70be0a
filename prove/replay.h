/* Traces in the simulator, which has the last word on what they show. */
#ifndef PROVE_REPLAY_H
#define PROVE_REPLAY_H

#include "prove/problem.h"

typedef struct Replayer Replayer;

/* Reports any black box and returns null. */
Replayer *replayer_new(const Problem *problem, bool for_waves);

/* For each goal, the first cycle in which it happened, or GEM_NONE. Null if the trace breaks an
 * assumption. Valid until the next replay. */
const uint32_t *replay(Replayer *replayer, Trace trace);

/* Reports the error of a goal that is a failure and has happened. */
void report_failure(const Problem *problem, const Goal *goal);

/* As gemini-sim reads them, for the first `port_count` inputs. */
void write_vectors(const Problem *problem, Trace trace, uint32_t port_count, GemBuffer *output);
void write_waves(const Problem *problem, Trace trace, GemBuffer *output);

#endif
