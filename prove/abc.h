/* One run of ABC, on whether one literal of a graph can ever be 1. */
#ifndef PROVE_ABC_H
#define PROVE_ABC_H

#include "prove/problem.h"
#include "prove/process.h"

typedef enum Engine {
    ENGINE_BOUNDED,   /* tries each cycle in turn: finds a shortest trace, and proves nothing */
    ENGINE_INVARIANT, /* PDR: finds an invariant, or some trace */
    ENGINE_SWEEP,     /* merges signals that are equal, or finds some trace */
    ENGINE_SHORTEST   /* PDR again, which is slower when it must find a shortest trace */
} Engine;

typedef enum Answer { NO_ANSWER_YET, CANNOT_HAPPEN, HAS_TRACE, GAVE_UP, UNCLEAR } Answer;

typedef struct AbcRun {
    Process *process; /* null when there is no run */
    Engine engine;
    int trace_file;
    uint32_t depth; /* the literal is 0 in this many cycles */
    int status;
    uint32_t last_cycle;
    bool has_status, claims_proof;
    char last_words[100];
} AbcRun;

/* Reports and gives up if it is not installed. */
const char *find_abc(GemContext *context);

/* The literal is known to be 0 for `depth` cycles. */
AbcRun start_abc(Workshop *workshop, const char *program, Engine engine, const Graph *graph,
                 Literal literal, uint32_t depth);
/* Reads what it has said since the last call. For HAS_TRACE, fills `trace`. */
Answer hear_abc(Workshop *workshop, AbcRun *run, const Graph *graph, Trace *trace);
void end_abc(Workshop *workshop, AbcRun *run);

#endif
