/* How the signals in force, and the guards of branches, reach into a module that stays one.
 *
 * Each comes in through a context port, which the module has only if its logic reads it. Such a
 * port has no position, since the source does not declare it. */
#ifndef FRONT_CIRCUIT_CONTEXT_H
#define FRONT_CIRCUIT_CONTEXT_H

#include "front/circuit/circuit.h"
#include "ir/build/extract.h"

typedef enum ContextSignal {
    CONTEXT_CLOCK,
    CONTEXT_RESET,
    CONTEXT_LOW_RESET,
    CONTEXT_ASYNC_RESET,
    CONTEXT_LOW_ASYNC_RESET,
    CONTEXT_ENABLE,
    CONTEXT_ACTIVE, /* this and the next are only for checks */
    CONTEXT_GUARD,
    CONTEXT_SIGNAL_COUNT,
    /* These two are not ports of the context, but the builder's own nets. */
    CONTEXT_DEFAULT_CLOCK = CONTEXT_SIGNAL_COUNT,
    CONTEXT_DEFAULT_RESET
} ContextSignal;

/* A set of signals, with a bit for each. */
typedef uint32_t ContextSignals;

/* What a module made now would be offered. One made for the same offer can stand for it. */
ContextSignals context_offer(const Machine *machine, bool with_enable);

typedef struct OpenContext {
    GemPort ports[CONTEXT_SIGNAL_COUNT]; /* a width of 0 for those not offered */
    Controls outer_controls;
    StateUse outer_state_use;
    GemNet outer_guard;
    uint32_t outer_first_arm;
    uint64_t clocked_count;
} OpenContext;

/* How a finished module depends on its context. */
typedef struct ContextUse {
    ContextSignals ports; /* its first inputs: the defaults, and then the others in order */
    StateUse state;
    bool is_clocked;
} ContextUse;

/* The builder's owner is the new module. Closing takes what extraction says was read. */
OpenContext open_context(Machine *machine, ContextSignals offer);
ContextUse close_context(Machine *machine, const OpenContext *context, GemContextReads reads);

/* "_arst_n_en", to tell it from a copy in another context. */
const char *context_suffix(Machine *machine, ContextUse use);

/* Fills in the first inputs of an instance, and returns how many. */
uint32_t connect_context(Machine *machine, ContextUse use, GemNet *inputs);

/* Names each context port after the port that feeds it, where all its instances agree. The design's
 * modules are in order. */
void name_context_ports(GemDesign *design);

#endif
