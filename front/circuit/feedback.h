/* A `val rec` group as it runs. A loop of its names is known by the number of the last of them. */
#ifndef FRONT_CIRCUIT_FEEDBACK_H
#define FRONT_CIRCUIT_FEEDBACK_H

#include "front/circuit/circuit.h"

typedef enum GroupStep {
    GROUP_BEGIN,  /* of so many names */
    GROUP_DEFINE, /* what follows is the definition of a name on this loop */
    GROUP_SETTLE, /* that loop's last name has been tied */
    GROUP_END
} GroupStep;

void group_step(Machine *machine, GroupStep step, uint32_t number);

/* The wires that stand for a name until the group ends, and their connection. */
Value begin_feedback(Machine *machine, ShapeId annotation, uint32_t loop, Value moment);
void tie_feedback(Machine *machine, Value wires, Value definition);

/* What the rest of its loop reads of a name that has no such wires. */
Value feedback_view(Machine *machine, Value definition);

/* Connects undriven wires. It leaves out any part of them that has no size yet. */
void drive_wires(Machine *machine, Value wires, Value drivers);

#endif
