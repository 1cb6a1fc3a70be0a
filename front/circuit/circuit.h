/* What an evaluation builds from wires: state, ports and modules. */
#ifndef FRONT_CIRCUIT_CIRCUIT_H
#define FRONT_CIRCUIT_CIRCUIT_H

#include "front/circuit/messages.h"
#include "front/hardware/hardware.h"

/* What the top module's ports must include, whether or not the logic survives. */
typedef struct StateUse {
    bool clock, reset;
} StateUse;

typedef struct Circuit {
    StateUse state_use;
    struct Hierarchy *hierarchy;
    struct Group *group; /* the innermost `val rec` that is running */
    struct Alignments *alignments;
} Circuit;

static inline void circuit_start(Machine *machine)
{
    machine->circuit = GEM_NEW(machine->context, Circuit);
}

#endif
