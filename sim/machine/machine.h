/* A flat module, restated so that an engine need know nothing of clocks, pins or checks.
 *
 * A machine has one kind of edge, at which every register and write acts. Clocks, the phases of a
 * cycle and asynchronous resets have become enables, and checks have become bits to look at. It
 * talks to its driver through one array of 64-bit words, its panel. An engine does only this:
 *
 *     read the inputs from the panel; compute; write `views` there, and `details` too if halted;
 *     unless it is to stop here, take the edge
 *
 * The module's nets keep their numbers. This folder uses only the installed headers. */
#ifndef SIM_MACHINE_MACHINE_H
#define SIM_MACHINE_MACHINE_H

#include "sim/machine/list.h"

#include <gemini/ir.h>

/* The first words of every panel. */
enum {
    SIM_HALT,     /* out: the driver must look at the details before the edge */
    SIM_CLEARING, /* a detail: an asynchronous reset has yet to act, which any edge does */
    SIM_RISING,   /* in: the next edge is that of the rising clocks */
    SIM_FALLING,  /* in: that of the falling ones */
    SIM_FIRST_PORT
};

/* A net, and the first of its words in the panel. */
typedef struct SimView {
    GemNet net;
    uint32_t word;
} SimView;

typedef SIM_LIST(SimView) SimViews;

typedef struct SimWrite {
    uint32_t memory;
    GemNet enable, address, data;
    GemNet mask; /* the bits to store; GEM_NONE for all */
} SimWrite;

/* A check that has something to say, or else two writes from two clocks that meet. */
typedef struct SimAlarm {
    uint32_t check; /* GEM_NONE for writes */
    uint32_t writes[2];
    uint32_t word; /* 1 when it sounds; the watches, or the address, follow in whole words */
} SimAlarm;

typedef struct SimDemands {
    bool levels;  /* `level_words` */
    bool names;   /* `net_words`, which needs `levels` */
    bool covers;  /* alarms for covers */
    bool prints;  /* alarms for prints */
    GemNet until; /* halts while this is not 0; GEM_NONE for never */
} SimDemands;

typedef struct SimMachine {
    GemContext *context;
    const GemModule *module;
    /* No buffers, drives or results. An input's `a` is its word in the panel, and a constant's is
     * for sim_constant_words(). */
    SIM_LIST(GemNode) nodes;
    SimNumbers lists;
    SIM_LIST(uint64_t) more_words;
    SIM_LIST(GemRegister) registers; /* the module's; their clocks mean nothing */
    SIM_LIST(SimWrite) writes;

    uint32_t panel_words;
    uint32_t *input_words; /* by input; a clock's holds whether it ticks */
    SimViews views;        /* the outputs first, side by side */
    SimViews details;
    SIM_LIST(SimAlarm) alarms;
    uint32_t *level_words; /* by input: the same, but a pin's holds what is on the wires */
    uint32_t *net_words;   /* with `names`: by net, its word, or 0 */

    bool has_falling_edges;
    bool resets_follow_state; /* so an edge may start an asynchronous reset */
    /* Unless 0, the word of the only clock: the driver takes no edge unless that ticks. */
    uint32_t sole_clock;
} SimMachine;

/* The module has no instances. */
SimMachine gem_sim_machine(GemContext *context, const GemModule *module, SimDemands demands);

static inline const uint64_t *sim_constant_words(const SimMachine *machine, GemNet net)
{
    uint32_t first = machine->nodes.items[net].a, own = machine->module->words.count;
    return first < own ? machine->module->words.items + first
                       : machine->more_words.items + (first - own);
}

static inline uint32_t sim_width(const SimMachine *machine, GemNet net)
{
    return machine->nodes.items[net].width;
}

/* What a net merely repeats, or else itself. */
static inline GemNet sim_original(const SimMachine *machine, GemNet net)
{
    for (const GemNode *node; (node = &machine->nodes.items[net])->op == GEM_SLICE &&
                              sim_width(machine, node->a) == node->width;)
        net = node->a;
    return net;
}

#endif
