/* The ports of the top and of a black box are seen from outside, so each needs a name of its own.
 */
#ifndef FRONT_CIRCUIT_PORT_NAMES_H
#define FRONT_CIRCUIT_PORT_NAMES_H

#include "front/circuit/circuit.h"

/* Of ports with one name the first keeps it, and the others get the first free `name_1`, `name_2`
 * and so on. The first `quiet_inputs` inputs are for a model alone: they give way to all others,
 * without a warning. */
void separate_port_names(Machine *machine, GemModule *module, uint32_t quiet_inputs, bool warns);

/* The last so many inputs and outputs were made by `Port`. Fails if one's name is another port's.
 */
void refuse_taken_names(Machine *machine, GemModule *module, uint32_t made_inputs,
                        uint32_t made_outputs);

static inline GemPort *port_at(const GemModule *module, uint32_t index)
{
    uint32_t inputs = module->inputs.count;
    return index < inputs ? &module->inputs.items[index] : &module->outputs.items[index - inputs];
}

#endif
