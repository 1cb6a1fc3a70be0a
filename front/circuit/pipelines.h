/* HW.pipeline and its kin. The module is first built whole, as any other is. Its logic is then
 * built again in stages, and the first copy is left for extraction to drop. */
#ifndef FRONT_CIRCUIT_PIPELINES_H
#define FRONT_CIRCUIT_PIPELINES_H

#include "front/circuit/circuit.h"

/* The same wires, as new nets: so all logic on them is new too, and none is shared with the rest of
 * the design. */
Value isolated_value(Machine *machine, Value value);

/* `result` was built from the net `first` on. These give it cut into so many stages, or into the
 * fewest that each have at most so many gate levels. */
Value pipelined_value(Machine *machine, Value result, GemNet first, uint32_t stages);
Value pipelined_within(Machine *machine, Value result, GemNet first, int32_t levels);

#endif
