/* Which wires of a schematic would run from right to left. Registers are drawn in their order, so
 * those are the wires from a register to logic that feeds it or an earlier one. */
#ifndef BACKENDS_DOT_FEEDBACK_H
#define BACKENDS_DOT_FEEDBACK_H

#include <gemini/ir.h>

typedef struct Feedback {
    const GemModule *module;
    uint32_t *first_fed; /* for each net, the first register that it feeds within a cycle */
    uint32_t *namesakes; /* for each string, how many registers have it as their name */
} Feedback;

Feedback find_feedback(const GemDesign *design, const GemModule *module);

bool is_feedback(const Feedback *feedback, GemNet source, GemNet reader);

/* Whether a register's name is enough to tell it by. */
bool is_named_alone(const Feedback *feedback, GemNet net);

#endif
