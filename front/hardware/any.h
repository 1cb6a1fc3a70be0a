/* `Sim.any`. It takes its sizes from what it meets, and its bits are then those of an input that
 * belongs to no module, so that no design can come to hold it. */
#ifndef FRONT_HARDWARE_ANY_H
#define FRONT_HARDWARE_ANY_H

#include "front/hardware/hardware.h"

Value any_value(Machine *machine, Type *type);
GemNet any_net(Machine *machine, uint32_t width);
bool is_any(const GemBuilder *builder, GemNet net);

#endif
